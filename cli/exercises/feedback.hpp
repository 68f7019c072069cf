// A page for one student: the verdict, and the proof's reasons or the counterexample's trace.
#pragma once

#include "cli/exercises/gradebook.hpp"

namespace cli {

// In HTML, with no script. It has nothing of the model, nor of any other student.
std::string feedback_page(const Exercise& exercise, const Submission& submission,
                          const Sheet& sheet, const input::Limits& limits);

}  // namespace cli
