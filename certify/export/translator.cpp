#include "certify/export/translator.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "certify/export/polynomial.hpp"
#include "certify/export/side_condition.hpp"

namespace certify::coq {
namespace {

using llfp::Tag;
using Depth = Fragment::Depth;

// Coq's virtual machine takes longer to start than this many locks take to decide without it.
constexpr std::size_t kMostLocksReduced = 4;

const std::string& name_of(Term constant) {
  return constant->declaration->name;
}

}  // namespace

void Translator::put(std::string_view text) {
  if (out_.size() + text.size() > script_.limits().declaration_bytes) {
    script_.limits().refuse(&input::Limits::declaration_bytes);
  }
  out_ += text;
}

std::string Translator::data(Term term, Depth depth) {
  return printer_.text(fragment_.normal(term, depth), context_.size());
}

std::string Translator::condition(Term predicate, Term subject) {
  return name_of(predicate) + ' ' + data(subject, Depth::full);
}

void Translator::declaration(const llfp::Declaration& declaration, Term body) {
  const std::optional<Sort> sort = fragment_.sort_of(declaration.type);
  const std::string name = script_.name(declaration);
  if (sort == Sort::proof) {
    proposition(declaration.type);
    const std::string statement = take();
    put("exact (\n  ");
    proof(body, Type::known);
    put(")");
    script_.add_lemma(name, statement, take());
  } else if (sort) {
    script_.add(fmt::format("Definition {} := {}.", name, data(body)));
  }
  script_.meanings().add(declaration, sort, body);
}

std::vector<std::size_t> Translator::claim(const llfp::Declaration& result) {
  Term type = fragment_.expose(result.type, Depth::full);
  std::string binders;
  for (; type->tag == Tag::pi; type = fragment_.expose(type->part(llfp::kScope), Depth::full)) {
    binder(type->part(llfp::kDomain));
    binders += ' ' + take();
  }
  const Term judgment = fragment_.expose(type->part(1), Depth::full);
  std::string statement = binders.empty() ? "pf (computes" : "forall" + binders + ", pf (computes";
  for (const Term each : judgment->arguments().first(4)) {
    statement += ' ' + data(each);
  }
  statement +=
      "\n  " + DataPrinter(script_, context_, DataPrinter::Naming::off, meter_)
                   .text(fragment_.normal(judgment->part(5), Depth::keep_forms), context_.size());
  script_.add_lemma("claim", statement + ')', "exact " + script_.name(result));

  std::vector<std::size_t> levels;
  for (Term store = fragment_.normal(judgment->part(3), Depth::full);
       store->is(script_.words().cs, 2); store = store->part(2)) {
    if (store->part(1)->tag == Tag::variable) {
      levels.push_back(context_.size() - 1 - store->part(1)->word);
    }
  }
  return levels;
}

// Prints a binder, and leaves its variable in the context.
void Translator::binder(Term domain) {
  const Sort sort = fragment_.sort_of(domain).value();
  if (sort == Sort::proof) {
    put(fmt::format("({} : ", variable_name(context_.size())));
    proposition(domain);
    put(")");
    context_.push_back({sort, nullptr});
  } else {
    context_.push_back({sort, fragment_.normal(domain, Depth::full)});
    put(printer_.binder(context_.size() - 1));
  }
}

void Translator::proposition(Term type) {
  const llfp::Meter::Frame frame(meter_);
  type = fragment_.expose(type, Depth::keep_names);
  if (type->tag == Tag::pi) {
    const std::size_t outside = context_.size();
    put("(forall");
    for (; type->tag == Tag::pi; type = type->part(llfp::kScope)) {
      put(" ");
      binder(type->part(llfp::kDomain));
    }
    put(",\n  ");
    proposition(type);
    put(")");
    context_.resize(outside);
  } else if (type->tag == Tag::lock) {
    const Term predicate = type->part(llfp::kPredicate);
    put(fmt::format("(lockF {} {} {}\n  ", subject_type(predicate),
                    data(type->part(llfp::kSubject)), name_of(predicate)));
    proposition(type->part(llfp::kBody));
    put(")");
  } else if (type->tag == Tag::choice) {
    put(fmt::format("(lockF_xor T {} {} {}\n  ", data(type->part(llfp::kSubject)),
                    name_of(type->part(llfp::kPredicate)),
                    name_of(type->part(llfp::kOtherPredicate))));
    proposition(type->part(llfp::kBody));
    put("\n  ");
    proposition(type->part(llfp::kOtherBody));
    put(")");
  } else {
    put(data(type));
  }
}

// O·Lock. An outer guard for the same condition serves as well as this one.
void Translator::guarded(Term lock, Term predicate, Term body, Type type) {
  const std::string text = condition(predicate, lock->part(llfp::kSubject));
  const std::string name = fmt::format("g{}", ++locks_);
  put(type == Type::known ? fmt::format("(fun {} => ", name)
                          : fmt::format("(fun {} : {} =>\n  ", name, text));
  const bool fresh = guards_.emplace(text, name).second;
  proof(body, type);
  if (fresh) {
    guards_.erase(text);
  }
  --locks_;
  put(")");
}

// Such a term may be closed and still too large to compute, as a power of a power is.

// What opens a lock: O·Guarded·Unlock where a guard fits, and otherwise O·Top·Unlock.
void Translator::evidence(Term predicate, Term subject) {
  subject = fragment_.normal(subject, Depth::full);
  const std::string text = condition(predicate, subject);
  const auto repeats = [&](std::size_t first) {
    return data(subject->part(first)) == data(subject->part(first + 1));
  };
  if (const auto guard = guards_.find(text); guard != guards_.end()) {
    put(guard->second);
  } else if (subject->is(script_.words().triple, 3) && repeats(2)) {
    put(fmt::format("(Eq_itself {} {})", data(subject->part(1)), data(subject->part(2))));
  } else if (subject->is(script_.words().both, 2) && repeats(1)) {
    put(fmt::format("(Same_itself {})", data(subject->part(1))));
  } else if (subject->is(script_.words().le, 2)) {
    put(prove_by_expanding(subject, context_.size(), script_.words(), printer_, meter_));
  } else if (subject->reach == 0 && !script_.has_arithmetic(subject, meter_)) {
    put(fmt::format("(decided (guess_{}) yes)", text));
  } else {
    put(prove_side_condition(script_, context_, name_of(predicate), subject, meter_));
  }
}

// The text is an application without brackets, or a name, or is in brackets.
void Translator::proof(Term term, Type type) {
  const llfp::Meter::Frame frame(meter_);
  term = fragment_.expose(term, Depth::keep_locks);
  if (const auto let = fragment_.let(term)) {
    put(fmt::format("(let {} : ", variable_name(context_.size())));
    proposition(let->proposition);
    put(" :=\n  ");
    proof(let->proof, Type::known);
    put(" in\n  ");
    context_.push_back({Sort::proof, nullptr});
    proof(let->body, type);
    context_.pop_back();
    put(")");
    return;
  }
  switch (term->tag) {
    case Tag::lambda: {
      const std::size_t outside = context_.size();
      put("(fun");
      for (; term->tag == Tag::lambda; term = term->part(llfp::kScope)) {
        put(" ");
        binder(term->part(llfp::kDomain));
      }
      put(" =>\n  ");
      proof(term, type);
      put(")");
      context_.resize(outside);
      break;
    }
    case Tag::lock:
      guarded(term, term->part(llfp::kPredicate), term->part(llfp::kBody), type);
      break;
    case Tag::choice:
      put("conj ");
      guarded(term, term->part(llfp::kPredicate), term->part(llfp::kBody), Type::unknown);
      put("\n  ");
      guarded(term, term->part(llfp::kOtherPredicate), term->part(llfp::kOtherBody), Type::unknown);
      break;
    case Tag::unlock:
      proof(term->part(llfp::kBody), Type::unknown);
      put(" ");
      evidence(term->part(llfp::kPredicate), term->part(llfp::kSubject));
      break;
    default:
      application(term);
  }
}

// A term whose head does not reduce.
void Translator::application(Term term) {
  const llfp::Meter::Frame frame(meter_);
  const Term head = term->head();
  Term rule = nullptr;  // What is left of its type, if the head is built in.
  if (head->tag == Tag::variable) {
    put(variable_name(context_.size() - 1 - head->word));
  } else if (head->tag == Tag::unlock_all) {
    unlock_all(head->part(0));
  } else if (head->tag != Tag::constant) {
    const bool right = head->tag == Tag::unlock_right;
    put(head->tag == Tag::unlock ? "("
        : right                  ? "unlock_right _ _ _ _ _ _ ("
                                 : "unlock_left _ _ _ _ _ _ (");
    application(fragment_.expose(head->part(llfp::kBody), Depth::keep_names));
    put(") ");
    evidence(head->part(right ? llfp::kOtherPredicate : llfp::kPredicate),
             head->part(llfp::kSubject));
  } else if (script_.meanings().find(head->declaration) != nullptr) {
    put(script_.name(*head->declaration));
  } else {
    const std::string name = name_of(head) + '\'';
    rule = head->declaration->type;
    if (!ranges_over_numbers(rule) && script_.lacks(name)) {
      Translator(script_).restate(*head->declaration, name);
    }
    put(name);
  }
  for (const Term each : term->arguments()) {
    std::optional<Term> family;
    if (rule != nullptr) {
      family = fragment_.family(each, rule->part(llfp::kDomain), Depth::keep_names);
      rule = rule->part(llfp::kScope);
    }
    family ? put("\n  " + printer_.text(*family, context_.size())) : argument(each);
  }
}

// Whether a rule takes a function of a number or an index. The development restates those itself.
bool Translator::ranges_over_numbers(Term rule) {
  for (; rule->tag == Tag::pi; rule = rule->part(llfp::kScope)) {
    const Term premise = rule->part(llfp::kDomain);
    if (premise->tag == Tag::pi && fragment_.sort_of(premise->part(llfp::kDomain)) != Sort::proof) {
      return true;
    }
  }
  return false;
}

// The sort of an object of the fragment shows in its head.
Sort Translator::sort_of_object(Term exposed) {
  if (const auto let = fragment_.let(exposed)) {
    const llfp::Meter::Frame frame(meter_);
    context_.push_back({Sort::proof, nullptr});
    const Sort sort = sort_of_object(fragment_.expose(let->body, Depth::keep_locks));
    context_.pop_back();
    return sort;
  }
  const Term head = fragment_.expose(exposed, Depth::keep_names)->head();
  if (head->tag == Tag::numeral) {
    return Sort::number;
  }
  if (head->tag == Tag::variable) {
    return context_.at(context_.size() - 1 - head->word).sort;
  }
  if (head->tag != Tag::constant) {
    return Sort::proof;
  }
  if (const auto* const meaning = script_.meanings().find(head->declaration)) {
    return meaning->sort.value();
  }
  Term type = head->declaration->type;
  while (type->tag == Tag::pi) {
    type = type->part(llfp::kScope);
  }
  return fragment_.sort_of(type).value();
}

void Translator::argument(Term term) {
  term = fragment_.expose(term, Depth::keep_locks);
  const Sort sort = sort_of_object(term);
  if (sort == Sort::number) {
    put(' ' + printer_.counter(fragment_.normal(term, Depth::keep_names), context_.size()));
  } else if (sort == Sort::other_data) {
    put(' ' + data(term));
  } else {
    const bool bracketed = term->arity != 0 && term->tag != Tag::lambda && term->tag != Tag::lock;
    put(bracketed ? "\n  (" : " ");
    proof(term, Type::known);
    put(bracketed ? ")" : "");
  }
}

void Translator::restate(const llfp::Declaration& rule, const std::string& name) {
  proposition(rule.type);
  script_.add_lemma(name, take(),
                    (script_.is_arithmetic(rule) ? "restate_law " : "restate ") + rule.name);
}

// `unlock* window 5 4 2`, which the kernel did not write out either.
void Translator::unlock_all(Term operand) {
  const llfp::Declaration& window = *operand->head()->declaration;
  const std::string name = script_.name(window);
  if (script_.lacks(name + "_opened")) {
    Translator(script_).add_opener(window, name);
  }
  put(name + "_opened");
  const std::size_t start = out_.size();
  for (const Term each : operand->arguments()) {
    argument(each);
  }
  put(window.schema->locks <= kMostLocksReduced
          ? " yes"
          : fmt::format(" (yes <: forallb decide ({}_guesses{}) = true)", name,
                        out_.substr(start)));
}

// Lists the locks of a window, and proves that its conclusion holds where each is decided.
void Translator::add_opener(const llfp::Declaration& window, const std::string& name) {
  Term type = window.type;
  std::string variables;
  for (; type->tag == Tag::pi; type = type->part(llfp::kScope)) {
    variables += ' ' + variable_name(context_.size());
    put(" ");
    binder(type->part(llfp::kDomain));
  }
  const std::string binders = take();
  for (; type->tag == Tag::lock; type = type->part(llfp::kBody)) {
    put(fmt::format("\n  guess_{} {} ::", name_of(type->part(llfp::kPredicate)),
                    data(type->part(llfp::kSubject))));
  }
  script_.add(fmt::format("Definition {}_guesses{} : list guess :={} nil.", name, binders, take()));
  proposition(type);
  script_.add(
      fmt::format("Lemma {0}_opened{1} : forallb decide ({0}_guesses{2}) = true ->\n  {3}.\n"
                  "Proof. exact (unlock_all ({0}_guesses{2}) {3} ({0}{2})). Qed.",
                  name, binders, variables, take()));
}

}  // namespace certify::coq
