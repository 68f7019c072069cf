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

// One field of each line.
std::string column(const std::string& file, const char* field) {
  std::string all;
  std::istringstream lines(read_file(file));
  for (std::string line; std::getline(lines, line);) {
    all += nlohmann::json::parse(line)[field].dump() + ' ';
  }
  return all;
}

struct Jobs : Scratch {
  Jobs() {
    std::filesystem::create_directory_symlink(project_folder() / "programs", path("programs"));
    REQUIRE(run(recipe("The jobs")).code == 0);
  }

  Ran run(const std::string& script) const {
    return shell("export PARALLEL_HOME=$PWD\n" + script, folder());
  }
};

}  // namespace

TEST_CASE("GNU Parallel runs and verifies a list of jobs, and resumes without losing any") {
  const Jobs jobs;
  jobs.run("printf '\\n later.urm\\t1  2 \\r\\nprograms/add.urm 4 5' >>jobs.txt");
  CHECK_THAT(jobs.run(recipe("GNU Parallel")).err, has("later.urm: cannot read this file"));
  CHECK(column(jobs.path("results.jsonl"), "status") ==
        R"("halted" "halted" "diverges" "halted" )");
  CHECK(column(jobs.path("verdicts.jsonl"), "claim") == R"("halts" "halts" "diverges" "halts" )");

  // A job that is done is not run again, so it does not miss its program.
  const Ran resumed =
      jobs.run("cp programs/add.urm later.urm; rm programs\n" + recipe("GNU Parallel"));
  CHECK_THAT(resumed.err, !has("cannot read"));
  CHECK_THAT(column(jobs.path("results.jsonl"), "result"),
             has("\"1" + std::string(60, '0') + "\" \"9332621") && has(R"( null "3" "9" )"));
  CHECK(column(jobs.path("verdicts.jsonl"), "as_asked") == "true true true true true ");
}

TEST_CASE("every outcome counts as done, and a job that failed has no line in either file") {
  const Jobs jobs;
  // The last runs, but its verifying fails, since only a run takes that option.
  jobs.write("jobs.txt",
             "lost.urm 1\nprograms/collatz.urm x --expect "
             "if(x=0)then(diverges)else(halts)\nprograms/add.urm x y --expect x+y+1\n"
             "programs/add.urm x y\nprograms/add.urm 1 2 --max-steps 1\n");
  jobs.write("out/2.llfp.zst", "from an earlier list");
  jobs.run(recipe("GNU Parallel"));
  CHECK(column(jobs.path("results.jsonl"), "status") == R"("unproved" "refuted" "proved" )");
  CHECK(column(jobs.path("verdicts.jsonl"), "claim") == R"(null "halts" "computes" )");
  CHECK_FALSE(std::filesystem::exists(jobs.path("out/2.llfp.zst")));
}

TEST_CASE("Slurm's time covers a run and its verifying") {
  const auto minutes = [](const std::string& text, const std::string& option) {
    return std::stoi(text.substr(text.find(option) + option.size()));
  };
  CHECK(minutes(recipe("Slurm"), "--time=") >= 4 * minutes(recipe("The jobs"), "--timeout "));
}

TEST_CASE("a Slurm task runs its line, after as many as it is told to skip") {
  const Jobs jobs;
  jobs.write("runs.sbatch", recipe("Slurm"));
  CHECK(jobs.run("export SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_PER_TASK=2\n"
                 "bash runs.sbatch && bash runs.sbatch 2 && echo out/*.json")
            .out == "out/1.json out/3.json\n");
  CHECK(column(jobs.path("out/3.json"), "status") == R"("diverges" )");
}

TEST_CASE("a list of machines is decided as the manual says") {
  const Jobs jobs;
  const Ran ran = jobs.run(recipe("A list of machines"));
  CHECK_THAT(ran.out, has("7/5]\thalted\t505335817223\n") && has("0+B_0-B*\thalted\t3\n"));
  CHECK(std::filesystem::exists(jobs.path("proofs/holdouts.txt")));
}
