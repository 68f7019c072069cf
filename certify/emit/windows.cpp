#include "certify/emit/windows.hpp"

#include <algorithm>
#include <cstring>

namespace certify {
namespace {

using llfp::Tag;

constexpr std::size_t kLongestWindow = 512;
constexpr std::size_t kMostCells = std::size_t{1} << 19;  // In the stores of a window's locks.
constexpr std::size_t kLongestExtension = 64;             // Its ways fit a word.
constexpr std::size_t kEagerLength = 4;
constexpr std::size_t kMostCandidates = 8;
constexpr std::size_t kLongestSquashed = 1024;
constexpr std::size_t kLeastRoom = std::size_t{12} << 20;

std::size_t extension_length(const Window& window) {
  return std::min(window.length, kLongestExtension);
}

// One bit a way. The multiplication gathers the low bits of eight bytes.
std::uint64_t pack(urm::Ways ways) {
  std::uint64_t bits = 0;
  for (; ways.size() >= 8; ways = ways.subspan(8)) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, ways.data(), sizeof bytes);
    bits = bits << 8U | bytes * 0x0102040810204080U >> 56U;
  }
  for (const std::uint8_t way : ways) {
    bits = bits << 1U | way;
  }
  return bits;
}

// The ways that would extend `window`, if there are enough of them.
std::optional<std::uint64_t> ways_after(const Window& window, urm::Ways ways) {
  const std::size_t length = window.length + extension_length(window);
  if (length > std::min(ways.size(), kLongestWindow)) {
    return std::nullopt;
  }
  return pack(ways.subspan(window.length, extension_length(window)));
}

// Where to end a window, from `least` ways to `most`. Windows of one fixed length would start at
// every phase of a loop in turn, and each phase would need lemmas of its own. So the end goes to
// the point whose block and last ways have the highest hash: the same few points on every trip.
std::size_t landmark(const urm::Flow& flow, urm::BlockId block, urm::Ways ways, std::size_t least,
                     std::size_t most) {
  std::size_t best = most;
  std::uint32_t highest = 0;
  std::uint16_t recent = 0;
  for (std::size_t end = 1; end <= most; ++end) {
    recent = static_cast<std::uint16_t>(recent << 1U | ways[end - 1]);
    block = flow.blocks()[block].next[ways[end - 1]];
    const std::uint32_t hash = (recent + block * 0x85EBCA6BU) * 0x9E3779B1U;
    if (end >= least && hash >= highest) {
      highest = hash;
      best = end;
    }
  }
  return best;
}

Window::Extension* find_extension(Window& window, std::uint64_t ways) {
  const auto found = std::find_if(window.extensions.begin(), window.extensions.end(),
                                  [&](const Window::Extension& each) { return each.ways == ways; });
  return found == window.extensions.end() ? nullptr : &*found;
}

}  // namespace

Window& Windows::single(urm::BlockId entry, std::uint8_t way) {
  std::unique_ptr<Window>& window = singles_[2 * entry + way];
  if (!window) {
    window = std::make_unique<Window>(prove(entry, urm::Ways(&way, 1)));
    instructions_.retire_parts();
    single_bytes_ += window->lemma->storage.bytes();
  }
  return *window;
}

Window* Windows::known_longest(urm::BlockId entry, urm::Ways ways) {
  Window* window = &single(entry, ways[0]);
  while (const auto next = ways_after(*window, ways)) {
    const Window::Extension* const extension = find_extension(*window, *next);
    if (extension == nullptr || extension->longer == nullptr) {
      break;
    }
    window = extension->longer;
  }
  return window;
}

// Counts one more use for this extension. A new one takes the place of the least used.
bool Windows::worth_proving(Window& window, std::uint64_t next_ways, std::size_t length) {
  Window::Extension* extension = find_extension(window, next_ways);
  if (extension == nullptr) {
    std::size_t candidates = 0;
    for (Window::Extension& each : window.extensions) {
      if (each.longer == nullptr) {
        ++candidates;
        extension = extension == nullptr || each.uses < extension->uses ? &each : extension;
      }
    }
    extension = candidates < kMostCandidates ? &window.extensions.emplace_back() : extension;
    *extension = {next_ways, 0, nullptr};
  }
  // So that even a short run shows its guesses in flight together.
  if (length <= kEagerLength && eager_ > 0) {
    --eager_;
    return true;
  }
  return ++extension->uses >= patience_ * length;
}

const Window& Windows::longest(urm::BlockId entry, urm::Ways ways) {
  Window* window = known_longest(entry, ways);
  while (const auto next = ways_after(*window, ways)) {
    const std::size_t length = window->length + extension_length(*window);
    if (length * flow_.registers().size() > kMostCells || !worth_proving(*window, *next, length)) {
      break;
    }
    Window& longer = grown_.emplace_back(prove(
        entry,
        ways.first(landmark(flow_, entry, ways, length - extension_length(*window) / 2, length))));
    grown_bytes_ += longer.lemma->storage.bytes();
    find_extension(*window, *next)->longer = &longer;
    window = &longer;
  }
  return *window;
}

