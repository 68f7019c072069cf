// A list with one machine a line, read piece by piece, and what becomes of each.
#pragma once

#include "certify/run.hpp"
#include "cli/base/json.hpp"
#include "input/source.hpp"
#include "urm/reader.hpp"

namespace cli {

struct Machine {
  std::string text;  // Without its remark.
  std::uint64_t line;
};

class MachineList {
 public:
  MachineList(input::Source source, const input::Limits& limits)
      : source_(std::move(source)), most_bytes_(limits.program_bytes) {}

  // It passes over empty lines and comments.
  std::optional<Machine> next();

 private:
  std::optional<std::string> next_line();

  input::Source source_;
  std::uint64_t most_bytes_;
  std::string piece_;
  std::size_t at_ = 0;
  bool after_return_ = false;
  std::uint64_t line_ = 0;
};

struct Decision {
  std::string status;                  // That of a run, or "unreadable", or "error".
  std::optional<std::string> steps{};  // Its own, if it halts.
  std::string error{};

  [[nodiscard]] bool is_settled() const { return status == "halted" || status == "diverges"; }
  [[nodiscard]] Json json(const Machine& machine) const;
};

// Runs it from 2 if it is in Fractran, and else from zeros. Only a failure of the certificate's
// sink is thrown.
Decision decide(const Machine& machine, const urm::Conventions& conventions,
                certify::Options options);

}  // namespace cli
