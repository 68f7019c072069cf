// What one round of a loop does, whatever its registers hold, and runs of it on small numbers.
//
// For `J(2,3,5) S(1) S(3) J(1,1,1)` there are two counters, R1 and R3. The one path has the guard
// R2 != R3 and adds 1 to each, and the one exit has the guard R2 = R3.
#pragma once

#include "loops/guess/context.hpp"

namespace loops {

// A register that the loop writes, and whose value matters at its head.
struct Counter {
  Term variable;
  Polynomial first;
};

// One way through a round.
struct Branch {
  std::vector<Term> guards;
  std::vector<Polynomial> next{};  // For each counter, if the path comes back to the head.
};

struct Body {
  std::size_t outside;    // How many variables are in scope outside the loop...
  std::size_t variables;  // ...and with the loop's own. A path with more was not fully understood.
  Term rounds;            // How many rounds have been made.
  std::vector<Counter> counters{};
  std::vector<Branch> paths{};
  std::vector<Branch> exits{};
  std::vector<Polynomial> fixed{};  // The values that matter of the registers that it leaves alone.

  // The same with one path only. The others count as exits.
  [[nodiscard]] Body along(std::size_t path) const;
  // The guards that every path has.
  [[nodiscard]] std::vector<Term> common_guards() const;
  // Whether each exit is the failure of one of those.
  [[nodiscard]] bool explains_exits() const;
  // The counters' first values, and no rounds.
  [[nodiscard]] Values start() const;
  // Whether `value` is the same in every round.
  [[nodiscard]] bool is_fixed(const Polynomial& value) const {
    return variables_of(value) <= outside;
  }
};

// A valuation at the head of the loop.
struct Visit {
  Valuation valuation;
  std::optional<std::size_t> path;  // That it goes on by. The next visit is then where that leads.
  bool leaves = false;              // Whether no path goes on from it. A run may also be cut short.
};

// The first rounds from each valuation of `context`.
std::vector<Visit> simulate(const Body& body, const Context& context);

// At most `count` of the visits' valuations, from all over, with the last of each run among them.
std::vector<Valuation> sample(const std::vector<Visit>& visits, std::size_t count);

}  // namespace loops
