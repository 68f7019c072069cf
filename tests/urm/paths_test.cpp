// Hot paths. A run takes a few thousand blocks to find its first, so these runs are long.
#include <numeric>

#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"
#include "urm/engine/path.hpp"
#include "urm/predictors/predictor.hpp"

using namespace std::chrono_literals;
using namespace test;

namespace {

using Cells = std::vector<std::uint64_t>;

// An endless loop round random instructions, whose Jumps skip forwards.
urm::Program random_round(Random& random) {
  using urm::Operation;
  const std::uint64_t length = 2 + below(random, 14);
  const std::uint64_t registers = 2 + below(random, 9);
  urm::Program program;
  for (std::uint64_t at = 0; at < length; ++at) {
    constexpr std::array kOperations{
        Operation::zero,      Operation::transfer, Operation::successor, Operation::successor,
        Operation::successor, Operation::jump,     Operation::jump,      Operation::jump};
    program.push_back(
        {kOperations[below(random, kOperations.size())], urm::Register{below(random, registers)},
         urm::Register{below(random, registers)}, std::min(length, at + 2 + below(random, 3))});
  }
  program.push_back({Operation::jump, urm::Register{1}, urm::Register{1}, 0});
  return program;
}

// Values that are far enough apart for a loop to grow hot before they meet.
urm::Store spread_input(Random& random) {
  const urm::Value base = (power(2, 64) - 1000) * (below(random, 3) / 2);
  urm::Store input;
  for (std::uint64_t holder = 0; holder < 11; ++holder) {
    input[urm::Register{holder}] = base + 1 + below(random, below(random, 2) == 0 ? 4 : 3000);
  }
  return input;
}

// Runs one block, and returns the way that it is left.
std::uint8_t run_block(const urm::Block& block, Cells& cells) {
  for (const urm::Move& move : block.moves) {
    cells[move.to] = cells[move.from] + move.add;
  }
  return block.exit == urm::Exit::branch && cells[block.left] == cells[block.right] ? 1 : 0;
}

// The path by which `cells` first lead back to a block, some way into the run.
std::optional<urm::Path> path_from(const urm::Flow& flow, Cells& cells, std::uint64_t lead_in) {
  urm::BlockId head = 0;
  for (; lead_in > 0; --lead_in) {
    head = flow.blocks()[head].next[run_block(flow.blocks()[head], cells)];
  }
  Cells ahead = cells;
  std::vector<std::uint8_t> ways;
  for (urm::BlockId at = head; ways.size() < 64;) {
    at = flow.blocks()[at].next[ways.emplace_back(run_block(flow.blocks()[at], ahead))];
    if (at == head) {
      return urm::Path::compile(flow, head, ways);
    }
  }
  return std::nullopt;
}

bool run_round(const urm::Path& path, Cells& cells) {
  return std::equal(
      path.blocks().begin(), path.blocks().end(), path.ways().begin(),
      [&](const urm::Block* block, std::uint8_t way) { return run_block(*block, cells) == way; });
}

// Counts the blocks that retire, and those of them that ran in laps.
struct Share final : urm::Observer {
  void retire(const urm::Retired& retired) override {
    blocks += retired.ways.size();
    for (const urm::Lap& lap : retired.laps) {
      in_laps += lap.end() - lap.from;
    }
  }
  void finish(std::uint32_t /*steps*/) override {}

  std::uint64_t blocks = 0;
  std::uint64_t in_laps = 0;
};

}  // namespace

TEST_CASE("a path runs as many rounds as its blocks do, and leaves the same cells") {
  constexpr std::uint64_t kMost = 300;
  Random random(11);
  int left_late = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const urm::Program program = random_round(random);
    const urm::Flow flow(program, {});
    Cells start(flow.zero() + 1);
    std::generate(start.begin(), start.end() - 1,
                  [&] { return below(random, trial % 2 == 0 ? 6 : 400); });
    const std::optional<urm::Path> path = path_from(flow, start, 1 + below(random, 8));
    if (!path) {
      continue;
    }
    INFO(describe(program, {}) << " in trial " << trial);
    Cells expected = start;
    std::uint64_t rounds = 0;
    for (Cells next = start; rounds < kMost && run_round(*path, next); ++rounds) {
      expected = next;
    }
    std::vector<urm::Operands> operands(path->tests());
    path->read(start.data(), operands.data());
    REQUIRE(path->check(operands.data(), 0, kMost) == rounds);
    REQUIRE(path->check(operands.data(), below(random, rounds + 1), kMost) == rounds);
    if (rounds > 0) {
      Cells cells = start;
      Cells log(path->written());
      path->save(cells.data(), log.data());
      path->advance(cells.data(), rounds);
      REQUIRE(cells == expected);
      path->restore(cells.data(), log.data());
      REQUIRE(cells == start);
    }
    left_late += rounds > 1 && rounds < kMost ? 1 : 0;
  }
  CHECK(left_late > 100);
}

