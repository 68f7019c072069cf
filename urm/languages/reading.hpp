// From a file in another language to a listing: which language it is, and what its directives say.
#pragma once

#include "urm/languages/translate.hpp"
#include "urm/reader/library.hpp"

namespace urm {

// read_program, for any language and purpose. If the flags name no language, a text that is no URM
// program is read in the one other that reads it whole. With a `shelf`, `.use` takes from there.
Listing read_for(Purpose purpose, input::Source source, const Conventions& flags,
                 const input::Limits& limits, const Shelf* shelf = nullptr);

// A text that is no URM program.
struct Foreign {
  std::string name;
  std::string typed;
  const Conventions& flags;
  const input::Limits& limits;
  Purpose purpose;

  [[nodiscard]] Listing read_as(const Language& language) const;
  // In the language that `.language` names, or else in the one that reads it whole. If none does,
  // it throws the error of the one that it most resembles. Nothing if it resembles none.
  [[nodiscard]] std::optional<Listing> read() const;
};

}  // namespace urm
