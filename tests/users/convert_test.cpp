// urm-spec convert, against direct interpreters of what it reads; and the universal program.
#include "urm/convert/convert.hpp"

#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

namespace {

using test::below;
using test::has;
using urm::Register;
using urm::Value;

constexpr std::uint64_t kMachineSteps = 60;

input::Source source(const std::string& text) {
  return input::Source::memory("source", text);
}

struct Asked {
  std::optional<std::uint64_t> result{};
  bool count = false;
};

urm::Converted machine_of(const std::string& kind, const std::string& text, const Asked& asked) {
  urm::Conventions flags{.language = kind};
  if (asked.count || asked.result) {
    flags.result_name = asked.count ? "steps" : std::to_string(*asked.result);
  }
  return urm::from_program(source(text), flags);
}

// What the printed program gives on `inputs`, or nothing if it has not halted after so many steps.
std::optional<Value> result_of(const urm::Converted& converted, const urm::Store& inputs,
                               std::uint64_t steps) {
  const urm::Listing printed = test::listing_of(urm::to_urm(converted));
  REQUIRE(printed.warnings.empty());
  urm::Outcome outcome = test::interpret(printed.program, inputs, steps);
  return outcome.status == urm::Status::halted ? std::optional(outcome.registers[Register{1}])
                                               : std::nullopt;
}

// An instruction of a Minsky machine. The machine's length is where it halts.
struct Step {
  bool adds;
  std::uint64_t counter;
  std::uint64_t next;
  std::uint64_t if_empty;
};

using Machine = std::vector<Step>;

Machine random_machine(test::Random& random) {
  Machine machine(1 + below(random, 7));
  for (Step& step : machine) {
    step = {below(random, 2) == 0, below(random, 3), below(random, machine.size() + 1),
            below(random, machine.size() + 1)};
  }
  return machine;
}

std::string with_arrows(const Machine& machine) {
  std::string text;
  for (std::size_t at = 0; at < machine.size(); ++at) {
    const auto& [adds, counter, next, if_empty] = machine[at];
    text += adds ? fmt::format("L{}: R{}+ -> L{}\n", at, counter, next)
                 : fmt::format("L{}: R{}- -> L{}, L{}\n", at, counter, next, if_empty);
  }
  return text + fmt::format("L{}: HALT\n", machine.size());
}

std::string as_beaver(const Machine& machine) {
  const auto letter = [&](std::uint64_t at) { return at == machine.size() ? '*' : "ABCDEFG"[at]; };
  std::vector<std::string> words;
  for (const auto& [adds, counter, next, if_empty] : machine) {
    words.push_back(adds ? fmt::format("{}+{}", counter, letter(next))
                         : fmt::format("{}-{}{}", counter, letter(next), letter(if_empty)));
  }
  return fmt::to_string(fmt::join(words, "_"));
}

// Each step takes three lines, so this form has other counts.
std::string with_gotos(const Machine& machine) {
  std::string text;
  for (std::size_t at = 0; at < machine.size(); ++at) {
    const auto& [adds, counter, next, if_empty] = machine[at];
    text += fmt::format("{0}: if R{1} = 0 then goto {2}\n{3}: R{1} := R{1} {4} 1\n{5}: goto {6}\n",
                        3 * at, counter, adds ? 3 * at + 1 : 3 * if_empty, 3 * at + 1,
                        adds ? '+' : '-', 3 * at + 2, 3 * next);
  }
  return text;
}

// The steps to its halt, if that comes soon.
std::optional<Value> run_machine(const Machine& machine, std::array<Value, 3>& counters) {
  for (std::uint64_t at = 0, steps = 0; steps < kMachineSteps; ++steps) {
    if (at == machine.size()) {
      return steps;
    }
    const Step& step = machine[at];
    Value& counter = counters.at(step.counter);
    at = step.adds || counter > 0 ? step.next : step.if_empty;
    counter += step.adds ? 1 : counter > 0 ? -1 : 0;
  }
  return std::nullopt;
}

using Fractions = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

std::optional<Value> run_fractran(const Fractions& fractions, Value& number) {
  for (std::uint64_t steps = 0; steps < kMachineSteps; ++steps) {
    const auto fits = std::find_if(fractions.begin(), fractions.end(), [&](const auto& each) {
      return number * each.first % each.second == 0;
    });
    if (fits == fractions.end()) {
      return steps;
    }
    number = number * fits->first / fits->second;
  }
  return std::nullopt;
}

test::Ran convert(const std::string& text, const std::string& words) {
  return test::shell("set -o pipefail; urm-spec convert - " + words, test::project_folder(), text);
}

}  // namespace

