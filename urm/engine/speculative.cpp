// The speculative engine. The front end executes blocks and asks the predictor which way each
// leaves, without looking at the operands. A window is two batches: one is checked and retired
// while the next fills. The first wrong guess squashes everything younger, which is undone.
//
// Batches start small, double with each clean retirement up to half the depth, and shrink at a
// squash. The schedule so depends on the run and the depth alone, never on when a task ends.
#include <algorithm>
#include <type_traits>

#include "urm/engine/batch.hpp"
#include "urm/engine/circuit.hpp"
#include "urm/engine/stepper.hpp"
#include "urm/predictors/perfect.hpp"
#include "urm/predictors/stride.hpp"

namespace urm {
namespace {

constexpr std::size_t kFirstBatch = 4;
// Guesses between two looks at the watch.
constexpr std::size_t kUnwatched = 8192;
// Guesses between two looks for a circuit, and the fewest rounds that are worth making at once.
constexpr std::size_t kBetweenLaps = 11;
constexpr std::uint64_t kFewestRounds = 4;

// A batch logs no more moves than this, whatever the depth.
constexpr std::size_t kMostLogged = std::size_t{1} << 22;

std::size_t most_moves(const Flow& flow) {
  std::size_t most = 1;
  for (const Block& block : flow.blocks()) {
    most = std::max(most, block.moves.size());
  }
  return most;
}

// `Guesser` is Predictor, or a final class whose calls can be inlined.
template <class Guesser>
class Speculative final : public Stepper {
 public:
  Speculative(const Flow& flow, std::unique_ptr<Predictor> predictor, std::uint32_t depth,
              Watch& watch, Observer* observer)
      : blocks_(flow.blocks().data()),
        owned_(std::move(predictor)),
        predictor_(static_cast<Guesser&>(*owned_)),
        watch_(watch),
        observer_(observer),
        overlaps_(depth > 1),
        largest_(std::clamp<std::size_t>(depth / 2, 1, kMostLogged / most_moves(flow))),
        window_(watch, largest_, most_moves(flow)),
        jumps_(flow.code().size()) {
    for (BlockId head = 0; kForecasts && head < flow.blocks().size(); ++head) {
      circuits_.emplace_back(flow, head);
    }
  }

  std::uint64_t advance(std::span<std::uint64_t> cells, BlockId& block,
                        std::uint64_t budget) override {
    cells_ = cells.data();
    front_ = blocks_ + block;
    Batch* older = &window_.one;
    Batch* younger = &window_.other;
    std::uint64_t steps = 0;
    for (std::size_t unwatched = kUnwatched;; std::swap(older, younger)) {
      if (older->size == 0) {
        fill(*older, budget - steps);
      }
      if (older->size == 0) {
        break;
      }
      if (overlaps_) {
        fill(*younger, budget - steps - older->steps);
      }
      const std::size_t right = window_.await_checks(*older);
      unwatched += watch_.check_cost().count() > 0 ? kUnwatched : older->size;
      if (unwatched >= kUnwatched && (unwatched = 0, watch_.stops(steps))) {
        undo(*younger, 0);
        undo(*older, 0);
        predictor_.squash();
        break;
      }
      steps += right == older->size ? retire(*older, *younger) : squash(*older, right, *younger);
      older->size = 0;
    }
    window_.rest();
    block = static_cast<BlockId>(front_ - blocks_);
    return steps;
  }

  void guess_alone(const Block& block, std::int64_t gap) override {
    const bool wrong = ask(block.end, static_cast<std::uint64_t>(gap), 0) != (gap == 0);
    teach(block.end, gap);
    if (wrong) {
      charge(block.end, 0);
    } else {
      revise({}, {});
    }
  }

  [[nodiscard]] Speculation statistics() const override {
    Speculation all{.storage_bits = predictor_.storage_bits()};
    for (std::size_t instruction = 0; instruction < jumps_.size(); ++instruction) {
      if (const JumpStatistics& jump = jumps_[instruction]; jump.executed > 0) {
        all.conditional += jump.executed;
        all.taken += jump.taken;
        all.mispredicted += jump.mispredicted;
        all.squashed_steps += jump.squashed_steps;
        all.jumps.emplace_back(jump).instruction = instruction;
      }
    }
    return all;
  }

 private:
  static constexpr bool kForecasts = std::is_same_v<Guesser, Stride>;

  // No predictor but `perfect` gets to see the operands.
  bool ask(std::uint64_t instruction, [[maybe_unused]] std::uint64_t left,
           [[maybe_unused]] std::uint64_t right) {
    if constexpr (std::is_same_v<Guesser, Perfect>) {
      predictor_.look_ahead(left - right);
    }
    return predictor_.guess(instruction);
  }

