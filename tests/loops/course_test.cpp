// The language of a course, from the command line to the certificate, and a course's exercises.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

test::Ran asked(const std::string& arguments, const test::Path& folder = test::project_folder()) {
  return test::shell(fmt::format("urm-spec {} --json --threads 1 --timeout 10m", arguments),
                     folder);
}

struct Score {
  int stated = 0;
  int found = 0;
};

// Each formula that is found must then be proved when it is stated.
Score score_on(const test::Path& folder) {
  Score score;
  for (const auto& row : test::rows_of(folder / "cases.tsv")) {
    CAPTURE(row);
    const auto stating = [&](const std::string& formula) {
      return asked(fmt::format("{} {} --expect '{}'", row[0], row[1], formula), folder).code;
    };
    const int code = stating(row[2]);
    CHECK((code == 0 || code == 3));
    score.stated += code == 0 ? 1 : 0;
    if (const test::Ran ran = asked(row[0] + ' ' + row[1], folder); ran.code == 0) {
      ++score.found;
      CHECK((ran.json()["formula"] == row[2] || stating(ran.json()["formula"]) == 0));
    }
  }
  return score;
}

}  // namespace

TEST_CASE("a formula in the words of a course is proved, and verified as it was stated") {
  const test::Scratch scratch;
  const std::string file = scratch.path("all.llfp");
  for (const auto& [program, formula] :
       {std::pair{"factorial.urm x", "f(x) where f(0) = 1, f(n + 1) = (n + 1) * f(n)"},
        {"power.urm x y",
         "p(x, y) where m(a, 0) = 0, m(a, n + 1) = m(a, n) + a, p(a, 0) = 1, p(a, n + 1) = m(p(a, "
         "n), a)"},
        {"half.urm x", "mu(i, 2 * i = x)"},
        {"half.urm x", "if even(x) then halts else diverges where even(n) = divides(2, n)"},
        {"distance.urm x y", "distance(x, y)"},
        {"triangle.urm x", "sum(i <= x, i)"},
        {"power.urm x 11", "x ^ 11"}}) {
    CAPTURE(program, formula);
    const test::Ran ran =
        asked(fmt::format("programs/{} --expect '{}' -o '{}'", program, formula, file));
    REQUIRE(ran.code == 0);
    CHECK(ran.json()["formula"] == formula);
    const auto verified = [&](const std::string& claimed) {
      return test::shell(fmt::format("urm-spec verify '{}' --expect '{}'", file, claimed),
                         scratch.folder())
          .code;
    };
    CHECK(verified(formula) == 0);
    CHECK(verified("f(x) where f(0) = 1, f(n + 1) = n * f(n)") == 1);
  }
}

TEST_CASE("halts and mu are refuted where they are wrong") {
  const test::Ran ran = asked("programs/half.urm x --expect halts");
  CHECK(ran.code == 1);
  CHECK(ran.json()["counterexample"].dump() ==
        R"({"expected":"halts","input":{"x":"1"},"result":"diverges"})");
  CHECK(asked("programs/half.urm x --expect 'mu(i, 2 * i >= x)'").code == 1);
  CHECK(asked("programs/add.urm x 1 --expect 'mu(i, i = x + 1 and x < 3)'").code == 3);
}

TEST_CASE("a word of version 3 is the certificate's own in version 2") {
  for (const auto& [formula, code] : {std::pair{"x", 0}, {"sg(x)", 1}}) {
    CHECK(test::shell(
              fmt::format("urm-spec verify tests/conformance/valid/own-words-in-version-2.llfp "
                          "--result R0 --expect '{}'",
                          formula),
              test::project_folder())
              .code == code);
  }
}

TEST_CASE("where the formula stays unproved, the domain is given") {
  const test::Ran ran = asked(
      "programs/half.urm x --expect 'if x = 2 ^ 2 ^ 99 then 0 else if x mod 2 = 0 then x / 2 else "
      "diverges'");
  CHECK(ran.code == 3);
  CHECK(ran.json()["domain"] == "if x mod 2 = 0 then halts else diverges");
}

TEST_CASE("the exercises that the search was developed on") {
  const auto folder = test::shared_folder("course");
  if (!folder) {
    return;
  }
  const Score score = score_on(*folder);
  CHECK(score.stated >= 25);
  CHECK(score.found == 26);
  for (const auto& [arguments, formula] : {std::pair{"mod-power.urm x y z", "x ^ y mod z"},
                                           {"lcm-search.urm x y", "lcm(x, y)"},
                                           {"binary-ones.urm x", "sum(i < x, x / 2 ^ i mod 2)"},
                                           {"is-prime-trial.urm x", "if prime(x) then 1 else 0"}}) {
    CHECK(asked(arguments, *folder).json()["formula"] == formula);
  }
}

// These were written once the search was finished. The figures are those of their first run.
TEST_CASE("twenty other exercises") {
  const Score score = score_on(test::project_folder() / "tests/loops/exercises");
  CHECK(score.stated >= 20);
  CHECK(score.found >= 19);
}

TEST_CASE("a number for an input does not defeat the proof for all inputs") {
  CHECK(asked("programs/power.urm x 11").json()["formula"] == "x ^ 11");
}

TEST_CASE("an invariant that is true and inductive is kept, even if the formula is not proved") {
  for (const auto& [invariant, kept] :
       {std::pair{"R3 <= R2 and 2 * R4 = R2 * (R2 + 1) + 2 * R3", true}, {"R3 < R2", false}}) {
    const test::Ran ran = test::shell(
        "urm-spec - x --timeout 10m --expect 'if x = 10 ^ 10 ^ 30 then 0 else halts'",
        test::project_folder(),
        fmt::format(
            ".invariant 1: {}\nJ(4,1,9) S(4) J(3,2,6) S(3) J(1,1,1) S(2) Z(3) J(1,1,1) T(3,1)",
            invariant));
    CHECK(ran.code == 3);
    CHECK((ran.err.find("could not be shown to hold") == std::string::npos) == kept);
  }
}
