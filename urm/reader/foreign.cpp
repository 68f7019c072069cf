#include "urm/reader/foreign.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "urm/languages/language.hpp"

namespace urm {
namespace {

bool is_code_number(Line line) {
  if (is_letter(line.peek().text) && line.peek(1).text == "=") {
    line.take();
    line.take();
  }
  while (line.take().is_number()) {
    if (line.at_end()) {
      return true;
    }
    if (!line.accept("^") && !line.accept("+") && !line.accept("-")) {
      break;
    }
  }
  return false;
}

bool is_formula(Line line) {
  bool lettered = false;
  for (; is_letter(line.peek().text); lettered = true) {
    line.take();
    line.accept(",");
  }
  return lettered && line.accept("->");
}

struct Kind {
  std::string_view name;
  std::string_view described;
  bool (*fits)(Line);
};

// A name that a shell would not take as it stands is left for the user to put in.
std::string_view word_for(const std::string& name) {
  const bool plain = std::all_of(name.begin(), name.end(), [](const char& each) {
    return letter_length({&each, 1}) > 0 || each == '.' || each == '/' || each == '-';
  });
  return plain && !name.starts_with('-') ? std::string_view(name) : "FILE";
}

}  // namespace

void refuse_foreign(const Line& line, const Text& text) {
  std::vector<Kind> kinds{{"formula", "a formula", is_formula}};
  for (const Language* const each : kLanguages) {
    kinds.push_back({each->kind, each->described, each->resembles});
  }
  kinds.push_back({"number", "a code number", is_code_number});
  for (const Kind& kind : kinds) {
    if (kind.fits(line)) {
      text.fail(
          line.peek(), fmt::format("this looks like {}, and not a URM program", kind.described),
          fmt::format(
              "To make it one: urm-spec convert {} --from {}{}", word_for(text.name()), kind.name,
              kind.name == "number" ? "\nIf it is a Minsky machine's, pass --from minsky-number, "
                                      "or put in the line .language minsky-number."
                                    : ""));
    }
  }
}

}  // namespace urm
