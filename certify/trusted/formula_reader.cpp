#include "certify/trusted/formula_reader.hpp"

#include <fmt/format.h>

#include "input/error.hpp"

namespace certify {

using llfp::Tag;
using llfp::Term;
using urm::Formula;

FormulaReader::FormulaReader(const llfp::Signature& signature, llfp::Terms& terms,
                             llfp::Meter& meter)
    : terms_(terms), meter_(meter), gives_(signature.find("gives")) {
  // An older certificate may have definitions of its own under the newer names, but no constant.
  const llfp::Declaration* const rec = signature.find("rec");
  const bool has_recursion = rec != nullptr && rec->role == llfp::Role::constant;
  for (const auto& [name, form, third_version] : kFormNames) {
    if (has_recursion || !third_version) {
      forms_.emplace(signature.find(name), form);
    }
  }
}

// Definitions can repeat a long number or a long name, so the bytes of a formula are limited too.
void FormulaReader::hold(std::size_t bytes) {
  bytes_ += bytes;
  if (bytes_ > meter_.limits().term_bytes) {
    meter_.limits().refuse(&input::Limits::term_bytes);
  }
}

bool FormulaReader::would_hide(const std::string& name, Term body) {
  meter_.charge(scope_.size() * (1 + name.size() / 16));
  for (std::size_t index = 0; index < scope_.size(); ++index) {
    if (scope_[index] == name &&
        (body == nullptr || reducer_.mentions(body, 1, scope_.size() - index))) {
      return true;
    }
  }
  return false;
}

std::string FormulaReader::bind(const char* name, Term body) {
  std::string chosen = name == nullptr ? "" : name;
  for (std::size_t number = scope_.size() + 1; !urm::is_letter(chosen) || would_hide(chosen, body);
       ++number) {
    chosen = fmt::format("x{}", number);
  }
  hold(chosen.size());
  return scope_.emplace_back(std::move(chosen));
}

const std::string& FormulaReader::letter(Term variable) {
  const std::string& name = scope_.at(scope_.size() - 1 - variable->word);
  hold(name.size());
  return name;
}

// As Reducer::head_normal, but it stops at a definition that is a form, such as `min`.
Term FormulaReader::expose(Term term) {
  const llfp::Meter::Frame frame(meter_);
  while (term->reducible) {
    meter_.charge(1 + term->arity);
    const Term head = term->head();
    if (head->tag == Tag::lambda && head != term) {
      term = reducer_.beta(head, term->arguments());
    } else if (head->tag == Tag::numeral) {
      const Term base = expose(head->part(0));
      return head->count() == 0 ? base : terms_.numeral(head->count(), base);
    } else if (head->tag != Tag::constant) {
      return reducer_.head_normal(term);
    } else if (head->reducible && !forms_.contains(head->declaration)) {
      term = terms_.apply(head->declaration->body, term->arguments());
    } else {
      break;
    }
  }
  return term;
}

// `term` is an outcome, a nat or a test, so a constant at its head has all its arguments.
Formula FormulaReader::read(Term term, std::size_t level) {
  term = expose(term);
  if (term->is(gives_, 1)) {
    return read(term->part(1), level);
  }
  if (level > urm::kMostFormulaLevels || ++parts_ > urm::kMostFormulaParts) {
    throw input::Error(input::Fault::limit,
                       fmt::format("the formula of the claim is too large: the limits are {} "
                                   "levels and {} parts",
                                   urm::kMostFormulaLevels, urm::kMostFormulaParts));
  }
  if (term->tag == Tag::variable) {
    return {urm::Form::letter, {}, {}, letter(term)};
  }
  if (term->tag == Tag::numeral) {
    Formula count{urm::Form::number, {}, term->count()};
    // Printing a number costs much more than keeping it.
    hold(4 * mpz_sizeinbase(count.number.get_mpz_t(), 2));
    if (term->arity == 0) {
      return count;
    }
    Formula sum{urm::Form::plus, {}};
    sum.parts.push_back(read(term->part(0), level + 1));
    sum.parts.push_back(std::move(count));
    return sum;
  }
  const auto found =
      forms_.find(term->head()->tag == Tag::constant ? term->head()->declaration : nullptr);
  if (found == forms_.end()) {
    throw input::Error(input::Fault::rejected, "the outcome in the claim is no formula",
                       "It is made of gives, never, any, halting, mu and cond, over the functions "
                       "and tests of the signature.");
  }
  Formula formula{found->second};
  formula.parts.resize(formula.form == urm::Form::mu ? 1 : 0);
  for (const Term part : term->arguments()) {
    if (urm::binds(formula.form) && formula.parts.size() == 1) {
      read_function(part, formula, level + 1);
    } else {
      formula.parts.push_back(read(part, level + 1));
    }
  }
  return formula;
}

// The function may be no lambda, as in `sum n fact`, so it is applied to its index.
void FormulaReader::read_function(Term function, Formula& binder, std::size_t level) {
  function = expose(function);
  const Term body = terms_.apply(reducer_.shift(function, 1), {terms_.variable(0)});
  binder.name = bind(function->tag == Tag::lambda ? function->name : "i", body);
  if (binder.form == urm::Form::recursion) {
    read_function(body, binder.parts.emplace_back(Formula{urm::Form::carried, {Formula()}}),
                  level + 1);
  } else {
    binder.parts.push_back(read(body, level));
  }
  scope_.pop_back();
}

std::string FormulaReader::text(Term outcome) {
  const Formula formula = read(outcome, 1);
  try {
    std::string written = urm::to_string(formula);
    if (urm::same_when_inlined(urm::read_formula(written, meter_.limits()), formula)) {
      return written;
    }
  } catch (const input::Error& error) {
    // Its place is in a text that the user has not seen.
    throw input::Error(error.fault(), "in the formula of the claim, " + error.cause(),
                       error.advice());
  }
  throw input::Error(input::Fault::rejected, "the formula of the claim cannot be written down");
}

}  // namespace certify
