// Whole runs with leaps off, as processes, beside the baseline interpreter.
#include <fstream>

#include "harness.hpp"

namespace bench {
namespace {

using Words = std::vector<std::string>;

Words command(const std::string& program, const std::string& path, const Words& inputs,
              const Words& options) {
  Words words{built_path(program), path};
  words.insert(words.end(), inputs.begin(), inputs.end());
  words.insert(words.end(), options.begin(), options.end());
  return words;
}

// The baseline reads numbered lines and nothing else.
void add_baseline(const Workload& workload) {
  add("baseline/" + workload.name, [workload](benchmark::State& state) {
    const std::string path = scratch_path("numbered.urm");
    std::ofstream file(path);
    std::size_t line = 0;
    for (const urm::Instruction& each : workload.listing().program) {
      file << ++line << ": " << urm::to_string(each) << '\n';
    }
    file.close();
    time_process(state, command("plain", path, workload.inputs, {}));
  });
}

void add_run(const std::string& group, const Workload& workload, Words options, int code = 0) {
  options.insert(options.end(), {"--leap", "off"});
  add(group + "/" + workload.name, [=](benchmark::State& state) {
    time_process(state, command("urm-spec", workload.path(), workload.inputs, options), code);
  });
}

// Slow checks take a part of the run: a second or two of checking.
void add_slow_checks(const std::string& cost, const std::string& steps) {
  for (const Workload& workload : workloads()) {
    for (const std::string engine : {"sequential", "speculative"}) {
      add_run(std::string(engine).append("-").append(cost), workload,
              {"--engine", engine, "--no-certify", "--threads", "2", "--check-cost", cost,
               "--max-steps", steps},
              3);
    }
  }
  add_ratio("speed-up from speculation, checks of " + cost, "sequential-" + cost,
            "speculative-" + cost);
}

const Suite suite([] {
  for (const Workload& workload : workloads()) {
    add_baseline(workload);
    add_run("certified", workload, {});
    add_run("sequential", workload, {"--engine", "sequential", "--no-certify"});
    add_run("speculative", workload, {"--no-certify", "--threads", "2"});
  }
  add_ratio("the default run, over the baseline", "certified", "baseline");
  add_ratio("the sequential engine, over the baseline", "sequential", "baseline");
  add_ratio("speed-up from speculation, free checks", "sequential", "speculative");
  add_slow_checks("1us", "4000000");
  add_slow_checks("20us", "400000");
  for (const std::string millions : {"25", "250"}) {
    add_run("memory-" + millions + "M", {"multiply", {"10000", "10000"}},
            {"--max-steps", millions + "000000"}, 3);
    add_run("memory-" + millions + "M", {"prime", {"10007"}}, {"--max-steps", millions + "000000"},
            3);
  }
});

}  // namespace
}  // namespace bench
