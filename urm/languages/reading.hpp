// From a file in another language to a listing: which language it is, and what its directives say.
#pragma once

#include "urm/languages/translate.hpp"
#include "urm/reader/library.hpp"

namespace urm {

// What only an exercise needs of the reader.
struct Classroom {
  // A student's file may say how its own instructions count and copy, whatever the flags say.
  bool student = false;
  std::vector<std::string_view> overridden{};  // Of a student's directives, by the flags.
  std::string handout{};                       // Of a teacher's file.
};

// read_program, for any language and purpose. If the flags name no language, a text that is no URM
// program is read in the one other that reads it whole. With a `shelf`, `.use` takes from there.
Listing read_for(Purpose purpose, input::Source source, const Conventions& flags,
                 const input::Limits& limits, const Shelf* shelf = nullptr,
                 Classroom* classroom = nullptr);

// A text that is no URM program.
struct Foreign {
  std::string name;
  std::string typed;
  const Conventions& flags;
  const input::Limits& limits;
  Purpose purpose;
  Classroom* classroom;

  [[nodiscard]] Listing read_as(const Language& language) const;
  // In the language that `.language` names, or else in the one that reads it whole. If none does,
  // it throws the error of the one that it most resembles. Nothing if it resembles none.
  [[nodiscard]] std::optional<Listing> read() const;
};

}  // namespace urm
