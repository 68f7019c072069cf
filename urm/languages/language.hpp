// The languages that are read beside the URM's. A new one is one file, and one line in kLanguages.
#pragma once

#include <array>

#include "urm/languages/flowchart.hpp"
#include "urm/reader/line.hpp"

namespace urm {

// What the flags and the directives say to a reader.
struct Stated {
  std::optional<unsigned> first_instruction{};
  bool inputs = false;      // Whether it is said where the inputs go.
  bool converting = false;  // The inputs are then no part of the file.
};

struct Language {
  std::string_view kind;       // As after --from.
  std::string_view described;  // As in "a Minsky machine".
  // Whether a line looks like its code, and like no other language's. A file that does not name its
  // language is tried in those that it resembles.
  bool (*resembles)(Line line);
  // Reads the whole text, or throws input::Error.
  Flowchart (*read)(Text& text, const Stated& stated);
  // The one spelling of the variable that `word` names: X1 for x or X_1. The flowchart uses it.
  std::optional<std::string> (*variable)(std::string_view word);
  std::string_view variables;  // What those are, as in "a counter, such as R1".
  std::string_view inputs;  // They are this with 1, 2, ... Empty for a Fractran program's number.
  std::string_view result;  // Likewise.
  Markup markup = Markup::undone;
};

extern const Language kMinsky;
extern const Language kDavis;
extern const Language kWhile;
extern const Language kFractran;
extern const Language kMinskyNumber;

inline constexpr std::array kLanguages{&kMinsky, &kDavis, &kWhile, &kFractran, &kMinskyNumber};

// Null for "urm". Throws input::Error, with no place, if there is no such language.
const Language* language_named(std::string_view kind);

}  // namespace urm
