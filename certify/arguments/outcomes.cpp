// The part of the writer for the claim about all inputs, for a halt, and for the outcome `mu`.
#include <fmt/ranges.h>

#include "certify/arguments/writer.hpp"

namespace certify {

void Writer::computes(const loops::Argument& argument, const Cells& cells,
                      const urm::Formula& formula, algebra::Term term,
                      const algebra::Substitution& fixed) {
  std::string pis;
  std::string lambdas;
  std::string free_pis;
  std::string free_lambdas;
  for (std::size_t slot = 0; slot < letters_.size(); ++slot) {
    const bool free =
        std::ranges::none_of(fixed, [&](const auto& each) { return each.first->slot() == slot; });
    const std::string pi = fmt::format("{{{}:nat}} ", letters_[slot]);
    const std::string lambda = fmt::format("[{}:nat] ", letters_[slot]);
    pis += pi;
    lambdas += lambda;
    free_pis += free ? pi : "";
    free_lambdas += free ? lambda : "";
  }
  derivation_.declare(
      fmt::format("formula : {}outcome = {}{}.", pis, lambdas, text_.outcome(term)));
  Place claimed{0, cells};
  for (algebra::Term& cell : claimed.cells) {
    cell = substitute(cell, fixed);
  }
  const auto in_general = [&] {
    for (const auto& [letter, number] : fixed) {
      out_.put("[{}:nat]", text_.term(letter));
      text_.suppose(equal(letter, number), out_);
    }
    write(argument, {0, cells}, {fmt::format("(formula {})", fmt::join(letters_, " ")), term});
  };
  declare("result",
          fmt::format("{}pf {}", free_pis, goal(claimed, {ArithmeticText::outcome(formula)})), [&] {
            out_.add(free_lambdas);
            fixed.empty() ? in_general() : out_.nest(in_general);
            for (const auto& [letter, number] : fixed) {
              out_.put("{0} (refl {0})", text_.term(number));
            }
          });
}

// `halts` follows from the very number that the program gives.
void Writer::halt(const loops::Argument& argument, const Place& place, algebra::Term formula) {
  const auto gives = [&](algebra::Term value) {
    out_.put("{}{} {}", stretches_.halt(place.at, result_), list(place.cells), text_.term(value));
    text_.write(argument.proof, out_);
  };
  if (formula->form != urm::Form::halts) {
    gives(formula);
    return;
  }
  out_.put("cHalting {} {}", source(place), text_.term(place.cells[result_]));
  out_.nest([&] { gives(place.cells[result_]); });
}

void Writer::search(const loops::Argument& argument, const Place& place, algebra::Term test) {
  const algebra::Term passing = argument.test;
  const algebra::Term least = make(urm::Form::least, passing, test);
  const algebra::Term never = test->terms->make(urm::Form::diverges, {});
  out_.put("cMu {} {}", text_.function(test), source(place));
  out_.nest([&] {
    out_.put("[{}:nat]", text_.term(passing));
    suppose(algebra::apply(test, passing), *argument.next[0], place, {text_.outcome(least), least});
  });
  out_.nest([&] {
    out_.put("[{}:{{{}:nat}} holds {}]", algebra::kNone, text_.term(passing),
             text_.term(negation(algebra::apply(test, passing))));
    write(*argument.next[1], place, {text_.outcome(never), never});
  });
}

}  // namespace certify
