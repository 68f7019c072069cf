// Leaps over nested loops whose Jumps test registers that grow as polynomials.
#include "support/nests.hpp"

#include "certify/arguments/bare.hpp"
#include "certify/arguments/leap_lemmas.hpp"
#include "loops/run.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

Nests random_nests(Random& random) {
  return Nests([&](std::uint64_t count) { return below(random, count); });
}

// A rejection throws. Returns how many runs had leaps.
int certify_nests(std::uint64_t seed, int count) {
  constexpr std::uint64_t kModelSteps = 3'000'000;
  Random random(seed);
  int with_leaps = 0;
  for (int trial = 0; trial < count; ++trial) {
    const Nests nests = random_nests(random);
    const std::uint64_t limit = 1 + below(random, kModelSteps);
    INFO(describe(nests.program, nests.input) << " for " << limit);
    urm::Outcome outcome = certify::run(
        nests.program, nests.input, {{.threads = 1, .leap = urm::Leaping::on, .max_steps = limit}});
    with_leaps += outcome.leapt > 0 ? 1 : 0;
    const urm::Outcome stepped = urm::run(
        nests.program, nests.input,
        {.engine = urm::Engine::sequential, .leap = urm::Leaping::off, .max_steps = limit});
    if (outcome.status == urm::Status::diverges) {
      REQUIRE(stepped.status == urm::Status::step_limit);
    } else {
      REQUIRE(ending(outcome) == ending(stepped));
    }
  }
  return with_leaps;
}

// It certifies no run, and so is quick. It has the kernel check a lemma about every shape.
class ChecksShapes final : public loops::Certifier {
 public:
  explicit ChecksShapes(const urm::Flow& flow) : flow_(flow) {}

  bool leap(const loops::Leap& leap) override {
    const std::optional<loops::Nest> nest = nest_of(flow_, leap);
    const bool linear = nest && nest->linear;
    if (fits_a_lemma(leap.shape->round) && !(leap.endless && linear)) {
      REQUIRE(lemmas_.prepare(leap));
      polynomial += linear ? 0 : 1;
    }
    return true;
  }
  bool never_halts(const loops::Origin&, const std::vector<algebra::Term>&,
                   const loops::Argument&) override {
    return true;
  }
  void retire(const urm::Retired&) override {}
  void finish(std::uint32_t) override {}
  void wait() { bare_.derivation.wait(); }

  int polynomial = 0;

 private:
  const urm::Flow& flow_;
  urm::Budget budget_;
  certify::BareDerivation bare_{flow_, {}, {}, budget_};
  certify::LeapLemmas lemmas_{flow_, bare_.derivation, bare_.stretches};
};

struct Refuses final : loops::Certifier {
  bool leap(const loops::Leap&) override {
    ++offers;
    return false;
  }
  bool never_halts(const loops::Origin&, const std::vector<algebra::Term>&,
                   const loops::Argument&) override {
    return true;
  }
  void retire(const urm::Retired& retired) override { blocks += retired.ways.size(); }
  void finish(std::uint32_t) override {}

  int offers = 0;
  std::size_t blocks = 0;
};

}  // namespace

TEST_CASE("random nests of loops are certified, and end as they do without leaps") {
  CHECK(certify_nests(1, 250) > 150);
}

// It takes minutes, so it runs only when it is named.
TEST_CASE("twenty thousand nests", "[.]") {
  CHECK(certify_nests(2, 20'000) > 12'000);
}

TEST_CASE("every shape of leap has an argument, which the kernel accepts") {
  Random random(3);
  int polynomial = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Nests nests = random_nests(random);
    INFO(describe(nests.program, nests.input));
    const urm::Flow flow(nests.program, nests.input);
    ChecksShapes checker(flow);
    loops::run(
        flow, {.engine = urm::Engine::sequential, .leap = urm::Leaping::on, .max_steps = 1'000'000},
        &checker);
    checker.wait();
    polynomial += checker.polynomial > 0 ? 1 : 0;
  }
  CHECK(polynomial > 20);
}

TEST_CASE("a leap that is not justified is not taken, and the run goes on") {
  const urm::Flow flow(example("multiply"), inputs({200, 300}));
  Refuses certifier;
  const urm::Outcome outcome = loops::run(flow, {.leap = urm::Leaping::on}, &certifier);
  CHECK(certifier.offers > 0);
  CHECK(outcome.leapt == 0);
  CHECK(certifier.blocks == 300 * (200 + 2) + 1);
  CHECK(ending(outcome) == ending(interpret(example("multiply"), inputs({200, 300}), 1'000'000)));
}

TEST_CASE("a Jump may test a register whose form has a fraction") {
  const auto run = [](const std::string& words) {
    return shell("urm-spec " + words, project_folder() / "tests/loops/nests");
  };
  CHECK(run("leap-four-loops.urm 20 100").out == "20\n");
  CHECK(run("leap-four-loops.urm 20 18 --leap on").out == "20\n");
  CHECK(run("leap-endless.urm 0 0 10").code == 4);
  CHECK(run("leap-two-inner-loops.urm 1000").code == 4);
  CHECK(run("../../../programs/prime.urm 1000000007").out == "1\n");
}
