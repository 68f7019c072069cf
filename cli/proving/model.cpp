#include "cli/proving/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"
#include "loops/finding/probes.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

constexpr std::uint64_t kMostInOrder = 16;

std::string nth_letter(std::uint64_t place) {
  return place < 3 ? std::string(1, static_cast<char>('x' + place)) : fmt::format("x{}", place + 1);
}

// Where `holder` comes among the inputs that are given in order, if it is among the first.
std::optional<std::uint64_t> place_of(const urm::Listing& model, urm::Register holder) {
  const urm::Translation* const source = urm::translation_of(model);
  for (std::uint64_t place = 0;
       place < kMostInOrder && (source == nullptr || !source->is_fractran()); ++place) {
    if (urm::input_at(model, place) == holder) {
      return place;
    }
  }
  return std::nullopt;
}

// These inputs as words: in order if they can be, so that another program may start elsewhere.
std::vector<std::string> as_words(const urm::Listing& model, const urm::Inputs& inputs) {
  std::map<urm::Register, std::string> given = inputs.letters;
  for (const auto& [holder, value] : inputs.numbers) {
    if (const auto own = model.initial.find(holder);
        own == model.initial.end() || own->second != value) {
      given.emplace(holder, value.get_str());
    }
  }
  std::vector<std::string> in_order;
  std::vector<std::string> by_name;
  bool all_placed = true;
  for (const auto& [holder, word] : given) {
    by_name.push_back(fmt::format("{}={}", urm::input_name(model, holder), word));
    if (const auto place = place_of(model, holder)) {
      in_order.resize(std::max<std::size_t>(in_order.size(), *place + 1), "0");
      in_order[*place] = word;
    } else {
      all_placed = false;
    }
  }
  return all_placed ? in_order : by_name;
}

// For each variable, whether the text first reads it, and does not set or raise it.
std::map<urm::Register, bool> first_uses(const urm::Translation& source) {
  std::map<urm::Register, bool> is_read;
  const auto note = [&](const std::string& name, bool read) {
    if (const urm::Variable* const variable = source.variable(name)) {
      is_read.emplace(variable->gap.high, read);
    }
  };
  for (const urm::Box& box : source.chart.boxes) {
    for (const std::string& name : urm::free_letters(box.formula)) {
      note(name, name != box.variable || box.formula.form != urm::Form::plus);
    }
    note(box.variable, box.kind == urm::Box::Kind::take);
  }
  return is_read;
}

// For each register, whether it is read before it is set, and is never raised.
std::map<urm::Register, bool> first_uses(const urm::Program& program) {
  std::map<urm::Register, bool> read_only;
  for (const auto& [operation, first, second, target] : program) {
    if (operation == urm::Operation::successor) {
      read_only[first] = false;
    } else if (operation == urm::Operation::zero) {
      read_only.emplace(first, false);
    } else if (operation != urm::Operation::halt && first != second) {
      read_only.emplace(first, true);
      read_only.emplace(second, operation == urm::Operation::jump);
    }
  }
  return read_only;
}

// A counter is raised from 0, and an input is mostly only read. So the inputs are taken to end with
// the last that is read, and has no unused one below it.
std::uint64_t guess_inputs(const urm::Listing& model) {
  const urm::Translation* const source = urm::translation_of(model);
  if (source != nullptr && source->is_fractran()) {
    throw input::Error(input::Fault::unreadable, "the model does not say what its inputs are",
                       "Give it a line such as .expect 2^x -> 3 ^ x.", {.file = model.name});
  }
  const auto read_only = source != nullptr ? first_uses(*source) : first_uses(model.program);
  std::uint64_t count = 1;
  for (std::uint64_t place = 1; place < kMostInOrder; ++place) {
    const urm::Register holder = urm::input_at(model, place);
    if (!read_only.contains(holder)) {
      break;
    }
    count = read_only.at(holder) && !model.initial.contains(holder) ? place + 1 : count;
  }
  return count;
}

