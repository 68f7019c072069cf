#include "llfp/elaborate/check.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "input/error.hpp"
#include "input/unicode.hpp"
#include "llfp/elaborate/elaborator.hpp"

namespace llfp::elaborate {
namespace {

namespace fs = std::filesystem;

bool is_named(std::string_view name, const std::string& ending) {
  const std::string lower = input::lowered(name);
  return lower.ends_with(ending) || lower.ends_with(ending + ".zst");
}

std::string_view uncommented(std::string_view line) {
  return input::trimmed(line.substr(0, line.find('%')));
}

// The file that a line of a configuration starts with. Twelf reads only its first word, but here a
// path may hold blanks if there is such a file.
std::string_view name_in(std::string_view line, const fs::path& folder) {
  const auto is_file = [&](std::string_view name) {
    std::error_code failed;
    return fs::exists(folder / name, failed) && !fs::is_directory(folder / name, failed);
  };
  const std::string_view whole = uncommented(line);
  std::size_t length = 0;
  while (length < line.size() && input::blank_length(line.substr(length)) == 0) {
    ++length;
  }
  const std::string_view word = line.substr(0, length);
  return whole.empty() || is_file(whole) || !is_file(word) ? whole : word;
}

// A configuration names a file on each line, from its own folder, or has a comment there. As in
// Twelf it may name another configuration, and a file that is named again is read only once.
class Configuration {
 public:
  Configuration(Elaborator& elaborator, const input::Limits& limits,
                std::vector<std::string>& warnings)
      : elaborator_(elaborator), limits_(limits), warnings_(warnings), meter_(limits) {}

  void read(input::Source& list) {
    const Meter::Frame frame(meter_);
    first_visit(list.name());
    const std::string text = list.whole();
    const fs::path folder = fs::path(list.name()).parent_path();
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
      end = std::min(text.find_first_of("\r\n", start), text.size());
      const std::string_view line =
          input::trimmed(std::string_view(text).substr(start, end - start));
      const auto place = [&](std::string_view part) {
        return input::locate(list.name(), text,
                             static_cast<std::size_t>(part.data() - text.data()));
      };
      const std::string_view name = name_in(line, folder);
      if (const std::string_view rest = uncommented(line.substr(name.size())); !rest.empty()) {
        warnings_.emplace_back(
            input::Error(
                input::Fault::unreadable,
                fmt::format("warning: {} is passed over, as in Twelf", input::quoted(rest)),
                "Give each file a line of its own, and start a comment with %.", place(rest))
                .what());
      }
      const fs::path path = folder / name == "-" ? "./-" : folder / name;
      if (name.empty() || !first_visit(path)) {
        continue;
      }
      std::optional<input::Source> source;
      try {
        source = input::Source::file(path, limits_);
      } catch (const input::Error& error) {
        throw input::Error(error.fault(), input::quoted(name) + ": " + error.cause(),
                           error.advice(), place(name));
      }
      if (is_named(name, ".cfg")) {
        read(*source);
      } else {
        elaborator_.read(*source, true);
      }
    }
  }

 private:
  bool first_visit(const fs::path& path) {
    std::error_code failed;
    const fs::path real = fs::canonical(path, failed);
    return failed || visited_.insert(real).second;
  }

  Elaborator& elaborator_;
  const input::Limits& limits_;
  std::vector<std::string>& warnings_;
  Meter meter_;
  std::set<fs::path> visited_;
};

Checked check_as(bool implicit, input::Source& source, Dialect& imports,
                 const CheckOptions& options, bool printing) {
  Checked checked;
  Signature signature(options.limits);
  Elaborator elaborator(signature, imports, options.oracles, printing ? &checked.printed : nullptr);
  if (is_named(source.name(), ".cfg")) {
    Configuration(elaborator, options.limits, checked.warnings).read(source);
  } else {
    elaborator.read(source, implicit);
  }
  if (signature.size() == 0) {
    throw input::Error(input::Fault::unreadable, "this file declares nothing", "",
                       {.file = source.name(), .line = 1, .column = 1});
  }
  checked.summary = {elaborator.declarations(), signature.openings().by_guard,
                     signature.openings().by_oracle};
  checked.skipped = elaborator.skipped();
  return checked;
}

}  // namespace

// A Twelf file that leaves nothing out needs no elaboration, and most others show that at once. So
// it is first tried as it stands, unless that could put a question to an oracle twice.
Checked check(input::Source source, Dialect& imports, const CheckOptions& options, bool printing) {
  const bool twelf = is_named(source.name(), ".elf");
  std::error_code failed;
  if (twelf && source.is_file() && fs::is_regular_file(source.name(), failed) &&
      options.oracles.commands.empty() && options.oracles.open_commands.empty()) {
    try {
      return check_as(false, source, imports, options, printing);
    } catch (const input::Error&) {
      source = input::Source::file(std::string(source.name()), options.limits);
    }
  }
  return check_as(twelf, source, imports, options, printing);
}

}  // namespace llfp::elaborate
