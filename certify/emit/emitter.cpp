#include "certify/emit/emitter.hpp"

namespace certify {
namespace {

// A segment and what checking it needs should fit a core's cache.
constexpr std::size_t kSegmentBytes = std::size_t{192} << 10;
// But closing one restates the store three times, so it has room for about sixteen stores.
constexpr std::size_t kSegmentBytesPerCell = 768;
// A number of more bits than this is defined once, rather than written in every store.
constexpr std::size_t kLongNumber = 256;
// After a leap, that is worth it only once the run has gone on in windows for a while.
constexpr std::uint64_t kWindowsBeforeNaming = 256;
// With more cells than this, a run changes to locks on two values after so many windows, and some
// more for each block that it must then prove again.
constexpr std::size_t kFewCells = 17;
constexpr std::uint64_t kWindowsOnStores = 16'384;
constexpr std::uint64_t kWindowsForABlock = 32;

}  // namespace

Emitter::Lemmas::Lemmas(Emitter& emitter, Layout layout)
    : windows(emitter.flow_, emitter.derivation_, emitter.rules_, emitter.instructions_,
              std::move(layout)),
      joiner(emitter.options_.run, windows,
             [&emitter](const Window& window) { emitter.use(window); }) {}

Emitter::Emitter(const urm::Flow& flow, const Options& options, Draft& draft)
    : plain_(flow),
      options_(options),
      draft_(draft),
      focus_(flow_, options.run.limits, !options.keep_squashed),
      derivation_(flow_, draft.sink(), options.run.limits),
      rules_(flow_, derivation_),
      instructions_(flow_, derivation_, rules_),
      whole_(*this, instructions_.whole()),
      leaps_(flow_, derivation_, rules_, whole_.windows),
      bases_(derivation_.arena()),
      segment_(derivation_.arena()) {
  if (flow_.zero() > kFewCells && !options.keep_squashed) {
    last_on_stores_ = kWindowsOnStores + kWindowsForABlock * flow_.blocks().size();
  }
  set_contents(flow_.input());
  name_long_numbers();
  Terms terms = derivation_.arena();
  const Term store = rules_.list(terms, rules_.store(terms, contents_));
  input_ = rules_.keep(derivation_.define("input", std::move(terms), rules_.store_type, store));
  open_segment();
}

void Emitter::set_contents(std::span<const urm::Value> cells) {
  bases_ = derivation_.arena();
  contents_.clear();
  for (const urm::Value& value : cells) {
    contents_.push_back(value < llfp::kWordLimit ? Content{nullptr, value.get_ui()}
                                                 : Content{bases_.numeral(value), 0});
  }
}

void Emitter::name_long_numbers() {
  for (Content& content : contents_) {
    if (content.base != nullptr && content.base->big &&
        mpz_sizeinbase(content.base->number, 2) > kLongNumber) {
      Terms terms = derivation_.arena();
      const Term number = terms.numeral(content.base->count());
      content.base = rules_.keep(derivation_.define(derivation_.fresh_name("number"),
                                                    std::move(terms), rules_.nat, number));
    }
  }
}

void Emitter::open_segment() {
  segment_ = derivation_.arena();
  state_.store = lemmas().windows.layout().store(segment_, contents_);
  pieces_.clear();
}

// Makes the next `run` from the last and the pieces since.
void Emitter::close_segment() {
  if (pieces_.empty()) {
    return;
  }
  Steps whole = rules_.join(segment_, pieces_);
  if (run_ != nullptr) {
    const std::array both{Steps{{0, input_}, whole.from, segment_.constant(*run_)}, whole};
    whole = rules_.join(segment_, both);
  }
  Owned type{derivation_.arena()};
  type.term = rules_.step_type(type.terms, {0, input_},
                               {state_.instruction, rules_.store(type.terms, contents_)});
  const llfp::Declaration* const last =
      std::exchange(run_, &derivation_.lemma(derivation_.fresh_name("run"), std::move(type),
                                             {std::move(segment_), whole.proof}));
  if (last != nullptr) {
    derivation_.retire(*last);
  }
  open_segment();
}

void Emitter::add(const Steps& steps) {
  pieces_.push_back(steps);
  state_ = steps.to;
  if (segment_.bytes() >= std::max(kSegmentBytes, kSegmentBytesPerCell * contents_.size())) {
    close_segment();
  }
}

void Emitter::use(const Window& window) {
  add(lemmas().windows.use(segment_, window, state_.store, contents_));
  ++windows_used_;
  if (++windows_since_leap_ == kWindowsBeforeNaming) {
    name_long_numbers();
  }
}

void Emitter::make_room() {
  auto& [windows, joiner] = lemmas();
  const bool changes = windows_used_ >= last_on_stores_ && !windows.layout().locks_values();
  if (changes || windows.full()) {
    joiner.start_afresh();
    close_segment();
    changes ? windows.lock_values() : windows.start_afresh();
  }
}

// Goes on in the layout that shows these cells, or all if there are none.
void Emitter::show(std::vector<urm::Cell> cells) {
  lemmas().joiner.flush();
  if (!narrow_ && cells.empty()) {
    return;
  }
  const urm::BlockId block = lemmas().joiner.block();
  close_segment();
  if (narrow_) {
    narrow_->windows.retire_all();
    narrow_.reset();
  }
  if (!cells.empty()) {
    narrow_.emplace(*this, instructions_.narrow(std::move(cells), contents_));
  }
  lemmas().joiner.resume_at(block);
  open_segment();
}

void Emitter::show_all() {
  focus_.settle();
  show({});
}

void Emitter::heed() {
  constexpr std::chrono::milliseconds kGrace{150};
  declared_when_heeded_ = derivation_.signature().size();
  if (!grace_ && budget_.is_over()) {
    grace_.emplace(kGrace, nullptr);
  } else if (grace_ && grace_->is_over()) {
    unheard_ = {lemmas().joiner.block()};
  }
}

void Emitter::retire(const urm::Retired& retired) {
  std::size_t done = 0;
  const auto singly = [&](std::size_t end) {
    for (; done < end && !unheard_; ++done) {
      if (const urm::BlockId block = lemmas().joiner.block();
          !focus_.settled() && !focus_.serves(block)) {
        show(focus_.choose(block));
      }
      lemmas().joiner.add(retired.ways[done]);
      make_room();
      if (derivation_.signature().size() != declared_when_heeded_) {
        heed();
      }
    }
  };
  for (const urm::Lap& lap : retired.laps) {
    singly(lap.from);
    Joiner& joiner = lemmas().joiner;
    const urm::Ways round = retired.ways.subspan(lap.from, lap.length);
    if (!unheard_ && (focus_.settled() || focus_.serves(joiner.block(), round)) &&
        joiner.add(round, lap.rounds)) {
      done = lap.end();
      make_room();
    }
  }
  singly(retired.ways.size());
  for (const std::uint8_t way : retired.ways.subspan(done)) {
    const urm::Block& block = plain_.blocks()[unheard_->block];
    unheard_ = {block.next[way], unheard_->steps + block.steps};
  }
}

void Emitter::squash(urm::Ways ways) {
  if (unheard_) {
    return;
  }
  show_all();
  whole_.windows.prove_squashed(whole_.joiner.block(), ways, contents_);
}

void Emitter::finish(std::uint32_t steps) {
  show_all();
  if (unheard_) {
    unheard_->steps += steps;
  } else if (steps > 0) {
    perform(flow_.stretch(state_.instruction, 2 * steps).moves, contents_);
    add(instructions_.prove(segment_, state_, 2 * steps, false));
  }
  close_segment();

  const std::uint64_t at = state_.instruction;
  Owned type{derivation_.arena()};
  const Term output = rules_.list(type.terms, rules_.store(type.terms, contents_));
  const Term start = type.terms.numeral(0);
  Owned proof{derivation_.arena()};
  Terms& terms = proof.terms;
  if (!flow_.halts_at(at)) {
    type.term = rules_.step_type(type.terms, {0, input_}, {at, output});
    proof.term = terms.constant(*run_);
  } else {
    type.term = type.terms.apply(rules_.keep("eval"), {rules_.program, start, input_, output});
    const Term fetch = instructions_.prove_halt(terms, at);
    proof.term =
        run_ == nullptr
            ? terms.apply(rules_.keep("e0"), {rules_.program, start, input_, fetch})
            : terms.apply(rules_.keep("e1"), {rules_.program, start, terms.numeral(at), input_,
                                              output, terms.constant(*run_), fetch});
  }
  derivation_.lemma("result", std::move(type), std::move(proof));
}

}  // namespace certify
