#include "llfp/kernel/checker.hpp"

#include <algorithm>

#include "llfp/kernel/schema.hpp"

namespace llfp {
namespace {

// Whether `term` can be one link of a long chain.
bool is_link(Term term) {
  return term->tag == Tag::apply || term->tag == Tag::lock || term->binds(kScope);
}

// `([h:A] M) N`. A proof that names many facts goes on in M, so its chain runs through the head.
bool is_let(Term term) {
  return term->tag == Tag::apply && term->part(0)->tag == Tag::lambda;
}

}  // namespace

Checker::Checker(const Signature& signature, std::uint64_t horizon, Terms& terms)
    : signature_(signature), horizon_(horizon), terms_(terms), meter_(signature.limits()) {}

Complaint Checker::complain(Term place, const char* rule) {
  std::vector<const char*> names;
  for (const Variable& variable : context_) {
    names.push_back(variable.name);
  }
  return {signature_, std::move(names), place, rule};
}

// Nothing reduces to a kind, so a kind shows in its syntax.
bool Checker::is_kind(Term term) {
  for (; term->tag == Tag::pi; term = term->part(kScope)) {
    meter_.charge();
  }
  return term->tag == Tag::type;
}

Term Checker::with_parts(Term term, std::initializer_list<Term> parts) {
  if (std::equal(parts.begin(), parts.end(), term->parts().begin())) {
    return term;
  }
  return terms_.rebuild(term, [&](std::size_t index) { return parts.begin()[index]; });
}

Term Checker::check(Term term, Term expected, const char* rule) {
  const Typed found = infer(term);
  if (found.type != expected && !reducer_.convertible(found.type, expected)) {
    complain(term, rule).mismatch(expected, found.type);
  }
  return found.term;
}

// S·Kind and S·Type.
Term Checker::check_classifier(Term term) {
  const Typed found = infer(term);
  if (found.type->tag != Tag::kind && found.type->tag != Tag::type) {
    complain(term, "S·Type").unexpected("a type or a kind", found.type);
  }
  return found.term;
}

// A term that is shared in memory is typed once. Its type depends on the guards only if it holds an
// unlock, and on the context only if it is open, so nothing is remembered across either.
bool Checker::memorable(Term term) const {
  return term->tag == Tag::apply && !term->unlocks && signature_.fast_paths();
}

std::uint64_t Checker::scope_of(Term term) const {
  return term->reach == 0 || context_.empty() ? 0 : context_.back().scope;
}

Checker::Remembered& Checker::slot_of(Term term) {
  const std::uint64_t hash = reinterpret_cast<std::uintptr_t>(term) * 0x9E3779B97F4A7C15U >> 32U;
  return remembered_[hash & (remembered_.size() - 1)];
}

// The type of `term`, or null if it is not remembered.
Term Checker::recall(Term term) {
  if (!memorable(term)) {
    return nullptr;
  }
  const Remembered& known = slot_of(term);
  return known.term == term && known.scope == scope_of(term) ? known.type : nullptr;
}

void Checker::remember(Term term, Term type) {
  // The table grows with the work, or one long list would push out all else.
  if (++misses_ > 4 * remembered_.size() && remembered_.size() < kMostRemembered) {
    remembered_.assign(4 * remembered_.size(), {});
  }
  slot_of(term) = {term, type, scope_of(term)};
}

// The rules for these are in two halves: what comes before the last part is typed, and what after.
Checker::Typed Checker::infer_chain(Term term) {
  const Meter::Frame frame(meter_);
  const std::size_t outside = chain_.size();
  Term known = nullptr;
  while (is_link(term) && (known = recall(term)) == nullptr) {
    chain_.push(begin_link(term), meter_);
    term = is_let(term) ? term->part(0) : term->parts().back();
  }
  Typed typed = known != nullptr ? Typed{term, known} : infer(term);
  while (chain_.size() > outside) {
    typed = end_link(chain_.pop(), typed);
  }
  return typed;
}

Checker::Begun Checker::begin_link(Term term) {
  if (is_let(term)) {
    return {.term = term, .type = nullptr};
  }
  if (term->tag == Tag::apply) {
    return begin_apply(term, infer(term->part(0)));
  }
  return term->tag == Tag::lock ? begin_lock(term) : begin_binder(term);
}

// `inner` is the part through which the chain ran.
Checker::Typed Checker::end_link(const Begun& begun, Typed inner) {
  const Term term = begun.term;
  if (is_let(term)) {
    const Begun applied = begin_apply(term, inner);
    return end_apply(applied, infer(term->parts().back()));
  }
  if (term->tag == Tag::apply) {
    return end_apply(begun, inner);
  }
  return term->tag == Tag::lock ? end_lock(begun, inner) : end_binder(begun, inner);
}

Checker::Typed Checker::infer_by_tag(Term term) {
  if (term->tag == Tag::constant) {
    return {term, infer_constant(term)};
  }
  if (is_link(term)) {
    return infer_chain(term);
  }
  switch (term->tag) {
    case Tag::type:  // K·Type
      return {term, Terms::kind()};
    case Tag::variable:
      return {term, infer_variable(term)};
    case Tag::numeral:
      return infer_numeral(term);
    case Tag::choice:
      return infer_choice(term);
    case Tag::unlock:
    case Tag::unlock_left:
    case Tag::unlock_right:
      return infer_unlock(term);
    case Tag::unlock_all:
      return infer_unlock_all(term);
    default:
      complain(term, "K·Type").because("this is no term");
  }
}

// F·Const and O·Const.
Term Checker::infer_constant(Term term) {
  const Declaration& declaration = *term->declaration;
  if (declaration.serial >= horizon_) {
    complain(term, "O·Const").because("this is not declared before it is used");
  }
  if (declaration.role == Role::predicate) {
    complain(term, "O·Const").because("a predicate can stand only after lock or unlock");
  }
  if (!declaration.used.load(std::memory_order_relaxed)) {
    declaration.used = true;
  }
  return declaration.type;
}

// O·Var.
Term Checker::infer_variable(Term term) {
  if (term->word >= context_.size()) {
    complain(term, "O·Var").because("this variable is not bound");
  }
  return reducer_.shift(context_[context_.size() - 1 - term->word].type, term->word + 1);
}

// O·App for each successor, all at once. A plain number needs only O·Const, as in `infer`.
Checker::Typed Checker::infer_numeral(Term term) {
  if (numerals_ == nullptr) {
    complain(term, "O·Const").because("numerals are not on");
  }
  const Meter::Frame frame(meter_);
  return {with_parts(term, {check(term->part(0), numerals_, "O·App")}), numerals_};
}

// K·Pi, F·Pi and O·Abs, and the last for a family too, which a definition of one needs. By C·Type,
// the scope is typed with its variable in the context.
Checker::Begun Checker::begin_binder(Term term) {
  const Term domain =
      check(term->part(kDomain), Terms::type(), term->tag == Tag::pi ? "F·Pi" : "O·Abs");
  context_.push_back({domain, term->name, ++scopes_});
  return {.term = term, .type = domain};
}

Checker::Typed Checker::end_binder(const Begun& begun, Typed scope) {
  const Term term = begun.term;
  const bool pi = term->tag == Tag::pi;
  if (pi ? scope.type->tag != Tag::type && scope.type->tag != Tag::kind
         : scope.type->tag == Tag::kind) {
    complain(term->part(kScope), pi ? "F·Pi" : "O·Abs")
        .unexpected(pi ? "a type or a kind" : "an object or a family", scope.type);
  }
  context_.pop_back();
  return {with_parts(term, {begun.type, scope.term}),
          pi ? scope.type
             : terms_.binder(Tag::pi, term->name == nullptr ? "x" : term->name, begun.type,
                             scope.type)};
}

// F·App and O·App. Every argument is typed, whether or not the result mentions it. Arguments are
// substituted together, as late as possible: parts from `pending` on are still owed to `type`.
Checker::Begun Checker::begin_apply(Term term, Typed head) {
  meter_.charge(term->arity);
  Begun begun{.term = term, .type = head.type};
  if (term->unlocks) {
    begun.written_out = terms_.array(term->arity).data();
    begun.written_out[0] = head.term;
  }
  for (std::size_t index = 1; index + 1 < term->arity; ++index) {
    expect_argument(begun, index);
    take_argument(begun, index, infer(term->part(index)));
  }
  expect_argument(begun, term->arity - 1);
  return begun;
}

Checker::Typed Checker::end_apply(Begun begun, Typed last) {
  const Term term = begun.term;
  take_argument(begun, term->arity - 1, last);
  const Term type = reducer_.instantiate(begun.type, begun.owed(term->arity));
  if (memorable(term)) {
    remember(term, type);
  }
  return {term->unlocks ? terms_.apply(begun.parts()[0], begun.parts().subspan(1)) : term, type};
}

inline void Checker::expect_argument(Begun& begun, std::size_t index) {
  if (begun.type->tag != Tag::pi) {
    begun.type = reducer_.head_normal(reducer_.instantiate(begun.type, begun.owed(index)));
    begun.pending = index;
    if (begun.type->tag != Tag::pi) {
      complain(begun.term->part(index), "O·App").surplus_argument(begun.type);
    }
  }
}

inline void Checker::take_argument(Begun& begun, std::size_t index, Typed argument) {
  const Term domain = reducer_.instantiate(begun.type->part(kDomain), begun.owed(index));
  if (!(domain->tag == Tag::constant && argument.type->tag == Tag::constant &&
        domain->declaration == argument.type->declaration) &&
      !reducer_.convertible(argument.type, domain)) {
    complain(begun.term->part(index), is_kind(begun.type) ? "F·App" : "O·App")
        .mismatch(domain, argument.type);
  }
  if (begun.term->unlocks) {
    begun.written_out[index] = argument.term;
  }
  begun.type = begun.type->part(kScope);
}

void Checker::check_predicate(Term predicate, const char* rule) {
  if (predicate->tag != Tag::constant || predicate->declaration->role != Role::predicate ||
      predicate->declaration->serial >= horizon_) {
    complain(predicate, rule).because("this is not a predicate");
  }
}

// The premise N : σ of the lock rules. The lock itself is no guard here.
Condition Checker::check_condition(Term term, const char* rule) {
  check_predicate(term->part(kPredicate), rule);
  const Term type = check(term->part(kSubjectType), Terms::type(), rule);
  return {term->part(kPredicate), check(term->part(kSubject), type, rule), type};
}

// Leaves the guard under which `body`, a type or an object, was typed.
Checker::Typed Checker::leave_guard(Term body, Typed typed) {
  guards_.leave();
  if (typed.type->tag == Tag::kind || (typed.type->tag == Tag::pi && is_kind(typed.type))) {
    complain(body, "F·Lock").unexpected("a type or an object", typed.type);
  }
  return typed;
}

Checker::Typed Checker::infer_guarded(const Condition& condition, Term body) {
  guards_.enter(condition, context_.size());
  return leave_guard(body, infer(body));
}

// F·Lock and O·Lock: the body is typed under a guard for this lock.
Checker::Begun Checker::begin_lock(Term term) {
  const Condition condition = check_condition(term, "O·Lock");
  guards_.enter(condition, context_.size());
  return {.term = term, .type = condition.type, .subject = condition.subject};
}

Checker::Typed Checker::end_lock(const Begun& begun, Typed body) {
  leave_guard(begun.term->part(kBody), body);
  const Term predicate = begun.term->part(kPredicate);
  return {with_parts(begun.term, {predicate, begun.subject, begun.type, body.term}),
          body.type->tag == Tag::type
              ? body.type
              : terms_.make(Tag::lock, {predicate, begun.subject, begun.type, body.type})};
}

// O·Lock·⊕, and the same for a record of two types.
Checker::Typed Checker::infer_choice(Term term) {
  const Meter::Frame frame(meter_);
  const auto [predicate, subject, type] = check_condition(term, "O·Lock·⊕");
  const Term other = term->part(kOtherPredicate);
  check_predicate(other, "O·Lock·⊕");
  if (!predicate->declaration->oracle->excludes(*other->declaration->oracle, meter_)) {
    complain(term, "O·Lock·⊕").not_exclusive(predicate, other);
  }
  const Typed left = infer_guarded({predicate, subject, type}, term->part(kBody));
  const Typed right = infer_guarded({other, subject, type}, term->part(kOtherBody));
  const bool types = left.type->tag == Tag::type;
  if (types != (right.type->tag == Tag::type)) {
    complain(term->part(kOtherBody), "O·Lock·⊕")
        .unexpected(types ? "a type, like the left side" : "an object, like the left side",
                    right.type);
  }
  return {with_parts(term, {predicate, subject, type, left.term, other, right.term}),
          types
              ? left.type
              : terms_.make(Tag::choice, {predicate, subject, type, left.type, other, right.type})};
}

// O·Top·Unlock, for a predicate that looks at the variables in scope.
bool Checker::open_in_scope(const Condition& condition, Term place) {
  const Oracle& oracle = *condition.predicate->declaration->oracle;
  const Scope scope{context_, horizon_};
  const Term proof = oracle.search(scope, condition.subject, condition.type, terms_, meter_);
  if (proof != nullptr) {
    const std::uint64_t counted = openings_.by_oracle;
    const Term proved = reducer_.head_normal(infer(proof).type);
    openings_.by_oracle = counted;
    if (proved->tag != Tag::apply || !proved->is(oracle.family(), proved->arguments().size()) ||
        !reducer_.convertible(proved->arguments().back(), condition.subject)) {
      complain(place, "O·Top·Unlock").because("the search has proved something else");
    }
  } else if (!oracle.holds_in(scope, condition.subject, condition.type, meter_)) {
    return false;
  }
  guards_.opened_in_scope(proof, context_.size());
  return true;
}

void Checker::open(const Condition& condition, Term unlock, std::size_t mark, Term place) {
  const auto refusal = guards_.open(condition, unlock, context_.size(), mark);
  if (refusal && !open_in_scope(condition, place)) {
    complain(place, "O·Top·Unlock").shut(condition, *refusal);
  }
}

// The unlock rules, and O·Lock·⊕l and O·Lock·⊕r. Guards::open chooses among them.
Checker::Typed Checker::infer_unlock(Term term) {
  const Meter::Frame frame(meter_);
  const bool plain = term->tag == Tag::unlock;
  const bool right = term->tag == Tag::unlock_right;
  const char* const rule = plain ? "O·Unlock" : right ? "O·Lock·⊕r" : "O·Lock·⊕l";
  const std::size_t mark = guards_.mark();
  const auto [predicate, subject, type] = check_condition(term, rule);
  const Typed operand = infer(term->part(kBody));
  const Term locked = reducer_.head_normal(operand.type);
  if (locked->tag != (plain ? Tag::lock : Tag::choice)) {
    complain(term->part(kBody), rule)
        .unexpected(plain ? "an object of a lock type" : "an object of a lock+ type", locked);
  }
  const Term other = plain ? nullptr : term->part(kOtherPredicate);
  const Term named = plain ? with_parts(locked, {predicate, subject, type, locked->part(kBody)})
                           : with_parts(locked, {predicate, subject, type, locked->part(kBody),
                                                 other, locked->part(kOtherBody)});
  if (!plain) {
    check_predicate(other, rule);
  }
  if (!reducer_.convertible(named, locked)) {
    complain(term->part(kBody), rule).mismatch(named, locked);
  }
  const Term unlock = plain ? with_parts(term, {predicate, subject, type, operand.term})
                            : with_parts(term, {predicate, subject, type, operand.term, other});
  open({right ? other : predicate, subject, type}, unlock, mark, term);
  return {unlock, locked->part(right ? kOtherBody : kBody)};
}

// The type of `unlock* operand` if the operand is a constant with a schema, applied to numerals
// for which every lock opens. Otherwise null, and the plain path will say what is wrong.
Term Checker::open_by_schema(Term operand) {
  const Term head = operand->head();
  if (!guards_.empty() || head->tag != Tag::constant || head->declaration->schema == nullptr ||
      operand->unlocks || operand->reach != 0) {
    return nullptr;
  }
  const Schema& schema = *head->declaration->schema;
  if (operand->arguments().size() != schema.parameters) {
    return nullptr;
  }
  infer_constant(head);
  const std::span<Term> numerals = terms_.array(schema.parameters);
  for (std::size_t index = 0; index < numerals.size(); ++index) {
    const Term argument = operand->arguments()[index];
    numerals[index] = reducer_.head_normal(check(argument, numerals_, "O·App"));
  }
  if (!all_locks_open(schema, numerals, meter_)) {
    return nullptr;
  }
  openings_.by_oracle += schema.locks;
  return reducer_.instantiate(schema.conclusion, operand->arguments());
}

// An unlock for each outer lock of the operand's type, outermost first.
Checker::Typed Checker::infer_unlock_all(Term term) {
  const Meter::Frame frame(meter_);
  if (const Term conclusion = open_by_schema(term->part(0))) {
    return {term, conclusion};
  }
  const std::size_t mark = guards_.mark();
  Typed opened = infer(term->part(0));
  if (opened.type->tag == Tag::kind || is_kind(opened.type)) {
    complain(term->part(0), "O·Unlock").unexpected("an object", opened.type);
  }
  for (Term locked = nullptr; (locked = reducer_.head_normal(opened.type))->tag == Tag::lock;) {
    const Condition condition{locked->part(kPredicate), locked->part(kSubject),
                              locked->part(kSubjectType)};
    opened = {terms_.make(Tag::unlock,
                          {condition.predicate, condition.subject, condition.type, opened.term}),
              locked->part(kBody)};
    open(condition, opened.term, mark, term);
  }
  return opened;
}

}  // namespace llfp
