// A guess at why a loop does what it does. Each of the files beside this one adds to it, and the
// induction keeps what it can prove.
#pragma once

#include "loops/guess/body.hpp"

namespace loops {

struct Guess {
  Values forms{};                      // Counters, as they stand after so many rounds.
  std::vector<Term> invariants{};      // These mention no counter that has a form.
  std::vector<Polynomial> ends{};      // The loop makes no more rounds than any of these.
  std::vector<Polynomial> measures{};  // Each may fall in every round.
  std::vector<Visit> visits{};

  [[nodiscard]] bool has_form(Term variable) const {
    return std::any_of(forms.begin(), forms.end(),
                       [&](const auto& each) { return each.first == variable; });
  }
  [[nodiscard]] bool solves(const Body& body) const { return forms.size() == body.counters.size(); }
};

// What a guess is made from. The formula is null if none was stated.
struct Evidence {
  const Body& body;
  const Context& context;
  Term formula;
  // Whether a search with no bound of its own may be given one, and a form may be a recursion.
  bool own_least = false;
  bool own_sums = true;  // Whether a form may be a sum or a product that the formula does not have.
};

// recurrences.cpp: the forms of counters that gain a fixed amount, or are overwritten. Returns
// whether there would be more after the first round.
bool solve_recurrences(const Body& body, Guess& guess);

// fitting.cpp: forms that fit the visits, and equations between the counters that still have none.
void fit_forms(const Evidence& evidence, Guess& guess);
void fit_equations(const Evidence& evidence, Guess& guess);
// Equations between the forms and the functions of the formula.
void fit_formula(const Evidence& evidence, Guess& guess);

// ends.cpp: when the guards that all paths share will fail. That can depend on a test of the
// variables outside, which must then be settled first.
struct Ending {
  Term question = nullptr;
  bool at_once = false;  // The loop makes one round at most.
  bool linear = true;    // Each shared guard is linear in the number of rounds.
  bool exact = true;     // No shared guard fails before the least of the ends.
};
Ending find_ends(const Evidence& evidence, Guess& guess);

// bounds.cpp: inequalities that hold at all visits, and what falls from each to the next.
void fit_bounds(const Evidence& evidence, Guess& guess);

// conditions.cpp: that a division is exact or two counters are congruent, and what a counter is
// before and after the round in which a search meets its goal.
void fit_remainders(const Evidence& evidence, Guess& guess);
void fit_thresholds(const Evidence& evidence, Guess& guess);

}  // namespace loops
