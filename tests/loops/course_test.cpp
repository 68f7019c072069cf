// The language of a course, from the command line to the certificate, and a course's exercises.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

test::Ran asked(const std::string& arguments, const test::Path& folder = test::project_folder()) {
  return test::shell(fmt::format("urm-spec {} --json --threads 1 --timeout 10m", arguments),
                     folder);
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
