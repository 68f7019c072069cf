// The lines of a program that are not code: directives, and the first values of registers.
#pragma once

#include <vector>

#include "urm/reader.hpp"
#include "urm/reader/line.hpp"

namespace urm {

class Settings {
 public:
  Settings(const Text& text, const Conventions& flags) : text_(text), flags_(flags) {}

  // A line that starts with a dot.
  void read_directive(Line& line);
  // A line such as `R1=6 R2=7`.
  void read_values(Line& line);

  // The flags, with the directives for what those leave open.
  [[nodiscard]] Conventions conventions() const;

  // Sets the registers for input and result, the first values and the expectations.
  void apply(Listing& listing);

 private:
  struct Expected {
    std::vector<Word> inputs;
    Word result;
    std::uint64_t line;
  };

  void read_expectation(Line& line, Word name);
  Value value_of(Word word);
  void charge(const Value& value, Word word);

  template <class Setting>
  void state(std::optional<Setting> Conventions::*setting, Setting value, Word word);
  template <class Setting>
  void agree(std::optional<Setting> Conventions::*setting, std::string_view flag, Word word) const;

  const Text& text_;
  const Conventions& flags_;
  Conventions stated_;
  Store initial_;
  std::vector<Expected> expected_;
  std::uint64_t value_bytes_ = 0;
};

}  // namespace urm
