#include "certify/arguments/prelude.hpp"

#include <fmt/format.h>

namespace certify {

void declare_prelude(Derivation& derivation) {
  if (derivation.signature().find("contra") == nullptr) {
    derivation.need_arithmetic();
    derivation.declare(
#include "lemmas.llfp.inc"
    );
  }
}

// leUse once for each premise, and then the oracle. Each use states its terms once this way.
std::string sum_rule(Derivation& derivation, std::size_t premises) {
  std::string name = premises == 0 ? "lePoly" : fmt::format("add{}", premises);
  if (derivation.signature().find(name) != nullptr) {
    return name;
  }
  std::string low = "a";
  std::string high = "b";
  std::string type = "{a:nat} {b:nat}";
  std::string binders = "[a:nat] [b:nat]";
  std::string arrows;
  std::string hypotheses;
  std::string uses;
  for (std::size_t each = 1; each <= premises; ++each) {
    type += fmt::format(" {{k{0}:nat}} {{c{0}:nat}} {{d{0}:nat}}", each);
    binders += fmt::format(" [k{0}:nat] [c{0}:nat] [d{0}:nat]", each);
    arrows += fmt::format(" holds (le c{0} d{0}) ->", each);
    hypotheses += fmt::format(" [h{0}:holds (le c{0} d{0})]", each);
    uses += fmt::format("leUse {1} {2} k{0} c{0} d{0} h{0} (", each, low, high);
    low = fmt::format("(plus {1} (times k{0} d{0}))", each, low);
    high = fmt::format("(plus {1} (times k{0} c{0}))", each, high);
  }
  derivation.declare(fmt::format(
      "%lemma {0} : {1}{2} lock Leq (le {3} {4} : test) holds (le a b) = "
      "{5}{6} lock Leq (le {3} {4} : test) {7}unlock* lePoly {3} {4}{8}.",
      name, type, arrows, low, high, binders, hypotheses, uses, std::string(premises, ')')));
  return name;
}

}  // namespace certify
