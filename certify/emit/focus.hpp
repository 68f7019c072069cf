// Chooses which registers the lemmas of a wide program show. A lemma costs in proportion to those,
// and most stretches of a run use few of them.
//
// A choice is the registers of the code that lies just ahead. Its lemmas end with it. So whenever
// the run comes back to code that an earlier choice served, the choices grow, until they are all.
#pragma once

#include <vector>

#include "input/limits.hpp"
#include "urm/observer.hpp"

namespace certify {

class Focus {
 public:
  // It starts with all cells. Unless `allowed`, it stays so.
  Focus(const urm::Flow& flow, const input::Limits& limits, bool allowed);

  // Whether it will show all cells from now on. One of them is the clock.
  [[nodiscard]] bool settled() const { return 2 * size_ + 1 >= flow_.zero(); }
  void settle() { size_ = flow_.zero(); }

  // Whether the present choice is right for the block, or the path, that runs next.
  bool serves(urm::BlockId block);
  bool serves(urm::BlockId block, urm::Ways ways);

  // Chooses cells for `block` and those after it, in rising order. None means all.
  std::vector<urm::Cell> choose(urm::BlockId block);

 private:
  [[nodiscard]] std::vector<urm::Cell> pages_of(urm::BlockId block) const;
  [[nodiscard]] bool too_many(std::size_t pages) const;

  const urm::Flow& flow_;
  std::size_t size_;          // The cells that a choice aims at.
  std::uint64_t cells_left_;  // That may still be hidden. Each stays in the signature.
  std::vector<bool> shown_;   // For each page. Empty if all are.
  std::uint64_t choice_ = 1;
  std::uint64_t grown_at_ = 0;
  std::vector<std::uint64_t> ran_in_;  // For each block, the last choice under which it ran.
};

}  // namespace certify
