// A program and its inputs on a command line, with the flags that say how to read it.
#pragma once

#include <string>
#include <vector>

#include "cli/base/arguments.hpp"
#include "urm/formula/formula.hpp"
#include "urm/reader.hpp"

namespace cli {

// --first-instruction, --first-input, --result, --copy-order and --main; with `languages`, --from.
void declare_conventions(Arguments& arguments, urm::Conventions& conventions,
                         bool languages = true);

// input::Source::file, which also suggests a file of nearly that name if there is none.
input::Source open_named(const std::string& path, const input::Limits& limits);
// The program in that file, in whatever language, ready to run.
urm::Listing read_named(const std::string& path, const urm::Conventions& conventions,
                        const input::Limits& limits);

// The formula after --expect. If `inputs` are given, it may have no other letter.
// Shows its warnings.
urm::Formula read_expected(const std::string& text, std::optional<std::set<std::string>> inputs,
                           const input::Limits& limits);

// By name, if each of `inputs` names its register.
urm::Giving giving_of(std::span<const std::string> inputs);

// Those that do not start at 0.
std::set<urm::Register> registers_of(const urm::Inputs& inputs);

// The warning about those of `given` that the program never uses, if there are any.
std::vector<std::string> unused_inputs(const urm::Listing& listing, std::set<urm::Register> given);

// As in "R1, R2 and R5". Of many, the first few.
std::string registers_named(const urm::Listing& listing, const std::set<urm::Register>& registers);

// Of a translated program, a line that names its language, its inputs and its result.
std::string read_as_text(const urm::Listing& listing, const urm::Inputs& inputs);
// As in "started with X1 = 5".
std::string start_text(const urm::Listing& listing, const urm::Inputs& inputs);

struct Job {
  urm::Listing listing;
  urm::Store input;
  std::map<urm::Register, std::string> letters{};  // Those inputs that are no numbers.
};

struct ProgramArguments {
  std::string path{};
  std::vector<std::string> inputs{};
  urm::Conventions conventions{};
  bool takes_letters = false;

  // PROGRAM [INPUT...], and the conventions.
  void declare(Arguments& arguments);

  // Reads both, and shows the reader's warnings. A Fractran program has no start unless one is
  // given.
  [[nodiscard]] Job load(const input::Limits& limits, bool needs_inputs = true) const;
  // The files that were read for `job`, which no output may replace.
  [[nodiscard]] std::vector<std::string> sources(const Job& job) const;
  // The inputs alone, for the listing that `job` has.
  void read_inputs(Job& job, const input::Limits& limits) const;
};

}  // namespace cli
