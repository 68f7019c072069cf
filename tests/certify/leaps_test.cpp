#include "certify/run.hpp"
#include "certify/verify.hpp"
#include "input/error.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"

using namespace test;

namespace {

constexpr urm::Register kResult{1};

certify::Claim::Kind kind_proved(const std::string& text) {
  return certify::verify(input::Source::memory("run.llfp", text)).kind;
}

urm::Value result_of(const std::string& name, std::initializer_list<urm::Value> values) {
  urm::Outcome outcome = certify::run(example(name), inputs(values));
  REQUIRE(outcome.status == urm::Status::halted);
  return outcome.registers[kResult];
}

urm::Value fibonacci(unsigned index) {
  return urm::Value::fibonacci(index);
}

urm::Outcome leaping(const std::string& text, std::initializer_list<urm::Value> values) {
  return certify::run(listing_of(text).program, inputs(values));
}

}  // namespace

TEST_CASE("leaping ends where the model ends, or proves that the model never does") {
  Random random(5);
  int with_leaps = 0;
  int divergent = 0;
  for (int trial = 0; trial < 2500; ++trial) {
    const urm::Program program = trial % 3 == 0 ? random_program(random) : random_loops(random);
    const urm::Store input = random_input(random, program);
    const std::uint64_t limit = 1 + below(random, trial % 4 == 0 ? 300 : 12000);
    INFO(describe(program, input) << " for " << limit);
    auto [outcome, text] =
        certified(program, input, {{.leap = urm::Leaping::on, .max_steps = limit}});
    with_leaps += outcome.leapt > 0 ? 1 : 0;
    REQUIRE(outcome.leapt <= outcome.steps);
    if (outcome.status == urm::Status::diverges) {
      ++divergent;
      REQUIRE(
          urm::run(
              program, input,
              {.engine = urm::Engine::sequential, .leap = urm::Leaping::off, .max_steps = 200'000})
              .status == urm::Status::step_limit);
      REQUIRE((trial % 8 != 0 || kind_proved(text) == certify::Claim::Kind::diverges));
      outcome.status = urm::Status::step_limit;
      REQUIRE(ending(outcome) == ending(interpret(program, input, outcome.steps.get_ui())));
    } else {
      REQUIRE(ending(outcome) == ending(interpret(program, input, limit)));
      REQUIRE((trial % 8 != 0 || kind_proved(text) != certify::Claim::Kind::diverges));
    }
  }
  CHECK(with_leaps > 500);
  CHECK(divergent > 200);
}

TEST_CASE("multiplying 10^30 by 10^30 takes the exact number of steps, and a small certificate") {
  const urm::Value n = power(10, 30);
  for (const urm::Leaping leap : {urm::Leaping::automatic, urm::Leaping::on}) {
    auto [outcome, text] = certified(example("multiply"), inputs({n, n}), {{.leap = leap}});
    CHECK(outcome.registers[kResult] == n * n);
    CHECK(outcome.steps == n * (4 * n + 5) + 2);
    CHECK(outcome.steps - outcome.leapt < (leap == urm::Leaping::on ? 100 : 1'000'100));
    CHECK(kind_proved(text) == certify::Claim::Kind::halts);
    CHECK((leap != urm::Leaping::on || text.size() < 1'000'000));
  }
}

TEST_CASE("the examples finish on inputs of ordinary size") {
  CHECK(result_of("factorial", {100}) == urm::Value::factorial(100));
  CHECK(result_of("power-of-two", {1000}) == power(2, 1000));
  CHECK(result_of("fibonacci", {1000}) == fibonacci(1000));
  CHECK(result_of("gcd", {fibonacci(200), fibonacci(199)}) == 1);
  CHECK(result_of("prime", {10007}) == 1);
  CHECK(result_of("half", {power(10, 30)}) == 5 * power(10, 29));
  int count = 0;
  for (urm::Value n = power(2, 64) + 1; n != 1; ++count) {
    n = n % 2 == 0 ? urm::Value(n / 2) : urm::Value(3 * n + 1);
  }
  CHECK(result_of("collatz", {power(2, 64) + 1}) == count);
}

TEST_CASE("the step limit is exact inside a leap") {
  const urm::Value n = power(10, 20);
  const urm::Value rows = 123'456'789;
  // Whole rows, the two steps that begin the next, 1000 trips along it, and two steps more.
  const urm::Value limit = rows * (4 * n + 5) + 2 + 4 * 1000 + 2;
  urm::Outcome outcome = certify::run(example("multiply"), inputs({n, n}), {{.max_steps = limit}});
  CHECK(outcome.status == urm::Status::step_limit);
  CHECK(outcome.steps == limit);
  CHECK(outcome.instruction == 4);
  CHECK(outcome.registers[urm::Register{3}] == rows * n + 1001);
  CHECK(outcome.registers[urm::Register{5}] == 1000);
}

TEST_CASE("inner loops may grow or shrink with the outer round") {
  const urm::Value n = power(10, 15);
  // Counts R3 from 0 up to R2, for each R2 below R1; and then from R2 up to R1.
  const std::string growing = "J(2,1,9)\nZ(3)\nJ(3,2,6)\nS(3)\nJ(1,1,3)\nS(2)\nJ(1,1,1)";
  CHECK(leaping(growing, {n}).steps == 3 * n * (n - 1) / 2 + 5 * n + 1);
  const std::string shrinking =
      "J(2,1,10)\nT(2,3)\nZ(4)\nJ(3,1,8)\nS(3)\nS(4)\nJ(1,1,4)\nS(2)\nJ(1,1,1)";
  CHECK(leaping(shrinking, {n}).steps == 4 * n * (n + 1) / 2 + 6 * n + 1);
}

TEST_CASE("a round may take several trips to repeat") {
  // Each trip passes R2, R3 and R4 on to each other, and adds 1 to one of them.
  const std::string rotating = "J(5,1,9)\nT(2,6)\nT(3,2)\nT(4,3)\nT(6,4)\nS(4)\nS(5)\nJ(1,1,1)";
  urm::Outcome outcome = leaping(rotating, {3 * power(10, 20), 10, 200, 3000});
  CHECK(outcome.registers[urm::Register{2}] == power(10, 20) + 10);
  CHECK(outcome.registers[urm::Register{4}] == power(10, 20) + 3000);
}

TEST_CASE("an endless loop is explained, from where it is entered") {
  const auto why = [](const std::string& text, std::initializer_list<urm::Value> values) {
    const urm::Outcome outcome = leaping(text, values);
    REQUIRE(outcome.status == urm::Status::diverges);
    return outcome.endless.jumps.empty() ? "" : outcome.endless.jumps.front().why;
  };
  CHECK(why("J(1,2,9)\nS(2)\nS(2)\nJ(1,1,1)", {7}) == "R2 stays even and R1 is 7");
  CHECK(why("J(1,2,9)\nS(2)\nS(2)\nS(2)\nJ(1,1,1)", {9, 1}) ==
        "R2 stays 1 more than a multiple of 3 and R1 is 9");
  CHECK(why("J(1,2,9)\nS(2)\nJ(1,1,1)", {3, 5}) == "R2 stays above R1, which is 3");
  CHECK(why("J(1,2,9)\nJ(1,1,1)", {3, 5}) == "R1 is 3 and R2 is 5");
  CHECK(why("S(1)\nS(2)\nJ(1,2,1)", {}) == "R1 and R2 stay equal");
  CHECK(why("J(1,1,1)", {}).empty());

  const urm::Outcome outcome = leaping("S(1)\nS(1)\nJ(1,2,9)\nS(3)\nJ(1,1,4)", {});
  CHECK(outcome.endless.instructions == std::vector<std::uint64_t>{3, 4});
  CHECK(ending(outcome) == "diverges after 3 steps at 3: R1=2");
}

TEST_CASE("auto steps for a million steps, and off never leaps") {
  CHECK(urm::run(example("multiply"), inputs({490, 490})).leapt == 0);
  CHECK(urm::run(example("multiply"), inputs({600, 600})).leapt > 0);
  CHECK(urm::run(example("multiply"), inputs({600, 600}), {.leap = urm::Leaping::off}).leapt == 0);
}

TEST_CASE("prediction statistics count only the Jumps that were not leapt") {
  const urm::Outcome outcome =
      urm::run(example("add"), inputs({0, 1000}), {.leap = urm::Leaping::on});
  CHECK(outcome.speculation.conditional + outcome.leapt / 4 == 1001);
}

TEST_CASE("a register that outgrows the limit is refused") {
  const certify::Options options{{.limits = {.growth_bits = 2000}}};
  try {
    certify::run(example("power-of-two"), inputs({power(10, 9)}), options);
    FAIL("it was not refused");
  } catch (const input::Error& error) {
    CHECK(error.fault() == input::Fault::limit);
    CHECK_THAT(error.what(), has("--limit growth-bits"));
  }
}
