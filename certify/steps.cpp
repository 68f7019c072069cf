#include "certify/steps.hpp"

#include <cctype>
#include <set>

#include "certify/prover.hpp"
#include "certify/trusted/pin.hpp"
#include "certify/verify.hpp"
#include "loops/finding/probes.hpp"
#include "urm/budget.hpp"
#include "urm/observer.hpp"

namespace certify {
namespace {

void add_holders(const urm::Formula& formula, std::set<urm::Register>& holders) {
  if (formula.form == urm::Form::holder) {
    holders.insert(urm::Register{formula.number.get_ui()});
  }
  for (const urm::Formula& part : formula.parts) {
    add_holders(part, holders);
  }
}

// The one after the last that is in use. After the largest of all come R0, R1 and so on.
urm::Register spare_register(const loops::Question& question) {
  std::set<urm::Register> used{question.result};
  for (const urm::Instruction& each : question.program) {
    used.insert({each.first, each.second});
  }
  for (const auto& [holder, letter] : question.letters) {
    used.insert(holder);
  }
  for (const auto& [holder, value] : question.numbers) {
    used.insert(holder);
  }
  for (const loops::Hint& each : question.hints) {
    add_holders(each.test, used);
  }
  urm::Register spare = *used.rbegin();
  while (used.contains(spare)) {
    spare = urm::Register{urm::number(spare) + 1};
  }
  return spare;
}

// Its result is the clock.
loops::Question with_clock(const loops::Question& plain) {
  loops::Question timed = plain;
  timed.result = spare_register(plain);
  timed.program.clear();
  for (urm::Instruction each : plain.program) {
    each.target = 2 * std::min<std::uint64_t>(each.target, plain.program.size());
    const urm::Instruction tick{urm::Operation::successor, timed.result};
    timed.program.insert(timed.program.end(),
                         {each.operation == urm::Operation::halt ? each : tick, each});
  }
  for (loops::Hint& each : timed.hints) {
    each.instruction *= 2;
  }
  if (plain.naming) {
    timed.naming = [naming = plain.naming, clock = timed.result](std::uint64_t instruction) {
      std::vector<urm::Variable> variables = naming(instruction / 2);
      variables.push_back({"steps", clock});
      return variables;
    };
  }
  return timed;
}

// Puts `steps` for each whole `name` in `text`.
void name_clock(std::string& text, const std::string& name) {
  const auto in_word = [&](std::size_t place) {
    return place < text.size() && std::isalnum(static_cast<unsigned char>(text[place])) != 0;
  };
  for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos; ++at) {
    if (!in_word(at - 1) && !in_word(at + name.size())) {
      text.replace(at, name.size(), "steps");
    }
  }
}

void explain_without(urm::Register clock, loops::Answer& answer) {
  const std::string name = 'R' + std::to_string(urm::number(clock));
  for (loops::LoopReason& loop : answer.loops) {
    name_clock(loop.measure, name);
    for (std::string& each : loop.invariants) {
      name_clock(each, name);
    }
    for (loops::LoopReason::Letter& each : loop.letters) {
      name_clock(each.variable, name);
    }
  }
  for (auto* const reasons : {&answer.loops, &answer.named_loops}) {
    for (loops::LoopReason& loop : *reasons) {
      loop.instruction /= 2;
      for (loops::LoopReason::Letter& each : loop.letters) {
        each.loop = each.loop ? std::optional(*each.loop / 2) : std::nullopt;
      }
    }
  }
  if (answer.stuck_loop) {
    *answer.stuck_loop /= 2;
  }
}

// Makes `text` a certificate about the steps of the question's own program, and checks that it is.
void claim_steps(std::string& text, urm::Register clock, const loops::Question& question,
                 const urm::Formula& formula, const Options& options) {
  const std::size_t line = text.find("%registers");
  const std::size_t end = text.find('\n', line);
  std::string listed = text.substr(line, end - line);
  name_clock(listed, std::to_string(urm::number(clock)));
  text.replace(line, end - line, listed);
  Claim claim;
  vouching([&] {
    urm::with_threads(options.run.threads, [&] {
      claim = verify(input::Source::memory("the certificate", text), options.run.limits);
    });
  });
  auto difference = program_difference(claim, question.program);
  if (difference || (difference = function_difference(claim, question.numbers, question.letters,
                                                      kSteps, formula))) {
    disown(*difference);
  }
}

// Certifies the counterexample's run of the question's own program, unless the time runs out.
bool run_again(const loops::Question& question, const loops::Counterexample& example,
               Options options) {
  const loops::Question alone{question.program,
                              loops::store_for(question, example.input),
                              {},
                              question.result,
                              urm::Formula{urm::Form::diverges}};
  if (!example.result) {
    return settle(alone, options).status == loops::Status::proved;
  }
  options.run.leap = urm::Leaping::on;
  const urm::Outcome outcome = run(alone.program, alone.numbers, options);
  return outcome.status == urm::Status::halted && outcome.steps == *example.result;
}

}  // namespace

loops::Answer settle_steps(const loops::Question& question, const Options& options) {
  const urm::Budget budget(options.run.timeout, options.run.interrupt);
  const loops::Question timed = with_clock(question);
  std::string text;
  Options keeping{.run = options.run, .certificate = [&](std::string_view more) { text += more; }};
  loops::Answer answer = settle(timed, keeping);
  explain_without(timed.result, answer);
  if (answer.status == loops::Status::proved) {
    claim_steps(text, timed.result, question, answer.formula.value(), options);
  } else if (answer.counterexample) {
    text.clear();
    keeping.run.timeout = budget.time_left();
    if (!run_again(question, *answer.counterexample, keeping)) {
      answer.status = loops::Status::unproved;
      answer.counterexample.reset();
      answer.obstacle = "an input seemed to be wrong, but no certified run showed it";
      answer.out_of_time = budget.is_over();
    }
  }
  if (answer.status != loops::Status::unproved && options.certificate) {
    options.certificate(text);
  }
  return answer;
}

}  // namespace certify
