#include "loops/finding/search.hpp"

#include "algebra/formulas.hpp"
#include "loops/explanation.hpp"
#include "loops/finding/synthesis.hpp"

namespace loops {
namespace {

constexpr std::uint64_t kWorkOnSynthesis = 10'000'000;

constexpr std::size_t kSmallTrials = 150;
constexpr std::size_t kLargerTrials = 40;
constexpr Word kQuickRun = 3'000;  // In blocks.
constexpr Word kSlowRun = 200'000;
constexpr std::size_t kValuations = 64;
constexpr std::size_t kMostCandidates = 3;
constexpr std::size_t kInputsOfALeaf = 3;

bool is_partial(Term formula) {
  return formula->form == Form::choice
             ? is_partial(formula->parts[1]) || is_partial(formula->parts[2])
             : formula->form >= Form::diverges && formula->form != Form::halts;
}

Valuation random_input(std::size_t letters, Dice& dice) {
  Valuation input(letters);
  std::generate(input.begin(), input.end(), [&] { return dice.small(); });
  return input;
}

}  // namespace

Search::Search(Question question, Budget& budget)
    : question_(std::move(question)), budget_(budget) {}

Term Search::term(const urm::Formula& formula) {
  return from_formula(terms_, formula, [&](const urm::Formula& leaf) {
    const std::vector<std::string>& letters = start_.letters;
    return terms_.variable(
        leaf.form == Form::holder
            ? Walker::kFirstRegister + chart_->flow.cell_of(urm::Register{leaf.number.get_ui()})
            : static_cast<std::size_t>(std::find(letters.begin(), letters.end(), leaf.name) -
                                       letters.begin()));
  });
}

void Search::prepare() {
  const urm::Flow& flow = chart_.emplace(question_, budget_).flow;
  for (urm::Cell cell = 0; cell < flow.zero(); ++cell) {
    const auto letter = question_.letters.find(flow.registers()[cell]);
    if (letter != question_.letters.end()) {
      add_new(start_.letters, letter->second);
    }
    start_.cells.push_back(letter == question_.letters.end()
                               ? terms_.number(flow.input()[cell])
                               : term({Form::letter, {}, 0, letter->second}));
  }
  const std::size_t letters = start_.letters.size();
  std::vector<Walker::Hint> hints;
  for (const Hint& hint : question_.hints) {
    const Term test = term(hint.test);
    // One that names a letter which this run does not have stands nowhere.
    hints.push_back(
        {mentions(test, terms_.variable(letters)) ? UINT64_MAX : hint.instruction, test});
  }
  walker_.emplace(*chart_, terms_, std::move(hints));

  std::vector<Valuation> inputs = smallest_inputs(letters, kSmallTrials, 64);
  Dice dice;
  for (std::size_t count = 0; count < kLargerTrials; ++count) {
    add_new(inputs, random_input(letters, dice));
  }
  for (Valuation& input : inputs) {
    const Word result = try_run(*chart_, start_.cells, input, kQuickRun, budget_);
    trials_.push_back({std::move(input), result});
  }
}

State Search::first_state() {
  const std::size_t letters = start_.letters.size();
  std::vector<Valuation> valuations = smallest_inputs(letters, kValuations / 5, 8);
  Dice dice;
  for (std::size_t tries = 0; valuations.size() < kValuations; ++tries) {
    // With few letters there are few inputs, and a loop's own variables make the valuations differ.
    Valuation input = random_input(letters, dice);
    tries < 2 * kValuations ? static_cast<void>(add_new(valuations, input))
                            : valuations.push_back(input);
  }
  State state{0, start_.cells, Context(terms_, prover_), root_ = walker_->open()};
  state.context.widen(letters, std::move(valuations));
  return state;
}

Leaves Search::explore(const Tactics& tactics) {
  std::set<std::size_t> before = std::exchange(walker_->rejected, {});
  Leaves leaves = walker_->run(first_state(), tactics);
  for (std::size_t hint = 0; hint < question_.hints.size(); ++hint) {
    if (!walker_->rejected.contains(hint)) {
      held_.insert(hint);
    }
  }
  walker_->rejected.merge(before);
  for (Case& each : cases_of(leaves, *chart_, start_.letters.size())) {
    cases_.push_back(std::move(each));
  }
  return leaves;
}

void Search::doubt(const Context& context, std::size_t most) {
  const Context::Valuations& all = context.valuations();
  for (const auto& each : std::span(all).first(std::min(all.size(), most))) {
    add_new(doubts_, Valuation(each->begin(), each->begin() + std::ssize(start_.letters)));
  }
}

std::array<State, 2> Search::branch(State state, Term test) {
  choices_.push_back(state.hole);
  return walker_->fork(std::move(state), Argument::Kind::choice, test);
}

bool Search::close(const Leaf& leaf, const State& state, Term formula) {
  if (formula->form == Form::choice) {
    const Term test = formula->parts[0];
    const std::array<State, 2> sides = branch(state, test);
    return (Walker::dismiss(sides[0], test) || close(leaf, sides[0], formula->parts[1])) &&
           (Walker::dismiss(sides[1], test) || close(leaf, sides[1], formula->parts[2]));
  }
  if (formula->form == Form::any) {
    *state.hole = {.kind = Argument::Kind::any};
    return true;
  }
  if (formula->form == Form::diverges && leaf.kind == Leaf::Kind::endless) {
    *state.hole = *leaf.forever;
    endings_.push_back({{leaf.kind, state, leaf.forever}, formula});
    return true;
  }
  if (!is_partial(formula) && leaf.kind == Leaf::Kind::left) {
    const Term result = state.cells[chart_->result];
    if (Proof proof = formula->form == Form::halts
                          ? infer("refl", equal(result, result), {result})
                          : state.context.prove_hard(equal(result, formula))) {
      *state.hole = {.kind = Argument::Kind::halts, .proof = std::move(proof)};
      endings_.push_back({{leaf.kind, state}, formula});
      return true;
    }
  }
  if (Walker::dismiss(state) || Walker::dismiss(state, nullptr, true)) {
    return true;
  }
  Context context = state.context;
  context.replenish();
  doubt(context, SIZE_MAX);
  const bool stuck = leaf.kind == Leaf::Kind::stuck;
  answer_.stuck_loop = leaf.kind == Leaf::Kind::left ? walker_->vague : state.at;
  answer_.obstacle =
      stuck ? (formula->form == Form::diverges ? "no invariant was found that keeps it going"
                                               : "no reason was found why it ends")
      : leaf.kind == Leaf::Kind::endless ? "a case in which it never ends was not ruled out"
      : walker_->vague                   ? "no invariant was found that gives the formula"
                       : "what the program computes was not shown to equal the formula";
  return false;
}

bool Search::close(const Leaves& leaves, Term formula) {
  return std::all_of(leaves.begin(), leaves.end(),
                     [&](const Leaf& leaf) { return close(leaf, leaf.state, formula); });
}

// Each branch of the formula gets a walk of its own, which knows that branch's test.
bool Search::prove_by_branches(State state, Term formula, const Tactics& tactics) {
  if (formula->form == Form::any) {
    state.hole->kind = Argument::Kind::any;
    return true;
  }
  if (formula->form != Form::choice) {
    state.context.replenish();
    const std::size_t before = endings_.size();
    const bool proved =
        formula->form == Form::mu
            ? prove_mu(state, formula->parts[1], tactics.thorough)
            : close(walker_->run(state, tactics, formula->form == Form::diverges), formula);
    // Its loops need not end, so within them no other claim could take this one's place.
    if (proved && is_partial(formula)) {
      Argument* const whole = walker_->open();
      *whole = *state.hole;
      endings_.erase(endings_.begin() + static_cast<std::ptrdiff_t>(before), endings_.end());
      endings_.push_back(
          {{formula->form == Form::mu ? Leaf::Kind::stuck : Leaf::Kind::endless, state, whole},
           formula});
    }
    return proved;
  }
  const Term test = formula->parts[0];
  const std::array<State, 2> sides = branch(std::move(state), test);
  return (Walker::dismiss(sides[0], test) ||
          prove_by_branches(sides[0], formula->parts[1], tactics)) &&
         (Walker::dismiss(sides[1], test) ||
          prove_by_branches(sides[1], formula->parts[2], tactics));
}

// A plain walk comes before a thorough one, which costs several times as much. One walk for the
// whole formula is cheaper than one for each branch, unless some branch claims no result: there a
// walk that knows this need not show that its loops end.
bool Search::prove(Term formula, bool thorough) {
  const bool branches = formula->form == Form::choice || is_partial(formula);
  bool searches = false;
  for_each_part(formula, [&](Term part) { searches = searches || part->form == Form::mu; });
  bool proved = false;
  for (const bool whole : {!is_partial(formula), is_partial(formula)}) {
    if (proved || answer_.status == Status::refuted || (whole ? searches : !branches)) {
      continue;
    }
    const Tactics tactics{formula, thorough};
    walker_->vague.reset();
    goal_ = formula;
    choices_.clear();
    endings_.clear();
    walk_with([&] {
      proved = whole ? close(explore(tactics), formula)
                     : prove_by_branches(first_state(), formula, tactics);
    });
    if (!proved && question_.formula) {
      refute_by_cases();
    }
  }
  return proved;
}

bool Search::succeed() {
  Search& search = winner();
  std::vector<std::string> names = search.start_.letters;
  for (const auto& [letter, number] : search.start_.fixed) {
    names[letter->slot()] = number->number.get_str();
  }
  trim(*search.root_, budget_);
  answer_.loops = explain(search.chart_->flow, *search.root_, names);
  if (question_.naming) {
    answer_.named_loops = explain(search.chart_->flow, *search.root_, names, question_.naming);
  }
  answer_.status = Status::proved;
  return true;
}

// All ways are tried with little work before any is tried with much.
bool Search::settle() {
  return look() || prove_in_general() || persist();
}

// A counterexample is cheap to find and common, so quick runs come first, and slow ones later.
bool Search::look() {
  const bool prepared = succeeds([&] {
    prepare();
    return true;
  });
  if (!prepared) {
    trials_.clear();
    return false;
  }
  answer_.formula = question_.formula;
  succeeds([&] { return question_.formula && refute_by_trials(kQuickRun, 2); });
  prover_.sparing = true;
  if (try_all_ways()) {
    return true;
  }
  succeeds([&] { return question_.formula && is_open() && refute_by_trials(kSlowRun, 12); });
  return false;
}

bool Search::persist() {
  prover_.sparing = false;
  const bool hopeful = cut_short_ || prover_.cut_short > 0 || finder_ != nullptr;
  cut_short_ = false;
  return hopeful && try_all_ways();
}

bool Search::try_all_ways() {
  const auto walks = [&](bool thorough) {
    return succeeds([&] { return prove(term(*question_.formula), thorough); });
  };
  return is_open() &&
         (question_.formula ? walks(false) || (is_open() && prove_as_found()) || walks(true)
                            : succeeds([&] { return find_formula(); }));
}

// A run that takes long on a small input is taken for endless, if `trust_silence`.
std::vector<Example> Search::examples(const std::vector<Case>& cases, bool trust_silence) {
  std::vector<Example> found;
  for (const auto& [input, tried] : trials_) {
    Word result = tried == kUnknown ? foretell(cases, input) : tried;
    if (result == kUnknown && found.size() < kSmallTrials / 2) {
      result = try_run(*chart_, start_.cells, input, kSlowRun, budget_);
      result = result == kUnknown && trust_silence ? kEndless : result;
    }
    if (result != kUnknown) {
      found.push_back({input, result});
    }
  }
  std::vector<Valuation> more = std::exchange(doubts_, {});
  Dice dice;
  for (std::size_t count = 0; count < kSmallTrials; ++count) {
    add_new(more, random_input(start_.letters.size(), dice));
  }
  for (const Valuation& input : more) {
    if (const Word result = foretell(cases, input);
        result != kUnknown && found.size() < kMostExamples) {
      found.push_back({input, result});
    }
  }
  return found;
}

// One walk with no formula in mind, and what it says the program computes.
Search::Survey Search::survey(bool thorough) {
  Survey made;
  walk_with([&] { made.leaves = explore({nullptr, thorough}); });
  made.root = root_;
  made.cases = cases_of(made.leaves, *chart_, start_.letters.size());
  return made;
}

// The first formula that is tried is the best guess, unless another is proved.
template <class Prove>
bool Search::try_formula(Term candidate, Prove prove_it) {
  urm::Formula formula = urm::with_definitions(to_formula(candidate, start_.letters));
  const bool proved = prove_it(term(formula));
  if (proved || !answer_.formula) {
    answer_.formula = std::move(formula);
  }
  return proved;
}

bool Search::closes(Survey& walk, Term candidate) {
  return try_formula(candidate, [&](Term stated) {
    bool proved = false;
    if (add_new(walk.tried, candidate) && !walk.leaves.empty()) {
      root_ = walk.root;
      goal_ = stated;
      choices_.clear();
      endings_.clear();
      walk_with([&] { proved = close(walk.leaves, stated); });
    }
    return proved;
  });
}

bool Search::proves_afresh(Term candidate) {
  return try_formula(candidate, [&](Term stated) { return prove(stated); });
}

// Closing the leaves that are there costs little. A new walk, which knows the formula, is worth it
// only if those leaves are vague, or there is just one, or the formula has a word of its own.
bool Search::try_short_formulas(Survey& walk, bool trust_silence) {
  std::vector<Term> candidates;
  budget_.attempt(kWorkOnSynthesis, [&] {
    candidates =
        synthesize(terms_, start_.letters.size(), examples(walk.cases, trust_silence), walk.cases);
  });
  candidates.resize(std::min(candidates.size(), kMostCandidates));
  return std::ranges::any_of(candidates, [&](Term candidate) {
    const bool fresh = std::ranges::count(walk.tried, candidate) == 0;
    bool worded = false;
    for_each_part(candidate, [&](Term part) {
      worded |= part->form >= Form::exists && part->form <= Form::log;
    });
    return closes(walk, candidate) ||
           (fresh && (!walk.is_exact() || walk.cases.size() == 1 || worded) &&
            proves_afresh(candidate));
  });
}

// Formulas that read well come first, and those that are surest to be proved come last.
bool Search::find_formula() {
  Survey walk = survey(false);
  for (const Leaf& leaf : walk.leaves) {
    Context context = leaf.state.context;
    if (context.valuations().empty()) {
      context.replenish();
    }
    doubt(context, kInputsOfALeaf);
  }
  // 1. The shortest formulas that fit runs of the program, with some inputs of every leaf.
  // 2. The same again, with the inputs at which those failed. If the walk left something vague, a
  //    run that did not halt soon is now taken for endless.
  if (try_short_formulas(walk, false) || try_short_formulas(walk, !walk.is_exact())) {
    return true;
  }
  // 3. The walk's own cases, one `if` each. That is right if the walk was exact, but may be long.
  if (walk.is_exact() &&
      (closes(walk, join_cases(walk.cases)) || proves_afresh(join_cases(walk.cases)))) {
    return true;
  }
  // 4. The cases of a thorough walk, which may use sums and searches to be exact.
  Survey second = survey(true);
  if (second.is_exact() &&
      (try_short_formulas(second, false) || closes(second, join_cases(second.cases)))) {
    return true;
  }
  // 5. A search with no bound.
  if (find_mu()) {
    return true;
  }
  if (!answer_.formula) {
    const auto stuck = std::ranges::find(walk.leaves, Leaf::Kind::stuck, &Leaf::kind);
    answer_.stuck_loop = stuck == walk.leaves.end() ? walker_->vague : stuck->state.at;
    answer_.obstacle = stuck == walk.leaves.end() ? "no formula was found for what it computes"
                                                  : "no reason was found why it ends";
  }
  return false;
}

Answer Search::run() {
  try {
    if (settle()) {
      succeeds([&] { return succeed(); });
    }
    if (answer_.obstacle.empty() || (cut_short_ && !answer_.stuck_loop)) {
      answer_.obstacle = "the search grew too large";
    }
    if (answer_.status == Status::unproved && !trials_.empty()) {
      find_domain();
    }
  } catch (const urm::OutOfTime&) {
    answer_.out_of_time = true;
  }
  answer_.formula = question_.formula ? question_.formula : answer_.formula;
  if (answer_.status == Status::unproved && walker_) {
    std::ranges::copy_if(
        walker_->rejected, std::back_inserter(answer_.rejected_hints), [&](std::size_t hint) {
          return !held_.contains(hint) && (!finder_ || !finder_->held_.contains(hint));
        });
  }
  if (!question_.formula && answer_.formula) {
    answer_.tested = static_cast<std::uint64_t>(
        std::count_if(trials_.begin(), trials_.end(), [&](const Example& each) {
          urm::Bindings letters;
          for (std::size_t slot = 0; slot < each.valuation.size(); ++slot) {
            letters[start_.letters[slot]] = each.valuation[slot];
          }
          const urm::Expected expected = each.result == kUnknown
                                             ? urm::Expected()
                                             : urm::evaluate(*answer_.formula, letters, 10'000);
          return expected.kind == urm::Expected::Kind::number && expected.number == each.result;
        }));
  }
  return std::move(answer_);
}

}  // namespace loops
