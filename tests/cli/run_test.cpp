// `urm-spec PROGRAM`, as a user or a script meets it.
#include "cli/base/values.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

using namespace test;
using nlohmann::json;

TEST_CASE("a run that halts prints its result alone") {
  const Ran ran = shell("urm-spec programs/multiply.urm 6 7");
  CHECK(ran.code == 0);
  CHECK(ran.out == "42\n");
  CHECK_THAT(ran.err, has("205 steps") && has("Certified and checked.\n"));
  CHECK(shell("urm-spec - R2=4 3 --result R3 <programs/add.urm").out == "4\n");
}

TEST_CASE("--json has the fields of the contract") {
  const json run =
      shell("urm-spec programs/multiply.urm 6 7 --json --depth 1 --predictor not-taken").json();
  CHECK(run["status"] == "halted");
  CHECK(run["result"] == "42");
  CHECK(run["steps"] == "205");
  CHECK(run["leapt_steps"] == "0");
  CHECK(run["registers"] == json{{"1", "42"}, {"2", "7"}, {"3", "42"}, {"4", "7"}, {"5", "6"}});
  CHECK(run["certified"] == true);
  const json expected{{"predictor", "not-taken"},
                      {"depth", 1},
                      {"conditional", 57},
                      {"mispredicted", 8},
                      {"squashed_steps", 0}};
  for (const auto& field : expected.items()) {
    CHECK(run["speculation"][field.key()] == field.value());
  }
  CHECK(shell("urm-spec programs/add.urm --json --no-certify").json()["certified"] == false);
}

TEST_CASE("a stopped run prints no result, says where it stands, and certifies that") {
  const Scratch scratch;
  const std::string file = scratch.path("run.llfp");
  const Ran ran = shell("urm-spec programs/multiply.urm 6 7 --max-steps 4 -o " + file);
  CHECK(ran.code == 3);
  CHECK(ran.out.empty());
  CHECK_THAT(ran.err, has("after 4 steps, before instruction 5"));
  const json claim = shell("urm-spec verify --json " + file).json();
  CHECK(claim["claim"] == "reaches");
  CHECK(claim["instruction"] == 5);
  CHECK(claim["registers"] == json{{"1", "6"}, {"2", "7"}, {"3", "1"}});

  const Ran timed = shell("urm-spec programs/half.urm 7 --leap off --timeout 20ms --json");
  CHECK(timed.code == 3);
  CHECK(timed.json()["status"] == "timeout");
  CHECK(timed.json()["result"].is_null());
  CHECK(timed.json()["certified"] == true);
}

TEST_CASE("a run that never halts says why, and exits 4") {
  const Ran ran = shell("urm-spec programs/half.urm 7");
  CHECK(ran.code == 4);
  CHECK(ran.out.empty());
  CHECK_THAT(ran.err, has("instructions 1-5") && has("R2 stays even and R1 is 7"));
  const json run = shell("urm-spec programs/half.urm 7 --json").json();
  CHECK(run["status"] == "diverges");
  CHECK(run["result"].is_null());
  CHECK(run["loop"]["instructions"] == json{1, 2, 3, 4, 5});
}

TEST_CASE("bad usage and bad input exit 2, with nothing on standard output") {
  for (const std::string words :
       {"", "missing.urm", "programs", "programs/add.urm X", "programs/add.urm 1 R1=2",
        "programs/add.urm --max-steps 0", "programs/add.urm --depth 0",
        "programs/add.urm --threads 0", "programs/add.urm --engine fast",
        "programs/add.urm --predictor none", "programs/add.urm --leap far",
        "programs/add.urm --check-cost 20", "programs/add.urm --timeout soon",
        "programs/add.urm --wat", "programs/add.urm --no-certify -o x.llfp",
        "programs/add.urm --limit size=3"}) {
    INFO(words);
    const Ran ran = shell("urm-spec " + words);
    CHECK(ran.code == 2);
    CHECK(ran.out.empty());
    CHECK(!ran.err.empty());
  }
  CHECK_THAT(shell("urm-spec -", project_folder(), "S(1)\nJ(1,1,0)\n").err, has("<stdin>:2:7: "));
}

TEST_CASE("a length of time is a decimal number and a unit") {
  using namespace std::chrono_literals;
  CHECK(cli::read_duration("1.5s") == 1500ms);
  CHECK(cli::read_duration(".5us") == 500ns);
  CHECK(cli::read_duration("2e-3h") == 7200ms);
  CHECK(cli::read_duration("0") == 0s);
  CHECK(cli::read_duration("7", true) == 7s);
  for (const char* word :
       {"", "s", "7", "-1s", "1es", "1.2.3s", "0x10s", "infs", "nans", " 1s", "1e99s"}) {
    INFO(word);
    CHECK_THROWS_WITH(cli::read_duration(word), has("is not a length of time"));
  }
}

TEST_CASE("a fault in the engine or the emitter is caught: exit 1, no result and no certificate") {
  const Scratch scratch;
  const auto run = [&](const std::string& fault) {
    return shell("faulty-urm-spec " + fault +
                 " programs/multiply.urm 6 7 --predictor not-taken -o " + scratch.path("run.llfp"));
  };
  for (const auto& [fault, cause] : {std::pair{"wrong-guess", "will not open"},
                                     {"lost-increment", "another state"},
                                     {"other-input", "another input"},
                                     {"other-program", "another program"},
                                     {"false-halt", "another state"}}) {
    INFO(fault);
    const Ran ran = run(fault);
    CHECK(ran.code == 1);
    CHECK(ran.out.empty());
    CHECK_THAT(ran.err, has(cause));
    CHECK(scratch.names().empty());
  }
  CHECK(run("none").out == "42\n");
}

TEST_CASE("progress shows on a terminal once a run passes a second, and nowhere else") {
  const std::string run = "urm-spec programs/half.urm 7 --leap off --no-certify --timeout 1.5s";
  const Ran ran = shell("script -qec '" + run + "' /dev/null & " + run + "; wait");
  CHECK_THAT(ran.out, has("\rRunning: "));
  CHECK_THAT(ran.err, has("Timed out") && !has("Running"));
}

TEST_CASE("a run that is found endless late has a short certificate, wherever it is written") {
  const Scratch scratch;
  const auto run = [&](const std::string& output) {
    return shell("urm-spec '" + (project_folder() / "programs/half.urm").string() + "' 7 " + output,
                 scratch.folder());
  };
  for (const std::string name : {"run.llfp", "run.llfp.zst"}) {
    CHECK(run("-o " + name).code == 4);
    CHECK(read_file(scratch.path(name)).size() < 20000);
    CHECK_THAT(shell("urm-spec verify " + name, scratch.folder()).out, has("never halts"));
  }
  // At this depth the first proof is too long to be held back from a pipe.
  CHECK(run("--depth 4 -o deep.llfp").code == 4);
  CHECK(read_file(scratch.path("deep.llfp")).size() < 20000);
  CHECK_THAT(run("--depth 4 -o /dev/fd/3 3>&1 >/dev/null | urm-spec verify -").out,
             has("never halts"));
}
