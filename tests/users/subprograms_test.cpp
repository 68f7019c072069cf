// Subprograms: what a call means, which files it may read, and how the commands show it.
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

// An instruction, or with a callee a call whose result goes to the instruction's first register.
struct Statement {
  urm::Instruction instruction;
  std::optional<std::size_t> callee{};
  std::vector<std::uint64_t> inputs{};
};

struct Block {
  std::uint64_t first_input;
  Register result;
  std::vector<Statement> code{};
};

// Each calls only later ones.
std::vector<Block> random_blocks(test::Random& random) {
  std::vector<Block> blocks;
  for (std::uint64_t count = 2 + below(random, 3); blocks.size() < count;) {
    Block& block = blocks.emplace_back(Block{below(random, 2), Register{below(random, 4)}});
    for (const urm::Instruction& each : test::random_program(random)) {
      Statement& statement = block.code.emplace_back(Statement{each});
      if (blocks.size() < count && block.code.size() < 12 && below(random, 3) == 0) {
        statement.callee = blocks.size() + below(random, count - blocks.size());
        statement.inputs.resize(below(random, 4));
        std::generate(statement.inputs.begin(), statement.inputs.end(),
                      [&] { return below(random, 5); });
      }
    }
  }
  return blocks;
}

std::string text_of(const std::vector<Block>& blocks) {
  std::string text;
  for (std::size_t at = 0; at < blocks.size(); ++at) {
    text += fmt::format("PROG p{}:\n.first-input {}\n.result R{}\n", at, blocks[at].first_input,
                        number(blocks[at].result));
    for (const auto& [instruction, callee, inputs] : blocks[at].code) {
      text += callee ? fmt::format("p{}[{} -> {}]\n", *callee, fmt::join(inputs, ","),
                                   number(instruction.first))
                     : urm::to_string(instruction) + '\n';
    }
    text += ";;\n";
  }
  return text;
}

// Each call has a store of its own, on the stack. Returns whether the block halted within `fuel`.
bool run_block(const std::vector<Block>& blocks, std::size_t index, urm::Store& store, int& fuel) {
  const std::vector<Statement>& code = blocks[index].code;
  for (std::size_t at = 0; at < code.size();) {
    const auto& [instruction, callee, inputs] = code[at++];
    if (--fuel < 0) {
      return false;
    }
    if (callee) {
      urm::Store own;
      for (const std::uint64_t input : inputs) {
        own.emplace(Register{blocks[*callee].first_input + own.size()}, store[Register{input}]);
      }
      if (!run_block(blocks, *callee, own, fuel)) {
        return false;
      }
      store[instruction.first] = own[blocks[*callee].result];
    } else if (instruction.operation == urm::Operation::jump) {
      at = store[instruction.first] == store[instruction.second] ? instruction.target : at;
    } else if (instruction.operation == urm::Operation::halt) {
      break;
    } else {
      store = test::interpret({instruction}, store, 1).registers;
    }
  }
  return true;
}

struct Folder : test::Scratch {
  Folder() {
    std::filesystem::create_directories(path("class/ann/lib"));
    std::filesystem::create_directories(path("class/bob"));
    write("class/ann/lib/next.urm", "S(1)\nPROG zero:\nZ(1)\n;;\n");
    write("class/ann/lib/two.urm", ".use next.urm\nnext[1 -> 1]\nnext[1 → 1]\n");
    write("class/ann/main.urm", ".use lib/two.urm\ntwo[1 -> 2] # <b>\nT(2,1)\n");
  }

  [[nodiscard]] test::Ran run(const std::string& script, const std::string& input = "") const {
    return test::shell(script, folder(), input);
  }
};

}  // namespace

