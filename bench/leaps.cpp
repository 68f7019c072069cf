// Runs that only leaps can finish, and what looking for leaps costs where there are none.
#include <fstream>
#include <map>

#include <fmt/format.h>

#include "harness.hpp"
#include "support/restless.hpp"
#include "urm/convert/convert.hpp"

namespace bench {
namespace {

void add_leaping(const Workload& workload, int code = 0, const std::string& group = "leap/") {
  add(group + workload.name, [=](benchmark::State& state) {
    std::vector<std::string> words{built_path("urm-spec"), workload.path()};
    words.insert(words.end(), workload.inputs.begin(), workload.inputs.end());
    time_process(state, words, code);
  });
}

// Published counter machines, through `convert`. Fractran programs start from 2.
void add_machines() {
  std::map<std::string, std::vector<std::string>> groups;
  for (const Row& row : shared_rows("machines/machines.tsv", "machines")) {
    groups[row.at(2) == "open" ? "open-" + row[0] : row[2]].push_back(row[1]);
  }
  for (const auto& group : groups) {
    add("machines/" + group.first, [group](benchmark::State& state) {
      std::vector<std::vector<std::string>> commands;
      for (const std::string& machine : group.second) {
        const bool fractran = machine.find('/') != std::string::npos;
        const std::string path = scratch_path(fmt::format("machine{}.urm", commands.size()));
        input::Source source = input::Source::memory("machine", machine);
        std::ofstream(path) << urm::to_urm(urm::from_program(std::move(source)));
        commands.push_back({built_path("urm-spec"), path, fractran ? "1" : "0", "--threads", "1",
                            "--timeout", "5s"});
      }
      time_each(state, commands, group.first == "halts" ? 0 : 4);
    })->Iterations(1);
  }
}

// Each round passes 37 registers along by one, so the values repeat too seldom to be found linear.
std::string rotation() {
  std::string text = "top: J(1,2,done)\nT(10,3)\n";
  for (int holder = 10; holder < 46; ++holder) {
    text += "T(" + std::to_string(holder + 1) + "," + std::to_string(holder) + ")\n";
  }
  return text + "T(3,46)\nS(2)\nJ(1,1,top)\ndone:\n";
}

void add_unleapable(const std::string& name, const std::string& text, const std::string& steps,
                    const std::vector<std::string>& options) {
  for (const std::string leap : {"auto", "off"}) {
    add(std::string("unleapable-").append(leap).append("/").append(name),
        [=](benchmark::State& state) {
          std::ofstream(scratch_path("program.urm")) << text;
          std::vector<std::string> words{built_path("urm-spec"),
                                         scratch_path("program.urm"),
                                         "10^30",
                                         "R20=1",
                                         "--max-steps",
                                         steps,
                                         "--leap",
                                         leap};
          words.insert(words.end(), options.begin(), options.end());
          time_process(state, words, 3);
        });
  }
}

// Each of its loops can be leapt, and is over too soon for that to pay.
void add_short_loops(const Workload& workload, const std::string& suffix,
                     const std::vector<std::string>& options) {
  for (const std::string leap : {"auto", "off"}) {
    add(fmt::format("short-loops-{}/{}{}", leap, workload.name, suffix),
        [=](benchmark::State& state) {
          std::vector<std::string> words{built_path("urm-spec"), workload.path(), "--leap", leap};
          words.insert(words.end(), workload.inputs.begin(), workload.inputs.end());
          words.insert(words.end(), options.begin(), options.end());
          time_process(state, words, 0);
        });
  }
}

const Suite leaps_suite([] {
  add_leaping({"multiply", {"10^30", "10^30"}});
  add_leaping({"factorial", {"100"}});
  add_leaping({"power-of-two", {"1000"}});
  add_leaping({"fibonacci", {"1000"}});
  add_leaping({"collatz", {"18446744073709551617"}});
  add_leaping({"gcd",
               {mpz_class(mpz_class::fibonacci(200)).get_str(),
                mpz_class(mpz_class::fibonacci(199)).get_str()}});
  add_leaping({"prime", {"10007"}});
  add_leaping({"half", {"1000000000000000000000000000001"}}, 4);
  for (const Row& row : shared_rows("wild/leapt.tsv", "leap-wild")) {
    add_leaping(Workload::wild(row), 0, "leap-wild/");
  }
  add_machines();
  const std::vector<std::string> bare{"--engine", "sequential", "--no-certify"};
  add_unleapable("rotation", rotation(), "200000000", {});
  add_unleapable("rotation-sequential", rotation(), "200000000", bare);
  add_unleapable("feedback", test::restless_program(), "20000000", {});
  add_unleapable("feedback-sequential", test::restless_program(), "200000000", bare);
  for (const Row& row : shared_rows("wild/stepped.tsv", "short-loops")) {
    if (row.at(0) == "primegame.urm") {
      add_short_loops(Workload::wild(row), "", {});
      add_short_loops(Workload::wild(row), "-uncertified", {"--no-certify"});
    }
  }
  add_ratio("--leap auto over off, on PRIMEGAME", "short-loops-auto", "short-loops-off");
  add_ratio("--leap auto over off, where nothing is leapt", "unleapable-auto", "unleapable-off");
});

}  // namespace
}  // namespace bench
