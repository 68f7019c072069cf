// The debugger: moves in both directions against the plainest interpreter, and whole sessions.
#include "urm/debug/debugger.hpp"

#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

namespace {

using test::below;
using test::has;

const std::atomic<bool> kNever = false;

void check_against_model(const urm::Debugger& debugger, const urm::Program& program,
                         const urm::Store& input, std::uint64_t target) {
  urm::Outcome model = test::interpret(program, input, target);
  const urm::Rewinder& run = debugger.run();
  REQUIRE(run.steps() == model.steps);
  REQUIRE(run.halted() == (model.status == urm::Status::halted));
  REQUIRE((run.halted() || run.instruction() == model.instruction));
  for (const urm::Register holder : run.flow().registers()) {
    REQUIRE(debugger.value(holder) == model.registers[holder]);
  }
}

test::Ran debug(const std::string& run, const std::string& commands) {
  return test::shell("urm-spec debug programs/" + run, test::project_folder(), commands);
}

}  // namespace

TEST_CASE("any step can be reached from any other") {
  test::Random random(11);
  for (int round = 0; round < 60; ++round) {
    const urm::Program program =
        round % 2 == 0 ? test::random_loops(random) : test::random_program(random);
    const urm::Store input = test::random_input(random, program);
    INFO(test::describe(program, input));
    urm::Debugger debugger(program, input, {}, kNever);
    for (int move = 0; move < 5; ++move) {
      const std::uint64_t target = 1 + below(random, move == 1 ? 70'000 : 300);
      const urm::Value way = target - debugger.run().steps();
      static_cast<void>(way > 0 ? debugger.forward(way) : debugger.backward(urm::Value(-way)));
      check_against_model(debugger, program, input, target);
    }
  }
}

TEST_CASE("a far step of an endless loop is leapt to") {
  test::Random random(12);
  int endless = 0;
  for (int round = 0; round < 400 && endless < 12; ++round) {
    const urm::Program program = test::random_loops(random);
    const urm::Store input = test::random_input(random, program);
    urm::RunOptions options{.leap = urm::Leaping::on, .max_steps = 20'000 + round};
    if (urm::run(program, input, options).status == urm::Status::diverges) {
      INFO(test::describe(program, input));
      options.through_endless = true;
      const urm::Outcome leapt = urm::run(program, input, options);
      const urm::Outcome model = test::interpret(program, input, options.max_steps->get_ui());
      REQUIRE(leapt.steps == model.steps);
      REQUIRE(leapt.instruction == model.instruction);
      REQUIRE(leapt.registers == model.registers);
      ++endless;
    }
  }
  CHECK(endless == 12);
  CHECK_THAT(debug("half.urm 7", "step 10^30\n").out,
             has("Step 1,000,000,000,000,000,000,000,000,000,000:"));
}

TEST_CASE("breakpoints stop a run at the same steps in both directions") {
  const urm::Program program = test::example("multiply");
  urm::Debugger debugger(program, test::inputs({2000, 4}), {}, kNever);
  using Relation = urm::Condition::Relation;
  debugger.add({.instruction = 1});
  debugger.add({.watched = urm::Register{4}});
  debugger.add({.condition = urm::Condition{urm::Register{5}, Relation::at_least, urm::Value(7)}});
  std::vector<std::pair<urm::Value, unsigned>> stops;
  while (const auto met = debugger.forward(std::nullopt).breakpoint) {
    stops.emplace_back(debugger.run().steps(), *met);
  }
  REQUIRE(stops.size() == 12);
  for (; !stops.empty(); stops.pop_back()) {
    REQUIRE(debugger.backward(std::nullopt).breakpoint == stops.back().second);
    REQUIRE(debugger.run().steps() == stops.back().first);
  }
  CHECK(!debugger.backward(std::nullopt).breakpoint);
  CHECK(debugger.run().steps() == 0);
}

TEST_CASE("checkpoints grow with the logarithm of the steps") {
  const urm::Program program = test::example("multiply");
  urm::Rewinder run(program, test::inputs({3000, 3000}), {}, kNever);
  for (int step = 0; step < 4'000'000; ++step) {
    run.step();
  }
  CHECK(run.checkpoints() <= 20);
}

TEST_CASE("a session can be scripted") {
  const test::Ran ran =
      debug("add.urm 3 4",
            "break loop if R3 == 2\r\ncontinue\n\n# a comment\nstep back\n"
            "print R1 $r3\ndelete 1\nwatch R1 = 7\nc\nrs 99\nd\nrun\nquit\nstep\n");
  CHECK(ran.code == 0);
  CHECK(ran.out ==
        "Step 0:  R1=3  R2=4  R3=0\n"
        "=> 1: J(3,2,5)    # has R3 reached R2?\n"
        "Breakpoint 1 at instruction 1 if R3 == 2.\n"
        "Stopped by breakpoint 1, at instruction 1 if R3 == 2.\n"
        "Step 8:  R1=5  R2=4  R3=2\n"
        "=> 1: J(3,2,5)    # has R3 reached R2?\n"
        "Step 7:  R1=5  R2=4  R3=2\n"
        "=> 4: J(1,1,1)    # a register equals itself, so this always jumps\n"
        "R1 = 5\nR3 = 2\n"
        "Deleted breakpoint 1.\n"
        "Breakpoint 2 when R1 == 7.\n"
        "Stopped by breakpoint 2, when R1 == 7.\n"
        "Step 14:  R1=7  R2=4  R3=3\n"
        "=> 3: S(3)\n"
        "Step 0:  R1=3  R2=4  R3=0\n"
        "=> 1: J(3,2,5)    # has R3 reached R2?\n"
        "Deleted breakpoint 2.\n"
        "Step 17:  R1=7  R2=4  R3=4\n"
        "Halted after 17 steps with R1 = 7.\n");
}

TEST_CASE("a command that is not understood is named, and the script goes on") {
  const test::Ran ran = debug("add.urm 3 4", "contniue\nbreak 9\nbreak lop\nwatch\nstep -1\nc\n");
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, has("<stdin>:1:1: there is no command 'contniue'\nDid you mean continue?"));
  CHECK_THAT(ran.err, has("The instructions are 1 to 4."));
  CHECK_THAT(ran.err, has("Did you mean loop?"));
  CHECK_THAT(ran.out, has("Halted after 17 steps"));
}

TEST_CASE("a run of any length can be finished and stepped back") {
  CHECK_THAT(debug("multiply.urm 10^12 10^12", "continue\nback\nprint R1").out,
             has("=> 9: T(3,1)      # the result goes to R1\nR1 = 1000000000000\n"));
}

TEST_CASE("continuing a run that never halts says so") {
  CHECK_THAT(debug("half.urm 7", "continue").out, has("Never halts"));
  CHECK_THAT(debug("half.urm 7", "break 6\ncontinue").out, has("R2 stays even"));
}

TEST_CASE("on a terminal there is line editing and history, and Ctrl-C ends only a command") {
  const test::Ran ran = test::shell(
      "TERM=xterm python3 tests/users/terminal.py urm-spec debug programs/multiply.urm 10^12 1",
      test::project_folder(),
      // Ctrl-A mends a typo, Ctrl-P recalls it, Enter repeats it, and Ctrl-C drops a line.
      "(urm) |tep 2\001s\\r\nStep 2:|\n(urm) |\x10\\r\nStep 4:|\n(urm) |\\r\nStep 6:|\n"
      "(urm) |junk\x03\n^C|break 9\\r\nBreakpoint 1|\n(urm) |c\\r\n|\x03\nInterrupted|\n"
      "(urm) |\x04\n");
  INFO(ran.out << ran.err);
  CHECK(ran.code == 0);
  CHECK_THAT(ran.out, !has("no command"));
}
