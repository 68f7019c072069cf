// Letters as inputs, on the command line: a proof, its certificate, and marking by proof.
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using nlohmann::json;
using test::has;
using test::Ran;

// That collatz.urm always halts, with the 1 that it keeps in R3, is an open problem.
const std::string kOpenProblem = "collatz.urm --result R3 --timeout 5s ";

struct Desk : test::Scratch {
  Desk() { std::filesystem::copy(test::project_folder() / "programs", folder()); }

  [[nodiscard]] Ran run(const std::string& words) const {
    return test::shell("urm-spec " + words, folder());
  }
};

}  // namespace

TEST_CASE("a formula is found or taken, proved, and explained") {
  const Desk desk;
  const Ran found = desk.run("multiply.urm x y");
  CHECK(found.code == 0);
  CHECK(found.out == "x * y\n");
  CHECK_THAT(found.err, has("Proved for all x, y, with the result in R1: x * y\n"));
  CHECK_THAT(found.err, has("The loop at instruction 1"));

  const json stated = desk.run("add.urm R2=n R1=3 --expect '(n)+3' --json --threads 1").json();
  CHECK(stated["status"] == "proved");
  CHECK(stated["certified"] == true);
  CHECK(stated["formula"] == "n + 3");
  CHECK(stated["loops"][0]["instruction"] == 1);

  CHECK(desk.run("add.urm 3 4 --expect '3 + 4'").out == "3 + 4\n");
  CHECK(desk.run("paper.urm x 0 --expect diverges").code == 0);
}

TEST_CASE("a refuted formula has a counterexample that can be verified and traced") {
  const Desk desk;
  desk.write("it's $HOME.urm", "J(0,1,3)\nS(1)\nJ(0,0,0)\nT(1,0)");
  const std::string asked = "it\\'s*.urm R0=x --first-instruction 0 --result R0 --expect";
  const Ran ran = desk.run(asked + " 'min(x, 2)' --json -o wrong.llfp");
  CHECK(ran.code == 1);
  CHECK(ran.json() == json::parse(R"j({"status": "refuted", "certified": true,
      "formula": "min(x, 2)",
      "counterexample": {"input": {"x": "3"}, "expected": "2", "result": "3"}})j"));
  CHECK(desk.run("verify wrong.llfp R0=3 --result R0 --expect 3").code == 0);
  const std::size_t from = ran.err.find("urm-spec trace");
  REQUIRE(from != std::string::npos);
  CHECK_THAT(test::shell(ran.err.substr(from, ran.err.find('\n', from) - from), desk.folder()).err,
             has("with R0 = 3."));

  const Ran endless = desk.run("half.urm x --expect 'x / 2'");
  CHECK(endless.out.empty());
  CHECK_THAT(endless.err, has("on x = 1 it never halts, but should give 0"));
  CHECK(desk.run("half.urm x --expect diverges --json").json()["counterexample"]["expected"] ==
        "diverges");
}

TEST_CASE("what is not proved prints nothing, and leaves an earlier file as it was") {
  const Desk desk;
  desk.write("kept.llfp", "earlier");
  const Ran ran =
      desk.run(kOpenProblem + "x --expect 'if x < 1 then any else 1' -o kept.llfp --json");
  CHECK(ran.code == 3);
  CHECK(ran.json()["status"] == "unproved");
  CHECK(ran.json()["certified"] == false);
  CHECK(ran.json()["formula"] == "if x < 1 then any else 1");
  CHECK(ran.json()["tested"].is_number());
  CHECK_THAT(ran.err, has("Not proved: ") && has(".invariant"));
  CHECK(test::read_file(desk.path("kept.llfp")) == "earlier");
}

TEST_CASE("an invariant that is of no use draws a warning with its line") {
  const Desk desk;
  desk.write("collatz.urm", ".invariant 2: R3 <= z\n.invariant 2: R3 = 1\n.invariant 2: R2 = 0\n" +
                                test::read_file(desk.path("collatz.urm")));
  const Ran ran = desk.run(kOpenProblem + "x --expect 'if x < 1 then any else 1'");
  CHECK_THAT(ran.err, has(".urm:1: warning: this invariant is not used, since no input is z"));
  CHECK_THAT(ran.err, !has(".urm:2:") && has(".urm:3: warning"));
  CHECK_THAT(desk.run("collatz.urm 6").err, !has("warning"));
}

TEST_CASE("what needs a run refuses a letter") {
  const Desk desk;
  for (const std::string option : {"--no-certify", "--keep-squashed", "--jumps", "--max-steps 9",
                                   "--engine sequential", "--depth 2", "--leap on", "--cycles"}) {
    const Ran ran = desk.run("add.urm x y " + option);
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has("is for a run on numbers"));
  }
  for (const std::string command : {"trace", "debug", "bench", "report -o page.html"}) {
    const Ran ran = desk.run(command + " add.urm 1 y");
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has("'y' is not a natural number") && has("Put a number in its place"));
  }
  CHECK_THAT(desk.run("add.urm x 1 --expect 'x + y'").err, has("--expect:1:5: the letter 'y'"));
}

