// A program in any language, with notes that say where its variables went.
#include <fmt/format.h>

#include "urm/convert/convert.hpp"
#include "urm/languages/reading.hpp"

namespace urm {
namespace {

std::string introduction(const Translation& source) {
  if (source.is_fractran()) {
    return "A Fractran program. The inputs are the exponents of 2, 3, 5, ..., so 1 starts it at 2.";
  }
  const Language& language = source.language == &kMinskyNumber ? kMinsky : *source.language;
  return fmt::format("A{0}, whose inputs are its {1}{2}, {1}{3}, ...", language.described.substr(1),
                     language.inputs, source.first_input, source.first_input + 1);
}

}  // namespace

Converted from_program(input::Source source, const Conventions& conventions,
                       const input::Limits& limits) {
  Converted converted{read_for(Purpose::conversion, std::move(source), conventions, limits), {}};
  const Translation* const translation = translation_of(converted.listing);
  if (translation == nullptr) {
    return converted;
  }
  std::vector<std::string>& notes = converted.notes;
  notes = {introduction(*translation), fmt::format("The result is {}. While it runs:",
                                                   in_words(*translation, translation->result))};
  for (const Variable& each : translation->variables) {
    notes.push_back(fmt::format("  {} is R{}{}", in_words(*translation, each.name),
                                number(each.gap.high),
                                each.gap.low ? fmt::format(" - R{}", number(*each.gap.low)) : ""));
  }
  if (translation->result == kSteps) {
    notes.push_back(
        fmt::format("  {} is R{}", in_words(*translation, kSteps), number(translation->clock)));
  }
  return converted;
}

}  // namespace urm
