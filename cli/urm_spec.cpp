// urm-spec: picks the command by the first word. Any other first word is a program to run.
#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"

namespace {

struct Named {
  std::string_view name;
  std::unique_ptr<cli::Command> (*make)();
};

constexpr std::array kCommands{
    Named{"verify", cli::verify_command}, Named{"check", cli::check_command},
    Named{"bench", cli::bench_command},   Named{"trace", cli::trace_command},
    Named{"debug", cli::debug_command},   Named{"test", cli::test_command},
    Named{"report", cli::report_command}, Named{"coq", cli::coq_command},
};

std::string command_list() {
  std::string list = "Other commands, each with its own --help:";
  for (const Named& each : kCommands) {
    if (const auto command = each.make()) {
      list += fmt::format("\n  urm-spec {:8}{}", each.name, command->description());
    }
  }
  return list;
}

}  // namespace

int main(int count, char** arguments) {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  for (const Named& each : kCommands) {
    if (!words.empty() && words[0] == each.name && each.make()) {
      return cli::dispatch(*each.make(), "urm-spec " + words[0], std::span(words).subspan(1));
    }
  }
  return cli::dispatch(*cli::run_command(command_list()), "urm-spec", words);
}
