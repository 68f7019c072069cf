// urm-spec bench: when speculation pays on a program, and which predictor wins.
#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/lab/sweep_plot.hpp"
#include "cli/lab/sweep_tables.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/writing/numbers.hpp"
#include "cli/writing/output_file.hpp"
#include "host/threads.hpp"
#include "urm/predictors/predictor.hpp"

namespace cli {
namespace {

using namespace std::chrono_literals;

constexpr std::uint32_t kShallow = 16;
constexpr unsigned kMostRepeats = 1000;
constexpr double kEnoughCores = 0.75;  // For each thread.
constexpr std::size_t kLongestInputs = 40;

// Sizes have commas too, so in "gshare:bits=14,history=12,tage" the second item joins the first.
std::vector<std::string> read_predictors(const std::string& word) {
  std::vector<std::string> predictors;
  for (const std::string& item : list_items(word)) {
    if (!predictors.empty() && item.find('=') < item.find(':')) {
      predictors.back() += ',' + item;
    } else {
      predictors.push_back(item);
    }
  }
  std::for_each(predictors.begin(), predictors.end(), urm::full_predictor_name);
  return predictors;
}

template <class Item>
void sort_or_default(std::vector<Item>& items, std::initializer_list<Item> usual) {
  if (items.empty()) {
    items = usual;
  }
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

class Bench final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Time speculation against waiting, over predictors, depths and check costs.";
  }

  void declare(Arguments& arguments) override {
    arguments.flag("--json", "print one JSON object, rather than the table", json_);
    arguments.flag("--csv", "print CSV, rather than the table", csv_);
    arguments.option("--plot", "FILE.svg", "also draw it",
                     [this](const std::string& word) { plot_ = word; });
    program_.declare(arguments);
    declare_lists(arguments);
    arguments.section("Timing");
    declare_threads(arguments, plan_.threads);
    arguments.option("--time", "TIME", "spend about this long in all (default 9s)",
                     [this](const std::string& word) { plan_.time = read_duration(word, true); });
    arguments.option("--repeats", "N", "time each run N times (default: 3 to 9, as time allows)",
                     [this](const std::string& word) {
                       plan_.repeats = static_cast<unsigned>(read_count(word, 1, kMostRepeats));
                     });
    arguments.option(
        "--max-steps", "N",
        fmt::format("look at the first N steps (default {})", friendly(plan_.max_steps)),
        [this](const std::string& word) { plan_.max_steps = read_count(word, 1, UINT64_MAX); });
    declare_no_leaps(arguments);
    arguments.examples(
        "Examples:\n"
        "  urm-spec bench prime.urm 997\n"
        "  urm-spec bench prime.urm 997 --plot prime.svg --csv > prime.csv\n"
        "  urm-spec bench gcd.urm 987 610 --predictor stride,gshare:bits=14,history=12 \\\n"
        "      --depth 1,8,64 --check-cost 0,1us,20us\n\n" +
        predictor_help());
  }

  int execute(const input::Limits& limits) override {
    if (json_ && csv_) {
      throw input::Error(input::Fault::unreadable, "--json and --csv both need standard output",
                         "Choose one.");
    }
    const Job job = program_.load(limits);
    std::optional<OutputFile> plot;
    if (plot_) {
      look_at_ending(*plot_, Content::drawing);
      plot.emplace(*plot_, program_.sources(job));
    }
    const urm::Sweep sweep = measure(job);
    if (plot) {
      plot->write(sweep_plot(sweep, subject()));
      plot->commit();
    }
    if (json_) {
      print_json(sweep_json(sweep));
    } else {
      print(csv_ ? sweep_csv(sweep) : sweep_text(sweep, subject()));
    }
    if (host::kAlone) {
      flush();
      tell(
          "This urm-spec has one thread, so no check overlapped another.\n"
          "Speed-ups need the native urm-spec.");
    } else if (sweep.cores < kEnoughCores * sweep.threads) {
      flush();
      tell(
          fmt::format("The {} got only {:.1f} cores, so speculation was timed at a disadvantage.\n"
                      "Close other programs, or lower --threads.",
                      counted(sweep.threads, "thread"), sweep.cores));
    }
    return kSuccess;
  }

 private:
  void declare_lists(Arguments& arguments) {
    arguments.section("What to sweep, as lists with commas");
    arguments.options("--predictor", "LIST", "default: all", [this](const std::string& word) {
      const std::vector<std::string> more = read_predictors(word);
      plan_.predictors.insert(plan_.predictors.end(), more.begin(), more.end());
    });
    arguments.options("--depth", "LIST",
                      fmt::format("default: {},{}", kShallow, urm::RunOptions().depth),
                      [this](const std::string& word) {
                        for (const std::string& item : list_items(word)) {
                          plan_.depths.push_back(
                              static_cast<std::uint32_t>(read_count(item, 1, urm::kMostDepth)));
                        }
                      });
    arguments.options("--check-cost", "LIST", "default: 0,50ns,200ns,1us,20us",
                      [this](const std::string& word) {
                        for (const std::string& item : list_items(word)) {
                          plan_.costs.push_back(read_duration(item));
                        }
                      });
  }

  urm::Sweep measure(const Job& job) {
    if (plan_.predictors.empty()) {
      plan_.predictors = urm::predictor_names();
    }
    sort_or_default(plan_.depths, {kShallow, urm::RunOptions().depth});
    sort_or_default<std::chrono::nanoseconds>(plan_.costs, {0ns, 50ns, 200ns, 1us, 20us});
    // A terminal gets one line that keeps changing, and a log a line for each stage.
    ProgressLine line;
    urm::SweepPlan plan = plan_;
    plan.progress = [&](const std::string& stage, double done) {
      line.show(fmt::format("{}: {:.0f}%", stage, 100 * done));
      if (done == 0 && isatty(STDERR_FILENO) == 0) {
        tell(stage + "...");
      }
    };
    return urm::sweep(urm::Flow(job.listing.program, job.input), plan);
  }

  [[nodiscard]] std::string subject() const {
    std::string inputs;
    for (const std::string& input : program_.inputs) {
      inputs += ' ' + input;
    }
    if (inputs.size() > kLongestInputs) {
      inputs = inputs.substr(0, kLongestInputs) + "...";
    }
    return input::printable(std::filesystem::path(program_.path).filename().string() + inputs);
  }

  ProgramArguments program_;
  urm::SweepPlan plan_;
  std::optional<std::string> plot_;
  bool json_ = false;
  bool csv_ = false;
};

}  // namespace

std::unique_ptr<Command> bench_command() {
  return std::make_unique<Bench>();
}

}  // namespace cli
