#include "cli/serve/advice.hpp"

#include <algorithm>
#include <sstream>

namespace cli {
namespace {

void replace_all(std::string& text, std::string_view old, std::string_view with) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size()) {
    text.replace(at, old.size(), with);
  }
}

bool needs_a_terminal(std::string_view sentence) {
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{" --", "\n--", ": urm-spec ", "in urm-spec P"},
      [&](std::string_view mark) { return sentence.find(mark) != std::string_view::npos; });
}

}  // namespace

std::string for_the_page(std::string advice) {
  for (const std::string convention :
       {"first-instruction 0", "first-instruction 1", "first-input 0", "first-input 1", "result R0",
        "result R1", "copy-order from-to", "copy-order to-from"}) {
    replace_all(advice, "--" + convention, "\"." + convention + '"');
  }
  for (const auto& [flag, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"Pass \"", "Put in the line \""},
           {"pass \"", "put in the line \""},
           {"\" \".", "\" and the line \"."},
           {"\", or its directive", "\""},
           {"pass --first-input.", R"(put in the line ".first-input 0" or ".first-input 1".)"},
           {"state it with --expect", "write it under \"It should compute\""},
           {": TEST", ": TEST, with a test such as R3 = x * R4."},
           {", or pass --main NAME", ""},
           {"Flags do not reach a subprogram's values. ", ""},
           {"Pass --main NAME, or name", "Name"},
           {"Raise it with --limit", "That is more than this page can do. See --limit"},
           {"To make it one:", "See:"},
           {"\nIf it is a Minsky machine's, pass --from minsky-number, or",
            ". If it is a Minsky machine's,"},
           {"with --result NAME, or with", "with"},
           {", or pass --first-input 0", ""},
           {"Compress it again without --long", "Decompress it first"}}) {
    replace_all(advice, flag, words);
  }
  std::string kept;
  for (std::size_t from = 0, to = 0; from < advice.size(); from = to) {
    to = std::min({advice.find(". ", from), advice.find(".\n", from), advice.size() - 1}) + 1;
    const std::string_view sentence = std::string_view(advice).substr(from, to - from);
    kept += needs_a_terminal(sentence) ? "" : sentence;
  }
  return kept;
}

Json problem_json(const input::Error& error) {
  const input::Place& place = error.place();
  const std::string advice = for_the_page(error.advice());
  return {{"message", error.cause() + (advice.empty() ? "" : '\n' + advice)},
          {"field", place.file},
          {"line", place.line},
          {"column", place.column},
          {"excerpt", place.excerpt},
          {"rejected", error.fault() == input::Fault::rejected}};
}

// A warning begins with its place, as in "program:4:7: warning: ", and may show its line.
Json warnings_json(const std::vector<std::string>& warnings) {
  constexpr std::string_view kMark = "warning: ";
  Json all = Json::array();
  for (const std::string& warning : warnings) {
    std::istringstream lines(warning.substr(warning.find(kMark) + kMark.size()));
    std::string message;
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with(' ')) {
        message += message.empty() ? line : '\n' + for_the_page(line);
      }
    }
    const std::size_t colon = warning.find(':');
    all.push_back({{"message", message},
                   {"field", warning.substr(0, colon)},
                   {"line", std::strtoull(&warning.at(colon + 1), nullptr, 10)}});
  }
  return all;
}

}  // namespace cli
