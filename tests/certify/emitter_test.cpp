// Certificates of stepped runs.
#include <sstream>
#include <thread>

#include <fmt/format.h>

#include "certify/arguments/bare.hpp"
#include "certify/function.hpp"
#include "certify/run.hpp"
#include "certify/trusted/pin.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"

using namespace std::chrono_literals;
using namespace test;

namespace {

Certified stepped(const urm::Program& program, const urm::Store& input,
                  certify::Options options = {}) {
  options.run.leap = urm::Leaping::off;
  return certified(program, input, options);
}

// A counting loop round `length` instructions on `registers` registers, few of them Jumps.
urm::Program wide_loop(Random& random, std::uint64_t registers, std::uint64_t length) {
  using urm::Operation;
  urm::Program program{{Operation::jump, urm::Register{1}, urm::Register{2}, length + 3},
                       {Operation::successor, urm::Register{2}}};
  for (std::uint64_t at = 2; at < length + 2; ++at) {
    const auto operation = below(random, 150) == 0 ? Operation::jump : Operation(below(random, 3));
    program.push_back({operation, urm::Register{3 + below(random, registers)},
                       urm::Register{3 + below(random, registers)}, at + 1 + below(random, 2)});
  }
  program.push_back({Operation::jump, urm::Register{1}, urm::Register{1}, 0});
  return program;
}

// Pieces of random loops, each on registers of its own but for a few, and all of them twice over.
urm::Program wide_pieces(Random& random, std::uint64_t pieces) {
  using urm::Operation;
  constexpr std::uint64_t kSpacing = 16;
  urm::Program program;
  for (std::uint64_t piece = 1; piece <= pieces; ++piece) {
    const auto own = [&](std::uint64_t number) { return urm::Register{piece * kSpacing + number}; };
    for (std::uint64_t number = 0; number < kSpacing; ++number) {
      program.push_back({Operation::transfer, urm::Register{1}, own(number)});
    }
    const std::uint64_t start = program.size();
    for (urm::Instruction each : random_loops(random)) {
      for (urm::Register* const holder : {&each.first, &each.second}) {
        *holder = urm::number(*holder) < kSpacing
                      ? own(urm::number(*holder))
                      : urm::Register{kSpacing + below(random, pieces * kSpacing)};
      }
      each.target += start;
      program.push_back(each);
    }
  }
  program.push_back({Operation::successor, urm::Register{3}});
  program.push_back({Operation::jump, urm::Register{2}, urm::Register{3}, 0});
  return program;
}

// Checks the text, and that it proves what the model does.
void require_proves(const std::string& text, const urm::Program& program, const urm::Store& input,
                    const urm::Outcome& expected) {
  const certify::Claim claim = certify::verify(input::Source::memory("run.llfp", text));
  REQUIRE(!certify::program_difference(claim, program));
  REQUIRE(claim.input == certify::claimed(input));
  REQUIRE(claim.output == certify::claimed(expected.registers));
  if (expected.status == urm::Status::halted) {
    REQUIRE(claim.kind == certify::Claim::Kind::halts);
  } else {
    REQUIRE(claim.kind == certify::Claim::Kind::reaches);
    REQUIRE(claim.instruction == expected.instruction + 1);
  }
}

// The printer gives each lock a line.
std::size_t deepest_nesting(const std::string& text) {
  std::istringstream lines(text);
  std::size_t deepest = 0;
  std::size_t nested = 0;
  for (std::string line; std::getline(lines, line);) {
    nested = line.starts_with("  lock ") ? nested + 1 : 0;
    deepest = std::max(deepest, nested);
  }
  return deepest;
}

}  // namespace

TEST_CASE("each certificate of a random run verifies from its text") {
  Random random(2);
  for (int trial = 0; trial < 400; ++trial) {
    const urm::Program program = trial % 2 == 0 ? random_program(random) : random_loops(random);
    const urm::Store input = random_input(random, program);
    const std::uint64_t limit = 1 + below(random, trial % 3 == 0 ? 40 : 2000);
    const certify::Options options{
        {.engine = trial % 5 == 0 ? urm::Engine::sequential : urm::Engine::speculative,
         .predictor = std::array{"not-taken", "bimodal", "stride"}[below(random, 3)],
         .depth = std::array{1U, 2U, 7U, 32U}[below(random, 4)],
         .threads = trial % 10 == 1 ? 1U << below(random, 3) : 0,
         .max_steps = limit},
        trial % 7 == 0};
    INFO(describe(program, input) << " for " << limit);
    const urm::Outcome expected = interpret(program, input, limit);
    const auto [outcome, text] = stepped(program, input, options);
    REQUIRE(ending(outcome) == ending(expected));
    require_proves(text, program, input, expected);
  }
}

