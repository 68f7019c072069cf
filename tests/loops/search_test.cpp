// What the search proves and refutes, held against the plainest interpreter.
#include <fmt/format.h>

#include "certify/function.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"

namespace {

using loops::Status;
using urm::Operation;
using urm::Register;
using Kind = urm::Expected::Kind;

constexpr std::uint64_t kPatience = 3000;

loops::Question on_x_and_y(const urm::Program& program, const std::string& formula = "") {
  loops::Question question{program, {}, {{Register{1}, "x"}, {Register{2}, "y"}}};
  if (!formula.empty()) {
    question.formula = urm::read_formula(formula);
  }
  return question;
}

// Whatever is settled must verify from its text too.
loops::Answer settled(const loops::Question& question) {
  std::string text;
  loops::Answer answer = certify::settle(
      question,
      {.run = {.threads = 1}, .certificate = [&](std::string_view more) { text += more; }});
  if (answer.status == Status::unproved) {
    CHECK(text.empty());
  } else {
    CHECK(test::verified(text) == "accepted");
  }
  return answer;
}

// Nothing if the model does not halt soon.
std::optional<urm::Value> result_on(const urm::Program& program, long x, long y) {
  urm::Outcome outcome = test::interpret(program, test::inputs({x, y}), kPatience);
  return outcome.status == urm::Status::halted ? std::optional(outcome.registers[Register{1}])
                                               : std::nullopt;
}

// The first small input, by its sum, on which the model does not do what the formula says.
std::optional<urm::Bindings> first_difference(const urm::Program& program,
                                              const urm::Formula& formula) {
  for (long sum = 0; sum <= 6; ++sum) {
    for (long x = 0; x <= sum; ++x) {
      const urm::Bindings input{{"x", x}, {"y", sum - x}};
      const urm::Expected said = urm::evaluate(formula, input, 100'000);
      if (said.kind != Kind::any &&
          result_on(program, x, sum - x) !=
              (said.kind == Kind::number ? std::optional(said.number) : std::nullopt)) {
        return input;
      }
    }
  }
  return std::nullopt;
}

urm::Program short_program(test::Random& random) {
  urm::Program program(4 + test::below(random, 9));
  for (urm::Instruction& each : program) {
    constexpr std::array kOperations{
        Operation::zero,      Operation::transfer, Operation::successor, Operation::successor,
        Operation::successor, Operation::jump,     Operation::jump,      Operation::jump};
    each = {kOperations.at(test::below(random, kOperations.size())),
            Register{1 + test::below(random, 4)}, Register{1 + test::below(random, 4)},
            test::below(random, program.size() + 1)};
  }
  return program;
}

// Whether it halts on some input after a number of steps that grows with that.
bool runs_long(const urm::Program& program) {
  const auto halts_late = [&](long x, long y) {
    const urm::Outcome outcome = test::interpret(program, test::inputs({x, y}), 600);
    return outcome.status == urm::Status::halted && outcome.steps > 30;
  };
  return halts_late(12, 7) || halts_late(6, 13);
}

// Whether it halts on some input, and goes another way on another.
bool branches(const urm::Program& program) {
  std::set<urm::Value> steps;
  for (const auto& [x, y] : {std::pair{0, 0}, {0, 2}, {3, 0}, {2, 2}, {1, 3}}) {
    steps.insert(test::interpret(program, test::inputs({x, y}), 100).steps);
  }
  return steps.size() > 2;
}

std::vector<urm::Program> mutants_of(const urm::Program& program) {
  std::vector<urm::Program> all;
  for (std::size_t at = 0; at < program.size(); ++at) {
    const Operation operation = program[at].operation;
    for (std::uint64_t other = 1; other <= 5; ++other) {
      all.emplace_back(program)[at].first = Register{other};
      if (operation == Operation::jump || operation == Operation::transfer) {
        all.emplace_back(program)[at].second = Register{other};
      }
    }
    for (std::uint64_t target = 0; target <= program.size() && operation == Operation::jump;
         ++target) {
      all.emplace_back(program)[at].target = target;
    }
  }
  return all;
}

}  // namespace

TEST_CASE("most short programs get a formula, which the model never contradicts") {
  constexpr int kPrograms = 90;
  test::Random random(13);
  int proved = 0;
  for (int count = 0; count < kPrograms; ++count) {
    urm::Program program = short_program(random);
    while (count % 3 == 1 ? !runs_long(program) : count % 3 == 2 && !branches(program)) {
      program = short_program(random);
    }
    INFO(test::describe(program, {}));
    const loops::Answer answer = settled(on_x_and_y(program));
    if (answer.status == Status::proved) {
      ++proved;
      const std::string formula = urm::to_string(answer.formula.value());
      CAPTURE(formula);
      CHECK_THAT(formula, !test::has("any"));
      CHECK(!first_difference(program, urm::read_formula(formula)));
    }
  }
  CHECK(proved >= kPrograms * 95 / 100);
}

TEST_CASE("a mutant that changes the function is refuted, on the smallest input") {
  for (const auto& [name, formula] : {std::pair{"add", "x + y"},
                                      {"multiply", "x * y"},
                                      {"half", "if x mod 2 = 0 then x / 2 else diverges"}}) {
    int refuted = 0;
    for (const urm::Program& mutant : mutants_of(test::example(name))) {
      const loops::Question question = on_x_and_y(mutant, formula);
      if (const auto input = first_difference(mutant, question.formula.value())) {
        INFO(test::describe(mutant, {}));
        const loops::Answer answer = settled(question);
        REQUIRE(answer.status == Status::refuted);
        CHECK(answer.counterexample.value().input == *input);
        ++refuted;
      }
    }
    CHECK(refuted >= 20);
  }
}

TEST_CASE("an adder that is wrong only where x is 2^70 is refuted there") {
  const urm::Program program = test::listing_of(test::repeated("S(6)\n", 70) + R"(
              S(4)
      again:  J(5,6,built)
              T(4,7)
              Z(8)
      double: J(8,7,next)
              S(4)
              S(8)
              J(1,1,double)
      next:   S(5)
              J(1,1,again)
      built:  J(1,4,wrong)
      add:    J(3,2,done)
              S(1)
              S(3)
              J(1,1,add)
      wrong:  S(1)
              J(1,1,add)
      done:)")
                                   .program;
  const loops::Answer answer = settled(on_x_and_y(program, "x + y"));
  REQUIRE(answer.status == Status::refuted);
  const loops::Counterexample& found = answer.counterexample.value();
  CHECK(found.input == urm::Bindings{{"x", test::power(2, 70)}, {"y", 0}});
  CHECK(found.result == test::power(2, 70) + 1);
  CHECK(settled(on_x_and_y(program, "if x = 2 ^ 70 then x + y + 1 else x + y")).status ==
        Status::proved);
}

TEST_CASE("no invariant makes a wrong formula proved, or a right one unproved") {
  for (const std::string hint : {"1 = 0", "R1 = x + y + 1", "R3 <= y and R1 = x + R3", "R3 < y"}) {
    CAPTURE(hint);
    for (std::uint64_t at = 0; at < 5; ++at) {
      for (const bool right : {true, false}) {
        loops::Question question = on_x_and_y(
            test::example("add"), right ? "x + y" : "if x = 10 ^ 30 + y then 0 else x + y");
        question.hints = {
            {at, urm::read_invariant({hint, [](std::size_t) { return input::Place{}; }})}};
        CHECK((settled(question).status == Status::proved) == right);
      }
    }
  }
}

TEST_CASE("a formula that is huge to work out is never proved of an adder") {
  for (const char* formula : {"x!!!", "9 ^ 9 ^ 9 ^ 9 + x", "sum(i < 10 ^ 30, fib(i) + x)",
                              "if x < 20 then x + y else x!!!"}) {
    CAPTURE(formula);
    CHECK(settled(on_x_and_y(test::example("add"), formula)).status != Status::proved);
  }
}

TEST_CASE("a long straight program is proved, and a long branching one is given up") {
  CHECK(settled(on_x_and_y(test::listing_of(test::repeated("S(1)\n", 10'000)).program, "x + 10000"))
            .status == Status::proved);
  std::string text;
  for (int at = 1; at < 10'000; at += 4) {
    text += fmt::format("J(1,3,{})\nS(4)\nS(3)\nJ(2,4,{})\n", at + 2, at + 6);
  }
  CHECK(settled(on_x_and_y(test::listing_of(text + "T(4,1)").program)).status == Status::unproved);
}

TEST_CASE("the same question gets the same certificate, on any number of threads") {
  std::array<std::string, 2> texts;
  for (unsigned threads = 1; threads <= 2; ++threads) {
    certify::settle(on_x_and_y(test::example("multiply")),
                    {.run = {.threads = threads},
                     .certificate = [&](std::string_view more) { texts.at(threads - 1) += more; }});
  }
  CHECK_THAT(texts[0], test::has("(gives (times x y))"));
  CHECK(texts[0] == texts[1]);
}