TEST_CASE("verify states a claim about all inputs, and holds it against the question") {
  const Desk desk;
  REQUIRE(desk.run("add.urm x y 0 5 --expect 'x + y' -o all.llfp").code == 0);
  const json claim = desk.run("verify all.llfp --json").json();
  CHECK(claim["claim"] == "computes");
  CHECK(claim["formula"] == "x + y");
  CHECK(claim["result_register"] == "1");
  CHECK(claim["input"] == json{{"1", "x"}, {"2", "y"}, {"4", "5"}});
  for (const auto& [words, code] : std::initializer_list<std::pair<std::string, int>>{
           {"--program add.urm b a R4=5 --expect '(b)+a'", 0},
           {"--program add.urm", 0},
           {"--expect 'x + y'", 0},
           {"--program multiply.urm", 1},
           {"--program add.urm --result R2", 1},
           {"--expect 'x + y' --result R2", 1},
           {"--expect 'x * y'", 1},
           {"--expect diverges", 1},
           {"x y", 1},
           {"x x 0 5", 1},
           {"0 0 0 5 --expect 0", 1},
           {"--expect 'x +'", 2}}) {
    CAPTURE(words);
    CHECK(desk.run("verify all.llfp " + words).code == code);
  }
  REQUIRE(desk.run("add.urm 3 4 -o one.llfp").code == 0);
  CHECK(desk.run("verify one.llfp 3 4 --expect '3 + 4'").code == 0);
  CHECK(desk.run("verify one.llfp x y --expect 7").code == 1);
  CHECK(desk.run("verify one.llfp --expect 'x + y'").code == 1);
}

TEST_CASE("the number of steps can be the result, of a run, a proof, a test and verify") {
  const Desk desk;
  CHECK(desk.run("multiply.urm 6 7 --result steps -o run.llfp").out == "205\n");
  CHECK(desk.run("verify run.llfp --json").json()["steps"] == "205");
  CHECK(desk.run("verify run.llfp --result steps --expect 205").code == 0);
  CHECK_THAT(desk.run("verify run.llfp --result steps --expect 42").err, has("is 205, not 42"));
  const std::string old = test::project_folder() / "tests/version-1/stepped.llfp";
  CHECK_THAT(desk.run("verify --result steps --expect 205 " + old).err, has("does not count"));

  const Ran found = desk.run("multiply.urm x y --result steps -o all.llfp");
  CHECK(found.out == "4 * x * y + 5 * y + 2\n");
  CHECK_THAT(found.err, has("the number of steps") && has("loop at instruction 3"));
  const std::string pinned = "verify all.llfp --program multiply.urm a b --expect '4*a*b+5*b+2'";
  CHECK(desk.run(pinned + " --result steps").code == 0);
  CHECK_THAT(desk.run(pinned).err, has("about the number of steps, not R1"));
  CHECK_THAT(desk.run(pinned + " --result R0").err, has("about the number of steps, not R0"));

  const Ran wrong = desk.run("add.urm x y --result steps --expect 'min(4 * y + 1, 9)' -o no.llfp");
  CHECK_THAT(wrong.err, has("on x = 0; y = 3 it gives 13, but should give 9"));
  CHECK(desk.run("verify no.llfp --program add.urm 0 3 --result steps --expect 13").code == 0);
  CHECK_THAT(desk.run("half.urm x --result steps --expect '5 * (x / 2) + 2'").err,
             has("on x = 1 it never halts"));

  desk.write("cost.urm", ".result steps\n.use add.urm\n.expect 9 -> 2\n.expect x -> 2\nS(1) S(1)");
  CHECK(desk.run("test cost.urm").code == 0);
  CHECK(desk.run("cost.urm 9 --result R1").out == "11\n");
  CHECK_THAT(desk.run("convert cost.urm").err, has("not in its steps"));
  desk.write("caller.urm", ".use cost.urm\ncost[1 -> 1]");
  CHECK_THAT(desk.run("caller.urm 1").err, has("cost.urm:1:9") && has("cannot give its number"));
  desk.write("both.urm", ".result R2\n.result steps\nS(1)");
  CHECK_THAT(desk.run("both.urm 1").err, has("both.urm:2:9: this contradicts"));
}

TEST_CASE("a class is marked by proof, in every format") {
  const Desk desk;
  const std::string marking = "test add.urm multiply.urm half.urm --expect 'x y -> x + y' ";
  const Ran ran = desk.run(marking + "--expect '0 0 -> 0' --json");
  CHECK(ran.code == 1);
  const json programs = ran.json()["programs"];
  CHECK(programs[0]["verdict"] == "pass");
  CHECK(programs[0]["passed"] == 2);
  CHECK(programs[1]["verdict"] == "wrong");
  const json refuted = programs[1]["cases"][1];
  CHECK(refuted["status"] == "refuted");
  CHECK(refuted["input"] == json{{"1", "x"}, {"2", "y"}});
  CHECK(refuted["expected"] == "x + y");
  CHECK(refuted["counterexample"]["result"] == "0");
  CHECK(desk.run("test half.urm --expect 'x -> x / 2' --json").json()["verdicts"]["never-halts"] ==
        1);

  const Ran open = desk.run("test " + kOpenProblem +
                            "--expect 'x -> if x < 1 then any else 1' --format junit -o m.xml");
  CHECK(open.code == 1);
  CHECK_THAT(open.out, has("Verdicts: 1 unproved."));
  CHECK_THAT(test::read_file(desk.path("m.xml")),
             has("if x &lt; 1") && has("<failure type=\"unproved\"") && has("failures=\"1\""));

  for (const std::string bad : {"'x * y'", "'x -> y'", "'x -> x % 2'", "''", "$'x -> x\\n+ 1'"}) {
    CAPTURE(bad);
    const Ran refused = desk.run("test add.urm --expect " + bad);
    CHECK(refused.code == 2);
    CHECK_THAT(refused.err, has("--expect:"));
  }
}
