// Published counter machines, with the figures that the README gives for them.
#include "support/catch.hpp"
#include "support/shell.hpp"

TEST_CASE("all 256 machines that never halt are proved endless, and 19 of the 20 open ones") {
  const auto folder = test::shared_folder("machines");
  if (!folder) {
    return;
  }
  std::map<std::string, int> all;
  std::map<std::string, int> endless;
  for (const auto& row : test::rows_of(*folder / "machines.tsv")) {
    const bool fractran = row[1].starts_with('[');
    if (row[2] == "never" || (row[2] == "open" && fractran)) {
      // A limit in steps would not hold a run that leaps, and the one that stays open takes all of
      // its time.
      const test::Ran ran =
          test::shell(std::string("urm-spec convert - --from ") +
                          (fractran ? "fractran | urm-spec - 1" : "minsky | urm-spec - 0") +
                          " --threads 1 --timeout " + (row[2] == "open" ? "15s" : "10m"),
                      *folder, row[1]);
      CAPTURE(row, ran.err);
      CHECK((ran.code == 4 || (ran.code == 3 && row[2] == "open")));
      ++all[row[2]];
      endless[row[2]] += ran.code == 4 ? 1 : 0;
    }
  }
  CHECK(all == std::map<std::string, int>{{"never", 256}, {"open", 20}});
  CHECK(endless["never"] == 256);
  CHECK(endless["open"] >= 19);
}
