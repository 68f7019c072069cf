#include "certify/function.hpp"

#include "certify/arguments/bare.hpp"
#include "certify/prover.hpp"
#include "certify/trusted/pin.hpp"
#include "host/threads.hpp"
#include "loops/finding/search.hpp"

namespace certify {
namespace {

// The leaps of an endless run show within this many steps, or else it is left to the search.
constexpr long kStepsToDiverge = 100'000;

// With no letters, `diverges` is stated as it is of a run.
Claim derive(loops::Search& search, const urm::Formula& formula, const Sink& sink,
             const input::Limits& limits) {
  BareDerivation bare(search.chart().flow, sink, limits, search.budget());
  const auto& [letters, cells, fixed] = search.start();
  Writer writer(bare.derivation, bare.stretches, letters, search.chart().result);
  if (letters.empty() && formula.form == urm::Form::diverges) {
    writer.diverges("result", search.argument(), 0, cells);
  } else {
    writer.computes(search.argument(), cells, formula, search.goal(), fixed);
  }
  return bare.derivation.conclude();
}

// Checks what the search proved, and holds the claim against the question.
void check(loops::Search& search, const loops::Question& question, const urm::Formula& formula,
           const Options& options, const Sink& sink) {
  Claim claim;
  vouching([&] {
    host::with_threads(options.run.threads,
                       [&] { claim = derive(search, formula, sink, options.run.limits); });
  });
  auto difference = program_difference(claim, question.program);
  if (difference || (difference = function_difference(claim, question.numbers, question.letters,
                                                      question.result, formula))) {
    disown(*difference);
  }
}

// The answer gets its domain back if that is checked in time. No certificate is kept of it.
void check_domain(loops::Search& search, const loops::Question& question, urm::Formula domain,
                  const Options& options, loops::Answer& answer) {
  try {
    check(search, question, domain, options, {});
    answer.domain = std::move(domain);
  } catch (const urm::OutOfTime&) {
    answer.out_of_time = true;
  } catch (const urm::TooHard&) {
    // What stood in the way of the formula is still the thing to report.
  }
}

// Certifies the run of a counterexample, and says whether it shows in time that the formula is
// wrong.
bool confirm(const loops::Question& question, loops::Counterexample& example, urm::Budget& budget,
             const Options& options, const Sink& sink) {
  loops::Question alone{
      question.program, question.numbers, {}, question.result, urm::Formula{urm::Form::diverges}};
  for (const auto& [holder, letter] : question.letters) {
    alone.numbers[holder] = example.input.at(letter);
  }
  Options run{
      {.threads = options.run.threads,
       .leap = urm::Leaping::on,
       .max_steps = example.result ? std::nullopt : std::optional<urm::Value>(kStepsToDiverge),
       .timeout = budget.time_left(),
       .limits = options.run.limits,
       .interrupt = options.run.interrupt},
      false,
      sink};
  if (!example.result &&
      urm::run(alone.program, alone.numbers, run.run).status == urm::Status::step_limit) {
    loops::Search search(alone, budget);
    if (search.run().status != loops::Status::proved) {
      return false;
    }
    check(search, alone, alone.formula.value(), options, sink);
    return true;
  }
  urm::Outcome outcome = certify::run(alone.program, alone.numbers, run);
  const bool halted = outcome.status == urm::Status::halted;
  if (!halted && outcome.status != urm::Status::diverges) {
    return false;
  }
  example.result = halted ? std::optional(outcome.registers[question.result]) : std::nullopt;
  return example.should_halt ? !halted : example.result != example.expected;
}

}  // namespace

loops::Answer settle(const loops::Question& question, const Options& options) {
  urm::Budget budget(options.run.timeout, options.run.interrupt);
  loops::Search search(question, budget);
  loops::Answer answer = search.run();
  // The text waits here, since a proof may yet turn out too large, or a run too long.
  std::string text;
  const Sink sink = options.certificate ? [&](std::string_view more) { text += more; } : Sink();
  const auto give_up = [&](std::string obstacle) {
    answer.status = loops::Status::unproved;
    answer.loops.clear();
    answer.counterexample.reset();
    answer.stuck_loop.reset();
    answer.obstacle = std::move(obstacle);
    answer.out_of_time = budget.is_over();
  };
  try {
    if (answer.status == loops::Status::proved) {
      check(search, question, answer.formula.value(), options, sink);
    } else if (std::optional<urm::Formula> domain = std::exchange(answer.domain, {})) {
      check_domain(search, question, std::move(*domain), options, answer);
    } else if (answer.counterexample &&
               !confirm(question, *answer.counterexample, budget, options, sink)) {
      give_up("an input seemed to be wrong, but no certified run showed it");
    }
  } catch (const urm::OutOfTime&) {
    give_up("a proof was found, but not yet checked");
  } catch (const urm::TooHard&) {
    give_up("the proof that was found is too large");
  }
  if (answer.status != loops::Status::unproved && sink) {
    options.certificate(text);
  }
  return answer;
}

}  // namespace certify
