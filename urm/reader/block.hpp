// One program as it was written: a PROG block, or the code outside all blocks.
#pragma once

#include <map>
#include <vector>

#include "urm/reader.hpp"
#include "urm/reader/settings.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {

struct CodeBlock {
  CodeBlock(const Text& file, Word at) : text(file), name(at), settings(file) {}

  const Text& text;
  Word name;  // Empty for the code outside all blocks.
  Settings settings;
  std::vector<Written> code;                 // A call stands in it as a HALT.
  std::map<std::size_t, WrittenCall> calls;  // By their places in `code`.
  std::optional<Word> end_number;            // A line number after the last instruction.
  std::optional<Word> unsettled_target;      // The first that hangs on counting from 1 by default.
  Listing listing;                           // In its own numbers, with no call written out.
};

}  // namespace urm
