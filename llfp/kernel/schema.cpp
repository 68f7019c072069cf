#include "llfp/kernel/schema.hpp"

#include <algorithm>

namespace llfp {
namespace {

// `sides[0]` is 0, and `sides[n]` the value of the variable with index n - 1.
template <class Number>
bool compare_all(const Schema& schema, const std::vector<Number>& sides) {
  bool all = true;
  Number difference = 0;
  for (const Comparison& lock : schema.locks) {
    difference = sides[lock.left] - sides[lock.right];
    all &= (difference == lock.difference) == lock.equal;
  }
  return all;
}

}  // namespace

std::unique_ptr<const Schema> find_schema(Term type, Term numerals, Meter& meter) {
  if (numerals == nullptr || numerals->tag != Tag::constant) {
    return nullptr;
  }
  Schema schema;
  for (; type->tag == Tag::pi; type = type->part(kScope), ++schema.parameters) {
    if (!same_node(type->part(kDomain), numerals)) {
      return nullptr;
    }
  }
  for (; type->tag == Tag::lock; type = type->part(kBody)) {
    const Term subject = type->part(kSubject);
    const Oracle& oracle = *type->part(kPredicate)->declaration->oracle;
    const auto staged = subject->reducible ? std::nullopt : oracle.stage(subject, meter);
    if (!staged || std::max(staged->left, staged->right) > schema.parameters) {
      return nullptr;
    }
    schema.locks.push_back(*staged);
  }
  // A conclusion that could still unfold might hide one more lock.
  if (schema.locks.empty() || type->head()->tag != Tag::constant || type->head()->reducible) {
    return nullptr;
  }
  schema.conclusion = type;
  return std::make_unique<const Schema>(std::move(schema));
}

bool all_locks_open(const Schema& schema, Parts values, Meter& meter) {
  std::size_t limbs = 0;
  for (const Term value : values) {
    if (value->tag != Tag::numeral || value->arity != 0) {
      return false;
    }
    limbs = std::max(limbs, value->big ? mpz_size(value->number) : 0);
  }
  meter.charge(schema.locks.size() * (1 + limbs / 8));
  if (limbs > 0) {
    std::vector<mpz_class> sides(1);
    std::transform(values.rbegin(), values.rend(), std::back_inserter(sides),
                   [](Term value) { return value->count(); });
    return compare_all(schema, sides);
  }
  thread_local std::vector<std::int64_t> sides;
  sides.resize(values.size() + 1);
  std::transform(values.rbegin(), values.rend(), sides.begin() + 1,
                 [](Term value) { return static_cast<std::int64_t>(value->word); });
  return compare_all(schema, sides);
}

}  // namespace llfp