  // Records as many rounds of `circuit` as the predictor is sure of and there is room for, from the
  // guess `from` of `batch` on. Returns how many.
  std::uint64_t fill_laps(Batch& batch, const Circuit& circuit, std::size_t from, std::size_t room,
                          std::uint64_t budget) {
    std::uint64_t rounds = UINT64_MAX;
    for (const Circuit::Leg& leg : circuit.legs()) {
      rounds = std::min(rounds, predictor_.calm_rounds(leg.block->end));
    }
    if (rounds < kFewestRounds) {
      return 0;
    }
    rounds = std::min({rounds, room / circuit.legs().size(), budget / circuit.steps()});
    if (rounds > 0) {
      const std::size_t guesses = rounds * circuit.legs().size();
      for (const Circuit::Leg& leg : circuit.legs()) {
        predictor_.guess_rounds(leg.block->end, rounds);
      }
      circuit.run(cells_, rounds, &batch.guesses[from]);
      std::fill_n(&batch.ways[from], guesses, 0);
      batch.laps.push_back({&circuit, from, from + guesses});
    }
    return rounds;
  }

  // The front end. It stops at a halt or at the budget, which a wrong path may well run into.
  void fill(Batch& batch, std::uint64_t budget) {
    const std::size_t wanted = std::min(size_, largest_);
    batch.size = batch.moves = batch.steps = 0;
    batch.laps.clear();
    if constexpr (kForecasts) {
      do {
        if (const Circuit& circuit = circuits_[static_cast<std::size_t>(front_ - blocks_)];
            !circuit.legs().empty()) {
          const std::uint64_t rounds =
              fill_laps(batch, circuit, batch.size, wanted - batch.size, budget - batch.steps);
          batch.size += rounds * circuit.legs().size();
          batch.steps += rounds * circuit.steps();
        }
      } while (fill_singly(batch, std::min(batch.size + kBetweenLaps, wanted), budget) &&
               batch.size < wanted);
    } else {
      fill_singly(batch, wanted, budget);
    }
    window_.start_checks(batch, started_);
    started_ = true;
  }

  // Returns whether the batch came to hold `wanted` guesses.
  bool fill_singly(Batch& batch, std::size_t wanted, std::uint64_t budget) {
    std::uint64_t* const cells = cells_;
    const Block* const blocks = blocks_;
    Guess* const guesses = batch.guesses.data();
    std::uint8_t* const ways = batch.ways.data();
    std::uint64_t* overwritten = batch.overwritten.data() + batch.moves;
    const Block* block = front_;
    std::uint64_t left = budget - batch.steps;
    std::size_t size = batch.size;
    for (; size < wanted && block->exit != Exit::halt && block->steps <= left; ++size) {
      left -= block->steps;
      for (const Move& move : block->moves) {
        *overwritten++ = cells[move.to];
        cells[move.to] = cells[move.from] + move.add;
      }
      if (block->exit != Exit::branch) [[unlikely]] {
        guesses[size] = {0, 1, block};
        ways[size] = 0;
        block = blocks + block->next[0];
        continue;
      }
      const Guess guess{cells[block->left], cells[block->right], block};
      guesses[size] = guess;
      // As a branch, the host predicts it. As an index, each block would wait for the last.
      if (ask(block->end, guess.left, guess.right)) [[unlikely]] {
        ways[size] = 1;
        block = blocks + block->next[1];
        asm volatile("");
      } else {
        ways[size] = 0;
        block = blocks + block->next[0];
      }
    }
    front_ = block;
    batch.size = size;
    batch.moves = static_cast<std::size_t>(overwritten - batch.overwritten.data());
    batch.steps = budget - left;
    return size == wanted;
  }

  [[gnu::always_inline]] void teach(std::uint64_t instruction, std::int64_t gap) {
    JumpStatistics& jump = jumps_[instruction];
    ++jump.executed;
    if (gap == 0) [[unlikely]] {
      ++jump.taken;
    }
    predictor_.retire(instruction, gap);
  }

  void teach_singly(const Batch& batch, std::size_t from, std::size_t to) {
    for (const Guess& guess : std::span(batch.guesses).subspan(from, to - from)) {
      if (guess.block->exit == Exit::branch) [[likely]] {
        teach(guess.block->end, static_cast<std::int64_t>(guess.left - guess.right));
      }
    }
  }

  // Retires the whole rounds of `laps` before the guess `end`, all of which were right, unless the
  // predictor has something to learn from them. Returns the first guess that is left.
  std::size_t teach_laps(const Batch& batch, const Laps& laps, std::size_t end) {
    const std::span<const Circuit::Leg> legs = laps.circuit->legs();
    const std::uint64_t rounds = (std::clamp(end, laps.from, laps.to) - laps.from) / legs.size();
    const Guess* guess = &batch.guesses[laps.from];
    for (const Circuit::Leg& leg : legs) {
      if (rounds == 0 || !predictor_.expects(leg.block->end, guess->left - guess->right,
                                             leg.left_drift - leg.right_drift)) {
        return laps.from;
      }
      ++guess;
    }
    for (const Circuit::Leg& leg : legs) {
      predictor_.retire_rounds(leg.block->end, rounds);
      jumps_[leg.block->end].executed += rounds;
    }
    return laps.from + rounds * legs.size();
  }