TEST_CASE("code numbers are Cutland's") {
  CHECK(convert("T(1,3), S(4), Z(6)", "--to powers").out == "2^18 + 2^32 + 2^53 - 1\n");
  CHECK(convert("S(2)\nT(2,1)", "--to number").out == "4127\n");
  CHECK(convert("J(2,1,3)", "--to powers").out == "2^39 - 1\n");
  for (const char* text :
       {"2^18 + 2^32 + 2^53 - 1", "2¹⁸+2³²+2⁵³−1", "$2^{53} + 2^{18}\n+ 2^{32} - 1$",
        "9007203549970431\r\n", "e = 9_007_203_549_970_431"}) {
    CAPTURE(text);
    CHECK(urm::from_number(source(text)).listing.program ==
          test::listing_of("T(1,3), S(4), Z(6)").program);
  }
}

TEST_CASE("a number converts to a program and back") {
  test::Random random(3);
  for (std::uint64_t round = 0; round < 400; ++round) {
    Value number = round < 200 ? round : 0;
    for (std::uint64_t ones = round < 200 ? 0 : 1 + below(random, 12); ones > 0; --ones) {
      number = (number << below(random, 300)) + below(random, 4);
    }
    CAPTURE(number);
    const urm::Listing printed =
        test::listing_of(urm::to_urm(urm::from_number(source(number.get_str()))));
    REQUIRE(urm::to_number(printed) == number.get_str() + '\n');
    REQUIRE(urm::from_number(source(urm::to_powers(printed))).listing.program == printed.program);
  }
}

TEST_CASE("a program in any conventions is printed in Cutland's, and computes the same") {
  test::Random random(4);
  int halted = 0;
  for (int round = 0; round < 300; ++round) {
    const urm::Program program = test::random_program(random);
    const std::uint64_t first = below(random, 3);
    const Register result{below(random, 4)};
    const std::string text = test::describe(program, {});
    CAPTURE(text, first, result);
    const urm::Converted converted{
        test::listing_of(text.substr(0, text.rfind('\n')),
                         {.first_input = Register{first}, .result = result}),
        {}};
    urm::Outcome direct =
        test::interpret(program, {{Register{first}, 3}, {Register{first + 1}, 2}}, 300);
    if (direct.status == urm::Status::halted) {
      ++halted;
      REQUIRE(result_of(converted, test::inputs({3, 2}), 400) == direct.registers[result]);
    }
  }
  CHECK(halted > 100);
}

TEST_CASE("a Minsky machine agrees with a direct interpreter, in its result and its steps") {
  test::Random random(5);
  int halted = 0;
  for (int round = 0; round < 250; ++round) {
    const Machine machine = random_machine(random);
    std::array<Value, 3> counters{0, below(random, 5), below(random, 5)};
    // The third input is one too many.
    const urm::Store inputs = test::inputs({counters[1], counters[2], 9});
    const std::optional<Value> steps = run_machine(machine, counters);
    const std::uint64_t result = below(random, 3);
    CAPTURE(with_arrows(machine), test::describe({}, inputs), result);
    const auto run = [&](const std::string& text, const Asked& options) {
      return result_of(machine_of("minsky", text, options), inputs, 25 * kMachineSteps);
    };
    const std::optional<Value> counted =
        run(round % 2 == 0 ? with_arrows(machine) : as_beaver(machine), {.count = true});
    REQUIRE((steps ? counted == steps : counted.value_or(kMachineSteps) >= kMachineSteps));
    if (steps) {
      ++halted;
      REQUIRE(run(with_arrows(machine), {}) == counters[0]);
      REQUIRE(run(as_beaver(machine), {.result = result}) == counters.at(result));
      REQUIRE(run(with_gotos(machine), {.result = result}) == counters.at(result));
    }
  }
  CHECK(halted > 80);
}

