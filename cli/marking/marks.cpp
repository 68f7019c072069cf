#include "cli/marking/marks.hpp"

#include <algorithm>
#include <mutex>

#include "certify/run.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/proving/inquiry.hpp"
#include "host/tasks.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

void add_expectations(urm::Listing& listing, const Marking& marking) {
  for (const std::string& each : marking.expectations) {
    urm::add_expectation(listing, input::Source::memory("--expect", each), marking.run.limits);
  }
}

urm::Listing read(Sheet& sheet, const Marking& marking) {
  const input::Limits& limits = marking.run.limits;
  try {
    urm::Listing listing =
        urm::read_program(open_named(sheet.path, limits), marking.conventions, limits);
    sheet.warnings = std::move(listing.warnings);
    sheet.used = listing.used;
    if (marking.cases || !marking.expectations.empty()) {
      listing.expectations.clear();
      listing.formulas.clear();
    }
    if (marking.cases) {
      listing.expectations = marking.cases->expectations(listing);
    }
    add_expectations(listing, marking);
    if (listing.expectations.empty() && listing.formulas.empty()) {
      throw input::Error(input::Fault::unreadable, "this program has no .expect line to test",
                         "Add one, such as .expect 6 7 -> 42, or pass --expect or --cases.",
                         {.file = listing.name});
    }
    for (urm::Expectation& each : listing.expectations) {
      sheet.marks.push_back({std::move(each)});
    }
    for (urm::FormulaExpectation& each : listing.formulas) {
      sheet.marks.push_back({std::move(each)});
    }
    std::stable_sort(sheet.marks.begin(), sheet.marks.end(),
                     [](const Mark& one, const Mark& other) { return one.line() < other.line(); });
    return listing;
  } catch (const input::Error& error) {
    sheet.error = error;
    return {};
  }
}

void run(Mark& mark, const urm::Expectation& expected, const urm::Listing& listing,
         certify::Options options) {
  options.run.timeout = options.run.timeout.value_or(kTimeForRun);
  urm::Outcome outcome = certify::run(listing.program, expected.input, options);
  mark.status = outcome.status;
  mark.steps = outcome.steps;
  if (outcome.status == urm::Status::halted) {
    mark.result = outcome.registers[listing.result];
    mark.verdict = mark.result == expected.result ? Verdict::pass : Verdict::wrong;
  } else if (outcome.status == urm::Status::diverges) {
    mark.verdict = expected.result ? Verdict::never_halts : Verdict::pass;
  } else {
    mark.verdict = Verdict::timed_out;
  }
}

// Returns its warnings.
std::vector<std::string> settle(Mark& mark, const urm::FormulaExpectation& expected,
                                const urm::Listing& listing, const certify::Options& options) {
  const input::Limits& limits = options.run.limits;
  Inquiry inquiry(listing, expected.inputs, urm::read_formula(expected.formula, limits), limits);
  mark.answer = inquiry.settle(options);
  if (mark.answer.status == loops::Status::proved) {
    mark.verdict = Verdict::pass;
  } else {
    const auto& found = mark.answer.counterexample;
    mark.shortfall = shortfall_text(listing, mark.answer);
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

  void perform(const certify::Options& options) {
    const auto start = std::chrono::steady_clock::now();
    try {
      if (const auto* expected = std::get_if<urm::Expectation>(&mark.expected)) {
        run(mark, *expected, listing, options);
      } else {
        warnings = settle(mark, std::get<urm::FormulaExpectation>(mark.expected), listing, options);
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

void check_expectations(const Marking& marking) {
  urm::Listing listing;
  listing.first_input = marking.conventions.first_input.value_or(listing.first_input);
  add_expectations(listing, marking);
}

std::vector<Sheet> mark(std::span<const std::string> paths, const Marking& marking) {
  std::vector<Sheet> sheets(paths.size());
  std::vector<urm::Listing> listings(paths.size());
  urm::with_threads(marking.run.threads, [&] {
    host::for_each_index(paths.size(), [&](std::size_t index) {
      sheets[index].path = paths[index];
      listings[index] = read(sheets[index], marking);
    });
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
    host::for_each_index(tasks.size(), [&](std::size_t index) {
      tasks[index].perform(options);
      const std::lock_guard lock(turn);
      marking.progress(++done, tasks.size());
    });
    for (const Task& each : tasks) {
      each.hand_in_warnings();
    }
  });
  return sheets;
}

}  // namespace cli
