// Counterexamples are the smallest, even where they lie far out; and --like holds to a model.
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

struct Classroom : test::Scratch {
  Classroom() { std::filesystem::copy(test::project_folder() / "programs", folder()); }

  [[nodiscard]] test::Ran run(const std::string& words) const {
    return test::shell("urm-spec " + words + (words.starts_with("verify") ? "" : " --timeout 10m"),
                       folder());
  }
  [[nodiscard]] std::string wrong_at(const std::string& words) const {
    return run(words + " --json").json()["counterexample"]["input"].dump();
  }
};

// The steps of the Collatz sequence of x + 1, whose only formula is a mu over a recursion.
const std::string kCollatz = ".use collatz.urm\nS(1)\ncollatz[1 -> 1]\n";

}  // namespace

TEST_CASE("a counterexample is the smallest, however it was first met") {
  const Classroom room;
  CHECK(room.wrong_at("multiply.urm x y --expect 'if x < 20 then x * y else 0'") ==
        R"({"x":"20","y":"1"})");
  CHECK(room.wrong_at("multiply.urm x y --expect 'min(x * y, 600)'") == R"({"x":"21","y":"29"})");
  CHECK(room.wrong_at("add.urm x y --expect 'if y < 10^30 then x + y else y'") ==
        R"({"x":"1","y":"1000000000000000000000000000000"})");
}

TEST_CASE("where no proof gets anywhere, runs look further") {
  const Classroom room;
  room.write("c.urm", kCollatz);
  CHECK(room.wrong_at("c.urm x --expect 'if x = 702 then 0 else any'") == R"({"x":"702"})");
  CHECK(room.wrong_at("c.urm x --expect 'if sqrt(x) > 400 then 0 else any'") ==
        R"({"x":"160801"})");
  if (const auto course = test::shared_folder("course")) {
    CHECK(room.wrong_at((*course / "digit-sum-wrong.urm").string() +
                        " x --expect 'sum(i < x, x / 10 ^ i mod 10)'") == R"({"x":"100"})");
  }
}

TEST_CASE("--like takes the model's own formula, in the user's letters, or else finds it") {
  const Classroom room;
  room.write("model.urm", ".expect y i -> sum(x < y, i)\n.first-input 4\nS(1)");
  const test::Ran stated = room.run("multiply.urm x y --like model.urm");
  CHECK(stated.out == "sum(i < x, y)\n");
  CHECK(stated.code == 0);
  CHECK(room.run("multiply.urm --like model.urm").out == "sum(x < y, i)\n");

  CHECK(room.run("add.urm n 0 --like subtract.urm").out == "n\n");
  const test::Ran wrong = room.run("add.urm --like multiply.urm");
  CHECK(wrong.code == 1);
  CHECK_THAT(wrong.err, test::has("on x = 0; y = 1 it gives 1, but should give 0") &&
                            test::has("urm-spec trace add.urm 0 1"));
  CHECK(room.run("add.urm x y --like add.urm --result steps").out == "4 * y + 1\n");
  CHECK_THAT(room.run("add.urm x y --like add.urm --expect x").err, test::has("Choose one"));
  CHECK_THAT(room.run("add.urm x y --like ad.urm").err, test::has("Did you mean add.urm?"));
  CHECK(room.run("add.urm x y --like multiply.urm -o multiply.urm").code == 2);

  room.write("bare.urm", "J(2,3,5) S(1) S(3) J(1,1,1)");
  const test::Ran marked = room.run("test add.urm multiply.urm --like bare.urm --json");
  CHECK_THAT(marked.err, test::has("taken to be R1 and R2") && test::has("gives x + y"));
  CHECK(marked.json()["programs"][0]["verdict"] == "pass");
  CHECK(marked.json()["programs"][1]["verdict"] == "wrong");
}

TEST_CASE("a model with no formula, or with one that settles nothing, is run side by side") {
  const Classroom room;
  room.write("model.urm", ".expect 2 -> 7\n" + kCollatz);
  room.write("capped.urm", ".use minimum.urm\n" + kCollatz +
                               test::shell("printf 'S(2) %.0s' {1..130}").out +
                               "\nminimum[1,2 -> 1]");
  const test::Ran wrong = room.run("capped.urm x --like model.urm -o run.llfp");
  CHECK(wrong.code == 1);
  CHECK_THAT(wrong.err, test::has("on x = 326 it gives 130, but should give 143"));
  CHECK(room.run("verify run.llfp --program capped.urm 326 --expect 130").code == 0);

  room.write("twice.urm", ".expect 2 -> 14\n.use add.urm\n" + kCollatz + "add[1,1 -> 1]");
  const nlohmann::json marks = room.run("test twice.urm capped.urm --like twice.urm --json").json();
  CHECK(marks["programs"][0]["verdict"] == "unproved");
  CHECK(marks["programs"][0]["cases"][0]["tested"] > 100);
  CHECK(marks["programs"][1]["verdict"] == "wrong");
}
