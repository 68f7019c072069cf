// Reads a program file, and a command line's inputs. It never guesses a convention: where a file
// could mean two things it throws input::Error, with the place and the flag that would settle it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/error.hpp"
#include "input/source.hpp"
#include "urm/program.hpp"

namespace urm {

enum class CopyOrder { from_to, to_from };

// How a run gets its inputs. Where each names its register, the first input's is of no concern.
enum class Giving { in_order, by_name, by_expect_lines };

// What the caller knows about a file. What is left open, the file's directives settle, or else
// Cutland's defaults.
struct Conventions {
  std::optional<unsigned> first_instruction{};  // 0 or 1.
  std::optional<Register> first_input{};
  std::optional<Register> result{};
  std::optional<CopyOrder> copy_order{};
  std::optional<std::string> main{};  // The PROG block to run.
  Giving inputs = Giving::in_order;
  std::optional<std::string> language{};  // For the commands' own use: the word after --from.
  // "steps", in place of a register. The commands also put a variable's name here.
  std::optional<std::string> result_name{};
};

// `.expect 6 7 -> 42`.
struct Expectation {
  Store input;
  std::optional<Value> result;  // Nothing for `-> diverges`.
  std::uint64_t line = 0;
};

// A first store in which some registers start with a letter, which stands for every number.
struct Inputs {
  Store numbers;
  std::map<Register, std::string> letters;
};

// `.expect x y -> x * y`. The formula is sound in form, and has no letter but those of the inputs.
struct FormulaExpectation {
  Inputs inputs;
  std::string formula;
  std::uint64_t line = 0;
};

// `.invariant 5: R3 = R4 * x`. The test is sound in form, and may have any letters.
struct Invariant {
  std::uint64_t instruction = 0;  // Counted from 0.
  std::string test;
  std::uint64_t line = 0;
};

// Where an instruction was written.
struct Origin {
  std::uint64_t line = 0;
  std::string comment{};              // The one on its line, without its mark.
  std::optional<std::size_t> call{};  // The innermost of Listing::calls that it is a part of.
  bool retargeted = false;  // A Jump to 0, or past 2^62, which now goes to just past the end.
};

// A call of a subprogram, which has been written out as the instructions from `begin` up to `end`.
struct Call {
  std::string text;  // As in "add[4,5 -> 3]".
  std::uint64_t line = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  std::uint64_t offset = 0;             // The subprogram's Rn is register offset + n.
  std::optional<std::size_t> within{};  // The call that this one is a part of.
};

struct SourceMap;

struct Listing {
  std::string name;
  Program program;
  std::vector<Origin> origins;  // One for each instruction.
  unsigned first_instruction = 1;
  Register first_input{1};
  Register result{1};
  Store initial;  // From lines such as `R2=10`.
  std::vector<Expectation> expectations;
  std::vector<std::string> warnings;
  std::map<std::string, std::uint64_t> labels{};  // The instruction of each, counted from 0.
  std::vector<FormulaExpectation> formulas{};
  std::vector<Invariant> invariants{};
  std::vector<Call> calls{};        // In the order in which they begin.
  std::vector<std::string> used{};  // The files that were read for `.use`.
  // Why an `.expect` line is left out, with a warning. The program runs, but cannot be tested.
  std::optional<input::Error> untestable{};
  std::shared_ptr<const SourceMap> map{};  // For the commands' own use.
  bool result_is_steps = false;  // The result is then the number of steps, and not `result`.
};

// Calls are written out. `.use` reads only inside the folder of `source`, which must be a file.
Listing read_program(input::Source source, const Conventions& conventions = {},
                     const input::Limits& limits = {});

// The calls that an instruction is a part of, outermost first: "square[1 -> 2] > times[1,1 -> 1]".
// Of many, only the innermost are named.
std::string calls_around(const Listing& listing, std::uint64_t instruction);

// One word for each input in `words`, where a word may hold several, as "R1 = 8, R2=3" does.
// "1 000" is refused, since it could be one.
std::vector<std::string> split_inputs(std::span<const std::string> words);

// The first store of a run: the listing's initial values, overridden by the inputs in `words`, each
// of which is a value for the next input register or `Rn=VALUE`.
Store read_inputs(const Listing& listing, std::span<const std::string> words,
                  const input::Limits& limits = {});

// The same, where a value may also be a letter.
Inputs read_inputs_with_letters(const Listing& listing, std::span<const std::string> words,
                                const input::Limits& limits = {});

// Those of `given` that the program as it was written does not use, nor has as its result.
std::set<Register> unused_among(const Listing& listing, std::set<Register> given);

// Adds to `listing` what `source` would say after `.expect` in it. Its line is 0.
void add_expectation(Listing& listing, input::Source source, const input::Limits& limits = {});

// A natural number: 1000, 1_000, 1e3 or 10^3.
Value read_value(std::string_view word, const input::Limits& limits = {});

// `R3`, or just `3`.
Register read_register(std::string_view word);

}  // namespace urm
