// Reads the formula of a claim from its checked term. Each form of a formula is one constant or
// definition of the signature, and the certificate's own definitions are unfolded.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "llfp/kernel/reducer.hpp"
#include "llfp/kernel/signature.hpp"
#include "urm/formula/formula.hpp"

namespace certify {

struct FormName {
  std::string_view name;
  urm::Form form;
  bool third_version = false;  // If it is a name of recursion.llfp.
};

// The first `choice` is between numbers.
inline constexpr std::array<FormName, 41> kFormNames{{
    {"plus", urm::Form::plus},
    {"minus", urm::Form::minus},
    {"times", urm::Form::times},
    {"div", urm::Form::quotient},
    {"mod", urm::Form::remainder},
    {"pow", urm::Form::power},
    {"fact", urm::Form::factorial},
    {"min", urm::Form::min},
    {"max", urm::Form::max},
    {"gcd", urm::Form::gcd},
    {"sqrt", urm::Form::sqrt},
    {"fib", urm::Form::fib},
    {"sum", urm::Form::sum},
    {"product", urm::Form::product},
    {"least", urm::Form::least},
    {"if", urm::Form::choice},
    {"eq", urm::Form::equal},
    {"ne", urm::Form::unequal},
    {"lt", urm::Form::less},
    {"le", urm::Form::at_most},
    {"gt", urm::Form::greater},
    {"ge", urm::Form::at_least},
    {"and", urm::Form::conjunction},
    {"or", urm::Form::disjunction},
    {"not", urm::Form::negation},
    {"cond", urm::Form::choice},
    {"never", urm::Form::diverges},
    {"any", urm::Form::any},
    {"some", urm::Form::exists, true},
    {"every", urm::Form::forall, true},
    {"prime", urm::Form::prime, true},
    {"divides", urm::Form::divides, true},
    {"lcm", urm::Form::lcm, true},
    {"binomial", urm::Form::binomial, true},
    {"distance", urm::Form::distance, true},
    {"sg", urm::Form::sg, true},
    {"log", urm::Form::log, true},
    {"through", urm::Form::through, true},
    {"rec", urm::Form::recursion, true},
    {"halting", urm::Form::halts, true},
    {"mu", urm::Form::mu, true},
}};

class FormulaReader {
 public:
  // `signature` has imported arithmetic. New terms go into `terms`.
  FormulaReader(const llfp::Signature& signature, llfp::Terms& terms, llfp::Meter& meter);

  // Enters a binder of a nat, and returns its letter: its name, unless that is no letter or is in
  // scope already. Given the binder's `body`, it may hide a letter that the body does not mention.
  std::string bind(const char* name, llfp::Term body = nullptr);

  // The letter of a variable that has been bound.
  const std::string& letter(llfp::Term variable);

  // The formula of a well-typed outcome, as text that reads back as the same formula.
  std::string text(llfp::Term outcome);

 private:
  urm::Formula read(llfp::Term term, std::size_t level);
  void read_function(llfp::Term function, urm::Formula& binder, std::size_t level);
  llfp::Term expose(llfp::Term term);
  bool would_hide(const std::string& name, llfp::Term body);
  void hold(std::size_t bytes);

  llfp::Terms& terms_;
  llfp::Meter& meter_;
  llfp::Reducer reducer_{terms_, meter_};
  const llfp::Declaration* gives_;
  std::map<const llfp::Declaration*, urm::Form> forms_;
  std::vector<std::string> scope_;  // Outermost first.
  std::size_t parts_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace certify
