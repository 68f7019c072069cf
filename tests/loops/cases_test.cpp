// Programs that others wrote, and a compiler's output, with the function that each computes.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

// For each grade, how many of its cases stay unproved.
std::map<std::string, int> misses(const test::Path& folder, bool stated) {
  std::map<std::string, int> missed;
  for (const auto& row : test::rows_of(folder / "cases.tsv")) {
    const test::Ran ran =
        test::shell(fmt::format("urm-spec '{}' {} --json --threads 1 --timeout 10m {}", row[0],
                                row[2], stated ? fmt::format("--expect '{}'", row[3]) : ""),
                    folder);
    CAPTURE(row, ran.err);
    CHECK(ran.json()["status"] == (ran.code == 0 ? "proved" : "unproved"));
    missed[row[1]] += ran.code == 0 ? 0 : 1;
  }
  return missed;
}

}  // namespace

TEST_CASE("a stated formula is proved, and one that is not stated is found") {
  const auto folder = test::shared_folder("functions");
  for (const bool stated : folder ? std::vector{true, false} : std::vector<bool>()) {
    CAPTURE(stated);
    const std::map<std::string, int> missed = misses(*folder, stated);
    CHECK(missed.at("1") + missed.at("2") + missed.at("3") + missed.at("4") == 0);
    CHECK(test::rows_of(*folder / "cases.tsv").size() == 74);
  }
}
