// One row for each student, and the forms in which gradebooks take them.
#pragma once

#include "cli/exercises/submissions.hpp"

namespace cli {

struct Grade {
  Verdict verdict;
  Points sure = 0;       // Of the parts that pass.
  bool decided = true;   // If not, the teacher is to decide a part, and the cell stays empty.
  std::string reason{};  // On one line.
};

Grade grade_of(const Exercise& exercise, const Submission& submission, const Sheet& sheet);

struct Gradebook {
  const Exercise& exercise;
  std::span<const Submission> submissions;
  std::span<const Sheet> sheets;

  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string json() const;
  // Moodle's offline grading worksheet. Those whom it cannot name go to `left_out`.
  [[nodiscard]] std::string moodle(std::vector<std::string>& left_out) const;
  // The results.json of the first student.
  [[nodiscard]] std::string gradescope() const;
  // As in "30 students: 21 pass, 2 unproved, 7 wrong."
  [[nodiscard]] std::string summary() const;

  [[nodiscard]] Grade grade(std::size_t at) const {
    return grade_of(exercise, submissions[at], sheets[at]);
  }
};

}  // namespace cli
