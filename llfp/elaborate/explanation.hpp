// How reconstruction says no: in the file's own notation, with implicit arguments hidden. An
// unknown is shown as `?N`, after the parameter that it stands for. Each function throws TypeError.
#pragma once

#include <string>
#include <vector>

#include "llfp/elaborate/closure.hpp"
#include "llfp/elaborate/unifier.hpp"

namespace llfp::elaborate {

// An equation that a typing rule asked for, and what to say if it fails.
struct Demand {
  Term expected;
  Term found;
  Context context;
  std::uint32_t place;
  const char* rule;
  const char* cause;
};

class Explanation {
 public:
  Explanation(Unknowns& unknowns, const Names& names) : unknowns_(unknowns), names_(names) {}

  [[noreturn]] void mismatch(const Demand& demand, const Equation& part, Unifier::Fault fault);
  [[noreturn]] void unsolved(const Demand& demand, const Equation& part);
  // Of an unknown in the body of a definition that its stated type does not mention.
  [[noreturn]] void assumed(const Unknown& unknown);
  // Of an unknown that is left in a %theorem.
  [[noreturn]] void unbound(const Unknown& unknown);

 private:
  struct Shown {
    Term term;
    Context context;
  };

  // All at once, so that an unknown has the same name in each.
  std::vector<std::string> show(std::vector<Shown> terms);

  Unknowns& unknowns_;
  const Names& names_;
};

}  // namespace llfp::elaborate
