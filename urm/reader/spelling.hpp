// The ways to write one instruction. What it means waits for the conventions of the whole file.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "urm/program.hpp"
#include "urm/reader/line.hpp"

namespace urm {

// What may stand before an instruction.
struct Prefix {
  std::optional<Word> number;  // Its digits alone.
  std::vector<Word> labels;
};

struct Written {
  Operation operation;
  Word name;
  std::array<Word, 3> operands{};
  std::uint8_t count = 0;
  std::optional<Word> number{};
};

// The digits of `3`, `I3` or `I_3`.
std::optional<Word> instruction_number(Word word);

Prefix take_prefix(Line& line);

// The rest of `line`, which must be one instruction.
Written take_instruction(Line& line, const Text& text);

// The instruction that `line` starts with, if it reads as code rather than as prose. "zero R3" is
// prose, unless `lettered` says that the code before it writes its registers so too.
std::optional<Written> apparent_instruction(Line line, bool lettered);

void require_end(const Line& line, const Text& text);

}  // namespace urm
