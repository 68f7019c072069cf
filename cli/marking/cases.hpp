// A teacher's table of inputs and results, which is applied to each program by its own conventions.
#pragma once

#include <string>
#include <vector>

#include "urm/reader.hpp"

namespace cli {

class Cases {
 public:
  // An input for a named register, or else for the program's input of that position.
  struct Input {
    std::optional<urm::Register> holder;
    std::uint64_t position;
    urm::Value value;
  };
  struct Row {
    std::vector<Input> inputs;
    std::optional<urm::Value> result;  // Nothing if the program should never halt.
    std::uint64_t line;
  };

  // Throws input::Error for a table that has no case, or that could mean two things.
  Cases(input::Source source, const input::Limits& limits);

  [[nodiscard]] std::vector<urm::Expectation> expectations(const urm::Listing& listing) const;
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<Row> rows_;
  std::vector<std::string> warnings_;
};

}  // namespace cli
