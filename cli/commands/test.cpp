// urm-spec test: holds programs against their .expect lines, or against one table of cases.
#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/marking/formats.hpp"
#include "cli/proving/inquiry.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/writing/destination.hpp"
#include "cli/writing/numbers.hpp"
#include "cli/writing/output_file.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

// The .urm and .txt files under `folder`. A folder without any stands for itself, and so is
// reported as unreadable. Other files are added to `others`, but for hidden ones.
std::vector<std::string> programs_in(const std::string& folder, std::vector<std::string>& others) {
  std::vector<std::string> found;
  std::error_code failed;
  std::error_code ignored;
  for (fs::recursive_directory_iterator each(folder, failed);
       each != fs::recursive_directory_iterator(); each.increment(failed)) {
    const std::string extension = input::lowered(each->path().extension().string());
    if (each->path().filename().string().starts_with('.')) {
      each.disable_recursion_pending();
    } else if (each->is_regular_file(ignored) && (extension == ".urm" || extension == ".txt")) {
      found.push_back(each->path());
    } else if (!each->is_directory(ignored) || each->is_symlink(ignored)) {
      others.push_back(each->path());
    }
  }
  std::sort(found.begin(), found.end());
  if (found.empty() || failed) {
    found.push_back(folder);
  }
  return found;
}

void warn_of_others(std::vector<std::string> others) {
  constexpr std::size_t kMostNamed = 100;
  std::sort(others.begin(), others.end());
  for (std::size_t at = 0; at < std::min(others.size(), kMostNamed); ++at) {
    warn(fmt::format("{} is not tested: a folder stands for its .urm and .txt files", others[at]),
         at + 1 == others.size() ? "To test another file, name it on the command line." : "");
  }
  if (others.size() > kMostNamed) {
    warn(fmt::format("nor are {}", counted(others.size() - kMostNamed, "more file")), "");
  }
}

