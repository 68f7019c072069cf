#include "cli/marking/marks.hpp"

#include <algorithm>
#include <mutex>

#include <fmt/format.h>

#include "certify/run.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/translated_claim.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/proving/inquiry.hpp"
#include "cli/running/states.hpp"
#include "host/tasks.hpp"
#include "loops/finding/probes.hpp"
#include "urm/languages/values.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

void add_expectations(urm::Listing& listing, const Marking& marking) {
  for (const std::string& each : marking.expectations) {
    urm::add_expectation(listing, input::Source::memory("--expect", each), marking.run.limits);
  }
}

bool sets_cases(const Marking& marking) {
  return marking.cases || !marking.expectations.empty() || marking.model;
}

// Puts the table, --expect and --like in place of the program's own lines. Returns each case's
// inputs.
std::vector<urm::Store> set_cases(urm::Listing& listing, const Marking& marking) {
  listing.expectations.clear();
  listing.formulas.clear();
  if (marking.cases) {
    listing.expectations = marking.cases->expectations(listing);
  }
  add_expectations(listing, marking);
  if (marking.model) {
    listing.formulas.push_back(marking.model->expectation(listing, marking.run.limits));
  }
  std::vector<urm::Store> inputs;
  for (const urm::Expectation& each : listing.expectations) {
    inputs.push_back(each.input);
  }
  for (const urm::FormulaExpectation& each : listing.formulas) {
    inputs.push_back(each.inputs.numbers);
  }
  return inputs;
}

// A program may be right only because it starts a register at a value that no case gives it.
void hold_to_cases(urm::Listing& listing, Sheet& sheet, const Marking& marking) {
  const std::vector<urm::Store> with_own = set_cases(listing, marking);
  if (listing.initial.empty()) {
    return;
  }
  urm::Listing bare = listing;
  bare.initial.clear();
  const std::vector<urm::Store> without = set_cases(bare, marking);
  std::set<urm::Register> own;
  for (std::size_t at = 0; at < with_own.size(); ++at) {
    for (const auto& [holder, value] : with_own[at]) {
      if (!without[at].contains(holder)) {
        own.insert(holder);
      }
    }
  }
  for (const urm::Register holder : urm::unused_among(listing, own)) {
    own.erase(holder);
  }
  if (!own.empty()) {
    sheet.warnings.push_back(fmt::format(
        "{}: warning: its verdict may hang on its own first value for {}\nTo hold it to a start "
        "at 0, give that as an input of each case, as in {}=0.",
        input::printable(listing.name), registers_named(listing, own),
        urm::input_name(listing, *own.begin())));
  }
}

// The registers that some case gives an input.
std::set<urm::Register> given_to(const urm::Listing& listing) {
  std::set<urm::Register> given;
  for (const urm::Expectation& each : listing.expectations) {
    given.merge(registers_of({each.input, {}}));
  }
  for (const urm::FormulaExpectation& each : listing.formulas) {
    given.merge(registers_of(each.inputs));
  }
  return given;
}

urm::Giving giving_in(const Marking& marking) {
  if (!sets_cases(marking)) {
    return urm::Giving::by_expect_lines;
  }
  if (marking.conventions.language.value_or("urm") != "urm") {
    return urm::Giving::in_order;
  }
  // Inputs that are given in order then land past any that are named in earnest.
  urm::Listing listing;
  listing.first_input = urm::Register{std::uint64_t{1} << 62U};
  set_cases(listing, marking);
  const std::set<urm::Register> given = given_to(listing);
  return given.lower_bound(listing.first_input) == given.end() ? urm::Giving::by_name
                                                               : urm::Giving::in_order;
}

