#include "urm/lab/cycle_model.hpp"

#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

constexpr std::uint64_t kGuesses = 120;

// kGuesses blocks of `steps`. Every `period`th guess is wrong, unless that is 0.
urm::Cycles loop(std::uint64_t steps, const urm::Processor& processor, std::uint32_t depth,
                 std::uint64_t period = 0) {
  urm::CycleModel model(processor, depth);
  for (std::uint64_t guess = 1; guess <= kGuesses; ++guess) {
    model.guess(steps, period != 0 && guess % period == 0);
  }
  return model.cycles();
}

}  // namespace

TEST_CASE("the cycle model gives the closed forms") {
  const std::uint64_t n = kGuesses;
  for (const std::uint64_t s : {1, 4, 7}) {
    for (const std::uint64_t latency : {0, 3, 20, 100}) {
      const std::uint64_t penalty = 9;
      INFO(s << " steps, latency " << latency);
      CHECK(loop(s, {latency, 2, penalty}, 8, 5).stalling == n * (s + latency));
      // At depth 1 nothing overlaps.
      CHECK(loop(s, {latency, 2, penalty}, 1, 5).speculating ==
            n * (s + latency) + n / 5 * penalty);
      // With ample units and depth, only the last check shows, and those that squash.
      CHECK(loop(s, {latency, 500, penalty}, 500).speculating == n * s + latency);
      CHECK(loop(s, {latency, 500, penalty}, 500, 10).speculating ==
            n * s + n / 10 * (latency + penalty));
      // If every guess is wrong, speculation is stalling with a penalty.
      CHECK(loop(s, {latency, 4, penalty}, 64, 1).speculating == n * (s + latency + penalty));
      for (const std::uint32_t few : {1, 2, 3, 5}) {
        if (latency >= few * s) {
          // Too few units: once started, each is always busy.
          CHECK(loop(s, {latency, few, penalty}, 500).speculating == few * s + n / few * latency);
          // Too little depth: each place in the window takes a block and its check in turn.
          CHECK(loop(s, {latency, 500, penalty}, few).speculating ==
                (few - 1) * s + n / few * (s + latency));
        }
      }
    }
  }
}

TEST_CASE("a model with no check unit or no depth is refused") {
  CHECK_THROWS_WITH(urm::CycleModel({1, 0, 1}, 1), has("check unit"));
  CHECK_THROWS_WITH(urm::CycleModel({1, 1, 1}, 0), has("depth"));
}

TEST_CASE("a run at depth 1 costs its steps, its checks and its squashes") {
  Random random(8);
  for (int trial = 0; trial < 200; ++trial) {
    const urm::Program program = trial % 2 == 0 ? random_program(random) : random_loops(random);
    const urm::Flow flow(program, random_input(random, program));
    const auto [outcome, cycles] = urm::count_cycles(
        flow, {.predictor = "bimodal", .depth = 1, .max_steps = 1 + below(random, 500)},
        {13, 2, 5});
    REQUIRE(cycles.stalling == outcome.steps + 13 * outcome.speculation.conditional);
    REQUIRE(cycles.speculating == cycles.stalling + 5 * outcome.speculation.mispredicted);
  }
}

TEST_CASE("the command line reaches the cycle model") {
  // 101 guesses in 401 steps, and only the last is wrong.
  const std::string run =
      "urm-spec programs/add.urm 0 100 --predictor not-taken --check-latency 30 --check-units 64 "
      "--squash-penalty 7";
  const auto cycles = shell(run + " --json").json()["cycles"];
  CHECK(cycles["stalling"] == 401 + 101 * 30);
  CHECK(cycles["speculating"] == 401 + 30 + 7);
  const Ran ran = shell(run);
  CHECK(ran.out == "100\n");
  CHECK_THAT(ran.err, has("3,431 cycles stalling and 438 speculating"));
  CHECK(shell(run + " --leap on").code == 2);
  CHECK(shell(run + " --check-units 0").code == 2);
  const auto whole = shell("urm-spec programs/add.urm 0 500000 --cycles --json").json();
  CHECK(whole["cycles"]["stalling"] == 2000001 + 500001 * 20);
}

TEST_CASE("a run reports each Jump, as JSON and as a table") {
  const std::string run = "urm-spec programs/multiply.urm 6 7 --predictor not-taken --depth 2";
  const auto guessed = shell(run + " --json").json()["speculation"];
  REQUIRE(guessed["jumps"].size() == 2);
  const auto& inner = guessed["jumps"][1];
  CHECK(inner["instruction"] == 3);
  CHECK(inner["executed"] == 49);
  CHECK(inner["taken"] == 7);
  CHECK(inner["mispredicted"] == 7);
  CHECK(inner["squashed_steps"] == 7 * 4);
  CHECK(guessed["squashed_steps"] == 7 * 4 + 2);
  CHECK(guessed["mpki"] == 8000.0 / 205);
  const Ran ran = shell(run + " --jumps");
  CHECK(ran.out == "42\n");
  CHECK_THAT(ran.err, has(" 3  J(1,5,7)        49      7             7  34.146              28\n"));
  CHECK(shell(run + " --jumps --engine sequential").code == 2);
  CHECK(shell("urm-spec programs/add.urm --engine sequential --predictor gshare:bits=0").code == 2);
}