// Those of its most general formula, or else a letter for each register that its cases fill.
std::vector<std::string> own_inputs(const urm::Listing& model, std::vector<std::string>& warnings) {
  if (!model.formulas.empty()) {
    const auto letters = [](const auto& each) { return each.inputs.letters.size(); };
    return as_words(model, std::ranges::max_element(model.formulas, {}, letters)->inputs);
  }
  std::set<urm::Register> holders;
  for (const urm::Expectation& each : model.expectations) {
    for (const auto& [holder, value] : each.input) {
      if (const auto own = model.initial.find(holder);
          own == model.initial.end() || own->second != value) {
        holders.insert(holder);
      }
    }
  }
  const bool guessed = holders.empty();
  urm::Inputs inputs;
  for (const urm::Register holder : holders) {
    inputs.letters.emplace(holder, nth_letter(inputs.letters.size()));
  }
  for (std::uint64_t place = 0, count = guessed ? guess_inputs(model) : 0; place < count; ++place) {
    inputs.letters.emplace(*holders.insert(urm::input_at(model, place)).first, nth_letter(place));
  }
  if (guessed) {
    warnings.push_back(fmt::format(
        "{}: warning: the model does not say what its inputs are, so they are taken to be {}\n"
        "If it has more or fewer, give it a line such as .expect 6 7 -> 42.",
        input::printable(model.name), registers_named(model, holders)));
  }
  return as_words(model, inputs);
}

// Swaps two names wherever they stand, bound or free, so that nothing is captured.
void swap_names(urm::Formula& formula, const std::string& one, const std::string& other) {
  formula.name = formula.name == one ? other : formula.name == other ? one : formula.name;
  for (urm::Formula& part : formula.parts) {
    swap_names(part, one, other);
  }
}

// The formula of `line`, if that is about these inputs but for the names of the letters.
std::optional<urm::Formula> renamed(const urm::FormulaExpectation& line, const urm::Inputs& inputs,
                                    const input::Limits& limits) {
  urm::Formula formula = urm::read_formula(line.formula, limits);
  std::map<urm::Register, std::string> letters = line.inputs.letters;
  for (const auto& [holder, wanted] : inputs.letters) {
    const std::string own = letters[holder];
    if (own.empty()) {
      return std::nullopt;
    }
    swap_names(formula, own, wanted);
    for (auto& [other, letter] : letters) {
      letter = letter == own ? wanted : letter == wanted ? own : letter;
    }
  }
  return letters == inputs.letters && line.inputs.numbers == inputs.numbers
             ? std::optional(std::move(formula))
             : std::nullopt;
}

// Nothing if the run never halts.
std::optional<urm::Value> result_of(urm::Outcome outcome, const loops::Question& question,
                                    bool steps) {
  return outcome.status != urm::Status::halted ? std::nullopt
         : steps                               ? std::optional(outcome.steps)
                                               : std::optional(outcome.registers[question.result]);
}

}  // namespace

Model::Model(urm::Listing listing, const urm::Conventions& conventions,
             std::vector<std::string> words, const certify::Options& options)
    : listing_(std::move(listing)), words_(std::move(words)) {
  const input::Limits& limits = options.run.limits;
  if (words_.empty()) {
    words_ = own_inputs(listing_, warnings);
  }
  const urm::Inputs inputs = urm::read_inputs_with_letters(listing_, words_, limits);
  Inquiry inquiry(listing_, inputs, std::nullopt, limits);
  question_ = inquiry.question;
  counts_steps_ = inquiry.listing.result_is_steps;
  // Its lines are about its own result, and so not about the steps that a flag asks for.
  for (std::size_t at = 0;
       at < listing_.formulas.size() && !conventions.result_name && !question_.formula; ++at) {
    question_.formula = renamed(listing_.formulas[at], inputs, limits);
  }
  if (!question_.formula) {
    loops::Answer answer = inquiry.settle({.run = options.run});
    if (answer.status == loops::Status::proved) {
      question_.formula = std::move(answer.formula);
    }
  }
}

urm::FormulaExpectation Model::expectation(const urm::Listing& program,
                                           const input::Limits& limits) const {
  return {urm::read_inputs_with_letters(program, words_, limits),
          formula() ? urm::to_string(*formula()) : std::string(kAsTheModel)};
}