TEST_CASE("long runs end where the model ends, in every engine, and are certified") {
  Random random(12);
  Share share;
  for (int trial = 0; trial < 90; ++trial) {
    const urm::Program program = trial % 3 == 0 ? random_loops(random) : random_round(random);
    const urm::Store input = spread_input(random);
    const std::uint64_t limit = 15'000 + below(random, 15'000);
    urm::RunOptions options{
        .predictor = std::array{"stride", "gshare:bits=8", "stride", "tage:history=40"}[trial % 4],
        .depth = std::array{9U, 64U, 1024U}[below(random, 3)],
        .leap = urm::Leaping::off,
        .max_steps = limit};
    INFO(describe(program, input) << " for " << limit << " at " << options.depth);
    const urm::Outcome expected = interpret(program, input, limit);
    const auto [outcome, text] = certified(program, input, {options, trial % 10 == 1});
    REQUIRE(ending(outcome) == ending(expected));
    REQUIRE(outcome.speculation.conditional == expected.speculation.conditional);
    REQUIRE(verified(text) == "accepted");

    options.check_cost = 20ns;
    const urm::Outcome slow = urm::run_without_leaps(urm::Flow(program, input), options, &share);
    REQUIRE(ending(slow) == ending(expected));
    REQUIRE(slow.speculation == outcome.speculation);

    options.check_cost = {};
    options.engine = urm::Engine::sequential;
    REQUIRE(ending(urm::run(program, input, options)) == ending(expected));
    REQUIRE(ending(certify::run(program, input, {options})) == ending(expected));
  }
  CHECK(3 * share.in_laps > share.blocks);
}

TEST_CASE("a loop with a Z, a T, a taken Jump and many blocks runs in laps") {
  const urm::Flow flow(
      listing_of("top: J(1,2,done)\nZ(3)\nJ(3,4,on)\nS(9)\non: T(2,5)\nS(5)\n"
                 "J(5,2,done)\nJ(5,3,done)\nJ(1,3,done)\nT(5,2)\nJ(1,1,top)\ndone:")
          .program,
      inputs({100'000}));
  for (const urm::RunOptions& options :
       {urm::RunOptions{.engine = urm::Engine::sequential, .leap = urm::Leaping::off},
        urm::RunOptions{.predictor = "stride", .leap = urm::Leaping::off},
        urm::RunOptions{.predictor = "tage", .leap = urm::Leaping::off},
        urm::RunOptions{.predictor = "gshare", .leap = urm::Leaping::off}}) {
    Share share;
    urm::run_without_leaps(flow, options, &share);
    INFO(options.predictor);
    CHECK(10 * share.in_laps > 9 * share.blocks);
  }
}

TEST_CASE("gshare and TAGE guess and learn whole rounds as they do their Jumps one by one") {
  const std::string name =
      GENERATE("gshare:bits=5", "tage:tables=3,bits=2,tag=3,history=6,min-history=1,base=2");
  INFO(name);
  Random random(13);
  int foreseen = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const urm::Flow flow(random_round(random), {});
    Cells cells(flow.zero() + 1);
    std::iota(cells.rbegin(), cells.rend(), 0);
    const std::optional<urm::Path> path = path_from(flow, cells, 20);
    if (!path || path->guesses() != path->length()) {
      continue;
    }
    const auto at_once = urm::make_predictor(name, flow);
    const auto singly = urm::make_predictor(name, flow);
    // Returns the wrong guesses of a round, with some ways turned round if there is noise.
    const auto round = [&](urm::Predictor& predictor, Random* noise) {
      std::string wrong;
      for (std::size_t at = 0; at < path->length(); ++at) {
        const bool taken = (path->ways()[at] != 0) != (noise != nullptr && below(*noise, 4) == 0);
        wrong += predictor.guess(path->blocks()[at]->end) == taken ? "" : std::to_string(at);
        predictor.retire(path->blocks()[at]->end, taken ? 0 : 1);
        predictor.squash();
      }
      return wrong;
    };
    for (int turn = 0; turn < 60; ++turn) {
      // Some laps are long enough to pass TAGE's ageing.
      const std::uint64_t rounds =
          foreseen % 500 == 3 ? 300'000 / path->length() : 1 + below(random, 12);
      if (at_once->foresee(*path) >= rounds) {
        ++foreseen;
        at_once->guess_rounds(*path, rounds);
        at_once->retire_rounds(*path, rounds);
        std::string wrong;
        for (std::uint64_t each = 0; each < rounds; ++each) {
          wrong += round(*singly, nullptr);
        }
        REQUIRE(wrong.empty());
      }
      Random same = random;
      const bool noisy = turn % 8 < 2;
      REQUIRE(round(*at_once, noisy ? &random : nullptr) ==
              round(*singly, noisy ? &same : nullptr));
    }
  }
  CHECK(foreseen > 200);
}
