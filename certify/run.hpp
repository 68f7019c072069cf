// Runs a program, certifies the run, and checks the certificate.
#pragma once

#include <functional>
#include <string_view>

#include "certify/claim.hpp"
#include "urm/run.hpp"

namespace certify {

// Takes the text of a certificate, piece by piece. It is whole only if the run returns.
using Sink = std::function<void(std::string_view)>;

struct Options {
  urm::RunOptions run{};
  bool keep_squashed = false;  // Also state wrong paths, as lemmas whose locks are never opened.
  Sink certificate{};          // Without one, the derivation is checked and never printed.
  // Drops all the text so far. A run that never halts may find a shorter certificate. Without this
  // it can do so only within the first 16 MB, which it holds back.
  std::function<void()> withdraw{};
};

// The status, registers and steps of the outcome are those of the checked claim. Throws
// input::Error with Fault::rejected unless that claim is about this program and input, and agrees
// with the engine. Of a run that diverges, the claim is only that.
urm::Outcome run(const urm::Program& program, const urm::Store& input, const Options& options = {});

}  // namespace certify
