// One lemma a path. A window of guesses along a path is proved once, over symbolic registers, with
// one nested lock a guess (the paper's P+). Each later trip is `unlock* window 5 4 2`.
#pragma once

#include <deque>
#include <vector>

#include "certify/emit/instructions.hpp"
#include "urm/observer.hpp"

namespace certify {

struct Window {
  // This window and then `next` make `both`.
  struct Join {
    const Window* next;
    Window* both;
  };

  const llfp::Declaration* lemma;
  urm::BlockId entry;
  urm::BlockId exit;
  std::vector<std::uint8_t> ways;
  bool locked;
  // For each cell that is shown. Only those are counted, and one past them stands for 0.
  std::vector<urm::Sum> effects;
  std::vector<Join> joins{};
  std::uint64_t stamp = 0;  // Names it while its neighbours are counted.
};

class Windows {
 public:
  Windows(const urm::Flow& flow, Derivation& derivation, Rules& rules, Instructions& instructions,
          Layout layout);

  [[nodiscard]] const Layout& layout() const { return layout_; }

  // The window of one block.
  Window& single(urm::BlockId entry, std::uint8_t way) {
    std::unique_ptr<Window>& window = singles_[2 * entry + way];
    return window ? *window : prove_single(window, entry, way);
  }

  // Proves a longer window: of two in turn, or of the blocks of a path.
  Window& join(Window& first, Window& second);
  Window& prove_path(urm::BlockId entry, urm::Ways ways);

  // Applies `window` to `store`, whose cells are `contents`, and moves `contents` along.
  Steps use(Terms& terms, const Window& window, Term store, Contents& contents);

  // States a wrong path from `contents` as a lemma. Its first lock can never be opened.
  void prove_squashed(urm::BlockId entry, urm::Ways ways, const Contents& contents);

  // Whether the windows hold as much memory as they may. `start_afresh` frees them, and must be
  // called when every proof that uses them has gone to the derivation.
  [[nodiscard]] bool full() const { return too_many_singles() || grown_bytes_ > room_; }
  void start_afresh() { retire(too_many_singles()); }
  void retire_all() { retire(true); }
  // The same, and the locks of later windows are on two values.
  void lock_values() {
    retire_all();
    layout_.lock_values();
  }

  // How much of their room the longer windows take, in sixteenths.
  [[nodiscard]] std::size_t crowding() const { return 16 * grown_bytes_ / room_; }

 private:
  struct Lock {
    bool taken;
    Term subject;
  };
  struct LockedPath {
    std::vector<Lock> locks;
    urm::BlockId exit;
  };

  // What a path's proof is made of. If there are none, it is made of its blocks.
  using Pieces = std::span<const Window* const>;

  Window& prove_single(std::unique_ptr<Window>& window, urm::BlockId entry, std::uint8_t way);
  Window& grow(urm::BlockId entry, urm::Ways ways, Pieces pieces);
  Window prove(urm::BlockId entry, urm::Ways ways, Pieces pieces);
  const llfp::Declaration& state(const std::string& stem, const Telescope& binders, Owned type,
                                 urm::BlockId entry, urm::Ways ways, Pieces pieces,
                                 Contents& contents);
  LockedPath follow(Terms& terms, urm::BlockId entry, urm::Ways ways, Term store,
                    Contents& contents) const;
  void retire(bool singles_too);
  bool repeats_a_lock(const LockedPath& path) const;
  [[nodiscard]] bool too_many_singles() const { return single_bytes_ > room_for_singles_; }

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Instructions& instructions_;
  Layout layout_;
  std::vector<std::unique_ptr<Window>> singles_{2 * flow_.blocks().size()};
  std::size_t single_bytes_ = 0;
  std::deque<Window> grown_;
  std::size_t grown_bytes_ = 0;
  std::size_t room_;
  std::size_t room_for_singles_;
  std::uint64_t stamps_ = 0;
  Contents scratch_;
  std::vector<Term> cells_;
};

}  // namespace certify
