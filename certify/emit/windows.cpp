#include "certify/emit/windows.hpp"

#include <algorithm>

namespace certify {
namespace {

using llfp::Tag;

constexpr std::size_t kLongestSquashed = 1024;
constexpr std::size_t kLeastRoom = std::size_t{12} << 20;

// Single blocks are dear to prove again, so they stay until the signature is near its limit. The
// program has its share of that too.
std::size_t room_for_singles(const urm::Flow& flow, const input::Limits& limits) {
  constexpr std::uint64_t kInstructionBytes = 120;
  const std::uint64_t third = limits.signature_bytes / 3;
  return 2 * third - std::min<std::uint64_t>(third, kInstructionBytes * flow.code().size());
}

}  // namespace

Windows::Windows(const urm::Flow& flow, Derivation& derivation, Rules& rules,
                 Instructions& instructions, Layout layout)
    : flow_(flow),
      derivation_(derivation),
      rules_(rules),
      instructions_(instructions),
      layout_(std::move(layout)),
      room_(kLeastRoom * std::clamp<std::size_t>(layout_.shown().size() / 32, 1, 8)),
      room_for_singles_(room_for_singles(flow, derivation.signature().limits())) {}

Window& Windows::prove_single(std::unique_ptr<Window>& window, urm::BlockId entry,
                              std::uint8_t way) {
  window = std::make_unique<Window>(prove(entry, urm::Ways(&way, 1), {}));
  instructions_.retire_parts();
  single_bytes_ += window->lemma->storage.bytes();
  return *window;
}

Window& Windows::grow(urm::BlockId entry, urm::Ways ways, Pieces pieces) {
  Window& window = grown_.emplace_back(prove(entry, ways, pieces));
  grown_bytes_ += window.lemma->storage.bytes();
  return window;
}

Window& Windows::prove_path(urm::BlockId entry, urm::Ways ways) {
  return ways.size() == 1 ? single(entry, ways[0]) : grow(entry, ways, {});
}

// The join takes uses away from the other neighbours of both, so those are counted afresh.
Window& Windows::join(Window& first, Window& second) {
  std::vector<std::uint8_t> ways = first.ways;
  ways.insert(ways.end(), second.ways.begin(), second.ways.end());
  const std::array<const Window*, 2> pieces{&first, &second};
  Window& both = grow(first.entry, ways, pieces);
  first.joins.push_back({&second, &both});
  first.stamp = ++stamps_;
  second.stamp = ++stamps_;
  return both;
}

Steps Windows::use(Terms& terms, const Window& window, Term store, Contents& contents) {
  const llfp::Parts before = store->arguments();
  const std::span<const urm::Cell> shown = layout_.shown();
  scratch_.resize(before.size() + 1);
  cells_.resize(before.size());
  for (std::size_t index = 0; index < before.size(); ++index) {
    scratch_[index] = contents[shown[index]];
  }
  for (std::size_t index = 0; index < before.size(); ++index) {
    const auto [from, add] = window.effects[index];
    const Content content = scratch_[from] + static_cast<std::uint64_t>(add);
    // Only a word is shared. A long number may have been given a name since, and its copies are
    // what keeps a segment short enough to print and to check.
    const bool shared = add == 0 && from < before.size() && content.base == nullptr;
    cells_[index] = shared ? before[from] : content.term(terms);
    contents[shown[index]] = content;
  }
  const Term applied = terms.apply(terms.constant(*window.lemma), before);
  return {{flow_.blocks()[window.entry].entry, store},
          {flow_.blocks()[window.exit].entry, layout_.store(terms, cells_)},
          window.locked ? terms.make(Tag::unlock_all, {applied}) : applied};
}

Windows::LockedPath Windows::follow(Terms& terms, urm::BlockId entry, urm::Ways ways, Term store,
                                    Contents& contents) const {
  LockedPath path{{}, entry};
  // The list of each lock is built only as far as it was written. It shares the rest with the last.
  Term list = layout_.locks_values() ? nullptr : rules_.list(terms, store);
  std::size_t written = 0;
  for (const std::uint8_t way : ways) {
    const urm::Block& block = flow_.blocks()[path.exit];
    perform(block.moves, contents);
    for (const urm::Move& move : block.moves) {
      written = std::max<std::size_t>(written, move.to + 1);
    }
    if (block.exit == urm::Exit::branch && layout_.locks_values()) {
      path.locks.push_back({way != 0, rules_.jump_subject(terms, contents[block.left].term(terms),
                                                          contents[block.right].term(terms))});
    } else if (block.exit == urm::Exit::branch) {
      for (std::size_t cell = 0; cell < written; ++cell) {
        list = list->part(2);
      }
      for (; written > 0; --written) {
        list = terms.apply(rules_.cs, {contents[written - 1].term(terms), list});
      }
      path.locks.push_back({way != 0, rules_.jump_subject(terms, list, block.left, block.right)});
    }
    path.exit = block.next[way];
  }
  return path;
}

// An unlock is guarded by the innermost lock that fits. If a path has the same lock twice, opening
// several locks of a shorter window in turn could meet their guards in the wrong order.
bool Windows::repeats_a_lock(const LockedPath& path) const {
  Terms none = derivation_.arena();
  llfp::Meter meter(derivation_.signature().limits());
  llfp::Reducer reducer(none, meter);
  std::vector<std::uint64_t> hashes;
  for (const Lock& lock : path.locks) {
    hashes.push_back(reducer.hash(lock.subject));
  }
  std::sort(hashes.begin(), hashes.end());
  return std::adjacent_find(hashes.begin(), hashes.end()) != hashes.end();
}

// `type` is the arena for the lemma's type, and holds the bases of `contents`.
const llfp::Declaration& Windows::state(const std::string& stem, const Telescope& binders,
                                        Owned type, urm::BlockId entry, urm::Ways ways,
                                        Pieces pieces, Contents& contents) {
  const State start{flow_.blocks()[entry].entry, layout_.store(type.terms, contents)};
  Contents running = contents;
  const LockedPath path = follow(type.terms, entry, ways, start.store, contents);
  const auto under_locks = [&](Terms& terms, Tag binder, Term body) {
    for (auto lock = path.locks.rbegin(); lock != path.locks.rend(); ++lock) {
      body = rules_.jump_lock(terms, Tag::lock, lock->taken, lock->subject, body);
    }
    return binders.close(terms, binder, body);
  };
  const State end{flow_.blocks()[path.exit].entry, layout_.store(type.terms, contents)};
  type.term = under_locks(type.terms, Tag::pi, rules_.step_type(type.terms, start, end));

  Owned proof{derivation_.arena()};
  std::vector<Steps> steps;
  const auto add = [&](const Window& piece) {
    steps.push_back(
        use(proof.terms, piece, steps.empty() ? start.store : steps.back().to.store, running));
    entry = piece.exit;
  };
  if (ways.size() == 1) {
    steps.push_back(instructions_.prove(proof.terms, layout_, start, flow_.blocks()[entry].steps,
                                        ways[0] != 0));
  } else if (pieces.empty() || repeats_a_lock(path)) {
    for (const std::uint8_t way : ways) {
      add(single(entry, way));
    }
  } else {
    for (const Window* const piece : pieces) {
      add(*piece);
    }
  }
  proof.term = under_locks(proof.terms, Tag::lambda, rules_.join(proof.terms, steps).proof);
  return derivation_.lemma(derivation_.fresh_name(stem), std::move(type), std::move(proof));
}

Window Windows::prove(urm::BlockId entry, urm::Ways ways, Pieces pieces) {
  Owned type{derivation_.arena()};
  Telescope binders;
  Contents contents = layout_.bind_registers(type.terms, binders);
  const auto cells = static_cast<urm::Cell>(layout_.shown().size());
  const llfp::Declaration& lemma = state(ways.size() == 1 ? "block" : "window", binders,
                                         std::move(type), entry, ways, pieces, contents);
  Window window{&lemma, entry, entry, {ways.begin(), ways.end()}, false, {}, {}, ++stamps_};
  for (const std::uint8_t way : ways) {
    window.locked = window.locked || flow_.blocks()[window.exit].exit == urm::Exit::branch;
    window.exit = flow_.blocks()[window.exit].next[way];
  }
  for (const urm::Cell cell : layout_.shown()) {
    const auto& [base, offset] = contents[cell];
    window.effects.push_back(
        {base == nullptr ? cells : cells - base->reach, static_cast<std::int64_t>(offset)});
  }
  return window;
}

void Windows::prove_squashed(urm::BlockId entry, urm::Ways ways, const Contents& contents) {
  Contents wrong = contents;
  derivation_.retire(state("squashed", {}, {derivation_.arena()}, entry,
                           ways.first(std::min(ways.size(), kLongestSquashed)), {}, wrong));
}

void Windows::retire(bool singles_too) {
  for (const Window& window : grown_) {
    derivation_.retire(*window.lemma);
  }
  for (std::unique_ptr<Window>& window : singles_) {
    if (window && singles_too) {
      derivation_.retire(*window->lemma);
      window.reset();
    } else if (window) {
      window->joins.clear();
    }
  }
  grown_.clear();
  grown_bytes_ = 0;
  single_bytes_ = singles_too ? 0 : single_bytes_;
}

}  // namespace certify
