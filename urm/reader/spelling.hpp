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

// STOP, END, S3 and the letters of other scripts that look like ours are loose spellings. Where
// stored programs have them in a remark or a comment, only the plain ones count as code.
enum class Spelling { plain, loose };

struct Written {
  Operation operation;
  Word name;
  std::array<Word, 3> operands{};
  std::uint8_t count = 0;
  std::optional<Word> number{};
};

// add[4,5 -> 3]
struct WrittenCall {
  Word name;
  std::vector<Word> inputs;
  Word result;
};

// The digits of `3`, `I3` or `I_3`.
std::optional<Word> instruction_number(Word word);

// A line number and labels, in any of the ways that they are printed.
Prefix take_prefix(Line& line);

// In a plain spelling, or in letters that look like it.
bool is_mnemonic(Word word);
// Whether `word` is `lower` in any letter case, or looks like it.
bool looks_like(Word word, std::string_view lower);

// The instruction that `line` must start with.
Written take_instruction(Line& line, const Text& text);

// Whether `line` starts with a name, a square bracket, operands and an arrow.
bool starts_call(Line line);
WrittenCall take_call(Line& line, const Text& text);

// Whether `line` starts with a call, or with an instruction that has brackets and a register.
bool starts_bracketed(const Line& line);

// The instruction that `line` starts with, if it has no brackets and its registers are digits, or
// if `lettered` perhaps as in R3. `line` moves past it.
std::optional<Written> take_unbracketed(Line& line, bool lettered,
                                        Spelling spelling = Spelling::plain);

// The instruction that the text after a semicolon starts with, if that reads as code rather than as
// a comment. "zero R3" is a comment, unless `lettered` says that the code before it writes its
// registers so too. What stored programs mean hangs on this.
std::optional<Written> apparent_instruction(Line line, bool lettered, Spelling spelling);

// The spelling of the instruction that `line` starts with, after any prefix.
Spelling spelling_of(Line line);

void require_end(const Line& line, const Text& text);

}  // namespace urm
