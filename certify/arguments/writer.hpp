// The one writer of arguments. It turns each into lemmas, as LLFP text, and gives those to the
// kernel. It decides nothing: each node of an argument is one rule of the signature, or a few.
#pragma once

#include "certify/arguments/arithmetic_text.hpp"
#include "certify/arguments/statement.hpp"
#include "certify/arguments/stretches.hpp"
#include "loops/leap/argument.hpp"

namespace certify {

class Writer {
 public:
  using Cells = std::vector<algebra::Term>;

  // `letters` are the names of the first variables, and `result` is the cell that a halt gives.
  Writer(Derivation& derivation, Stretches& stretches, std::vector<std::string> letters = {},
         urm::Cell result = 0)
      : derivation_(derivation),
        stretches_(stretches),
        text_(derivation, letters),
        letters_(std::move(letters)),
        result_(result) {}

  // `result : {letters} pf (computes P 0 cells r formula)`. `term` is the formula to the argument.
  // A letter that is `fixed` is its number in the claim, and the argument may suppose so.
  void computes(const loops::Argument& argument, const Cells& cells, const urm::Formula& formula,
                algebra::Term term, const algebra::Substitution& fixed = {});
  // `name : diverges P at cells`.
  void diverges(const std::string& name, const loops::Argument& argument, std::uint64_t at,
                const Cells& cells);
  // For all its variables, and under a lock for each condition: a `step`, or else `diverges`.
  const llfp::Declaration& leap(const loops::LeapArgument& leap);

  // Nothing from here on will mention the lemmas that it has declared.
  void retire();

 private:
  // Where the run has got to. The goal is about that, unless the step that led here is still held.
  struct Place {
    std::uint64_t at;
    Cells cells;
    std::string from{};    // The instruction before that step...
    std::string before{};  // ...the store there...
    std::string step{};    // ...and its proof.
  };
  // What is to be shown of the run.
  struct Aim {
    std::string outcome;
    algebra::Term formula = nullptr;  // Which that is, if it is a formula's.
    std::string steps{};              // If it is `lasts`: how many...
    bool one_more = false;            // ...or one more than that, until the next step.
    // If the run is to get somewhere. That takes one step at least, so the last is held for it.
    const loops::CutPoint* end = nullptr;
  };
  // What an induction proves of one cut point.
  struct Clause {
    Statement statement;
    Cells premises;
  };
  using Clauses = std::span<const Clause>;

  static Aim lasting(const std::string& steps, bool one_more = false);
  std::string list(const Cells& terms);
  std::string store(const Cells& cells) { return "(regs" + list(cells) + ')'; }
  std::string source(const Place& place);
  std::string goal(const Place& place, const Aim& aim);
  std::string function_type(const loops::CutPoint& point);
  template <class Prove>
  const llfp::Declaration& declare(const std::string& name, const std::string& type, Prove prove);
  template <class Inside>
  void bind(const loops::CutPoint& point, Inside inside);

  // writer.cpp
  const std::string& name_of(const loops::Lemma& lemma);
  void write(const loops::Argument& argument, const Place& place, const Aim& aim);
  void write_rule(const loops::Argument& argument, const Place& place, const Aim& aim);
  void write_diverges(const loops::Argument& argument, const Place& place);
  void suppose(algebra::Term test, const loops::Argument& argument, const Place& place,
               const Aim& aim);
  void choice(const loops::Argument& argument, const Place& place, const Cells& parts);
  void steps(const loops::Argument& argument, const Place& place, const Aim& aim);
  void apply(const loops::Argument& argument, const Aim& aim);
  void reach(const std::vector<algebra::Proof>& equations, const Place& place, const Cells& end);
  void arrive(const loops::Arrival& arrival, const loops::CutPoint& point);

  // inductions.cpp
  static std::string all_of(Clauses clauses);
  static std::string halves(Clauses clauses);
  std::vector<Clause> clauses(const loops::Induction& induction, algebra::Term count,
                              const Aim& aim);
  void introduce(Clauses clauses, const std::function<void(std::size_t)>& body,
                 std::size_t first = 0);
  void take_apart(const loops::Induction& induction, Clauses clauses, const std::string& proof,
                  std::size_t first, const std::function<void()>& inside);
  void induct(const loops::Induction& induction, Clauses supposed, const Aim& aim);
  void search(const loops::Argument& argument, const Place& place, algebra::Term test);
  void halt(const loops::Argument& argument, const Place& place, algebra::Term formula);
  void enter(const loops::Arrival& arrival, const Aim& aim);
  void repeat(const loops::Arrival& arrival);

  Derivation& derivation_;
  Stretches& stretches_;
  ArithmeticText text_;
  std::vector<std::string> letters_;
  urm::Cell result_;
  const input::Limits& limits_ = derivation_.signature().limits();
  Text out_{limits_};
  std::size_t names_ = 0;
  std::unordered_map<const loops::Lemma*, std::string> lemmas_;
  std::vector<const llfp::Declaration*> declared_;
};

}  // namespace certify