TEST_CASE("a program with calls agrees with an interpreter that has a call stack") {
  test::Random random(16);
  int halted = 0;
  for (int round = 0; round < 300; ++round) {
    const std::vector<Block> blocks = random_blocks(random);
    const std::string text = text_of(blocks);
    urm::Store store;
    for (const std::uint64_t holder : {0, 1, 2, 3}) {
      store[Register{holder}] = below(random, 4);
    }
    CAPTURE(text, test::describe({}, store));
    const urm::Program program = test::listing_of(text, {.main = "p0"}).program;
    const urm::Store input = store;
    int fuel = 300;
    const bool halts = run_block(blocks, 0, store, fuel);
    // No statement is written out as less than a step.
    urm::Outcome outcome = test::interpret(program, input, halts ? 10'000 : 290);
    REQUIRE((outcome.status == urm::Status::halted) == halts);
    halted += halts ? 1 : 0;
    for (std::uint64_t holder = 0; halts && holder < 6; ++holder) {
      REQUIRE(outcome.registers[Register{holder}] == store[Register{holder}]);
    }
  }
  CHECK(halted > 100);
}

TEST_CASE("the code outside all blocks runs, or main, or the block that is asked for") {
  const std::string blocks = "PROG one:\nS(1)\n;;\nPROG two:\nS(2)\n;;\n";
  const auto first = [](const std::string& text, const urm::Conventions& conventions = {}) {
    return urm::to_string(test::listing_of(text, conventions).program.at(0));
  };
  CHECK(first(blocks + "S(3)\none[1 -> 1]") == "S(3)");
  CHECK(first(blocks + "PROG Main:\nS(4)\n;;") == "S(4)");
  CHECK(first(blocks + "S(3)", {.main = "two"}) == "S(2)");
  CHECK_THAT(test::listing_of(blocks + "S(3)").warnings.at(0), has("calls none of them"));
  CHECK_THROWS_WITH(first(blocks), has(":4:6: ") && has("'one', 'two'") && has("--main"));
  CHECK_THROWS_WITH(first(blocks, {.main = "tow"}), has("Did you mean two?"));
}

TEST_CASE("a call that cannot be written out is refused") {
  const auto [text, says] = GENERATE(table<std::string, std::string>({
      {"PROG f:\nS(1)\nf[1 -> 1]\n;;", ":3:1: 'f' calls itself"},
      {"f[1 -> 1]\nPROG f:\ng[1 -> 1]\n;;\nPROG g:\nf[1 -> 1]\n;;", "calls itself, through 'g'"},
      {"S(1)\nadd[1,2 -> 1]", ":2:1: there is no program 'add'"},
      {"f[1 -> 1, 2]\nPROG f:\nS(1)\n;;", ":1:9: expected ']'"},
      {"f[1 -> 18446744073709551615]\nPROG f:\nS(1)\n;;", "past the largest"},
      {"PROG f:\nS(1)\n;;\nPROG F:\nS(1)\n;;", ":4:6: there are two blocks"},
      {".use add.urm\nadd[1 -> 1]", ":1:6: this program is not a file"},
  }));
  CHECK_THROWS_WITH(test::listing_of(text), has(says));
}

TEST_CASE("a file is used from its user's folder, and none from outside the first one's") {
  const Folder folder;
  CHECK(folder.run("urm-spec class/ann/main.urm 5").out == "7\n");
  CHECK(folder
            .run("cd class/ann; urm-spec main.urm 5 -o c.llfp && "
                 "urm-verify c.llfp --program main.urm 5 --expect 7")
            .code == 0);
  CHECK(folder.run("urm-spec class/ann/main.urm 5 -o class/ann/lib/next.urm").code == 2);
  std::filesystem::create_directory_symlink("../ann", folder.path("class/bob/link"));
  for (const std::string& path : {folder.path("class/ann/main.urm"), std::string("../ann/main.urm"),
                                  std::string("link/main.urm"), std::string("..\\ann\\main.urm"),
                                  std::string("../none.urm")}) {
    CAPTURE(path);
    folder.write("class/bob/copy.urm", ".use " + path + "\nmain[1 -> 1]\n");
    const auto marks =
        folder.run("urm-spec test class/ann/main.urm class/bob --expect '5 -> 7' --json").json();
    CHECK(marks["programs"][0]["verdict"] == "pass");
    CHECK_THAT(marks["programs"][1]["error"].get<std::string>(),
               has("outside the program's folder"));
  }
}

TEST_CASE("trace and report show which call an instruction came from") {
  const Folder folder;
  CHECK_THAT(folder.run("urm-spec trace class/ann/main.urm 5 --format csv --registers R1").out,
             has("next,call,comment") && has("S(21),5,4,two[1 -> 2] > next[1 -> 1],"));
  CHECK_THAT(folder.run("urm-spec report class/ann/main.urm 5 -o page.html; cat page.html").out,
             has("two[1 -&gt; 2]") && has("next[1 -&gt; 1]") && !has("S(21)"));
}

TEST_CASE("the debugger steps over a call in both directions, or into it and out") {
  const auto last = [](const std::string& commands) {
    const test::Ran ran =
        test::shell("urm-spec debug programs/distance.urm 3 10", test::project_folder(), commands);
    return ran.out.substr(ran.out.rfind("Step "));
  };
  CHECK_THAT(last("next 2\n"), has("R3=0  R4=7") && has("=> 3: add[3,4 -> 1]"));
  CHECK(last("next 2\nreverse-next\n") == last("next\n"));
  CHECK(last("step 9\nfinish\n") == last("next\n"));
  CHECK_THAT(last("step 9\n"),
             has("In subtract[1,2 -> 3], called at line 7") && has("R3=1  R4=0  main.R1=3"));
  CHECK_THAT(last("watch R13 == 2\nnext\n"), has("R3=2") && has("In subtract[1,2 -> 3]"));
}
