#include "cli/base/program_arguments.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "cli/base/output.hpp"
#include "cli/base/values.hpp"
#include "input/suggestion.hpp"
#include "urm/languages/reading.hpp"
#include "urm/languages/values.hpp"

namespace cli {

input::Source open_named(const std::string& path, const input::Limits& limits) {
  namespace fs = std::filesystem;
  constexpr std::size_t kMostNeighbours = 10'000;
  try {
    return input::Source::file(path, limits);
  } catch (const input::Error& error) {
    std::error_code failed;
    if (fs::exists(path, failed)) {
      throw;
    }
    const fs::path folder = fs::path(path).parent_path();
    std::vector<std::string> names;
    for (fs::directory_iterator each(folder.empty() ? "." : folder, failed);
         each != fs::directory_iterator() && names.size() < kMostNeighbours;
         each.increment(failed)) {
      names.push_back(each->path().filename());
    }
    std::sort(names.begin(), names.end());
    const auto meant =
        input::nearest(fs::path(path).filename().string(), {names.begin(), names.end()});
    if (!meant) {
      throw;
    }
    throw input::Error(error.fault(), error.cause(),
                       "Did you mean " + (folder / *meant).string() + "?", error.place());
  }
}

void declare_conventions(Arguments& arguments, urm::Conventions& conventions, bool languages) {
  arguments.section("Reading the program");
  if (languages) {
    arguments.option("--from", "urm|s|while|minsky|minsky-number|fractran",
                     "its language (default: the one that reads it)", [&](const std::string& word) {
                       const urm::Language* const named = urm::language_named(word);
                       conventions.language = named != nullptr ? named->kind : "urm";
                     });
  }
  arguments.option(
      "--first-instruction", "0|1", "the number of the first instruction (default 1)",
      [&](const std::string& word) {
        conventions.first_instruction = static_cast<unsigned>(read_choice(word, {"0", "1"}));
      });
  arguments.option(
      "--first-input", "N", "the register of the first input (default 1)",
      [&](const std::string& word) { conventions.first_input = urm::read_register(word); });
  arguments.option(
      "--result", "NAME|steps", "the result's register or variable (default R1), or the steps",
      [&](const std::string& word) {
        const bool holder = urm::Word{word}.is_register() || urm::Word{word}.is_number();
        conventions.result = holder ? std::optional(urm::read_register(word)) : std::nullopt;
        conventions.result_name = word;
      });
  arguments.option("--copy-order", "from-to|to-from", "which way T(m,n) copies (default from-to)",
                   [&](const std::string& word) {
                     conventions.copy_order =
                         static_cast<urm::CopyOrder>(read_choice(word, {"from-to", "to-from"}));
                   });
  arguments.option("--main", "NAME", "the PROG block to run",
                   [&](const std::string& word) { conventions.main = word; });
}

urm::Formula read_expected(const std::string& text, std::optional<std::set<std::string>> inputs,
                           const input::Limits& limits) {
  const auto place = [&](std::size_t offset) { return input::locate("--expect", text, offset); };
  std::vector<std::string> warnings;
  urm::Formula formula = urm::read_formula({text, place, std::move(inputs), &warnings}, limits);
  warn(warnings);
  return formula;
}

urm::Giving giving_of(std::span<const std::string> inputs) {
  const std::vector<std::string> words = urm::split_inputs(inputs);
  const auto named = [](const std::string& word) { return word.find('=') != std::string::npos; };
  return std::all_of(words.begin(), words.end(), named) ? urm::Giving::by_name
                                                        : urm::Giving::in_order;
}

std::set<urm::Register> registers_of(const urm::Inputs& inputs) {
  std::set<urm::Register> registers;
  for (const auto& [holder, value] : inputs.numbers) {
    if (value != 0) {
      registers.insert(holder);
    }
  }
  for (const auto& [holder, letter] : inputs.letters) {
    registers.insert(holder);
  }
  return registers;
}

std::vector<std::string> unused_inputs(const urm::Listing& listing, std::set<urm::Register> given) {
  const std::set<urm::Register> unused = urm::unused_among(listing, std::move(given));
  if (unused.empty()) {
    return {};
  }
  return {fmt::format(
      "{}: warning: there is an input for {}, which the program never uses\nDrop it, or give it to "
      "another {}. Inputs with no name go to {} and on, in order.",
      input::printable(listing.name), registers_named(listing, unused),
      urm::translation_of(listing) != nullptr ? "variable" : "register",
      urm::input_name(listing, urm::input_at(listing, 0)))};
}

std::string registers_named(const urm::Listing& listing, const std::set<urm::Register>& registers) {
  constexpr std::size_t kMostNamed = 8;
  std::string text;
  std::size_t left = registers.size();
  for (const urm::Register holder : registers) {
    if (registers.size() - left == kMostNamed) {
      return fmt::format("{} and {} more", text, left);
    }
    --left;
    text += fmt::format("{}{}",
                        text.empty() ? ""
                        : left == 0  ? " and "
                                     : ", ",
                        urm::input_name(listing, holder));
  }
  return text;
}

void ProgramArguments::declare(Arguments& arguments) {
  arguments.positional("PROGRAM", "a program, or - for standard input", path);
  arguments.positionals("INPUT",
                        takes_letters ? "numbers or letters for R1, R2, ..., or Rn=VALUE"
                                      : "values for R1, R2, ..., or Rn=VALUE",
                        inputs, false);
  declare_conventions(arguments, conventions);
}

urm::Listing read_named(const std::string& path, const urm::Conventions& conventions,
                        const input::Limits& limits) {
  return urm::read_for(urm::Purpose::run, open_named(path, limits), conventions, limits);
}

Job ProgramArguments::load(const input::Limits& limits, bool needs_inputs) const {
  urm::Conventions known = conventions;
  known.inputs = giving_of(inputs);
  Job job{read_named(path, known, limits), {}};
  warn(job.listing.warnings);
  const urm::Translation* const source = urm::translation_of(job.listing);
  if (source != nullptr && source->is_fractran() && !source->chart.start.empty() &&
      !inputs.empty()) {
    warn("the input takes the place of the start number in " + path,
         "If that is meant as a fraction, write it over 1.");
  }
  if (needs_inputs || !inputs.empty() || !job.listing.initial.empty()) {
    read_inputs(job, limits);
  }
  warn(unused_inputs(job.listing, registers_of({job.input, job.letters})));
  return job;
}

std::string read_as_text(const urm::Listing& listing, const urm::Inputs& inputs) {
  const urm::Translation* const source = urm::translation_of(listing);
  if (source == nullptr) {
    return "";
  }
  const std::string name = urm::result_name(listing);
  return fmt::format(
      "Read as {}, {}. The result is {}.\n", source->language->described,
      start_text(listing, inputs),
      name == urm::kSteps || source->is_fractran() ? urm::in_words(*source, source->result) : name);
}

std::string start_text(const urm::Listing& listing, const urm::Inputs& inputs) {
  constexpr std::size_t kLongest = 60;
  std::string text;
  for (const auto& [name, start] : urm::named_inputs(listing, inputs)) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name,
                        start.size() <= kLongest ? start : start.substr(0, kLongest) + "...");
  }
  return "started with " + (text.empty() ? "every variable 0" : text);
}

std::vector<std::string> ProgramArguments::sources(const Job& job) const {
  std::vector<std::string> paths = job.listing.used;
  paths.push_back(path);
  return paths;
}

void ProgramArguments::read_inputs(Job& job, const input::Limits& limits) const {
  urm::Inputs given = takes_letters
                          ? urm::read_inputs_with_letters(job.listing, inputs, limits)
                          : urm::Inputs{urm::read_inputs(job.listing, inputs, limits), {}};
  job.input = std::move(given.numbers);
  job.letters = std::move(given.letters);
}

}  // namespace cli
