// The typing rules of LLFP, one function, or two halves, for each rule of the paper's figure.
// A Checker serves one declaration on one thread, and throws TypeError at the first fault.
#pragma once

#include <vector>

#include "llfp/kernel/chain.hpp"
#include "llfp/kernel/guards.hpp"
#include "llfp/kernel/signature.hpp"
#include "llfp/type_error.hpp"

namespace llfp {

class Checker {
 public:
  // Only declarations before position `horizon` may be mentioned. New terms go into `terms`.
  Checker(const Signature& signature, std::uint64_t horizon, Terms& terms);

  // `term` is the term that was given, with `unlock*` written out as the unlocks it stands for.
  struct Typed {
    Term term;
    Term type;
  };

  Typed infer(Term term) {
    const bool number = term->tag == Tag::numeral && term->arity == 0;
    return number && numerals_ != nullptr ? Typed{term, numerals_} : infer_by_tag(term);
  }

  // O·Conv and F·Conv. `rule` is the rule that wants `term` to have the type `expected`.
  Term check(Term term, Term expected, const char* rule);

  // Checks that `term` is a kind or a type: what may stand after a declaration's colon.
  Term check_classifier(Term term);

  [[nodiscard]] const Openings& openings() const { return openings_; }

 private:
  static constexpr std::size_t kMostRemembered = std::size_t{1} << 16;

  struct Remembered {
    Term term;
    Term type;
    std::uint64_t scope;
  };

  // A binder, a lock or an application, with all checked but its last part.
  struct Begun {
    Term term;
    Term type;                    // The domain, the subject's type, or the rest of the head's type.
    Term subject = nullptr;       // A lock's.
    Term* written_out = nullptr;  // The parts of an application that holds an unlock.
    std::size_t pending = 1;

    [[nodiscard]] Parts parts() const {
      return term->unlocks ? Parts(written_out, term->arity) : term->parts();
    }
    // The arguments before part `end` that are not yet substituted in `type`.
    [[nodiscard]] Parts owed(std::size_t end) const {
      return parts().subspan(pending, end - pending);
    }
  };

  [[nodiscard]] bool memorable(Term term) const;
  [[nodiscard]] std::uint64_t scope_of(Term term) const;
  Remembered& slot_of(Term term);
  Term recall(Term term);
  void remember(Term term, Term type);

  Typed infer_by_tag(Term term);
  Typed infer_chain(Term term);
  Begun begin_link(Term term);
  Typed end_link(const Begun& begun, Typed inner);
  Term infer_constant(Term term);
  Term infer_variable(Term term);
  Typed infer_numeral(Term term);
  Begun begin_binder(Term term);
  Typed end_binder(const Begun& begun, Typed scope);
  Begun begin_apply(Term term, Typed head);
  Typed end_apply(Begun begun, Typed last);
  Begun begin_lock(Term term);
  Typed end_lock(const Begun& begun, Typed body);
  Typed infer_choice(Term term);
  Typed infer_unlock(Term term);
  Typed infer_unlock_all(Term term);

  void expect_argument(Begun& begun, std::size_t index);
  void take_argument(Begun& begun, std::size_t index, Typed argument);
  Typed leave_guard(Term body, Typed typed);
  Typed infer_guarded(const Condition& condition, Term body);
  Condition check_condition(Term term, const char* rule);
  void check_predicate(Term predicate, const char* rule);
  void open(const Condition& condition, Term unlock, std::size_t mark, Term place);
  bool open_in_scope(const Condition& condition, Term place);
  Term open_by_schema(Term operand);
  Term with_parts(Term term, std::initializer_list<Term> parts);
  bool is_kind(Term term);
  Complaint complain(Term place, const char* rule);

  const Signature& signature_;
  std::uint64_t horizon_;
  Term numerals_ = signature_.numeral_type();
  Terms& terms_;
  Meter meter_;
  Reducer reducer_{terms_, meter_};
  Openings openings_;
  Guards guards_{reducer_, meter_, openings_};
  std::vector<Variable> context_;
  Chain<Begun> chain_;
  std::uint64_t scopes_ = 0;
  std::vector<Remembered> remembered_ = std::vector<Remembered>(64);  // A power of 2 of them.
  std::size_t misses_ = 0;
};

}  // namespace llfp
