// What the playground's page asks about a program, and the answers. They are the other commands'
// own, with advice that names the page's boxes rather than flags.
#pragma once

#include "certify/claim.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/exercises/exercise.hpp"
#include "cli/serve/advice.hpp"
#include "urm/run.hpp"

namespace cli {

// A JSON object whose fields are all text. One that is left out is empty.
class PageRequest {
 public:
  PageRequest(const std::string& text, urm::RunOptions its_options);

  [[nodiscard]] std::string field(const std::string& name) const;
  // The field `file:add.urm` is add.urm there.
  [[nodiscard]] urm::Shelf shelf() const;
  // The field `program`, which may `.use` those. With an `exercise`, it is read as a student's.
  [[nodiscard]] urm::Listing listing() const;
  [[nodiscard]] Attempt attempt(const Exercise& exercise) const;
  // The field `inputs`, cut into words.
  [[nodiscard]] std::vector<std::string> inputs() const;

  urm::RunOptions options;

 private:
  std::map<std::string, std::string> fields_;
};

// The reader's warnings, and the number of the instruction on each line.
Json check_answer(const PageRequest& request);
// A certified run, or a proof if there is a letter or a `formula`; with the `certificate` if asked.
Json run_answer(const PageRequest& request);
// The states from step `from` on, as many as make one page.
Json steps_answer(const PageRequest& request);
// The report's page, for a `predictor` and a `depth`.
Json report_answer(const PageRequest& request);
// What a certificate that has been checked proves.
Json claim_answer(const certify::Claim& claim);

}  // namespace cli
