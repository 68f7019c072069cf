// A question for the search, put together from a program's file and what the user asked of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "certify/run.hpp"
#include "loops/question.hpp"
#include "urm/reader.hpp"

namespace cli {

constexpr std::chrono::seconds kTimeForProof{20};

struct Inquiry {
  urm::Listing listing;  // The one that the question is about, and the answer's instructions.
  loops::Question question;
  std::vector<std::uint64_t> hint_lines;  // One for each of the question's hints.
  std::vector<std::string> warnings;      // Of invariants that the question leaves out.

  // An invariant is left out if it has a letter that `inputs` have not.
  Inquiry(const urm::Listing& read, const urm::Inputs& inputs, std::optional<urm::Formula> formula,
          const input::Limits& limits);

  // certify::settle, for kTimeForProof unless `options` have a timeout. It adds a warning for each
  // invariant that the search could not keep.
  loops::Answer settle(certify::Options options);

 private:
  void warn(std::uint64_t line, const std::string& cause);

  urm::Program runs_;  // The program of a run, if that is another.
};

}  // namespace cli