std::string Model::text() const {
  const std::string start = fmt::format(
      "On {}, the model {}", words_.empty() ? "no inputs" : fmt::to_string(fmt::join(words_, " ")),
      input::printable(listing_.name));
  return formula() ? fmt::format("{} gives {}", start, urm::to_string(*formula()))
                   : start + " has no formula that could be proved, so it is run side by side.";
}

loops::Answer Model::hold(Inquiry& inquiry, certify::Options options) const {
  inquiry.question.formula = formula();
  options.run.timeout = options.run.timeout.value_or(kTimeForProof);
  if (!formula()) {
    return side_by_side(inquiry, options);
  }
  // A formula that only retells the model's loop is slower to work out than the model is to run.
  loops::Answer answer = inquiry.settle(options);
  if (answer.status == loops::Status::unproved && !answer.out_of_time) {
    if (loops::Answer runs = side_by_side(inquiry, options); runs.counterexample) {
      runs.formula = std::move(answer.formula);
      return runs;
    }
  }
  return answer;
}

std::string Model::answer_text(const Inquiry& inquiry, const loops::Answer& answer) const {
  return formula() || answer.counterexample
             ? cli::answer_text(inquiry.listing, inquiry.question, answer)
             : fmt::format(
                   "Not proved: the program and the model agreed on {}, which proves nothing of "
                   "the rest.",
                   counted(answer.tested, "input"));
}

loops::Answer Model::side_by_side(const Inquiry& inquiry, const certify::Options& options) const {
  const loops::Question& question = inquiry.question;
  std::vector<std::string> letters;
  for (const auto& [holder, letter] : question.letters) {
    algebra::add_new(letters, letter);
  }
  urm::Budget budget(options.run.timeout, options.run.interrupt);
  loops::Answer answer;
  std::optional<loops::Counterexample> found;
  const auto differ = [&](const loops::Input& numbers) {
    loops::Counterexample example;
    for (std::size_t slot = 0; slot < letters.size(); ++slot) {
      example.input[letters[slot]] = numbers[slot];
    }
    const auto wanted = loops::probe(question_, example.input, budget);
    const auto got = wanted ? loops::probe(question, example.input, budget) : std::nullopt;
    if (!wanted || !got) {
      return false;
    }
    example.expected = result_of(*wanted, question_, counts_steps_);
    example.result = result_of(*got, question, inquiry.listing.result_is_steps);
    if (example.expected == example.result) {
      ++answer.tested;
      return false;
    }
    found = std::move(example);
    return true;
  };
  try {
    loops::look_further(letters.size(), differ, budget);
  } catch (const urm::OutOfTime&) {
    answer.out_of_time = true;
  }

  // Both runs are certified. The text waits, since either may not end in time.
  std::string text;
  const auto shows = [&](const loops::Question& whose, bool steps,
                         const std::optional<urm::Value>& result) {
    text.clear();
    certify::Options run{options.run, false, [&](std::string_view more) { text += more; }};
    run.run.leap = urm::Leaping::on;
    run.run.timeout = budget.time_left();
    const urm::Outcome outcome =
        certify::run(whose.program, loops::store_for(whose, found->input), run);
    return outcome.status == (result ? urm::Status::halted : urm::Status::diverges) &&
           result_of(outcome, whose, steps) == result;
  };
  if (found && shows(question_, counts_steps_, found->expected) &&
      shows(question, inquiry.listing.result_is_steps, found->result)) {
    answer.status = loops::Status::refuted;
    answer.counterexample = std::move(found);
    if (options.certificate) {
      options.certificate(text);
    }
  }
  answer.obstacle = "the model has no formula to prove";
  return answer;
}

Model read_model(const std::string& path, urm::Conventions conventions,
                 std::vector<std::string> words, const certify::Options& options) {
  const input::Limits& limits = options.run.limits;
  conventions.main.reset();
  conventions.inputs = words.empty() ? urm::Giving::in_order : giving_of(words);
  urm::Listing listing = read_named(path, conventions, limits);
  warn(listing.warnings);
  Model model(std::move(listing), conventions, std::move(words), options);
  warn(model.warnings);
  return model;
}

}  // namespace cli