class Test final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Test programs against their .expect lines, or mark many against one formula or table.";
  }

  void declare(Arguments& arguments) override {
    arguments.positionals("PROGRAM", "programs, or folders of .urm and .txt files", paths_, true);
    arguments.options("--expect", "CASE", "as in 'x y -> x * y', in place of .expect",
                      [this](const std::string& word) { marking_.expectations.push_back(word); });
    arguments.check("--like", "MODEL", "a program whose formula takes the place of .expect",
                    [this](const std::string& word) { like_ = word; });
    arguments.check("--cases", "FILE", "a CSV table of inputs and results, in place of .expect",
                    [this](const std::string& word) { cases_ = word; });
    arguments.option("--format", "table|json|junit", "how to give the verdicts (default table)",
                     [this](const std::string& word) {
                       format_ = std::array{Content::table, Content::json, Content::junit}.at(
                           read_choice(word, {"table", "json", "junit"}));
                     });
    arguments.flag("--json", "the same as --format json", json_);
    arguments.option("-o,--output", "FILE", "write the verdicts there, and print the table",
                     [this](const std::string& word) { output_ = word; });
    arguments.option(
        "--threads", "N", "the cases to run at once (default: one a core)",
        [this](const std::string& word) { marking_.run.threads = read_threads(word); });
    declare_conventions(arguments, marking_.conventions);
    declare_stops(arguments, marking_.run);
    arguments.examples(fmt::format(
        "Every run is certified, and a formula passes only if it is proved for all inputs.\n"
        "A run has {}s and a formula {}s, unless --timeout says otherwise.\n\n"
        "Examples:\n"
        "  urm-spec test programs/*.urm\n"
        "  urm-spec test class/ --expect 'x y -> x * y'\n"
        "  urm-spec test class/ --like multiply.urm\n"
        "  urm-spec test class/ --cases product.csv --timeout 2s\n"
        "  urm-spec test class/ --cases product.csv --format junit -o marks.xml\n\n"
        "Exit codes: 0 all passed, 1 some did not, 2 bad usage or an unreadable table.",
        kTimeForRun.count(), kTimeForProof.count()));
  }

  int execute(const input::Limits& limits) override {
    marking_.run.limits = limits;
    warn(check_expectations(marking_));
    if (cases_) {
      marking_.cases.emplace(open_named(*cases_, limits), limits);
      warn(marking_.cases->warnings());
    }
    const std::vector<std::string> paths = programs();
    if (like_) {
      marking_.model = read_model(*like_, marking_.conventions, {}, {marking_.run});
      tell(marking_.model->text());
    }
    std::optional<OutputFile> file;
    if (output_) {
      std::vector<std::string> sources = paths;
      sources.insert(sources.end(), {cases_.value_or(""), like_.value_or("")});
      look_at_ending(*output_, content(), "--format chooses table, json or junit.");
      file.emplace(*output_, sources);
    }
    const std::vector<Sheet> sheets = mark_all(paths);
    if (file) {
      // Only now is it known which other files the programs use.
      for (const Sheet& sheet : sheets) {
        find_destination(*output_, sheet.used);
      }
      file->write(verdicts(sheets, false));
      file->commit();
    }
    print(file ? marks_table(sheets, true) : verdicts(sheets, true));
    if (std::any_of(sheets.begin(), sheets.end(), [](auto& each) { return each.untestable; })) {
      return kUnusable;
    }
    const auto passes = [](const Sheet& sheet) { return sheet.verdict() == Verdict::pass; };
    return std::all_of(sheets.begin(), sheets.end(), passes) ? kSuccess : kRejected;
  }

 private:
  static bool same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    return fs::equivalent(one, other, ignored);
  }

  [[nodiscard]] std::vector<std::string> programs() const {
    std::vector<std::string> all;
    std::vector<std::string> others;
    for (const std::string& path : paths_) {
      if (std::error_code ignored; !fs::is_directory(path, ignored)) {
        all.push_back(path);
        continue;
      }
      for (const std::string& each : programs_in(path, others)) {
        if (!cases_ || !same_file(each, *cases_)) {
          all.push_back(each);
        }
      }
    }
    std::set<fs::path> named;
    for (const std::string& path : paths_) {
      named.insert(fs::path(path).lexically_normal());
    }
    std::erase_if(others, [&](const std::string& each) {
      return named.contains(fs::path(each).lexically_normal()) ||
             same_file(each, cases_.value_or("")) || same_file(each, output_.value_or(""));
    });
    warn_of_others(std::move(others));
    if (all.empty()) {
      throw input::Error(input::Fault::unreadable, "there is no program to test");
    }
    if (std::count(all.begin(), all.end(), "-") + (cases_ == "-" ? 1 : 0) > 1) {
      throw input::Error(input::Fault::unreadable, "standard input can be read only once");
    }
    return all;
  }

  std::vector<Sheet> mark_all(const std::vector<std::string>& paths) {
    ProgressLine line;
    marking_.progress = [&](std::size_t done, std::size_t all) {
      line.show(fmt::format("Tested {} of {}.", friendly(done), counted(all, "case")));
    };
    std::vector<Sheet> sheets = mark(paths, marking_);
    line.erase();
    for (const Sheet& sheet : sheets) {
      warn(sheet.warnings);
    }
    return sheets;
  }

  [[nodiscard]] Content content() const { return json_ ? Content::json : format_; }

  [[nodiscard]] std::string verdicts(std::span<const Sheet> sheets, bool coloured) const {
    return content() == Content::json    ? marks_json(sheets)
           : content() == Content::junit ? marks_junit(sheets)
                                         : marks_table(sheets, coloured);
  }

  std::vector<std::string> paths_;
  std::optional<std::string> cases_;
  std::optional<std::string> like_;
  std::optional<std::string> output_;
  Content format_ = Content::table;
  bool json_ = false;
  Marking marking_;
};

}  // namespace

std::unique_ptr<Command> test_command() {
  return std::make_unique<Test>();
}

}  // namespace cli
