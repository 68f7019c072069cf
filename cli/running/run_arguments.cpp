#include "cli/running/run_arguments.hpp"

#include <fmt/format.h>

#include "cli/base/command.hpp"
#include "cli/base/output.hpp"
#include "cli/base/signals.hpp"
#include "cli/base/values.hpp"
#include "host/threads.hpp"
#include "urm/predictors/predictor.hpp"
#include "urm/reader.hpp"

namespace cli {

void declare_speculation(Arguments& arguments, urm::RunOptions& options) {
  arguments.section("Speculation");
  arguments.option("--predictor", "NAME",
                   fmt::format("what guesses each Jump (default {})", options.predictor),
                   [&](const std::string& word) {
                     // Refuses a bad one, even if nothing will be guessed.
                     urm::full_predictor_name(word);
                     options.predictor = word;
                   });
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
  declare_threads(arguments, options.threads);
  arguments.option("--check-cost", "TIME", "make each conditional comparison take this long",
                   [&](const std::string& word) { options.check_cost = read_duration(word); });
  arguments.option(
      "--leap", "auto|on|off", "leap over whole loops; auto starts after 1,000,000 steps",
      [&](const std::string& word) {
        options.leap = static_cast<urm::Leaping>(read_choice(word, {"auto", "on", "off"}));
      });
}

void declare_no_leaps(Arguments& arguments) {
  arguments.option("--leap", "off", "", [](const std::string& word) {
    if (word != "off") {
      throw input::Error(input::Fault::unreadable,
                         "this command takes every step, and never leaps");
    }
  });
}

unsigned read_threads(const std::string& word) {
  const auto threads = static_cast<unsigned>(read_count(word, 1, urm::kMostThreads));
  if (host::kAlone && threads > 1) {
    warn("this urm-spec has one thread, whatever --threads says", "More need the native urm-spec.");
  }
  return threads;
}

void declare_threads(Arguments& arguments, unsigned& threads) {
  arguments.option("--threads", "N", "the threads in all (default: one a core)",
                   [&](const std::string& word) { threads = read_threads(word); });
}

void declare_processor(Arguments& arguments, std::optional<urm::Processor>& processor) {
  // At this many cycles a guess, a count fits 64 bits for days of running.
  constexpr std::uint64_t kMostCycles = 1'000'000;
  const urm::Processor usual;
  const auto chosen = [&]() -> urm::Processor& {
    return processor ? *processor : processor.emplace();
  };
  arguments.option("--check-latency", "N",
                   fmt::format("the cycles of a check (default {})", usual.check_latency),
                   [chosen](const std::string& word) {
                     chosen().check_latency = read_count(word, 0, kMostCycles);
                   });
  arguments.option("--check-units", "N",
                   fmt::format("how many checks run at once (default {})", usual.check_units),
                   [chosen](const std::string& word) {
                     chosen().check_units =
                         static_cast<std::uint32_t>(read_count(word, 1, urm::kMostDepth));
                   });
  arguments.option("--squash-penalty", "N",
                   fmt::format("the cycles lost to a squash (default {})", usual.squash_penalty),
                   [chosen](const std::string& word) {
                     chosen().squash_penalty = read_count(word, 0, kMostCycles);
                   });
}

std::string predictor_help() {
  constexpr std::size_t kWidth = 80;
  std::string text = "Predictors, which take sizes as in gshare:bits=14,history=12:";
  std::size_t column = kWidth;
  for (const std::string& name : urm::predictor_names()) {
    if (column + name.size() >= kWidth) {
      text += "\n ";
      column = 1;
    }
    text += ' ' + name;
    column += 1 + name.size();
  }
  return text;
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
