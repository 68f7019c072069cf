// The terms and proofs of an argument as LLFP text. Variables have names there, which spares
// renumbering each term under every binder.
#pragma once

#include <unordered_map>

#include "algebra/proof.hpp"
#include "certify/arguments/text.hpp"
#include "certify/emit/derivation.hpp"

namespace certify {

class ArithmeticText {
 public:
  // Declares the derived rules. `letters` are the names of the first variables.
  ArithmeticText(Derivation& derivation, std::vector<std::string> letters);

  // Each text is a name, or is in brackets.
  const std::string& term(algebra::Term term);
  std::string outcome(algebra::Term formula);
  // A function of so many indices, under `binders` others.
  std::string function(algebra::Term body, std::size_t indices = 1, std::size_t binders = 0);

  // The same outcome, with the formula's own names for its indices.
  static std::string outcome(const urm::Formula& formula);

  // Appends the proof, as a name or in brackets.
  void write(const algebra::Proof& proof, Text& out);

  // Appends `[h:holds test]`. Until `forget`, that is the hypothesis with this statement.
  void suppose(algebra::Term test, Text& out);
  // The same for an inequality whose lock of Leq is around the proof.
  void suppose_locked(algebra::Term test);
  void forget(algebra::Term test) { hypotheses_.at(test).pop_back(); }

 private:
  std::string under(algebra::Term term, std::size_t binders);
  void write_rule(const algebra::Proof& proof, Text& out);
  std::string as_lemma(const algebra::Proof& proof);

  Derivation& derivation_;
  std::vector<std::string> letters_;
  std::unordered_map<algebra::Term, std::string> texts_;
  std::unordered_map<algebra::Term, std::vector<std::string>> hypotheses_;
  // The long proofs so far. One that comes a second time is a lemma, here with its variables.
  std::unordered_map<algebra::Proof, std::string> lemmas_;
  std::size_t supposed_ = 0;
};

}  // namespace certify
