// The recipes of docs/many-machines.md, as they are written there.
#include <sstream>

#include "support/catch.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

// The first sh block under `heading`.
std::string recipe(const std::string& heading) {
  const std::string page = read_file(project_folder() / "docs" / "many-machines.md");
  const std::size_t start = page.find("```sh\n", page.find("## " + heading)) + 6;
  return page.substr(start, page.find("```", start) - start);
}

}  // namespace

TEST_CASE("GNU Parallel runs and verifies a list of jobs, and a Slurm task runs its line") {
  const Scratch scratch;
  std::filesystem::create_directory_symlink(project_folder() / "programs",
                                            scratch.path("programs"));
  const Ran ran = shell("export PARALLEL_HOME=$PWD\n" + recipe("The jobs") + recipe("GNU Parallel"),
                        scratch.folder());
  INFO(ran.err);
  std::vector<std::string> statuses;
  std::istringstream results(read_file(scratch.path("results.jsonl")));
  for (std::string line; std::getline(results, line);) {
    statuses.push_back(nlohmann::json::parse(line)["status"]);
  }
  CHECK(statuses == std::vector<std::string>{"halted", "halted", "diverges"});
  std::vector<std::string> claims;
  std::istringstream verdicts(read_file(scratch.path("verdicts.jsonl")));
  for (std::string line; std::getline(verdicts, line);) {
    CHECK(nlohmann::json::parse(line)["as_asked"] == true);
    claims.push_back(nlohmann::json::parse(line)["claim"]);
  }
  CHECK(claims == std::vector<std::string>{"halts", "halts", "diverges"});

  CHECK(shell("export SLURM_ARRAY_TASK_ID=3 SLURM_CPUS_PER_TASK=2\n" + recipe("Slurm"),
              scratch.folder())
            .code == 0);
  CHECK(nlohmann::json::parse(read_file(scratch.path("out/3.json")))["status"] == "diverges");
}