TEST_CASE("a Minsky machine is read as courses print it") {
  const std::string text = GENERATE(
      as<std::string>(), "L₀: R₁⁻ → L₁, L₃\nL₁: R₀⁺ → L₂\nL₂: R₀⁺ → L₀\nL₃: HALT",
      "$L_0: R_1^- \\to L_1, L_3$ \\\\\n$L_1: R_0^+ \\to L_2$ \\\\\n$L_2: R^+_0 \\to L_0$ "
      "\\\\\n$L_3: HALT$",
      "R1- -> L1, L3\nR0+ -> L2\nR0+ -> L0\nHALT", "L0: R1- L1 L3\r\nL1: R0+\r\nL2: R0+ L0\r\n",
      "L0 : R−1 → L1, L3\nL1 : R+0 → L2\nL2 : R0+ −→ L0\nL3 : HALT",
      "0: if (R1 == 0) goto 5\n1: R1 -= 1\n2: R0 += 1\n3: R0++\n4: go to 0",
      "| Label | Instruction |\n| 0 | R1- 1 3 |\n| 1 | R0++ => 2 |\n| 2 | R0+ 0 |",
      "It doubles.\n```\n1-B*_0+C_0+A\n```", "top: R1- -> a, halt; a: R0+ -> b; b: R0+ -> top",
      "1. if R1 = 0 then goto 6\n2. R1--\n3. R0++\n4. R0 ← R0 + 1\n5. goto 1", "1-B*_0+C_0+A");
  CAPTURE(text);
  CHECK(result_of(machine_of("minsky", text, {}), test::inputs({4}), 1000) == 8);
}

TEST_CASE("a Fractran program agrees with a direct interpreter, in its result and its steps") {
  test::Random random(6);
  int halted = 0;
  for (int round = 0; round < 120; ++round) {
    Fractions fractions(1 + below(random, 5));
    std::string text;
    for (auto& [above, under] : fractions) {
      above = 1 + below(random, 40);
      under = 2 + below(random, 18);
      text += fmt::format("{}{}/{}", text.empty() ? "" : ", ", above, under);
    }
    text = round % 2 == 0 ? fmt::format("[{}]", text) : text;
    const std::array<unsigned, 4> primes{2, 3, 5, 7};
    urm::Store inputs;
    Value number = 1;
    for (std::uint64_t at = 0; at < primes.size(); ++at) {
      const auto exponent = static_cast<unsigned>(below(random, 5));
      inputs[Register{at + 1}] = exponent;
      number *= test::power(primes.at(at), exponent);
    }
    CAPTURE(text, number);
    const std::optional<Value> steps = run_fractran(fractions, number);
    const auto run = [&](const Asked& options) {
      return result_of(machine_of("fractran", text, options), inputs, 80 * kMachineSteps);
    };
    const std::optional<Value> counted = run({.count = true});
    REQUIRE((steps ? counted == steps : counted.value_or(kMachineSteps) >= kMachineSteps));
    if (steps) {
      ++halted;
      const Value prime = primes.at(below(random, primes.size()));
      REQUIRE(run(prime == 2 ? Asked{} : Asked{prime.get_ui()}) ==
              mpz_remove(number.get_mpz_t(), number.get_mpz_t(), prime.get_mpz_t()));
    }
  }
  CHECK(halted > 60);
}

