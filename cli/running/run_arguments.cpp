#include "cli/running/run_arguments.hpp"

#include <fmt/core.h>

#include "cli/base/command.hpp"
#include "cli/base/signals.hpp"
#include "urm/reader.hpp"

namespace cli {

void declare_speculation(Arguments& arguments, urm::RunOptions& options) {
  arguments.section("Speculation");
  arguments.option("--predictor", "NAME",
                   fmt::format("what guesses each Jump (default {})", options.predictor),
                   [&](const std::string& word) { options.predictor = word; });
  arguments.option(
      "--depth", "N", fmt::format("the most guesses in flight (default {})", options.depth),
      [&](const std::string& word) {
        options.depth = static_cast<std::uint32_t>(read_count(word, 1, urm::kMostDepth));
      });
}

void declare_engine(Arguments& arguments, urm::RunOptions& options) {
  declare_speculation(arguments, options);
  arguments.option(
      "--engine", "NAME", "speculative (the default) or sequential", [&](const std::string& word) {
        options.engine = static_cast<urm::Engine>(read_choice(word, {"speculative", "sequential"}));
      });
  arguments.option(
      "--threads", "N", "the threads in all (default: one a core)", [&](const std::string& word) {
        options.threads = static_cast<unsigned>(read_count(word, 1, urm::kMostThreads));
      });
  arguments.option("--check-cost", "TIME", "make each conditional comparison take this long",
                   [&](const std::string& word) { options.check_cost = read_duration(word); });
  arguments.option(
      "--leap", "auto|on|off", "leap over whole loops; auto starts after 1,000,000 steps",
      [&](const std::string& word) {
        options.leap = static_cast<urm::Leaping>(read_choice(word, {"auto", "on", "off"}));
      });
}

void declare_stops(Arguments& arguments, urm::RunOptions& options) {
  arguments.section("Stopping");
  arguments.option("--max-steps", "N", "stop after exactly N steps", [&](const std::string& word) {
    options.max_steps = urm::read_value(word);
    if (*options.max_steps == 0) {
      throw input::Error(input::Fault::unreadable, "the step limit must be 1 or more");
    }
  });
  arguments.option("--timeout", "TIME", "stop after about this long, as in 5s",
                   [&](const std::string& word) { options.timeout = read_duration(word, true); });
}

int exit_code(urm::Status status) {
  switch (status) {
    case urm::Status::halted:
      return kSuccess;
    case urm::Status::diverges:
      return kDiverges;
    case urm::Status::interrupted:
      return Patience::exit_code();
    default:
      return kStopped;
  }
}

}  // namespace cli
