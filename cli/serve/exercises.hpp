// What the playground's page asks about an exercise.
#pragma once

#include "cli/serve/answers.hpp"

namespace cli {

// For a teacher's `program`: the handout that students get as their `exercise`.
Json handout_answer(const PageRequest& request);

// For a student's `program`: its grade, and the expectation that decides it, as `inputs` and
// `formula`.
Json mark_answer(const PageRequest& request);

}  // namespace cli
