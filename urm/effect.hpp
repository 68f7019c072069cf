// What a path through a program does to the registers. Z, S and T can only make each cell some cell
// plus a constant: after S(1) T(1,2) S(2), R1 is the old R1 + 1, and R2 is the old R1 + 2.
#pragma once

#include <cstdint>
#include <map>
#include <span>

namespace urm {

// A register, by its place among those that a run uses.
using Cell = std::uint32_t;

// cells[to] = cells[from] + add. Z reads Flow::zero(), a cell that is never written.
struct Move {
  Cell to;
  Cell from;
  std::uint32_t add;
};

// The cells may hold numbers, or anything else that a number can be added to.
template <class Cells>
void perform(std::span<const Move> moves, Cells& cells) {
  for (const Move& move : moves) {
    cells[move.to] = cells[move.from] + move.add;
  }
}

// What `cell` held at the start of a path, and what has been added.
struct Sum {
  Cell cell;
  std::int64_t add = 0;
};

class Effect {
 public:
  // The path goes on with these.
  void then(std::span<const Move> moves) {
    for (const Move& move : moves) {
      const Sum read = (*this)[move.from];
      written_[move.to] = {read.cell, read.add + move.add};
    }
  }

  Sum operator[](Cell cell) const {
    const auto found = written_.find(cell);
    return found == written_.end() ? Sum{cell} : found->second;
  }
  [[nodiscard]] const std::map<Cell, Sum>& written() const { return written_; }

 private:
  std::map<Cell, Sum> written_;
};

}  // namespace urm
