// --like MODEL: holds a program to what another program does.
//
// The model's formula is that of its `.expect` line, or else the one that is found and proved. It
// then stands for --expect. If there is none, the two programs are run side by side.
#pragma once

#include "cli/proving/inquiry.hpp"

namespace cli {

constexpr std::string_view kAsTheModel = "as the model";

class Model {
 public:
  // `words` are the inputs, as a command line has them. If there are none, they are those of the
  // model's `.expect` lines, or else are guessed with a warning. This searches for the formula.
  // `conventions` are those that `listing` was read with.
  Model(urm::Listing listing, const urm::Conventions& conventions, std::vector<std::string> words,
        const certify::Options& options);

  // The inputs, which each program takes into its own registers.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  [[nodiscard]] const std::optional<urm::Formula>& formula() const { return question_.formula; }
  [[nodiscard]] const urm::Listing& listing() const { return listing_; }
  // The line that holds `program` to it. Without a formula, that says kAsTheModel.
  [[nodiscard]] urm::FormulaExpectation expectation(const urm::Listing& program,
                                                    const input::Limits& limits) const;
  // What the programs are held to, as a sentence.
  [[nodiscard]] std::string text() const;

  // Settles whether the program of `inquiry`, which has those inputs, does as the model does. It
  // gives the inquiry the model's formula. Without one, the answer is never `proved`.
  // Any number of threads may call it.
  loops::Answer hold(Inquiry& inquiry, certify::Options options) const;

  // That answer in words.
  [[nodiscard]] std::string answer_text(const Inquiry& inquiry, const loops::Answer& answer) const;

  std::vector<std::string> warnings;

 private:
  loops::Answer side_by_side(const Inquiry& inquiry, const certify::Options& options) const;

  urm::Listing listing_;
  std::vector<std::string> words_;
  loops::Question question_;
  bool counts_steps_ = false;
};

// Reads the model at `path` as the other programs are read, and shows its warnings.
Model read_model(const std::string& path, urm::Conventions conventions,
                 std::vector<std::string> words, const certify::Options& options);

}  // namespace cli
