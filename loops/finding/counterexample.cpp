// The part of the search that looks for an input on which the stated formula is wrong.
//
// It runs the smallest inputs first. Then it tries numbers beside the constants of the formula and
// of the program's guards: against `if x < 1000 then x else 0` those are 999, 1000 and 1001.
// When no proof is found either, it looks further by probes. Whatever it finds, it shrinks.
#include "algebra/formulas.hpp"
#include "loops/finding/probes.hpp"
#include "loops/finding/search.hpp"

namespace loops {
namespace {

using urm::Expected;

constexpr std::uint64_t kWorkOnValue = 100'000;
constexpr std::uint64_t kWorkOnSuspect = 1'000'000;
constexpr std::size_t kForetoldInputs = 2'000;
constexpr std::size_t kMostLandmarks = 24;
constexpr Word kConfirmingRun = 100'000;

urm::Bindings bindings(const std::vector<std::string>& letters, const Input& input) {
  urm::Bindings named;
  for (std::size_t slot = 0; slot < letters.size(); ++slot) {
    named[letters[slot]] = input[slot];
  }
  return named;
}

// Probes each input, and leaves the verdict on its result to `refutes`.
template <class Refutes>
IsWrong by_probes(const Question& question, const std::vector<std::string>& letters, Budget& budget,
                  Refutes refutes) {
  return [&question, &letters, &budget, refutes](const Input& input) {
    std::optional<urm::Outcome> run = probe(question, bindings(letters, input), budget);
    return run && refutes(input, run->status == urm::Status::halted
                                     ? std::optional(run->registers[question.result])
                                     : std::nullopt);
  };
}

Input input_of(const Counterexample& example, const std::vector<std::string>& letters) {
  Input input;
  for (const std::string& letter : letters) {
    input.push_back(example.input.at(letter));
  }
  return input;
}

// The cases as one formula that can be worked out on numbers of any size.
class Oracle {
 public:
  Oracle(const std::vector<Case>& cases, const std::vector<std::string>& letters) {
    for (const auto& [guards, value] : cases) {
      urm::Formula formula = to_formula(value, letters);
      for (const Term guard : guards) {
        formula = {Form::choice, {to_formula(guard, letters), std::move(formula), {Form::any}}};
      }
      formulas_.push_back(std::move(formula));
    }
  }

  [[nodiscard]] Expected foretell(const urm::Bindings& input, Budget& budget) const {
    for (const urm::Formula& formula : formulas_) {
      budget.charge(20);
      if (Expected said = urm::evaluate(formula, input, kWorkOnValue);
          said.kind != Expected::Kind::any) {
        return said;
      }
    }
    return {Expected::Kind::too_large};
  }

