// Runs whose registers grow faster than in a line: polynomial leaps, and closed sets.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

// Adds 0, 1, ... up to R1 - 1 to R3. Round k takes 4k + 5 steps.
const std::string kTriangle = "J(2,1,9) Z(4) J(4,2,7) S(3) S(4) J(1,1,3) S(2) J(1,1,1)";
// Doubles R2 until it equals R1.
const std::string kDoubling = "J(1,2,8) T(2,3) Z(4) J(3,4,1) S(2) S(4) J(1,1,4)";

urm::Value triangle_steps(const urm::Value& rounds) {
  return 2 * rounds * (rounds - 1) + 5 * rounds;
}

// Its certificate is also verified from the text.
Certified verified_run(const std::string& program, std::initializer_list<urm::Value> values,
                       const urm::RunOptions& options = {}) {
  Certified run = certified(listing_of(program).program, inputs(values), {options});
  const certify::Claim claim = certify::verify(input::Source::memory("run.llfp", run.text));
  CHECK((claim.kind == certify::Claim::Kind::diverges) ==
        (run.outcome.status == urm::Status::diverges));
  return run;
}

}  // namespace

TEST_CASE("a sum of 10^12 numbers is leapt, with its exact steps") {
  const urm::Value n = power(10, 12);
  auto [outcome, text] = verified_run(kTriangle, {n});
  CHECK(outcome.registers[urm::Register{3}] == n * (n - 1) / 2);
  CHECK(outcome.steps == triangle_steps(n) + 1);
  CHECK(text.starts_with("%certificate 3.\n"));
}

TEST_CASE("the step limit is exact inside a polynomial leap") {
  const urm::Value rounds = 987'654'321;
  // Whole rounds, the two steps that begin the next, 1000 trips of its loop, and two steps more.
  const urm::Value limit = triangle_steps(rounds) + 2 + 4 * 1000 + 2;
  urm::Outcome outcome = verified_run(kTriangle, {power(10, 12)}, {.max_steps = limit}).outcome;
  CHECK(outcome.status == urm::Status::step_limit);
  CHECK(outcome.steps == limit);
  CHECK(outcome.instruction == 4);
  CHECK(outcome.registers[urm::Register{3}] == rounds * (rounds - 1) / 2 + 1001);
}

