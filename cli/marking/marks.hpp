// Runs many programs on many cases, certified and on all cores, and gives each case a verdict.
#pragma once

#include <functional>
#include <span>
#include <variant>

#include "cli/base/json.hpp"
#include "cli/marking/cases.hpp"
#include "cli/proving/model.hpp"
#include "input/error.hpp"
#include "loops/question.hpp"
#include "urm/run.hpp"

namespace cli {

constexpr std::chrono::seconds kTimeForRun{5};

// From best to worst. `error` is a run that passed a limit, or that could not be certified.
enum class Verdict { pass, unproved, timed_out, never_halts, wrong, error, unreadable };

struct Mark {
  std::variant<urm::Expectation, urm::FormulaExpectation> expected;
  Verdict verdict = Verdict::error;
  // Unless the verdict is `error`, these say how a run ended, and it was certified.
  urm::Status status = urm::Status::halted;
  std::optional<std::string>
      result{};  // In decimal, or a long Fractran number as its prime powers.
  urm::Value steps{};
  urm::Value own_steps{};  // In the program's language.
  // Likewise for a formula: the answer, and in words why it is no proof.
  Json answer{};
  std::string shortfall{};
  std::string explanation{};            // All of the answer in words.
  std::optional<urm::Store> failing{};  // An input on which it is wrong.
  double seconds = 0;
  std::string error{};
  Json source{};  // The inputs by their names, if the program is translated.

  [[nodiscard]] urm::Inputs inputs() const;
  // In the program or the table. It is 0 for --expect.
  [[nodiscard]] std::uint64_t line() const;
};

// One program's marks.
struct Sheet {
  std::string path;
  std::optional<input::Error> error{};  // Why it is unreadable.
  std::vector<std::string> warnings{};
  std::vector<Mark> marks{};
  std::vector<std::string> used{};  // The other files that were read for it.
  bool untestable = false;          // The error is in what it is to be held to.

  [[nodiscard]] std::size_t passed() const;
  // The worst of its marks.
  [[nodiscard]] Verdict verdict() const;
};

struct Marking {
  urm::Conventions conventions{};
  // With no cases, expectations or model, each program is held to its own .expect lines.
  std::optional<Cases> cases{};
  std::vector<std::string> expectations{};  // Each as it would stand after .expect.
  std::optional<Model> model{};
  // For each case. Its threads are shared among the cases. Without a timeout, a run has
  // kTimeForRun, and a formula kTimeForProof.
  urm::RunOptions run{};
  // Called after each case, by one thread at a time.
  std::function<void(std::size_t done, std::size_t all)> progress{};
};

// Throws input::Error for an expectation that no program could be held to. Returns warnings.
std::vector<std::string> check_expectations(const Marking& marking);

// One for each of its expectations, with no verdict yet.
std::vector<Mark> marks_of(const urm::Listing& listing);

// Gives the marks of each sheet their verdicts, by the listing at the same place.
void settle_marks(std::span<Sheet> sheets, std::span<const urm::Listing> listings,
                  const Marking& marking);

// In the order of `paths`. No fault of one program or case reaches another.
std::vector<Sheet> mark(std::span<const std::string> paths, const Marking& marking);

}  // namespace cli