  // The first `right` guesses of `batch` were right.
  void teach_batch(const Batch& batch, [[maybe_unused]] std::size_t right) {
    std::size_t done = 0;
    if constexpr (kForecasts) {
      for (const Laps& laps : batch.laps) {
        teach_singly(batch, done, laps.from);
        done = teach_laps(batch, laps, right);
      }
    }
    teach_singly(batch, done, batch.size);
  }

  // Lets the predictor apply what it has just learnt to its forecasts for the guesses in flight.
  void revise([[maybe_unused]] std::span<const Guess> guesses, [[maybe_unused]] Ways ways) {
    if constexpr (kForecasts) {
      if (!predictor_.revise()) {
        return;
      }
      for (std::size_t index = 0; index < guesses.size(); ++index) {
        if (const Block& block = *guesses[index].block; block.exit == Exit::branch) {
          predictor_.follow(block.end, ways[index] != 0);
        }
      }
    }
  }

  // The guess that retired last was wrong.
  void charge(std::uint64_t instruction, std::uint64_t squashed_steps) {
    ++jumps_[instruction].mispredicted;
    jumps_[instruction].squashed_steps += squashed_steps;
    if constexpr (kForecasts) {
      predictor_.regret(instruction);
    }
    predictor_.squash();
  }

  std::uint64_t retire(const Batch& batch, const Batch& younger) {
    teach_batch(batch, batch.size);
    revise(std::span(younger.guesses).first(younger.size), younger.ways);
    if (observer_ != nullptr) {
      observer_->retire(Ways(batch.ways).first(batch.size), younger.size > 0);
    }
    size_ = std::min(2 * size_, largest_);
    return batch.steps;
  }

  // Takes back the blocks of `batch` from `keep` on, and returns their steps.
  std::uint64_t undo(Batch& batch, std::size_t keep) {
    window_.cancel(batch);
    std::uint64_t steps = 0;
    for (; batch.size > keep; --batch.size) {
      front_ = batch.guesses[batch.size - 1].block;
      steps += front_->steps;
      const bool logged = batch.laps.empty() || batch.laps.back().to < batch.size;
      for (std::size_t index = front_->moves.size(); index-- > 0;) {
        const Move& move = front_->moves[index];
        cells_[move.to] = logged ? batch.overwritten[--batch.moves] : cells_[move.to] - move.add;
      }
      if (!logged && --batch.laps.back().to == batch.laps.back().from) {
        batch.laps.pop_back();
      }
    }
    batch.steps -= steps;
    return steps;
  }

  // Retires `older` up to its guess `wrong`, put right, and restarts the front end from there.
  std::uint64_t squash(Batch& older, std::size_t wrong, Batch& younger) {
    std::size_t reported = 0;
    if (observer_ != nullptr && observer_->wants_squashed()) {
      reported = wrong;
      observer_->retire(Ways(older.ways).first(wrong), false);
      std::vector<std::uint8_t> path(&older.ways[wrong], older.ways.data() + older.size);
      path.insert(path.end(), younger.ways.data(), younger.ways.data() + younger.size);
      observer_->squash(path);
    }
    std::uint64_t squashed_steps = undo(younger, 0);
    squashed_steps += undo(older, wrong + 1);
    older.ways[wrong] ^= 1U;
    front_ = blocks_ + older.guesses[wrong].block->next[older.ways[wrong]];
    teach_batch(older, wrong);
    charge(older.guesses[wrong].block->end, squashed_steps);
    if (observer_ != nullptr) {
      observer_->retire(Ways(older.ways).first(older.size).subspan(reported), false);
    }
    size_ = std::max(size_ / 4, kFirstBatch);
    return older.steps;
  }

  const Block* blocks_;
  std::unique_ptr<Predictor> owned_;
  Guesser& predictor_;
  Watch& watch_;
  Observer* observer_;
  bool overlaps_;
  std::size_t largest_;
  std::size_t size_ = kFirstBatch;
  bool started_ = false;
  Window window_;
  std::vector<Circuit> circuits_;      // For each block, if the predictor can guess many rounds.
  std::vector<JumpStatistics> jumps_;  // For each instruction.
  std::uint64_t* cells_ = nullptr;
  const Block* front_ = nullptr;
};

}  // namespace

std::unique_ptr<Stepper> speculative_engine(const Flow& flow, const RunOptions& options,
                                            Watch& watch, Observer* observer) {
  std::unique_ptr<Predictor> predictor = make_predictor(options.predictor, flow);
  if (dynamic_cast<Stride*>(predictor.get()) != nullptr) {
    return std::make_unique<Speculative<Stride>>(flow, std::move(predictor), options.depth, watch,
                                                 observer);
  }
  if (dynamic_cast<Perfect*>(predictor.get()) != nullptr) {
    return std::make_unique<Speculative<Perfect>>(flow, std::move(predictor), options.depth, watch,
                                                  observer);
  }
  return std::make_unique<Speculative<Predictor>>(flow, std::move(predictor), options.depth, watch,
                                                  observer);
}

}  // namespace urm
