#include "certify/arguments/arithmetic_text.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "certify/arguments/prelude.hpp"
#include "certify/trusted/formula_reader.hpp"
#include "urm/assertion.hpp"

namespace certify {
namespace {

using urm::Form;
using Variables = std::set<algebra::Term, algebra::Older>;

constexpr std::size_t kLongProof = 12;

void add_variables(algebra::Term term, Variables& variables) {
  for_each_part(term, [&](algebra::Term part) {
    if (part->form == algebra::kVariable) {
      variables.insert(part);
    }
  });
}

void add_variables(const algebra::Inference& inference, Variables& variables,
                   std::set<const algebra::Inference*>& seen) {
  if (seen.insert(&inference).second) {
    inference.claim->terms->budget.charge(4 + inference.terms.size());
    for (const algebra::Term each : inference.terms) {
      add_variables(each, variables);
    }
    for (const algebra::Premise& each : inference.premises) {
      add_variables(*each.proof, variables, seen);
    }
  }
}

std::string_view constant_for(Form form) {
  return std::ranges::find(kFormNames, form, &FormName::form)->name;
}

// How many numbers the first argument of a rule is a function of.
std::size_t indices_of(llfp::Term rule) {
  std::size_t count = 0;
  for (llfp::Term first = rule->tag == llfp::Tag::pi ? rule->part(llfp::kDomain) : rule;
       first->tag == llfp::Tag::pi; first = first->part(llfp::kScope)) {
    ++count;
  }
  return count;
}

std::string text_of(const urm::Formula& formula) {
  if (formula.parts.empty()) {
    return formula.form == Form::number ? formula.number.get_str() : formula.name;
  }
  const std::string body = urm::binds(formula.form)
                               ? fmt::format("[{}:nat] {}", formula.name, text_of(formula.parts[1]))
                               : "";
  if (formula.form == Form::carried || formula.form == Form::mu) {
    return formula.form == Form::mu ? fmt::format("(mu {})", body) : body;
  }
  std::string text = fmt::format("({}", constant_for(formula.form));
  for (std::size_t at = 0; at < formula.parts.size(); ++at) {
    text += ' ' + (at != 1 || body.empty()           ? text_of(formula.parts[at])
                   : formula.form == Form::recursion ? '(' + body + ')'
                                                     : body);
  }
  return text + ')';
}

// An `if` at the top chooses between outcomes, and any other between numbers.
template <class Formula, class Text>
std::string outcome_of(const Formula& formula, Text text) {
  if (formula.form == Form::choice) {
    const auto branch = [&](std::size_t index) {
      if constexpr (std::is_same_v<Formula, algebra::Node>) {
        return outcome_of(*formula.parts[index], text);
      } else {
        return outcome_of(formula.parts[index], text);
      }
    };
    return fmt::format("(cond {} {} {})", text(formula, true), branch(1), branch(2));
  }
  return formula.form == Form::mu         ? text(formula, false)
         : formula.form >= Form::diverges ? std::string(constant_for(formula.form))
                                          : fmt::format("(gives {})", text(formula, false));
}

}  // namespace

ArithmeticText::ArithmeticText(Derivation& derivation, std::vector<std::string> letters)
    : derivation_(derivation), letters_(std::move(letters)) {
  declare_prelude(derivation);
}

std::string ArithmeticText::function(algebra::Term body, std::size_t indices, std::size_t binders) {
  std::string text = "(";
  for (std::size_t each = 0; each < indices; ++each) {
    text += fmt::format("[i_{}:nat] ", binders + each);
  }
  return text + under(body, binders + indices) + ')';
}

std::string ArithmeticText::under(algebra::Term term, std::size_t binders) {
  if (term->form == algebra::kIndex) {
    return fmt::format("i_{}", binders - 1 - term->slot());
  }
  if (term->form == algebra::kVariable) {
    return term->slot() < letters_.size() ? letters_[term->slot()]
                                          : fmt::format("v_{}", term->slot());
  }
  if (term->parts.empty()) {
    return term->number.get_str();
  }
  std::string text = term->form != Form::number ? fmt::format("({}", constant_for(term->form))
                     : term->number == 1        ? "(S"
                                                : "(S^" + term->number.get_str();
  for (std::size_t index = term->form == Form::mu ? 1 : 0; index < term->parts.size(); ++index) {
    const algebra::Term part = term->parts[index];
    text += ' ';
    text += term->binds(index) ? function(part, term->binders(index), binders)
            : part->loose == 0 ? this->term(part)
                               : under(part, binders);
  }
  return text + ')';
}

const std::string& ArithmeticText::term(algebra::Term term) {
  const auto known = texts_.find(term);
  return known != texts_.end() ? known->second : texts_.emplace(term, under(term, 0)).first->second;
}

std::string ArithmeticText::outcome(algebra::Term formula) {
  return outcome_of(*formula, [&](const algebra::Node& node, bool test) {
    return term(test ? node.parts[0] : &node);
  });
}

std::string ArithmeticText::outcome(const urm::Formula& formula) {
  return outcome_of(urm::inlined(formula), [](const urm::Formula& part, bool test) {
    return text_of(test ? part.parts[0] : part);
  });
}

void ArithmeticText::suppose(algebra::Term test, Text& out) {
  out.put("[{}:holds {}]", hypotheses_[test].emplace_back(fmt::format("h_{}", ++supposed_)),
          term(test));
}

void ArithmeticText::suppose_locked(algebra::Term test) {
  hypotheses_[test].push_back(
      fmt::format("(unlock* lePoly {} {})", term(test->parts[0]), term(test->parts[1])));
}

// A variable that neither the claim nor a hypothesis has may be any number, and is given 0.
std::string ArithmeticText::as_lemma(const algebra::Proof& proof) {
  Variables stated;
  add_variables(proof->claim, stated);
  for (const algebra::Term each : proof->hypotheses) {
    add_variables(each, stated);
  }
  Variables all = stated;
  std::set<const algebra::Inference*> seen;
  add_variables(*proof, all, seen);

  const std::string name = derivation_.fresh_name("known");
  std::string use = name;
  std::string type;
  Text body(derivation_.signature().limits());
  for (const algebra::Term each : all) {
    use += stated.contains(each) ? ' ' + term(each) : " 0";
    type += fmt::format("{{{}:nat}} ", term(each));
    body.put("[{}:nat]", term(each));
  }
  for (const algebra::Term each : proof->hypotheses) {
    type += fmt::format("holds {} -> ", term(each));
    suppose(each, body);
  }
  write_rule(proof, body);
  for (const algebra::Term each : proof->hypotheses) {
    forget(each);
  }
  derivation_.declare(
      fmt::format("%lemma {} : {}holds {} = {}.", name, type, term(proof->claim), body.str()));
  return use;
}

void ArithmeticText::write(const algebra::Proof& proof, Text& out) {
  if (proof->size < kLongProof || lemmas_.try_emplace(proof).second) {
    write_rule(proof, out);
    return;
  }
  if (lemmas_[proof].empty()) {
    lemmas_[proof] = as_lemma(proof);
  }
  out.nest([&] {
    out.add(lemmas_[proof]);
    for (const algebra::Term each : proof->hypotheses) {
      write_rule(algebra::assumed(each), out);
    }
  });
}

void ArithmeticText::write_rule(const algebra::Proof& proof, Text& out) {
  proof->claim->terms->budget.charge(1);
  if (proof->rule == algebra::kAssumed) {
    // One that was never supposed gets a name that the kernel will not know.
    const std::vector<std::string>& known = hypotheses_[proof->claim];
    URM_ASSERT(!known.empty());
    out.add(known.empty() ? "h_0" : std::string_view(known.back()));
    return;
  }
  const bool adds = proof->rule == algebra::kSum;
  std::size_t indices = adds || proof->rule == algebra::kNone
                            ? 0
                            : indices_of(derivation_.signature().find(proof->rule)->type);
  out.nest([&] {
    out.add(adds ? "unlock* " + sum_rule(derivation_, proof->premises.size())
                 : std::string(proof->rule));
    for (const algebra::Term each : proof->terms) {
      out.add(indices > 0 ? function(each, std::exchange(indices, 0)) : term(each));
    }
    for (const algebra::Premise& premise : proof->premises) {
      if (premise.supposing == nullptr) {
        write(premise.proof, out);
        continue;
      }
      out.nest([&] {
        if (premise.for_all != nullptr) {
          out.put("[{}:nat]", term(premise.for_all));
        }
        suppose(premise.supposing, out);
        write(premise.proof, out);
        forget(premise.supposing);
      });
    }
  });
}

}  // namespace certify
