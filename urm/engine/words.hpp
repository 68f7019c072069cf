// Unbounded values as machine words, for a while.
//
// A step adds at most 1, so within `horizon` steps two values that start more than `horizon` apart
// cannot meet. Shrinking every such gap to `horizon + 1` therefore changes no comparison, and makes
// values of any size fit in words. The engines never see anything else.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "urm/program.hpp"

namespace urm {

class Words {
 public:
  // One of `values` is 0.
  explicit Words(std::span<const Value> values);

  [[nodiscard]] std::span<std::uint64_t> cells() { return cells_; }

  // How many steps may be taken on the cells.
  [[nodiscard]] std::uint64_t horizon() const { return horizon_; }

  // Writes the values that the cells now stand for.
  void expand(std::span<Value> values) const;

 private:
  // From `word` up to the next anchor, a word stands for `value` plus its distance from `word`.
  struct Anchor {
    std::uint64_t word;
    Value value;
  };

  std::vector<std::uint64_t> cells_;
  std::vector<Anchor> anchors_;
  std::uint64_t horizon_;
};

}  // namespace urm