Steps Windows::use(Terms& terms, const Window& window, Term store, Contents& contents) {
  const llfp::Parts before = store->arguments();
  scratch_.resize(contents.size());
  cells_.resize(before.size());
  for (std::size_t cell = 0; cell < before.size(); ++cell) {
    const auto [from, add] = window.effects[cell];
    scratch_[cell] = {contents[from].base, contents[from].offset + add};
    // A long number may have been given a name since, so only a word is shared.
    const bool shared = add == 0 && from < before.size() && contents[from].base == nullptr;
    cells_[cell] = shared ? before[from] : scratch_[cell].term(terms);
  }
  contents.swap(scratch_);
  const Term applied = terms.apply(terms.constant(*window.lemma), before);
  return {{flow_.blocks()[window.entry].entry, store},
          {flow_.blocks()[window.exit].entry, rules_.store(terms, cells_)},
          window.locked ? terms.make(Tag::unlock_all, {applied}) : applied};
}

Windows::Path Windows::follow(Terms& terms, urm::BlockId entry, urm::Ways ways, Term store,
                              Contents& contents) const {
  Path path{{}, entry};
  // The list of each lock is built only as far as it was written. It shares the rest with the last.
  Term list = rules_.list(terms, store);
  std::size_t written = 0;
  for (const std::uint8_t way : ways) {
    const urm::Block& block = flow_.blocks()[path.exit];
    for (const urm::Move& move : block.moves) {
      perform(move, contents);
      written = std::max<std::size_t>(written, move.to + 1);
    }
    if (block.exit == urm::Exit::branch) {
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
bool Windows::repeats_a_lock(const Path& path) const {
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
const llfp::Declaration& Windows::prove_path(const std::string& stem, const Telescope& binders,
                                             Owned type, urm::BlockId entry, urm::Ways ways,
                                             Contents& contents) {
  const State start{flow_.blocks()[entry].entry, rules_.store(type.terms, contents)};
  Contents running = contents;
  const Path path = follow(type.terms, entry, ways, start.store, contents);
  const auto under_locks = [&](Terms& terms, Tag binder, Term body) {
    for (auto lock = path.locks.rbegin(); lock != path.locks.rend(); ++lock) {
      body = rules_.jump_lock(terms, Tag::lock, lock->taken, lock->subject, body);
    }
    return binders.close(terms, binder, body);
  };
  const State end{flow_.blocks()[path.exit].entry, rules_.store(type.terms, contents)};
  type.term = under_locks(type.terms, Tag::pi, rules_.step_type(type.terms, start, end));

  Owned proof{derivation_.arena()};
  std::vector<Steps> pieces;
  if (ways.size() == 1) {
    pieces.push_back(
        instructions_.prove(proof.terms, start, flow_.blocks()[entry].steps, ways[0] != 0));
  } else {
    const std::size_t most = repeats_a_lock(path) ? 1 : ways.size() - 1;
    for (Term store = start.store; !ways.empty(); store = pieces.back().to.store) {
      const Window& piece = *known_longest(entry, ways.first(std::min(most, ways.size())));
      pieces.push_back(use(proof.terms, piece, store, running));
      entry = piece.exit;
      ways = ways.subspan(piece.length);
    }
  }
  proof.term = under_locks(proof.terms, Tag::lambda, rules_.join(proof.terms, pieces).proof);
  return derivation_.lemma(derivation_.fresh_name(stem), std::move(type), std::move(proof));
}

Window Windows::prove(urm::BlockId entry, urm::Ways ways) {
  Owned type{derivation_.arena()};
  Telescope binders;
  Contents contents = rules_.bind_registers(type.terms, binders);
  const urm::Cell cells = flow_.zero();
  Window window{&prove_path(ways.size() == 1 ? "block" : "window", binders, std::move(type), entry,
                            ways, contents),
                entry,
                entry,
                ways.size(),
                false,
                {}};
  for (const std::uint8_t way : ways) {
    window.locked = window.locked || flow_.blocks()[window.exit].exit == urm::Exit::branch;
    window.exit = flow_.blocks()[window.exit].next[way];
  }
  for (const auto& [base, offset] : std::span(contents).first(cells)) {
    window.effects.push_back(
        {base == nullptr ? cells : cells - base->reach, static_cast<std::uint32_t>(offset)});
  }
  return window;
}

void Windows::prove_squashed(urm::BlockId entry, urm::Ways ways, const Contents& contents) {
  Contents wrong = contents;
  derivation_.retire(prove_path("squashed", {}, {derivation_.arena()}, entry,
                                ways.first(std::min(ways.size(), kLongestSquashed)), wrong));
}

// Single blocks are dear to prove again, so they stay until the signature is near its limit.
bool Windows::too_many_singles() const {
  return single_bytes_ > derivation_.signature().limits().signature_bytes / 3 * 2;
}

bool Windows::too_many_grown() const {
  return grown_bytes_ > kLeastRoom * std::clamp<std::size_t>(flow_.registers().size() / 16, 1, 8);
}

// Running out of room for long windows doubles the patience, so it is rare even in a very long run.
void Windows::start_afresh() {
  const bool singles_too = too_many_singles();
  patience_ *= too_many_grown() ? 2U : 1U;
  for (const Window& window : grown_) {
    derivation_.retire(*window.lemma);
  }
  for (std::unique_ptr<Window>& window : singles_) {
    if (window && singles_too) {
      derivation_.retire(*window->lemma);
      window.reset();
    } else if (window) {
      window->extensions.clear();
    }
  }
  grown_.clear();
  grown_bytes_ = 0;
  single_bytes_ = singles_too ? 0 : single_bytes_;
}

}  // namespace certify