urm::Listing read(Sheet& sheet, const Marking& marking, const urm::Conventions& conventions) {
  const input::Limits& limits = marking.run.limits;
  try {
    urm::Listing listing = read_named(sheet.path, conventions, limits);
    sheet.warnings = std::move(listing.warnings);
    sheet.used = listing.used;
    if (sets_cases(marking)) {
      hold_to_cases(listing, sheet, marking);
    } else if (listing.untestable) {
      sheet.untestable = true;
      throw input::Error(*listing.untestable);
    }
    for (std::string& warning : unused_inputs(listing, given_to(listing))) {
      sheet.warnings.push_back(std::move(warning));
    }
    if (listing.expectations.empty() && listing.formulas.empty()) {
      throw input::Error(input::Fault::unreadable, "this program has no .expect line to test",
                         "Add one, such as .expect 6 7 -> 42, or pass --expect, --like or --cases.",
                         {.file = listing.name});
    }
    sheet.marks = marks_of(listing);
    return listing;
  } catch (const input::Error& error) {
    sheet.error = error;
    return {};
  }
}

void run(Mark& mark, const urm::Expectation& expected, const urm::Listing& listing,
         certify::Options options) {
  options.run.timeout = options.run.timeout.value_or(kTimeForRun);
  options.run = in_plain_steps(listing, expected.input, options.run);
  const urm::Outcome outcome = certify::run(listing.program, expected.input, options);
  mark.own_steps = urm::steps_in(listing, outcome.registers, outcome.steps);
  mark.status = outcome.status;
  mark.steps = outcome.steps;
  if (outcome.status == urm::Status::halted) {
    mark.result = urm::result_text(listing, outcome.registers, outcome.steps);
    const bool right =
        expected.result &&
        urm::result_in(listing, outcome.registers, outcome.steps,
                       2 * mpz_sizeinbase(expected.result->get_mpz_t(), 2) + 2) == expected.result;
    mark.verdict = right ? Verdict::pass : Verdict::wrong;
  } else if (outcome.status == urm::Status::diverges) {
    mark.verdict = expected.result ? Verdict::never_halts : Verdict::pass;
  } else {
    mark.verdict = Verdict::timed_out;
  }
  mark.failing = mark.verdict != Verdict::pass ? std::optional(expected.input) : std::nullopt;
}

// Returns its warnings.
std::vector<std::string> settle(Mark& mark, const urm::FormulaExpectation& expected,
                                const urm::Listing& listing, const std::optional<Model>& model,
                                const certify::Options& options) {
  const input::Limits& limits = options.run.limits;
  Inquiry inquiry(listing, expected.inputs, std::nullopt, limits);
  const bool as_the_model = model && expected.formula == kAsTheModel;
  if (!as_the_model) {
    inquiry.question.formula = urm::read_formula(expected.formula, limits);
  }
  const loops::Answer answer =
      as_the_model ? model->hold(inquiry, options) : inquiry.settle(options);
  mark.answer = answer_json(inquiry.listing, inquiry.question, answer);
  mark.explanation = answer_text(inquiry.listing, inquiry.question, answer);
  if (answer.counterexample) {
    mark.failing = loops::store_for(inquiry.question, answer.counterexample->input);
  }
  if (answer.status == loops::Status::proved) {
    mark.verdict = Verdict::pass;
    if (claims_nothing(inquiry.question.formula)) {
      inquiry.warnings.push_back(fmt::format(
          "{}: warning: a formula that says only any claims nothing, so every program passes it",
          input::printable(listing.name)));
    }
  } else {
    const auto& found = answer.counterexample;
    mark.shortfall = shortfall_text(inquiry.listing, answer);
    mark.verdict = !found          ? Verdict::unproved
                   : found->result ? Verdict::wrong
                                   : Verdict::never_halts;
  }
  return std::move(inquiry.warnings);
}

struct Task {
  Sheet& sheet;
  Mark& mark;
  const urm::Listing& listing;
  std::vector<std::string> warnings{};

