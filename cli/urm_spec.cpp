// urm-spec: picks the command by the first word. Any other first word is a program to run.
#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "cli/base/verify.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"
#include "input/suggestion.hpp"

namespace {

struct Named {
  std::string_view name;
  std::unique_ptr<cli::Command> (*make)();
};

constexpr std::array kCommands{
    Named{"verify", cli::verify_command}, Named{"check", cli::check_command},
    Named{"bench", cli::bench_command},   Named{"trace", cli::trace_command},
    Named{"debug", cli::debug_command},   Named{"test", cli::test_command},
    Named{"mark", cli::mark_command},     Named{"report", cli::report_command},
    Named{"coq", cli::coq_command},       Named{"convert", cli::convert_command},
    Named{"decide", cli::decide_command}, Named{"serve", cli::serve_command},
};

std::string command_list() {
  std::string list = "Other commands, each with its own --help:";
  for (const Named& each : kCommands) {
    list += fmt::format("\n  urm-spec {:8}{}", each.name, each.make()->description());
  }
  return list;
}

// A first word that is no command is a program, unless there is no such file and it is close to
// one.
std::optional<input::Error> mistyped_command(const std::string& word) {
  std::error_code ignored;
  if (word.starts_with('-') || word.find_first_of("./") != std::string::npos ||
      std::filesystem::exists(word, ignored)) {
    return std::nullopt;
  }
  std::vector<std::string_view> names{"help"};
  for (const Named& each : kCommands) {
    names.push_back(each.name);
  }
  const std::string advice = word == "run" ? "A run needs no command: urm-spec PROGRAM INPUT..."
                                           : input::suggesting(word, names);
  if (advice.empty()) {
    return std::nullopt;
  }
  return input::Error(input::Fault::unreadable,
                      fmt::format("{} is neither a command nor a file", input::quoted(word)),
                      advice);
}

}  // namespace

int main(int count, char** arguments) {
  std::vector<std::string> words(arguments + 1, arguments + count);
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  for (const Named& each : kCommands) {
    if (!words.empty() && words[0] == each.name) {
      return cli::dispatch(*each.make(), "urm-spec " + words[0], std::span(words).subspan(1));
    }
  }
  if (const auto error = words.empty() ? std::nullopt : mistyped_command(words[0])) {
    return cli::report(*error);
  }
  return cli::dispatch(*cli::run_command(command_list()), "urm-spec", words);
}
