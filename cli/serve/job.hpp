// One request of the playground. It opens no file of the user's naming.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "cli/serve/settings.hpp"
#include "input/limits.hpp"

namespace cli {

// For a process of its own: it confines itself, reads the request from standard input, and prints
// the answer.
void do_job(const std::string& kind, const ServeSettings& settings, const input::Limits& limits);

// `kind` is check, run, steps, report or verify. The answer has an `error` if there is no other.
Json job_answer(const std::string& kind, std::string request, std::chrono::nanoseconds time,
                const input::Limits& limits);

}  // namespace cli
