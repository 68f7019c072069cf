// urm-spec decide. The Fractran programs are from int-y1/BBFractran, with their published verdicts.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

namespace {

// From 2, or nothing if it has not halted after so many.
std::optional<unsigned> multiplications(const std::vector<std::pair<unsigned, unsigned>>& fractions,
                                        unsigned most) {
  mpz_class number = 2;
  for (unsigned steps = 0; steps < most; ++steps) {
    const auto first = std::ranges::find_if(
        fractions, [&](const auto& each) { return number * each.first % each.second == 0; });
    if (first == fractions.end()) {
      return steps;
    }
    number = number * first->first / first->second;
  }
  return std::nullopt;
}

}  // namespace

TEST_CASE("each machine of a list gets a line, in order, whatever the others are") {
  const std::string list =
      "# a comment\r\n[7/30, 9/2, 16/35, 5/3, 7/5] the champion\r\n\r\n[3/2, "
      "4/3]\n[1/0]\n0+B_0-B*\nS(1) S(1) J(1,1,9)";
  const test::Ran ran =
      test::shell("urm-spec decide - --timeout 10m --threads 3", test::project_folder(), list);
  CHECK(ran.code == 0);
  CHECK(ran.out ==
        "[7/30, 9/2, 16/35, 5/3, 7/5]\thalted\t505335817223\n[3/2, "
        "4/3]\tdiverges\n[1/0]\tunreadable\n0+B_0-B*\thalted\t3\nS(1) S(1) J(1,1,9)\thalted\t3\n");
  CHECK_THAT(ran.err, test::has("-:5: warning: ") &&
                          test::has("5 machines: 1 diverges, 3 halted, 1 unreadable."));
  CHECK(
      test::shell("urm-spec decide - --json", test::project_folder(), "[3/2, 5/3]").json() ==
      nlohmann::json::parse(
          R"({"machine": "[3/2, 5/3]", "status": "halted", "steps": "2", "certified": true, "line": 1})"));
}

TEST_CASE("a folder keeps what is settled and lists the rest, and is resumed") {
  const test::Scratch scratch;
  const auto run = [&](const std::string& command) {
    return test::shell(command, scratch.folder());
  };
  scratch.write("easy", "[3/2, 4/3]\n");
  REQUIRE(run("urm-spec decide easy --timeout 10m -o kept").code == 0);
  CHECK(run("urm-spec verify kept/*.llfp.zst --program easy 2 --expect diverges").code == 0);
  const std::string before = run("ls -i kept/*.zst").out;
  scratch.write("all", "[3/2, 4/3]\n[1/15, 9/77, 98/3, 5/7, 847/2]\n");
  CHECK(run("urm-spec decide all --timeout 1us -o kept").out ==
        "[3/2, 4/3]\tdiverges\n[1/15, 9/77, 98/3, 5/7, 847/2]\ttimeout\n");
  CHECK(run("ls -i kept/*.zst").out == before);
  CHECK(test::read_file(scratch.path("kept/holdouts.txt")) == "[1/15, 9/77, 98/3, 5/7, 847/2]\n");
  CHECK_THAT(run("urm-spec decide kept/holdouts.txt --timeout 10m -o kept").out,
             test::has("diverges"));
  CHECK(test::read_file(scratch.path("kept/holdouts.txt")).empty());
  CHECK(run("ls kept/*.zst | wc -l").out == "2\n");
}

TEST_CASE("seeded random machines that halt get their steps, and are never called endless") {
  test::Random random(27);
  std::string list;
  std::string expected;
  for (int found = 0; found < 150;) {
    std::vector<std::pair<unsigned, unsigned>> fractions(4);
    std::string text;
    for (auto& [above, below] : fractions) {
      above = below = 1;
      for (const unsigned prime : {2U, 3U, 5U, 7U}) {
        const auto choice = random() % 7;
        (choice < 2 ? below : above) *= choice < 4 ? prime : choice == 4 ? prime * prime : 1;
      }
      text += fmt::format("{}{}/{}", text.empty() ? "[" : ", ", above, below);
    }
    if (const auto steps = multiplications(fractions, 300); steps.value_or(0) >= 4) {
      list += text + "]\n";
      expected += fmt::format("{}]\thalted\t{}\n", text, *steps);
      ++found;
    }
  }
  CHECK(test::shell("urm-spec decide - --timeout 10m", test::project_folder(), list).out ==
        expected);
}

TEST_CASE("machines whose invariants have a slope that widening loses are proved endless") {
  CHECK_THAT(test::shell("urm-spec decide - --timeout 10m", test::project_folder(),
                         "[35/6, 55/2, 8/77, 3/5, 7/3]")
                 .out,
             test::has("\tdiverges"));
}
