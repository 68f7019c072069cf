// A sweep's figures, for people, for scripts and for spreadsheets.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "urm/lab/sweep.hpp"

namespace cli {

// To three digits, as in 0, 250ns, 1.5us or 20ms.
std::string duration_text(double nanoseconds);

// Which steps were run and how, as in "all 205 steps, 2 threads, 9 timings each".
std::string extent_text(const urm::Sweep& sweep);

// `subject` is the program and its inputs, made printable.
std::string sweep_text(const urm::Sweep& sweep, const std::string& subject);

Json sweep_json(const urm::Sweep& sweep);

// A record for each predictor, depth and cost.
std::string sweep_csv(const urm::Sweep& sweep);

}  // namespace cli
