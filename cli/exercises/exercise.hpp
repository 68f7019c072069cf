// An exercise as its students get it. That is a handout: the lines of the teacher's file that say
// what is asked, and the blocks that may be called, but nothing of the model solution. Marking and
// the playground both work from it, and links keep it, so its form stays as it is.
//
//   .task Multiply x by y.
//   .language urm
//   .result R1
//   .points 2
//   .expect x y -> x * y
//   PROG add: ...
#pragma once

#include "cli/marking/marks.hpp"
#include "urm/reader/library.hpp"

namespace cli {

// In hundredths.
using Points = std::uint64_t;
std::string points_text(Points points);

struct Exercise {
  // Some expectations, which earn its points only together.
  struct Part {
    Points points;
    std::vector<std::string> expectations{};  // Each as it stands after `.expect`.
  };

  explicit Exercise(std::string_view handout);

  std::vector<std::string> task;
  urm::Conventions conventions;
  std::vector<std::string> start;  // First values, as on a command line.
  std::vector<Part> parts;
  std::vector<std::string> uses;  // The arithmetic that the model has as statements, in words.
  std::string blocks;
  bool sampled = false;  // The expectations are only some runs of a model that has no formula.

  [[nodiscard]] Points points() const;
};

struct Teachers {
  std::string handout;
  std::optional<Model> model;     // If there is no formula, so that it must run side by side.
  std::vector<std::string> used;  // The other files that were read.
  std::vector<std::string> warnings;
};

// Reads a teacher's file, whose `.use` takes from `shelf` if there is one. Throws input::Error if
// the model fails its own expectations.
Teachers read_exercise(input::Source source, const urm::Shelf* shelf,
                       const urm::RunOptions& options);

// The handout with some of the model's runs in place of the model.
std::string with_samples(const Teachers& exercise, const urm::RunOptions& options);

struct Attempt {
  urm::Listing listing;
  std::vector<std::string> notes{};  // What of the student's file does not count, in sentences.
};

// A student's file under the exercise's conventions. It can use only `shelf`, and the blocks.
Attempt read_attempt(const Exercise& exercise, const std::string& name, urm::Shelf shelf,
                     const input::Limits& limits);

// A mark for each expectation, whose line is the number of its part, from 1. With a `model`, there
// is one for that.
std::vector<Mark> marks_for(const Exercise& exercise, const std::optional<Model>& model,
                            urm::Listing listing, const input::Limits& limits);

}  // namespace cli
