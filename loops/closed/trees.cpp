#include "loops/closed/trees.hpp"

#include <algorithm>

namespace loops::closed {
namespace {

constexpr std::size_t kMostJumpsInLine = 200;

// Flow::zero() is the last cell, and comes second.
Gap gap_between(Cell a, Cell b) {
  return std::minmax(a, b);
}

// What a Jump compares, with the earlier cell first.
std::pair<urm::Sum, urm::Sum> sides_of(const Fork& jump) {
  return std::minmax({jump.effect[jump.stretch->left], jump.effect[jump.stretch->right]},
                     [](urm::Sum a, urm::Sum b) { return a.cell < b.cell; });
}

class Grower {
 public:
  Grower(ControlGraph& graph, Budget& budget, Head& head)
      : graph_(graph), budget_(budget), head_(head) {}

  // Returns the position of the fork.
  std::size_t grow(std::uint64_t at, urm::Effect effect) {
    const std::size_t index = head_.forks.size();
    const Stretch* stretch = nullptr;
    if (!graph_.flow.halts_at(at) && (index == 0 || graph_.loop_at(at) == nullptr)) {
      stretch = &graph_.stretch_at(at);
      effect.then(stretch->moves);
      at = stretch->next[0];
    }
    budget_.charge(16 + effect.written().size() / 4 + (stretch == nullptr ? 0 : stretch->steps));
    if (stretch == nullptr || !stretch->branches) {
      head_.forks.push_back({graph_.flow.halts_at(at) ? Fork::Kind::halt : Fork::Kind::head,
                             stretch, at, std::move(effect)});
      return index;
    }
    if (tests_.size() == kMostJumpsInLine) {
      throw TooHard();
    }
    head_.forks.push_back({Fork::Kind::jump, stretch, 0, effect});
    const auto [low, high] = sides_of(head_.forks.back());
    Test test{{low.cell, high.cell}, high.add - low.add, false};
    if (low.cell != high.cell) {
      head_.gaps[test.gap].insert(test.value);
    }
    for (const std::size_t way : {0U, 1U}) {
      test.taken = way == 1;
      if (is_possible(test)) {
        tests_.push_back(test);
        const std::size_t next = grow(stretch->next.at(way), effect);
        head_.forks[index].next.at(way) = next;
        tests_.pop_back();
      }
    }
    return index;
  }

 private:
  struct Test {
    Gap gap;
    Number value;
    bool taken;
  };

  [[nodiscard]] bool is_possible(const Test& test) const {
    const auto contradicts = [&](const Test& known) {
      return known.gap == test.gap &&
             (known.value == test.value ? known.taken != test.taken : known.taken && test.taken);
    };
    return test.gap.first == test.gap.second
               ? test.taken == (test.value == 0)
               : std::none_of(tests_.begin(), tests_.end(), contradicts);
  }

  ControlGraph& graph_;
  Budget& budget_;
  Head& head_;
  std::vector<Test> tests_;  // On the way here.
};

// A gap matters if it becomes one that does.
void spread_gaps(Trees& trees, Budget& budget) {
  for (bool grew = true; std::exchange(grew, false);) {
    for (auto& [instruction, head] : trees) {
      for (const Fork& fork : head.forks) {
        if (fork.kind != Fork::Kind::head) {
          continue;
        }
        for (const auto& [later, values] : trees.at(fork.head).gaps) {
          const Gap gap =
              gap_between(fork.effect[later.first].cell, fork.effect[later.second].cell);
          grew |= gap.first != gap.second && head.gaps.try_emplace(gap).second;
          budget.charge(1);
        }
      }
    }
  }
}

// Cells that gaps connect are each measured from the last of them.
void choose_variables(Head& head) {
  std::map<Cell, Cell> later;
  const auto last = [&](Cell cell) {
    while (later.contains(cell)) {
      cell = later[cell];
    }
    return cell;
  };
  for (const auto& [gap, values] : head.gaps) {
    if (const Gap ends = gap_between(last(gap.first), last(gap.second));
        ends.first != ends.second) {
      later.insert(ends);
    }
    if (later.size() >= kEntries) {
      throw TooHard();
    }
  }
  for (const auto& [cell, next] : later) {
    head.variables.emplace_back(cell, last(next));
  }
}

}  // namespace

Vector Head::form(urm::Sum left, urm::Sum right) const {
  Vector form{small(left.add - right.add)};
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Cell cell = variables[index].first;
    form[index + 1] = (cell == left.cell ? 1 : 0) - (cell == right.cell ? 1 : 0);
  }
  return form;
}

Trees grow_trees(ControlGraph& graph, std::uint64_t first, Budget& budget) {
  Trees trees;
  for (std::vector<std::uint64_t> waiting{first}; !waiting.empty();) {
    const auto [entry, fresh] = trees.try_emplace(waiting.back());
    waiting.pop_back();
    if (fresh) {
      Grower(graph, budget, entry->second).grow(entry->first, {});
      for (const Fork& fork : entry->second.forks) {
        if (fork.kind == Fork::Kind::head) {
          waiting.push_back(fork.head);
        }
      }
    }
  }
  spread_gaps(trees, budget);
  for (auto& [instruction, head] : trees) {
    choose_variables(head);
  }
  for (auto& [instruction, head] : trees) {
    for (Fork& fork : head.forks) {
      if (fork.kind == Fork::Kind::jump) {
        const auto [low, high] = sides_of(fork);
        fork.forms = {head.form(low, high)};
      } else if (fork.kind == Fork::Kind::head) {
        fork.forms = {unit(0)};
        for (const auto& [left, right] : trees.at(fork.head).variables) {
          fork.forms.push_back(head.form(fork.effect[left], fork.effect[right]));
        }
      }
    }
  }
  return trees;
}

}  // namespace loops::closed
