// Runs many programs on many cases, certified and on all cores, and gives each case a verdict.
#pragma once

#include <functional>
#include <span>

#include "cli/marking/cases.hpp"
#include "input/error.hpp"
#include "urm/run.hpp"

namespace cli {

// From best to worst. `error` is a run that passed a limit, or that could not be certified.
enum class Verdict { pass, timed_out, never_halts, wrong, error, unreadable };

struct Mark {
  urm::Expectation expected;
  Verdict verdict = Verdict::error;
  // Unless the verdict is `error`, the run was certified and these say how it ended.
  urm::Status status = urm::Status::halted;
  std::optional<urm::Value> result{};
  urm::Value steps{};
  double seconds = 0;
  std::string error{};
};

// One program's marks.
struct Sheet {
  std::string path;
  std::optional<input::Error> error{};  // Why it is unreadable.
  std::vector<std::string> warnings{};
  std::vector<Mark> marks{};

  [[nodiscard]] std::size_t passed() const;
  // The worst of its marks.
  [[nodiscard]] Verdict verdict() const;
};

struct Marking {
  urm::Conventions conventions;
  std::optional<Cases> cases;  // Without these, each program's own .expect lines.
  urm::RunOptions run;         // For each case. Its threads are shared among the cases.
  // Called after each case, by one thread at a time.
  std::function<void(std::size_t done, std::size_t all)> progress;
};

// In the order of `paths`. No fault of one program or case reaches another.
std::vector<Sheet> mark(std::span<const std::string> paths, const Marking& marking);

}  // namespace cli
