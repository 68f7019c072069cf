// The lines of a program that are not code: directives, and the first values of registers.
#pragma once

#include <vector>

#include "urm/formula/formula.hpp"
#include "urm/reader.hpp"
#include "urm/reader/assignment.hpp"

namespace urm {

struct Language;

// Warns that a directive is passed over. So a stored program with ½ in a formula still runs.
void leave_out(const input::Error& error, std::vector<std::string>& warnings);

class Settings {
 public:
  // `language` is the one that the text is read in, or null for the URM's.
  explicit Settings(const Text& text, const Language* language = nullptr)
      : text_(text), language_(language) {}

  // `.invariant WHERE: TEST`.
  struct Offered {
    Word where;
    Line test;
    std::uint64_t line;
  };
  [[nodiscard]] const std::vector<Offered>& offered() const { return offered_; }
  // Where `.result` names it.
  [[nodiscard]] Word result_at() const { return result_at_; }

  // A line that starts with a dot.
  void read_directive(Line& line);
  // A line such as `R1=6 R2=7`, perhaps in brackets.
  void read_values(Line& line);
  // Whether `line` is a first row such as `P(6, 7)`, `[6, 7]` or `6 7`, which it then keeps.
  bool read_row(const Line& line);

  // What stands outside all blocks: conventions hold in each block that states no others, and the
  // rest belongs to the file's program.
  void inherit_conventions(const Settings& outside);
  void inherit_the_rest(const Settings& outside);
  // For a block that is called.
  void refuse_steps() const;
  // Fails if they contradict a directive about the code.
  void take_flags(const Conventions& flags);

  // The flags, with the directives for what those leave open.
  [[nodiscard]] Conventions conventions() const;
  // Those of `.result` and `.first-input` that a flag overrides.
  [[nodiscard]] std::vector<std::string_view> overridden() const;
  // All of an exercise's handout but its blocks. `listing` is its model, and `start` its first
  // values.
  [[nodiscard]] std::string handout(const Listing& listing,
                                    const std::vector<std::string>& start) const;
  // Whether the register of the first input is of any concern.
  [[nodiscard]] bool gives_inputs_in_order() const;

  // A register that has a first value other than 0, and is none of so many inputs.
  [[nodiscard]] std::optional<Register> first_value_beyond(Register first_input,
                                                           std::size_t inputs) const;

  // Sets the first values, the expectations and the invariants of a listing that has its program.
  void apply(Listing& listing, bool uses_r0);
  // The last of those alone, for a subprogram.
  void add_invariants(Listing& listing, std::vector<std::string>& warnings);

  // What follows `.expect`, which is at `name`.
  void read_expectation(Line& line, Word name, std::uint64_t line_number);
  // Adds those that have been read, by the registers and first values that `listing` has.
  void add_expectations(Listing& listing);

 private:
  struct Expected {
    std::vector<Word> inputs;
    Line result;
    std::uint64_t line;
  };

  void read_invariant(Line& line);
  void read_language(Word word) const;
  void set_first(Register holder, Word value, Word name);
  void apply_row(const Listing& listing, bool uses_r0);
  Inputs inputs_of(const Expected& expected, const Listing& listing);
  std::optional<Value> result_of(Line line);
  std::string charged(const Formula& formula, const Line& line);
  Value value_of(Word word);
  void charge(const Value& value, Word word);

  template <class Setting>
  void state(std::optional<Setting> Conventions::*setting, Setting value, Word word);
  template <class Setting>
  void agree(std::optional<Setting> Conventions::*setting, std::string_view flag, Word word) const;

  const Text& text_;
  const Language* language_;
  Assignment assignment_{text_};
  Conventions flags_;
  Conventions stated_;
  Word first_instruction_at_;
  Word copy_order_at_;
  Word result_at_;
  Store initial_;
  std::map<Register, Word> initial_at_;
  std::vector<Word> row_;
  bool bare_row_ = false;
  std::vector<Expected> expected_;
  std::vector<Offered> offered_;
  std::uint64_t value_bytes_ = 0;
};

}  // namespace urm
