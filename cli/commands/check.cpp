// urm-spec check: type-checks LLFP files, each on its own.
#include "llfp/elaborate/check.hpp"

#include <fmt/format.h>

#include "certify/trusted/certificate.hpp"
#include "cli/base/json.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/writing/numbers.hpp"

namespace cli {
namespace {

class Check final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Type-check LLFP files, each on its own.";
  }

  void declare(Arguments& arguments) override {
    arguments.positionals(
        "FILE", "LLFP files, Twelf's .elf and .cfg files, or - for standard input", paths_, true);
    arguments.options(
        "--oracle", "P=COMMAND", "the shell command that decides '%predicate P.'",
        [this](const std::string& word) { add_oracle(word, options_.oracles.commands); });
    arguments.options(
        "--open-oracle", "P=COMMAND",
        "the same, but also asked about open subjects, as 'x:A |- N : s'",
        [this](const std::string& word) { add_oracle(word, options_.oracles.open_commands); });
    arguments.option(
        "--oracle-timeout", "TIME", "how long to wait for each answer (default 10s)",
        [this](const std::string& word) { options_.oracles.patience = read_duration(word, true); });
    arguments.flag("--explicit",
                   "print the signature with nothing left out, instead of the summary", explicit_);
    arguments.flag("--json", "print one JSON object", json_);
    arguments.examples(
        "Examples:\n"
        "  urm-spec check programs/llfp/call-by-value.llfp\n"
        "  urm-spec check programs/llfp/linear.elf --explicit\n"
        "  urm-spec check programs/llfp/primes.llfp --oracle Prime=programs/llfp/is-prime\n\n"
        "Exit codes: 0 all are well typed, 1 a type error, 2 a syntax error, a limit passed or a\n"
        "broken oracle. With several files, the highest.");
  }

  int execute(const input::Limits& limits) override {
    if (explicit_ && !json_ && paths_.size() > 1) {
      throw input::Error(input::Fault::unreadable,
                         "--explicit prints one signature, so it takes one file",
                         "To read several files into one signature, list them in a .cfg file.");
    }
    options_.limits = limits;
    int code = kSuccess;
    Json files = Json::array();
    for (const std::string& path : paths_) {
      Json& file = files.emplace_back(Json{{"file", path}, {"valid", false}});
      try {
        certify::UrmDialect imports;
        accept(path, llfp::elaborate::check(open_named(path, limits), imports, options_, explicit_),
               file);
      } catch (const input::Error& error) {
        add_error(file, error);
        flush();
        code = std::max(code, report(error));
      }
    }
    if (json_) {
      print_json(summarise(files));
    }
    return code;
  }

 private:
  void add_oracle(const std::string& word, std::map<std::string, std::string>& commands) const {
    const std::size_t equals = word.find('=', 1);
    if (equals == std::string::npos || equals + 1 == word.size()) {
      throw input::Error(input::Fault::unreadable,
                         "write a predicate and a command, as in Prime=./is-prime");
    }
    const std::string predicate = word.substr(0, equals);
    if (options_.oracles.commands.contains(predicate) ||
        options_.oracles.open_commands.contains(predicate)) {
      throw input::Error(input::Fault::unreadable,
                         fmt::format("{} has two commands", input::quoted(predicate)));
    }
    commands.emplace(predicate, word.substr(equals + 1));
  }

  void accept(const std::string& path, const llfp::elaborate::Checked& checked, Json& file) const {
    const llfp::Summary& summary = checked.summary;
    for (const std::string& warning : checked.warnings) {
      tell(warning, Colour::yellow);
    }
    file["valid"] = true;
    file["declarations"] = summary.declarations;
    file["opened_by_guard"] = summary.opened_by_guard;
    file["opened_by_oracle"] = summary.opened_by_oracle;
    file["skipped_directives"] = checked.skipped;
    const std::string skipped =
        checked.skipped == 0
            ? ""
            : fmt::format("{} skipped: totality, modes and queries were not checked",
                          counted(checked.skipped, "directive"));
    if (explicit_ && json_) {
      file["explicit"] = checked.printed;
    } else if (explicit_) {
      print(checked.printed);
      print(skipped.empty() ? "" : fmt::format("% {}.\n", skipped));
    } else if (!json_) {
      print(fmt::format("{}: ok, {}; {} opened by guard, {} by oracle{}\n", input::printable(path),
                        counted(summary.declarations, "declaration"),
                        counted(summary.opened_by_guard, "lock"),
                        friendly(summary.opened_by_oracle), skipped.empty() ? "" : "; " + skipped));
    }
  }

  // Totals over the files that are well typed, and the first error.
  static Json summarise(const Json& files) {
    Json all{{"valid", true}};
    for (const Json& file : files) {
      if (file["valid"] == false && all["valid"] == true) {
        all["valid"] = false;
        all["error"] = file["error"];
      }
      for (const char* count :
           {"declarations", "opened_by_guard", "opened_by_oracle", "skipped_directives"}) {
        all[count] = all.value(count, std::uint64_t{0}) + file.value(count, std::uint64_t{0});
      }
    }
    all["files"] = files;
    return all;
  }

  std::vector<std::string> paths_;
  llfp::CheckOptions options_;
  bool explicit_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> check_command() {
  return std::make_unique<Check>();
}

}  // namespace cli
