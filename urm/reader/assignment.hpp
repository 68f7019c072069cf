// The lines that make a program an exercise, and the handout that its students get of it. See
// cli/exercises/exercise.hpp for the form of that.
#pragma once

#include <vector>

#include "urm/reader/line.hpp"

namespace urm {

// In hundredths. Throws input::Error, with no place.
std::uint64_t read_points(std::string_view word);

class Assignment {
 public:
  explicit Assignment(const Text& text) : text_(text) {}

  // What follows `.task`, `.points` and `.expect`. A task is all the rest of its line as it was
  // typed.
  void add_task(Word name, Line& line);
  void add_points(Word word);
  void add_expectation(std::string_view rest);
  void inherit(const Assignment& outside);

  // The `.task` lines, then `rules`, and then each `.points` line above its `.expect` lines.
  [[nodiscard]] std::string handout(const std::string& rules) const;

 private:
  struct Item {
    bool points;
    Word word;
  };

  const Text& text_;
  std::vector<std::string> task_;
  std::vector<Item> items_;
};

}  // namespace urm