  void perform(const std::optional<Model>& model, const certify::Options& options) {
    const auto start = std::chrono::steady_clock::now();
    try {
      if (const auto* expected = std::get_if<urm::Expectation>(&mark.expected)) {
        run(mark, *expected, listing, options);
      } else {
        warnings =
            settle(mark, std::get<urm::FormulaExpectation>(mark.expected), listing, model, options);
      }
    } catch (const std::exception& error) {
      mark.error = error.what();
    }
    mark.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  // Several formulas may draw the same one.
  void hand_in_warnings() const {
    for (const std::string& each : warnings) {
      if (std::find(sheet.warnings.begin(), sheet.warnings.end(), each) == sheet.warnings.end()) {
        sheet.warnings.push_back(each);
      }
    }
  }
};

}  // namespace

urm::Inputs Mark::inputs() const {
  const auto* const run = std::get_if<urm::Expectation>(&expected);
  return run != nullptr ? urm::Inputs{run->input, {}}
                        : std::get<urm::FormulaExpectation>(expected).inputs;
}

std::uint64_t Mark::line() const {
  return std::visit([](const auto& each) { return each.line; }, expected);
}

std::size_t Sheet::passed() const {
  return static_cast<std::size_t>(std::count_if(
      marks.begin(), marks.end(), [](const Mark& each) { return each.verdict == Verdict::pass; }));
}

Verdict Sheet::verdict() const {
  Verdict worst = error ? Verdict::unreadable : Verdict::pass;
  for (const Mark& each : marks) {
    worst = std::max(worst, each.verdict);
  }
  return worst;
}

std::vector<std::string> check_expectations(const Marking& marking) {
  urm::Listing listing;
  listing.first_input = marking.conventions.first_input.value_or(listing.first_input);
  // Only a program of another language can say what its inputs are.
  if (marking.conventions.language.value_or("urm") == "urm") {
    add_expectations(listing, marking);
  }
  return std::move(listing.warnings);
}

std::vector<Mark> marks_of(const urm::Listing& listing) {
  std::vector<Mark> marks;
  for (const urm::Expectation& each : listing.expectations) {
    marks.push_back({each});
  }
  for (const urm::FormulaExpectation& each : listing.formulas) {
    marks.push_back({each});
  }
  for (Mark& each : marks) {
    each.source =
        urm::translation_of(listing) != nullptr ? source_json(listing, each.inputs()) : Json();
  }
  std::ranges::stable_sort(marks, {}, &Mark::line);
  return marks;
}

void settle_marks(std::span<Sheet> sheets, std::span<const urm::Listing> listings,
                  const Marking& marking) {
  std::vector<Task> tasks;
  for (std::size_t index = 0; index < sheets.size(); ++index) {
    for (Mark& each : sheets[index].marks) {
      tasks.push_back({sheets[index], each, listings[index]});
    }
  }
  // A case has one core to itself, so that its time does not depend on what else is marked.
  certify::Options options{marking.run};
  options.run.threads = 1;
  std::mutex turn;
  std::size_t done = 0;
  urm::with_threads(marking.run.threads, [&] {
    host::for_each_index(tasks.size(), [&](std::size_t index) {
      tasks[index].perform(marking.model, options);
      if (const std::lock_guard lock(turn); marking.progress) {
        marking.progress(++done, tasks.size());
      }
    });
  });
  for (const Task& each : tasks) {
    each.hand_in_warnings();
  }
}

std::vector<Sheet> mark(std::span<const std::string> paths, const Marking& marking) {
  std::vector<Sheet> sheets(paths.size());
  std::vector<urm::Listing> listings(paths.size());
  urm::Conventions conventions = marking.conventions;
  conventions.inputs = giving_in(marking);
  urm::with_threads(marking.run.threads, [&] {
    host::for_each_index(paths.size(), [&](std::size_t index) {
      sheets[index].path = paths[index];
      listings[index] = read(sheets[index], marking, conventions);
    });
  });
  settle_marks(sheets, listings, marking);
  return sheets;
}

}  // namespace cli