 private:
  std::vector<urm::Formula> formulas_;
};

// The numbers at which some guard may change, if all letters but one are 0.
std::vector<urm::Value> landmarks(const std::vector<Case>& cases, Term formula) {
  std::vector<urm::Value> found{0, 1, 2, 3};
  const auto add = [&](Term part) {
    if (part->is_test() || part->variables > 0 || part->loose > 0 || part->form >= Form::diverges) {
      return;
    }
    const Expected value = urm::evaluate(to_formula(part, {}), {}, kWorkOnValue);
    for (const long offset : {0, 1, -1}) {
      if (value.kind == Expected::Kind::number && value.number > 3 &&
          found.size() < kMostLandmarks) {
        add_new(found, urm::Value(value.number + offset));
      }
    }
  };
  std::vector<Term> tests{formula};
  for (const Case& each : cases) {
    tests.insert(tests.end(), each.guards.begin(), each.guards.end());
  }
  for (const Term test : tests) {
    if (const std::optional<Comparison> compared =
            test->is_test() ? comparison(test) : std::nullopt) {
      Polynomial fixed;
      for (const auto& [monomial, coefficient] : compared->gap.summands()) {
        const Polynomial summand(monomial, coefficient);
        fixed += variables_of(summand) == 0 ? summand : 0;
      }
      const Term slope = test->terms->number((compared->gap - fixed).content());
      add(make(Form::quotient, term_of(*test->terms, fixed), slope));
      add(make(Form::quotient, term_of(*test->terms, -fixed), slope));
    }
    for_each_part(test, add);
  }
  return found;
}

}  // namespace

// A result of nothing is a run that never halts.
bool Search::refute_at(const Input& input, const std::optional<urm::Value>& result) {
  const urm::Bindings named = bindings(start_.letters, input);
  const Expected expected = urm::evaluate(question_.formula.value(), named, kWorkOnValue);
  budget_.charge(expected.kind == Expected::Kind::too_large ? kWorkOnValue / 16 : 20);
  const std::optional<urm::Value> wanted =
      expected.kind == Expected::Kind::number ? std::optional(expected.number) : std::nullopt;
  if (expected.kind == Expected::Kind::any || expected.kind == Expected::Kind::too_large) {
    return false;
  }
  const bool should_halt = expected.kind == Expected::Kind::halts;
  if (should_halt ? result.has_value() : wanted == result) {
    ++answer_.tested;
    return false;
  }
  answer_.status = Status::refuted;
  answer_.counterexample = {named, wanted, result, should_halt};
  return true;
}

bool Search::never_halts(const Valuation& input) {
  State state{0, start_.cells, Context(terms_, prover_), walker_->open()};
  for (Term& cell : state.cells) {
    cell = cell->form == kVariable ? terms_.number(input[cell->slot()]) : cell;
  }
  state.context.widen(0, std::vector<Valuation>(8));
  bool endless = false;
  budget_.attempt(kWorkOnSuspect, [&] {
    const Leaves leaves = Walker(*chart_, terms_, {}).run(std::move(state), {}, true);
    endless = std::all_of(leaves.begin(), leaves.end(),
                          [](const Leaf& each) { return each.kind == Leaf::Kind::endless; });
  });
  return endless;
}

// Of the inputs on which the program should halt and has not in time, the first `suspects` are
// looked into. Once one input is known to be wrong, more of those before it are.
bool Search::refute_by_trials(Word blocks, std::size_t suspects) {
  answer_.tested = 0;
  std::vector<Example*> silent;
  for (Example& trial : trials_) {
    if (trial.result == kUnknown && blocks > 0) {
      trial.result = try_run(*chart_, start_.cells, trial.valuation, blocks, budget_);
    }
    const Input input(trial.valuation.begin(), trial.valuation.end());
    if (trial.result != kUnknown && refute_at(input, trial.result)) {
      suspects += 12;
      break;
    }
    if (trial.result == kUnknown &&
        urm::evaluate(*question_.formula, bindings(start_.letters, input), kWorkOnValue).kind !=
            Expected::Kind::any) {
      silent.push_back(&trial);
    }
  }
  for (Example* trial : silent) {
    const Input input(trial->valuation.begin(), trial->valuation.end());
    const Expected::Kind kind =
        urm::evaluate(*question_.formula, bindings(start_.letters, input), kWorkOnValue).kind;
    if ((kind != Expected::Kind::number && kind != Expected::Kind::halts) || suspects == 0) {
      continue;
    }
    --suspects;
    trial->result = try_run(*chart_, start_.cells, trial->valuation, 20 * blocks, budget_);
    if (trial->result != kUnknown
            ? refute_at(input, trial->result)
            : never_halts(trial->valuation) && refute_at(input, std::nullopt)) {
      break;
    }
  }
  const IsWrong wrong =
      by_probes(question_, start_.letters, budget_, std::bind_front(&Search::refute_at, this));
  if (answer_.counterexample) {
    shrink(input_of(*answer_.counterexample, start_.letters), wrong, budget_);
  } else if (blocks >= kConfirmingRun) {
    // The sweep starts with the same inputs as the trials.
    const std::uint64_t tested = std::exchange(answer_.tested, 0);
    look_further(start_.letters.size(), wrong, budget_);
    answer_.tested = std::max(answer_.tested, tested);
  }
  return answer_.status == Status::refuted;
}

// What the walks found tells the result on inputs that are too large to run step by step.
bool Search::refute_by_cases() {
  const std::size_t letters = start_.letters.size();
  std::vector<Valuation> small = smallest_inputs(letters, kForetoldInputs, kForetoldInputs);
  small.insert(small.end(), doubts_.begin(), doubts_.end());
  std::vector<Input> inputs{{}};
  const std::vector<urm::Value> marks = landmarks(cases_, term(*question_.formula));
  for (std::size_t slot = 0; slot < letters; ++slot) {
    for (const Input& shorter : std::exchange(inputs, {})) {
      for (const urm::Value& mark :
           std::span(marks).first(inputs.size() < kForetoldInputs ? marks.size() : 1)) {
        inputs.emplace_back(shorter).push_back(mark);
      }
    }
  }
  for (const Valuation& input : small) {
    inputs.emplace_back(input.begin(), input.end());
  }
  std::sort(inputs.begin(), inputs.end(), smaller);
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());

  const Oracle oracle(cases_, start_.letters);
  const std::uint64_t tested = answer_.tested;
  const auto wrong = [&](const Input& input) {
    const urm::Bindings named = bindings(start_.letters, input);
    const Expected said = oracle.foretell(named, budget_);
    const Expected wanted = urm::evaluate(*question_.formula, named, kWorkOnValue);
    budget_.charge(wanted.kind == Expected::Kind::too_large ? kWorkOnValue / 16 : 20);
    if (said.kind == Expected::Kind::too_large || wanted.kind == Expected::Kind::too_large ||
        wanted.kind == Expected::Kind::any ||
        (wanted.kind == Expected::Kind::halts && said.kind == Expected::Kind::number) ||
        (said.kind == wanted.kind && said.number == wanted.number)) {
      return false;
    }
    // A case may hold of inputs that never get to it, so a run has the last word where it can.
    Valuation words;
    for (const urm::Value& each : input) {
      words.push_back(each.fits_slong_p() ? each.get_si() : kUnknown);
    }
    const Word result = try_run(*chart_, start_.cells, words, kConfirmingRun, budget_);
    return refute_at(input, result != kUnknown ? std::optional<urm::Value>(result)
                            : said.kind == Expected::Kind::number ? std::optional(said.number)
                                                                  : std::nullopt);
  };
  const auto found =
      cases_.empty() ? inputs.end() : std::find_if(inputs.begin(), inputs.end(), wrong);
  if (found != inputs.end()) {
    shrink(*found, wrong, budget_);
    shrink(input_of(answer_.counterexample.value(), start_.letters),
           by_probes(question_, start_.letters, budget_, std::bind_front(&Search::refute_at, this)),
           budget_);
  }
  answer_.tested = tested;
  return answer_.status == Status::refuted;
}

}  // namespace loops
