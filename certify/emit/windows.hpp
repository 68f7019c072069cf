// One lemma a path. A window of guesses along a path is proved once, over symbolic registers, with
// one nested lock a guess (the paper's P+). Each later trip is `unlock* window 5 4 2`.
//
// A lemma costs far more to prove than to use. So windows start as single blocks and grow where
// the run repeats itself: a window is extended once that would have saved as much as it costs.
#pragma once

#include <deque>
#include <vector>

#include "certify/emit/instructions.hpp"
#include "urm/observer.hpp"

namespace certify {

struct Window {
  // A way to go on after a window, and how often the run has taken it.
  struct Extension {
    std::uint64_t ways;
    std::uint64_t uses;
    Window* longer;
  };
  // A cell ends as `add` more than the cell `from` began.
  struct Effect {
    urm::Cell from;
    std::uint32_t add;
  };

  const llfp::Declaration* lemma;
  urm::BlockId entry;
  urm::BlockId exit;
  std::size_t length;  // In blocks.
  bool locked;
  std::vector<Effect> effects;  // For each cell.
  std::vector<Extension> extensions{};
};

class Windows {
 public:
  Windows(const urm::Flow& flow, Derivation& derivation, Rules& rules, Instructions& instructions)
      : flow_(flow), derivation_(derivation), rules_(rules), instructions_(instructions) {}

  // The longest window that starts at `entry` and goes the first of these ways, which may be
  // proved now. The choice depends on the calls so far, and on nothing else.
  const Window& longest(urm::BlockId entry, urm::Ways ways);

  // The window of one block.
  Window& single(urm::BlockId entry, std::uint8_t way);

  // Applies `window` to `store`, whose cells are `contents`, and moves `contents` along.
  Steps use(Terms& terms, const Window& window, Term store, Contents& contents);

  // States a wrong path from `contents` as a lemma. Its first lock can never be opened.
  void prove_squashed(urm::BlockId entry, urm::Ways ways, const Contents& contents);

  // Whether the windows hold as much memory as they may. `start_afresh` frees them, and must be
  // called when every proof that uses them has gone to the derivation.
  [[nodiscard]] bool full() const { return too_many_singles() || too_many_grown(); }
  void start_afresh();

 private:
  struct Lock {
    bool taken;
    Term subject;
  };
  struct Path {
    std::vector<Lock> locks;
    urm::BlockId exit;
  };

  Window* known_longest(urm::BlockId entry, urm::Ways ways);
  bool worth_proving(Window& window, std::uint64_t next_ways, std::size_t length);
  Window prove(urm::BlockId entry, urm::Ways ways);
  const llfp::Declaration& prove_path(const std::string& stem, const Telescope& binders, Owned type,
                                      urm::BlockId entry, urm::Ways ways, Contents& contents);
  Path follow(Terms& terms, urm::BlockId entry, urm::Ways ways, Term store,
              Contents& contents) const;
  bool repeats_a_lock(const Path& path) const;
  [[nodiscard]] bool too_many_singles() const;
  [[nodiscard]] bool too_many_grown() const;

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Instructions& instructions_;
  std::vector<std::unique_ptr<Window>> singles_{2 * flow_.blocks().size()};
  std::size_t single_bytes_ = 0;
  std::deque<Window> grown_;
  std::size_t grown_bytes_ = 0;
  std::uint64_t patience_ = 2;  // Uses that a window needs for each of its blocks.
  std::uint64_t eager_ = 16;    // Short windows that may still be proved at first sight.
  Contents scratch_;
  std::vector<Term> cells_;
};

}  // namespace certify