TEST_CASE("polynomial leaps stop where the model does, at any limit") {
  Random random(21);
  const urm::Program program = listing_of(kTriangle).program;
  for (int trial = 0; trial < 40; ++trial) {
    const urm::Store input = inputs({20 + below(random, 60), below(random, 9)});
    const std::uint64_t limit = 1 + below(random, 12'000);
    INFO(describe(program, input) << " for " << limit);
    CHECK(ending(certify::run(program, input, {{.leap = urm::Leaping::on, .max_steps = limit}})) ==
          ending(interpret(program, input, limit)));
  }
}

TEST_CASE("a loop ends at the root of a polynomial") {
  // Adds odd numbers to R3 until it equals R1, and counts them in R2.
  const std::string program = "J(3,1,11) Z(4) S(3) J(4,2,9) S(3) S(3) S(4) J(1,1,4) S(2) J(1,1,1)";
  CHECK(verified_run(program, {power(10, 40)}).outcome.registers[urm::Register{2}] ==
        power(10, 20));
  CHECK(verified_run(program, {power(10, 40) + 1}).outcome.status == urm::Status::diverges);
}

TEST_CASE("a shape that is leapt often is proved once") {
  const std::string text =
      certified(example("power-of-two"), inputs({500}), {{.leap = urm::Leaping::on}}).text;
  std::size_t uses = 0;
  for (std::size_t at = 0; (at = text.find("unlock* leap", at + 1)) != std::string::npos;) {
    ++uses;
  }
  CHECK(uses > 400);
  CHECK(text.find("%lemma leap5") == std::string::npos);
  CHECK(verified(text) == "accepted");
}

TEST_CASE("a program with no halt in reach is endless from the start") {
  const urm::Outcome outcome =
      verified_run("S(1) T(1,2) Z(3) J(3,2,1) S(3) S(1) J(1,1,4)", {}).outcome;
  CHECK(ending(outcome) == "diverges after 0 steps at 0:");
  CHECK(outcome.endless.instructions.size() == 7);
  CHECK(outcome.endless.jumps.empty());
}

TEST_CASE("a closed set may hold the first state, or only a later one") {
  const urm::Outcome even = verified_run(kDoubling, {7, 2}).outcome;
  CHECK(ending(even) == "diverges after 0 steps at 0: R1=7 R2=2");
  REQUIRE(even.endless.jumps.size() == 1);
  CHECK(even.endless.jumps[0].instruction == 0);
  CHECK(!even.endless.jumps[0].taken);

  urm::Outcome passed = verified_run(kDoubling, {1000, 1}).outcome;
  CHECK(passed.status == urm::Status::diverges);
  CHECK(!passed.endless.invariant.empty());
  CHECK(passed.registers[urm::Register{2}] > 1000);
}

TEST_CASE("a run that halts late is not taken for endless") {
  for (const unsigned exponent : {20U, 64U, 3000U}) {
    CHECK(verified_run(kDoubling, {power(2, exponent), 1}).outcome.status == urm::Status::halted);
  }
}

TEST_CASE("a closed set that is too large to write is passed over, and the run goes on") {
  urm::Store input = inputs({7, 2});
  for (std::uint64_t holder = 10; holder < 100; ++holder) {
    input[urm::Register{holder}] = 1;
  }
  const auto status = [&](std::uint64_t bytes) {
    return certify::run(listing_of(kDoubling).program, input,
                        {{.leap = urm::Leaping::on,
                          .max_steps = power(2, 300),
                          .limits = {.declaration_bytes = bytes}}})
        .status;
  };
  CHECK(status(60'000'000) == urm::Status::diverges);
  CHECK(status(600'000) == urm::Status::step_limit);
}

TEST_CASE("the summary and the JSON give the invariant") {
  const Ran ran = shell("urm-spec - 7 2 --json", project_folder(), kDoubling);
  CHECK(ran.code == 4);
  CHECK(ran.json()["loop"]["invariant"][0]["instruction"] == 1);
  CHECK_THAT(ran.json()["loop"]["invariant"][0]["holds"].get<std::string>(), has("R1 = 7"));
  CHECK_THAT(shell("urm-spec - 7 2", project_folder(), kDoubling).err,
             has("an invariant holds from the start") && has("1: J(1,2,8) never jumps"));
}

TEST_CASE("a certificate arrives whole, whether or not its text can be withdrawn") {
  const Scratch scratch;
  scratch.write("sum.urm", kTriangle);
  for (const char* kept : {"-o a.llfp >/dev/null; cat a.llfp",
                           "-o a.zst >/dev/null; zstd -dc a.zst", "-o /dev/fd/3 3>&1 >/dev/null"}) {
    const Ran ran =
        shell(fmt::format("(urm-spec sum.urm 10^12 --result R3 {}) | "
                          "urm-verify - --program sum.urm 10^12 --result R3 --expect {}",
                          kept, "499999999999500000000000"),
              scratch.folder());
    INFO(kept << ran.err);
    CHECK(ran.code == 0);
    scratch.write("doubling.urm", kDoubling);
    CHECK(shell(fmt::format("(urm-spec doubling.urm 7 2 {}) | urm-verify - --program doubling.urm "
                            "7 2 --expect diverges",
                            kept),
                scratch.folder())
              .code == 0);
  }
}

TEST_CASE("a long number that no loop touches does not make a declaration long") {
  urm::Store input = inputs({150});
  input[urm::Register{9}] = power(7, 20'000);
  const std::string text =
      certified(example("power-of-two"), input, {{.leap = urm::Leaping::on}}).text;
  CHECK(verified(text, {.declaration_bytes = 1'500'000}) == "accepted");
}

TEST_CASE("the work of checking a window on long numbers does not grow with its locks") {
  const urm::Value n = power(7, 30'000);
  const urm::RunOptions options{
      .leap = urm::Leaping::off, .max_steps = 2'000'000, .limits = {.work = 20'000'000}};
  CHECK(certify::run(example("multiply"), inputs({n, n}), {options}).steps == 2'000'000);
}

TEST_CASE("a round that is too long to state on its numbers is left to its inner loops") {
  // Each of R1 rounds counts R3 up to R2, thirty times over.
  std::string text = "top: J(4,1,done)\n";
  for (int loop = 0; loop < 30; ++loop) {
    text += fmt::format("Z(3)\nin{0}: J(3,2,out{0})\nS(3)\nJ(1,1,in{0})\nout{0}: S(5)\n", loop);
  }
  const urm::Program program = listing_of(text + "S(4)\nJ(1,1,top)\ndone:").program;
  const urm::RunOptions options{.leap = urm::Leaping::on, .limits = {.term_bytes = 3'000'000}};
  urm::Outcome outcome = certify::run(program, inputs({12, power(7, 20'000)}), {options});
  CHECK(outcome.registers[urm::Register{5}] == 360);
}
