// Runs the commands that the README and the users' pages show, and compares their output.
//
// In a `console` block a line that starts with "$ " is a command, which goes on through a here
// document or a closing backslash. The lines after it are its standard output and error together,
// and "..." there stands for any lines. A page's commands share one scratch folder.
#include <regex>
#include <span>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using Lines = std::vector<std::string>;

struct Shown {
  std::string command;
  Lines output;
};

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
  }
  return lines;
}

// The lines of all the blocks of `language`.
Lines blocks(const std::string& page, const std::string& language) {
  Lines inside;
  bool open = false;
  for (const std::string& line : lines_of(test::read_file(test::project_folder() / page))) {
    if (line.starts_with("```")) {
      open = line == "```" + language;
    } else if (open) {
      inside.push_back(line);
    }
  }
  return inside;
}

std::vector<Shown> commands_in(const Lines& lines) {
  std::vector<Shown> shown;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (!lines[at].starts_with("$ ")) {
      REQUIRE(!shown.empty());
      shown.back().output.push_back(lines[at]);
      continue;
    }
    std::string command = lines[at].substr(2);
    while (command.ends_with('\\')) {
      command += '\n' + lines.at(++at);
    }
    if (std::smatch here; std::regex_search(command, here, std::regex("<<'?(\\w+)"))) {
      for (const std::string end = here[1]; lines[at] != end;) {
        command += '\n' + lines.at(++at);
      }
    }
    shown.push_back({command, {}});
  }
  return shown;
}

bool matches(std::span<const std::string> expected, std::span<const std::string> actual) {
  if (expected.empty()) {
    return actual.empty();
  }
  const std::string& first = expected.front();
  if (first.substr(std::min(first.find_first_not_of(' '), first.size())) != "...") {
    return !actual.empty() && actual.front() == first &&
           matches(expected.subspan(1), actual.subspan(1));
  }
  for (std::size_t skipped = 0; skipped <= actual.size(); ++skipped) {
    if (matches(expected.subspan(1), actual.subspan(skipped))) {
      return true;
    }
  }
  return false;
}

// A checkout in miniature. Its ./dev runs the program that is built already.
struct Checkout : test::Scratch {
  Checkout() {
    std::filesystem::copy(test::project_folder() / "programs", folder() / "programs",
                          std::filesystem::copy_options::recursive);
    std::filesystem::create_directory_symlink(test::build_folder(), folder() / "build");
    write("dev", "#!/bin/sh\n[ \"$1\" = run ] && shift && exec urm-spec \"$@\"\n");
    std::filesystem::permissions(folder() / "dev", std::filesystem::perms::owner_all);
  }
};

}  // namespace

TEST_CASE("output is compared line by line") {
  CHECK(matches(Lines{"a", "...", "d"}, Lines{"a", "b", "c", "d"}));
  CHECK(!matches(Lines{"a", "...", "d"}, Lines{"a", "d", "e"}));
  CHECK(!matches(Lines{}, Lines{"a"}));
}

TEST_CASE("every command that a page shows prints what the page says") {
  const std::string page = GENERATE(
      as<std::string>(), "README.md", "docs/tutorial.md", "docs/programs.md", "docs/subprograms.md",
      "docs/convert.md", "docs/languages.md", "docs/formulas.md", "docs/teaching.md",
      "docs/debug.md", "docs/twelf.md", "docs/leaps.md", "docs/speculation.md");
  const std::vector<Shown> commands = commands_in(blocks(page, "console"));
  CAPTURE(page);
  REQUIRE(!commands.empty());
  const Checkout checkout;
  int code = 0;
  for (const Shown& shown : commands) {
    // The code of the last command is kept for `echo $?`.
    const test::Ran ran = test::shell(
        fmt::format("exec 2>&1; (exit {})\n{}\n", code, shown.command), checkout.folder());
    code = ran.code;
    INFO(fmt::format("$ {}\n{}but the page has\n{}", shown.command, ran.out,
                     fmt::join(shown.output, "\n")));
    CHECK(matches(shown.output, lines_of(ran.out)));
  }
}

// These build, install and test, so they cannot be run from within the tests. Their runs can.
TEST_CASE("every ./dev command that a page shows exists, and its runs succeed") {
  const std::string page = GENERATE(as<std::string>(), "README.md", "docs/tutorial.md");
  const std::string usage = test::shell("./dev help").out;
  const Checkout checkout;
  for (const std::string& line : blocks(page, "sh")) {
    CAPTURE(page, line);
    std::smatch words;
    if (!std::regex_search(line, words, std::regex("^\\./dev \\w+"))) {
      continue;
    }
    CHECK_THAT(usage, test::has(words.str() + ' '));
    if (words.str() == "./dev run") {
      CHECK(test::shell(line, checkout.folder()).code == 0);
    }
  }
}

TEST_CASE("the trust page gives the size of each folder, to within a twentieth") {
  const std::string page = test::read_file(test::project_folder() / "docs/trust.md");
  const std::regex row(R"(\| `([a-z/]+/)` \| (\d*),?(\d{3}) \|)");
  int rows = 0;
  for (std::sregex_iterator each(page.begin(), page.end(), row); each != std::sregex_iterator();
       ++each, ++rows) {
    INFO(each->str());
    const double lines = std::stod(test::shell("cat " + each->str(1) + "*.* | wc -l").out);
    CHECK(std::abs(std::stod(each->str(2) + each->str(3)) / lines - 1) < 0.05);
  }
  CHECK(rows == 9);
}
