// What each student handed in, and which file of it is the program. No link is followed, and what a
// program uses comes from the same student's files alone.
#pragma once

#include <filesystem>

#include "cli/exercises/exercise.hpp"

namespace cli {

struct Submission {
  std::string student;  // The name of the file or the folder.
  std::string file{};   // The program's, within that.
  std::string text{};
  Attempt attempt{};
  std::string fault{};  // Why there is no program to mark.
};

// The entries of `folder` in order of name, but for those that a system leaves behind, and for
// `own`, which are the teacher's. Anything but a folder is one entry.
std::vector<std::filesystem::path> students_in(const std::filesystem::path& folder,
                                               std::span<const std::string> own);

// It throws nothing. A file that is one of `own` is not read.
Submission read_submission(const std::filesystem::path& entry, const Exercise& exercise,
                           std::span<const std::string> own, input::Limits limits);

}  // namespace cli
