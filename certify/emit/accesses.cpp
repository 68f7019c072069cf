#include "certify/emit/accesses.hpp"

#include <fmt/core.h>

namespace certify {
namespace {

constexpr std::size_t kFan = 8;

}  // namespace

Accesses::Accesses(Derivation& derivation, Rules& rules)
    : derivation_(derivation),
      rules_(rules),
      relations_{{{"zero", rules.keep("zero"), rules.keep("zc0"), {rules.keep("zcn")}},
                  {"succ", rules.keep("succ"), rules.keep("sc0"), {rules.keep("scn")}},
                  {"get", rules.keep("get"), rules.keep("gc0"), {rules.keep("gcn")}},
                  {"put", rules.keep("put"), rules.keep("pc0"), {rules.keep("pcn")}}}} {}

Term Accesses::statement(Terms& terms, Kind kind, const Walk& walk) const {
  std::vector<Term> arguments{walk.before, walk.position.term(terms)};
  if (kind >= get) {
    arguments.push_back(walk.value);
  }
  if (kind != get) {
    arguments.push_back(walk.after);
  }
  return terms.apply(relations_[kind].family, arguments);
}

// Puts `cells` in front of the stores of `walk`. Rule and lemmas take the same arguments: the
// cells, the position, the value if there is one, the stores, and the proof so far.
Accesses::Walk Accesses::pass(Terms& terms, Kind kind, llfp::Parts cells, Walk walk) {
  while (!cells.empty()) {
    std::size_t level = 0;
    std::size_t count = 1;
    for (; count * kFan < cells.size(); count *= kFan) {
      if (++level == relations_[kind].passes.size()) {
        add_lemma(kind, count * kFan);
      }
    }
    const llfp::Parts passed = cells.last(count);
    std::vector<Term> arguments(passed.begin(), passed.end());
    arguments.push_back(walk.position.term(terms));
    if (kind >= get) {
      arguments.push_back(walk.value);
    }
    arguments.push_back(walk.before);
    if (kind != get) {
      arguments.push_back(walk.after);
    }
    arguments.push_back(walk.proof);
    walk.proof = terms.apply(relations_[kind].passes[level], arguments);
    walk.position.offset += count;
    walk.before = rules_.store(terms, passed, walk.before);
    walk.after = kind == get ? walk.before : rules_.store(terms, passed, walk.after);
    cells = cells.first(cells.size() - count);
  }
  return walk;
}

void Accesses::add_lemma(Kind kind, std::size_t cells) {
  Telescope binders;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    binders.add(fmt::format("v{}", cell), rules_.nat);
  }
  const std::size_t position = binders.add("n", rules_.nat);
  const std::size_t value = kind >= get ? binders.add("w", rules_.nat) : position;
  const std::size_t before = binders.add("s", rules_.store_type);
  const std::size_t after = kind != get ? binders.add("t", rules_.store_type) : before;
  const auto premise = [&](Terms& terms) {
    return Walk{{binders.variable(terms, position)},
                binders.variable(terms, value),
                binders.variable(terms, before),
                binders.variable(terms, after),
                terms.variable(0)};
  };
  Owned type{derivation_.arena()};
  binders.add("", statement(type.terms, kind, premise(type.terms)));
  std::vector<Term> variables;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    variables.push_back(binders.variable(type.terms, cell));
  }
  const Walk walk = pass(type.terms, kind, variables, premise(type.terms));
  type.term = binders.close(type.terms, llfp::Tag::pi, statement(type.terms, kind, walk));
  const Term proof = binders.close(type.terms, llfp::Tag::lambda, walk.proof);
  relations_[kind].passes.push_back(
      rules_.keep(derivation_.lemma(fmt::format("{}-past{}", relations_[kind].name, cells),
                                    std::move(type), {derivation_.arena(), proof})));
}

Accesses::Proved Accesses::prove(Terms& terms, Kind kind, Term store, urm::Cell cell,
                                 Term written) {
  std::vector<Term> passed;
  for (; passed.size() < cell; store = store->part(2)) {
    passed.push_back(store->part(1));
  }
  const Term old = store->part(1);
  const Term tail = store->part(2);
  const Term value = kind == zero   ? terms.numeral(0)
                     : kind == succ ? terms.numeral(1, old)
                     : kind == get  ? old
                                    : written;
  const Term rule = relations_[kind].at_head;
  const Term proof =
      kind == put ? terms.apply(rule, {old, written, tail}) : terms.apply(rule, {old, tail});
  const Walk walk =
      pass(terms, kind, passed, {{}, value, store, terms.apply(rules_.cs, {value, tail}), proof});
  return {walk.proof, walk.after, value};
}

}  // namespace certify
