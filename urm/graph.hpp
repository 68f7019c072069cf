// The control graph of a program, as every search sees it: its loops, its stretches, where a halt
// is in reach, and where each register is live.
//
// A loop is a strongly connected part of the graph, and its head is where it is entered. The loops
// inside it are those of what is left without that head. So every cycle passes a head, and the
// heads serve as cut points. In
//
//   1: J(2,4,9)  2: Z(5)  3: J(1,5,7)  4: S(3)  5: S(5)  6: J(1,1,3)  7: S(4)  8: J(1,1,1)
//
// 1 to 8 are a loop with head 1. Without 1, the loop 3 to 6 is left, with head 3.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "urm/budget.hpp"
#include "urm/flow.hpp"

namespace urm {

struct Loop {
  std::uint64_t head;
  std::vector<std::uint64_t> instructions;  // In rising order.
  std::vector<Cell> written{};              // Likewise.

  [[nodiscard]] bool contains(std::uint64_t instruction) const {
    return std::binary_search(instructions.begin(), instructions.end(), instruction);
  }
};

// The value that a cell has just before an instruction.
struct Use {
  std::uint64_t instruction;
  Cell cell;
};

class ControlGraph {
 public:
  // Stretches also end at the `marks`. One that each round of a loop passes once is its head.
  ControlGraph(const Flow& its_flow, Budget& budget, std::set<std::uint64_t> marks = {});

  const Flow& flow;

  // The loop with this head, or null.
  [[nodiscard]] const Loop* loop_at(std::uint64_t instruction) const;
  // From an instruction that does not halt, as far as a Jump, a halt, a head or a mark.
  const Stretch& stretch_at(std::uint64_t instruction);
  // Whether some path from here halts, whatever its Jumps compare.
  [[nodiscard]] bool may_halt(std::uint64_t instruction) const {
    return flow.halts_at(instruction) || may_halt_[instruction];
  }
  // For each cell and instruction, whether its value can reach a Jump, one of `uses`, or the cell
  // `result` at a halt.
  [[nodiscard]] std::vector<std::vector<bool>> liveness(Cell result, std::vector<Use> uses) const;

 private:
  using Places = std::vector<std::uint64_t>;

  [[nodiscard]] Places successors(std::uint64_t instruction) const;
  template <class Enters>
  Places spread(Places from, bool backwards, Enters enters) const;
  template <class Enters>
  Places by_finish(const Places& entries, Enters enters) const;
  void find_loops();
  const Loop& add_loop(Places instructions);

  Budget& budget_;
  std::set<std::uint64_t> marks_;
  std::vector<Places> predecessors_;
  std::vector<bool> may_halt_;
  std::map<std::uint64_t, Loop> loops_;
  std::map<std::uint64_t, Stretch> stretches_;
};

}  // namespace urm