TEST_CASE("statistics and certificate bytes do not depend on threads or timing") {
  const auto run = [](unsigned threads, std::chrono::nanoseconds cost) {
    return stepped(example("prime"), inputs({211}), {{.threads = threads, .check_cost = cost}});
  };
  const Certified alone = run(1, 0ns);
  REQUIRE_THAT(alone.text, has("%lemma run3 "));
  for (const auto& [threads, cost] :
       {std::pair{2U, 0ns}, {4U, 0ns}, {1U, 100ns}, {2U, 300ns}, {4U, 1000ns}}) {
    const Certified other = run(threads, cost);
    CHECK(other.outcome.speculation == alone.outcome.speculation);
    CHECK((other.text == alone.text));
  }
}

TEST_CASE("guesses in flight together are nested locks, and no others are") {
  const auto nesting = [](std::uint32_t depth, unsigned count) {
    return deepest_nesting(stepped(example("add"), inputs({3, count}), {{.depth = depth}}).text);
  };
  CHECK(nesting(1, 2000) == 1);
  CHECK(nesting(2, 2) == 2);
  CHECK(nesting(512, 1) == 2);
  CHECK(nesting(16, 20'000) >= 8);
  CHECK(nesting(16, 20'000) <= 16);
}

TEST_CASE("every guess is a lock that an oracle opens") {
  const auto [outcome, text] = stepped(example("multiply"), inputs({100, 100}));
  const llfp::Summary summary = certify::check(input::Source::memory("run.llfp", text));
  CHECK(summary.opened_by_oracle >= outcome.speculation.conditional);
  CHECK(summary.opened_by_guard > 0);
}

TEST_CASE("wrong paths are kept as lemmas that cannot be opened") {
  const auto [outcome, text] =
      stepped(example("multiply"), inputs({3, 4}), {{.predictor = "not-taken", .depth = 8}, true});
  CHECK(verified(text) == "accepted");
  REQUIRE(outcome.speculation.mispredicted == 5);
  for (int number = 1; number <= 5; ++number) {
    const std::string name = fmt::format("squashed{}", number);
    const std::size_t statement = text.find("step P", text.find("%lemma " + name + " :"));
    const std::string opened = text.substr(statement, text.find('=', statement) - statement);
    CHECK_THAT(checked(fmt::format("{} wrong : {} = unlock* {}.", text, opened, name)),
               has("will not open"));
  }
  CHECK_THAT(text, !has("squashed6"));
}

TEST_CASE("long programs, many registers and long numbers are certified") {
  urm::Program program;
  for (std::uint64_t at = 0; at < 600; ++at) {
    const urm::Register near{at % 70};
    const urm::Register far{at * 7 % 70};
    program.push_back({static_cast<urm::Operation>(at % 9 < 5 ? 1 : at % 4), near, far, at + 3});
  }
  const urm::Store input = inputs({power(7, 3000), power(7, 3000) + 2});
  require_proves(stepped(program, input).text, program, input, interpret(program, input, 1000));
}

TEST_CASE("long blocks on many registers are certified, wherever the run stops") {
  Random random(3);
  int with_parts = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const urm::Program program = wide_loop(random, 9 + below(random, 150), 1 + below(random, 300));
    const urm::Store input = inputs({1 + below(random, 20), 0, 5, power(10, 30)});
    const std::uint64_t limit = 1 + below(random, 3000);
    INFO(describe(program, input) << " for " << limit);
    const auto [outcome, text] = certified(
        program, input,
        {{.leap = trial % 3 == 0 ? urm::Leaping::on : urm::Leaping::off, .max_steps = limit},
         trial % 4 == 0});
    const urm::Outcome expected = interpret(program, input, limit);
    REQUIRE(ending(outcome) == ending(expected));
    require_proves(text, program, input, expected);
    with_parts += text.find("%lemma part1 ") != std::string::npos ? 1 : 0;
  }
  CHECK(with_parts >= 3);
}

TEST_CASE("blocks whose lemmas would pass the signature's limit are proved again when needed") {
  std::string text = "top: J(1,2,done)\nS(2)\n";
  for (int holder = 3; holder < 200; ++holder) {
    text += fmt::format("S({0})\nJ({0},1000,done)\n", holder);
  }
  const urm::Program program = listing_of(text + "J(1,1,top)\ndone:\n").program;
  const certify::Options options{{.depth = 1, .limits = {.signature_bytes = 4 << 20}}, true};
  const Certified run = stepped(program, inputs({2}), options);
  CHECK_THAT(run.text, has("%lemma block300 "));
  require_proves(run.text, program, inputs({2}), interpret(program, inputs({2}), 10'000));
}

TEST_CASE("lemmas that show few of many registers prove what the model does") {
  Random random(8);
  int with_views = 0;
  for (int trial = 0; trial < 16; ++trial) {
    const urm::Program program = wide_pieces(random, 9 + below(random, 30));
    urm::Store input = inputs({1 + below(random, 4), 1});
    input[urm::Register{40}] = power(10, 100);
    const std::uint64_t limit = 1 + below(random, 6000);
    INFO(describe(program, input) << " for " << limit);
    const auto [outcome, text] =
        certified(program, input,
                  {{.engine = trial % 3 == 0 ? urm::Engine::sequential : urm::Engine::speculative,
                    .leap = trial % 4 == 0 ? urm::Leaping::on : urm::Leaping::off,
                    .max_steps = limit}});
    if (outcome.status == urm::Status::diverges) {
      REQUIRE(verified(text) == "accepted");
      continue;
    }
    const urm::Outcome expected = interpret(program, input, limit);
    REQUIRE(ending(outcome) == ending(expected));
    require_proves(text, program, input, expected);
    with_views += text.find("\nview2 : ") != std::string::npos ? 1 : 0;
  }
  CHECK(with_views >= 6);
}

TEST_CASE("long straight code on a wide store is proved in frames") {
  Random random(9);
  int behind_views = 0;
  for (int trial = 0; trial < 6; ++trial) {
    // Its registers are neighbours, or from all over, or few among many. Some of its Jumps skip.
    const auto straight = [&](std::uint64_t operations) {
      urm::Program program;
      for (std::uint64_t at = 0; at < 500; ++at) {
        const auto holder = [&] {
          return urm::Register{1 + (trial % 3 == 0 ? at + below(random, 3)
                                                   : below(random, trial % 3 == 1 ? 300 : 20) * 3)};
        };
        const auto operation = static_cast<urm::Operation>(below(random, operations));
        const urm::Register first = holder();
        program.push_back(operation == urm::Operation::jump
                              ? urm::Instruction{operation, first, first, at + 2}
                              : urm::Instruction{operation, first,
                                                 operation == urm::Operation::transfer
                                                     ? holder()
                                                     : urm::Register{}});
      }
      return program;
    };
    urm::Store input;
    for (std::uint64_t holder = 2; holder < (trial == 0 ? 1200 : 300); ++holder) {
      input[urm::Register{holder}] = holder == 4 ? power(10, 100) : urm::Value(holder);
    }
    const urm::Program program = straight(3);
    const std::uint64_t limit = trial < 3 ? 1000 : 150 + below(random, 100);
    const std::string text = certified(program, input, {{.max_steps = limit}}).text;
    CHECK(text.find("%lemma frame1 ") != std::string::npos);
    behind_views += text.find("\nview1 : ") != std::string::npos ? 1 : 0;
    require_proves(text, program, input, interpret(program, input, limit));
    CHECK(certify::settle({straight(4), input, {{urm::Register{1}, "x"}}}, {}).status ==
          loops::Status::proved);
  }
  CHECK(behind_views > 0);
}

TEST_CASE("copying through many registers costs about in proportion") {
  const auto bytes = [](std::uint64_t registers) {
    urm::Program program;
    for (std::uint64_t holder = 1; holder < registers; ++holder) {
      program.push_back(
          {urm::Operation::transfer, urm::Register{holder}, urm::Register{holder + 1}});
    }
    std::string text;
    const loops::Answer answer =
        certify::settle({program, {}, {{urm::Register{1}, "x"}}, urm::Register{registers}},
                        {.certificate = [&](std::string_view more) { text += more; }});
    CHECK(to_string(answer.formula.value()) == "x");
    CHECK(verified(text) == "accepted");
    return std::pair(text.size(), certified(program, inputs({5}), {}).text.size());
  };
  const auto [few_for_all, few] = bytes(1000);
  const auto [many_for_all, many] = bytes(4000);
  CHECK(many_for_all < 6 * few_for_all);
  CHECK(many < 6 * few);
}

TEST_CASE("a proof that lags behind the engine ends where it has got to") {
  const urm::Program program(30'000, {urm::Operation::successor, urm::Register{1}});
  std::atomic<bool> interrupt = false;
  std::string text;
  const auto slowly = [&](std::string_view more) {
    text += more;
    if (more.starts_with("\n%lemma block")) {
      interrupt = true;
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
  };
  const urm::Outcome outcome = certify::run(
      program, {},
      {{.threads = 1, .leap = urm::Leaping::off, .interrupt = &interrupt}, false, slowly});
  CHECK(outcome.status == urm::Status::interrupted);
  CHECK(outcome.steps < 1000);
  CHECK(outcome.instruction == outcome.steps);
  require_proves(text, program, {}, interpret(program, {}, outcome.steps.get_ui()));
}

TEST_CASE("a proof for all inputs is given up while it is checked") {
  std::atomic<bool> interrupt = false;
  const urm::Budget budget(std::nullopt, &interrupt);
  const urm::Flow flow(example("add"), {});
  certify::BareDerivation bare(flow, {}, {}, budget);
  interrupt = true;
  CHECK_THROWS_AS(bare.derivation.declare("two : nat = 2."), urm::OutOfTime);
  // Within one declaration too, and the limit on work stays exact.
  llfp::Meter meter(bare.derivation.signature().limits());
  meter.charge(1000);
  CHECK_THROWS_AS(meter.charge(2'000'000), urm::OutOfTime);
  const input::Limits limits{.work = 2'500'000};
  llfp::Meter plain(limits);
  for (const std::uint64_t work : {1, 1'999'999, 499'999, 1}) {
    plain.charge(work);
  }
  CHECK_THROWS_WITH(plain.charge(), has("limit work"));
}

TEST_CASE("a loop for each register costs in proportion, and hides registers only past 128") {
  const auto text = [](std::uint64_t registers) {
    const urm::Program program = chain_of_loops(registers);
    std::string whole = stepped(program, inputs({3})).text;
    require_proves(whole, program, inputs({3}), interpret(program, inputs({3}), 100'000));
    return whole;
  };
  CHECK(text(128).find("sVf") == std::string::npos);
  const std::string few = text(130);
  CHECK(few.find("sVf") != std::string::npos);
  CHECK(text(520).size() < 6 * few.size());
}

TEST_CASE("a long run on many registers changes to locks on two values") {
  urm::Store input = inputs({150, 150});
  for (std::uint64_t holder = 20; holder < 40; ++holder) {
    input[urm::Register{holder}] = holder;
  }
  const urm::Program program = example("multiply");
  const std::string text =
      certified(program, input, {{.depth = 1, .leap = urm::Leaping::off}}).text;
  CHECK(text.find("sJf") < text.find("sVf"));
  CHECK(text.find("sVf") != std::string::npos);
  require_proves(text, program, input, interpret(program, input, 100'000));
}

TEST_CASE("a long input is written once, not in every store") {
  const std::string text =
      stepped(example("add"), inputs({power(10, 5000), power(10, 5000)}), {{.max_steps = 20'000}})
          .text;
  CHECK(text.size() < 200'000);
  CHECK(verified(text) == "accepted");
}

TEST_CASE("a program that halts at once has a certificate") {
  for (const urm::Program& program : {urm::Program{}, urm::Program{{}}}) {
    for (const urm::Store& input : {urm::Store{}, inputs({5})}) {
      require_proves(stepped(program, input).text, program, input, interpret(program, input, 1));
    }
  }
}

TEST_CASE("a failed write stops the run") {
  std::size_t written = 0;
  const auto full = [&](std::string_view piece) {
    if ((written += piece.size()) > 300'000) {
      throw input::Error(input::Fault::unreadable, "full");
    }
  };
  CHECK_THROWS_WITH(
      certify::run(example("half"), inputs({7}), {{.leap = urm::Leaping::off}, false, full}),
      "full");
}
