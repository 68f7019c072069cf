// Reads a Minsky machine, written with arrows, with if and goto, or in the busy beaver form.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "urm/reader/line.hpp"

namespace urm {

struct MinskyStep {
  enum class Action { add, take, test, go, halt };

  Action action = Action::halt;
  std::uint64_t counter = 0;
  // Steps count from 0, and the machine's length halts.
  std::size_t next = 0;
  std::size_t if_empty = 0;  // Where taking or testing goes instead if the counter is 0.
  std::string written{};
};

struct Minsky {
  std::vector<MinskyStep> steps;
  std::vector<std::string> warnings{};
  // Where it takes from R0 as from an input: before any line adds to it, and not just to clear it.
  std::optional<Word> input_in_r0{};
};

// `first_instruction` is the number of the first line, where lines have none.
Minsky read_minsky(Text& text, std::optional<unsigned> first_instruction);

}  // namespace urm
