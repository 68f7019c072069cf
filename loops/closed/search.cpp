#include "loops/closed/search.hpp"

#include "loops/closed/argument.hpp"
#include "loops/explanation.hpp"

namespace loops::closed {
namespace {

constexpr std::uint64_t kFirstLook = 200'000;
constexpr std::uint64_t kWorkOnGraph = 10'000'000;
constexpr std::uint64_t kWorkOnArgument = 200'000'000;

}  // namespace

bool Search::certify(const Set& set) {
  Budget budget = run_.watch.budget();
  Terms terms(budget);
  bool proved = false;
  try {
    std::optional<SetArgument> argument;
    budget.attempt(kWorkOnArgument, [&] { argument.emplace(*graph_, set, terms); });
    proved =
        argument && certifier_->never_halts(set.origin, argument->cells(), argument->argument());
  } catch (const urm::OutOfTime&) {
    // The run's own watch will say so.
  }
  return proved;
}

void Search::pursue(Attempts& attempts, std::uint64_t most_work) {
  while (!found_ && !attempts.are_over() && attempts.work() < most_work && !run_.watch.stops(0)) {
    if (const std::optional<Set> set = attempts.advance();
        set && (certifier_ == nullptr || certify(*set))) {
      found_ = {set->origin, explain(graph_->flow, *set)};
    }
  }
}

void Search::go_on(std::uint64_t earned) {
  const urm::Machine& machine = run_.machine;
  if (graph_budget_.spent() == 0 &&
      graph_budget_.attempt(kWorkOnGraph, [&] { graph_.emplace(machine.flow, graph_budget_); })) {
    from_start_.emplace(*graph_, Origin{0, 0, machine.flow.input()});
  }
  if (!graph_) {
    return;
  }

  pursue(*from_start_, earned);
  if (earned >= std::max(kFirstLook, 2 * earned_at_last_look_)) {
    earned_at_last_look_ = earned;
    Attempts from_here(*graph_, {machine.steps, machine.block().entry, machine.cells});
    pursue(from_here, earned / (from_start_->are_over() ? 2 : 8));
  }
}

}  // namespace loops::closed