TEST_CASE("a converted formula computes that formula") {
  test::Random random(7);
  int compared = 0;
  constexpr int kRounds = 300;
  for (int round = 0; round < kRounds; ++round) {
    const urm::Formula formula = test::random_formula(random, 1 + round % 3);
    const urm::Converted converted = urm::from_formula(source("x y i -> " + to_string(formula)));
    const urm::Bindings at{
        {"x", below(random, 5)}, {"y", below(random, 5)}, {"i", below(random, 3)}};
    const urm::Expected expected = urm::evaluate(formula, at, 10'000);
    CAPTURE(to_string(formula), at.at("x"), at.at("y"), at.at("i"));
    urm::Outcome outcome = urm::run(
        test::listing_of(urm::to_urm(converted)).program,
        test::inputs({at.at("x"), at.at("y"), at.at("i"), 9}),
        {.engine = urm::Engine::sequential, .leap = urm::Leaping::off, .max_steps = 1'000'000});
    const bool halted = outcome.status == urm::Status::halted;
    REQUIRE(!(halted && expected.kind == urm::Expected::Kind::diverges));
    // A large part can outlast the steps.
    if (halted && expected.kind == urm::Expected::Kind::number) {
      ++compared;
      REQUIRE(outcome.registers[Register{1}] == expected.number);
    }
  }
  CHECK(compared > kRounds * 3 / 4);
  CHECK(convert("f(x, y) = x · y + 10 × 10²", "--from formula | urm-spec - 6 7").out == "1042\n");
  CHECK(convert("x y -> min(x, y) + 1", "--from formula | urm-spec test -").code == 0);
}

TEST_CASE("what cannot be converted is refused, with its cause") {
  const auto [text, words, says] = GENERATE(table<std::string, std::string, std::string>({
      {"S(0)", "--to number", "R0 has no code"},
      {"1: J(1,2,0)", "--to powers", "a jump to 0"},
      {"J(1,2,5)\nJ(9,9,9)", "--to number", "--to powers"},
      {"J(40,1,1)", "--to powers", "too large to write, even as powers"},
      {"2^2^2^2^2^2", "--from number", "numeral-bits"},
      {"12 34", "--from number", ":1:4: expected + or -"},
      {"L0: R1- -> L1\nL1: HALT", "--from minsky", ":1:14: expected a second label"},
      {"0: R1 + 2", "--from minsky", ":1:9: expected an arrow"},
      {"3%2", "--from fractran", ":1:2: this could be a division"},
      {"R1++\ngoto 1", "--from minsky", "--first-instruction"},
      {"0+B_0-AD", "--from minsky", ":1:8: there is no label"},
      {"[3/2, 5/0]", "--from fractran", ":1:9: expected a number above 0"},
      {"3/2", "--from fractran --result 4", "not a prime"},
      {"2^1000/3, 2^9999/3", "--from fractran", ":1:11: "},
      {"x -> x + y", "--from formula", ":1:10: "},
      {"S(1)", "--count", "--count is for --from minsky or fractran"},
  }));
  CAPTURE(text);
  const test::Ran ran = convert(text, words);
  CHECK(ran.code == 2);
  CHECK(ran.out.empty());
  CHECK_THAT(ran.err, has(says));
}

TEST_CASE("every machine that is known to halt takes its published steps") {
  const auto machines = test::shared_folder("machines");
  if (!machines) {
    return;
  }
  for (const auto& row : test::rows_of(*machines / "machines.tsv")) {
    if (row.at(2) == "halts") {
      CAPTURE(row);
      const bool fractran = row[1].starts_with('[');
      const urm::Converted converted =
          machine_of(fractran ? "fractran" : "minsky", row[1], {.count = true});
      urm::Outcome outcome = urm::run(converted.listing.program, test::inputs({fractran ? 1 : 0}),
                                      {.engine = urm::Engine::sequential});
      CHECK(outcome.registers[Register{1}] == Value(row.at(3)));
    }
  }
}

TEST_CASE("the universal program agrees with a direct run of every program below 200") {
  const urm::Program universal = test::example("universal");
  for (unsigned code = 0; code < 200; ++code) {
    const urm::Program program = urm::from_number(source(std::to_string(code))).listing.program;
    for (const unsigned input : {0U, 1U, 3U}) {
      CAPTURE(code, input);
      urm::Outcome direct = test::interpret(program, test::inputs({input}), 1000);
      const bool halts = direct.status == urm::Status::halted;
      urm::Outcome outcome =
          urm::run(universal, test::inputs({code, input}),
                   {.engine = urm::Engine::sequential,
                    .max_steps = halts ? std::nullopt : std::optional<Value>(200'000)});
      REQUIRE((outcome.status == urm::Status::halted) == halts);
      REQUIRE((!halts || outcome.registers[Register{1}] == direct.registers[Register{1}]));
    }
  }
}
