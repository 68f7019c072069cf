// The part of the search that asks another question when its own has no answer.
//
// It may find a formula, and prove that equal to the stated one. It may put a letter for a number:
// `power` on x and 11 is proved on x and y, and then 11 is put for y. And if no formula is proved,
// it may still prove where the program halts.
#include "algebra/formulas.hpp"
#include "loops/finding/search.hpp"
#include "loops/finding/synthesis.hpp"

namespace loops {
namespace {

constexpr std::size_t kMostFreedAlone = 3;
constexpr std::size_t kMostPlaces = 5;  // Of a formula, where a number may be that of an input.

// The leaves of a formula, without the 0 that some binders have for a bound.
void add_leaves(urm::Formula& formula, std::vector<urm::Formula*>& leaves) {
  if (formula.parts.empty()) {
    leaves.push_back(&formula);
  }
  const bool unbounded = formula.form == Form::mu || formula.form == Form::carried;
  for (urm::Formula& part : std::span(formula.parts).subspan(unbounded ? 1 : 0)) {
    add_leaves(part, leaves);
  }
}

// `formula` with letters for some of these numbers, in each way. The most letters come first.
std::vector<urm::Formula> generalisations(const urm::Formula& stated,
                                          const urm::Bindings& numbers) {
  urm::Formula formula = urm::inlined(stated);
  std::vector<urm::Formula*> leaves;
  add_leaves(formula, leaves);
  std::vector<urm::Formula> all;
  const std::function<void(std::size_t, std::size_t)> from = [&](std::size_t at,
                                                                 std::size_t places) {
    for (; at < leaves.size() && places < kMostPlaces; ++at) {
      const urm::Formula leaf = *leaves[at];
      bool chose = false;
      for (const auto& [letter, number] : numbers) {
        if (leaf.form == Form::number && leaf.number == number && all.size() < 2U << kMostPlaces) {
          *leaves[at] = {Form::letter, {}, {}, letter};
          from(at + 1, places + 1);
          chose = true;
        }
      }
      *leaves[at] = leaf;
      places += chose ? 1 : 0;
    }
    all.push_back(formula);
  };
  from(0, 0);
  return all;
}

urm::Formula specialised(const urm::Formula& general, const urm::Bindings& numbers) {
  urm::Formula formula = urm::inlined(general);
  std::vector<urm::Formula*> leaves;
  add_leaves(formula, leaves);
  for (urm::Formula* const leaf : leaves) {
    if (leaf->form == Form::letter && numbers.contains(leaf->name)) {
      *leaf = {Form::number, {}, numbers.at(leaf->name)};
    }
  }
  return urm::with_definitions(formula);
}

// Without the branches that cannot be taken, and with small constants worked out.
Term simplified(Term formula) {
  if (formula->form != Form::choice) {
    return formula->form >= Form::diverges ? formula : tidy(normal(formula));
  }
  const Term test = normal(formula->parts[0]);
  const std::optional<Word> way = value_in({}, test);
  return way ? simplified(formula->parts[*way == 1 ? 1 : 2])
             : make(Form::choice, tidy(test), simplified(formula->parts[1]),
                    simplified(formula->parts[2]));
}

// With `halts` for each number.
Term domain_of(Term formula) {
  if (formula->form != Form::choice) {
    return formula->form == Form::diverges ? formula : formula->terms->make(Form::halts, {});
  }
  const Term yes = domain_of(formula->parts[1]);
  const Term no = domain_of(formula->parts[2]);
  return yes == no ? yes : make(Form::choice, formula->parts[0], yes, no);
}

}  // namespace

// The `if`s of the formula that was proved become cases, and each of its ends is closed anew.
bool Search::restate(const urm::Formula& formula) {
  return succeeds([&] {
    goal_ = term(formula);
    for (Argument* const choice : choices_) {
      choice->kind = choice->kind == Argument::Kind::choice ? Argument::Kind::cases : choice->kind;
    }
    const std::vector<Ending> endings = endings_;
    const std::size_t choices = choices_.size();
    const auto closes_anew = [&](Ending ending) {
      State& state = ending.leaf.state;
      if (ending.leaf.kind == Leaf::Kind::left) {
        const Term value = term_of(terms_, state.context.value(state.cells[chart_->result]));
        if (const Proof same = state.context.prove_hard(equal(value, ending.formula));
            same && value->variables > start_.letters.size()) {
          walker_->have(state, same);
          state.context.learn(same->claim);
        }
      }
      for (const auto& [letter, number] : start_.fixed) {
        state.context.learn(equal(letter, number));
      }
      return close(ending.leaf, state, goal_);
    };
    bool proved = false;
    walk_with([&] { proved = std::ranges::all_of(endings, closes_anew); });
    // It may be tried again.
    endings_ = endings;
    choices_.resize(choices);
    return proved;
  });
}

// The other search does just what it would do alone, so all that it can find can be stated.
bool Search::prove_as_found() {
  if (prover_.sparing) {
    Question open = question_;
    open.formula.reset();
    finder_ = std::make_unique<Search>(std::move(open), budget_);
    finder_->generalises_ = generalises_;
    found_ = finder_->look() || finder_->prove_in_general();
  } else if (!found_) {
    found_ = finder_->persist();
  }
  if (!found_) {
    return false;
  }
  Search& search = finder_->winner();
  search.prover_.sparing = prover_.sparing;
  if (urm::same_when_inlined(*finder_->answer_.formula, *question_.formula) ||
      search.restate(*question_.formula)) {
    detour_ = std::move(finder_);
  }
  return detour_ != nullptr;
}

void Search::fix(const urm::Bindings& numbers) {
  for (const auto& [letter, number] : numbers) {
    start_.fixed.emplace_back(term({Form::letter, {}, {}, letter}), terms_.number(number));
  }
}

bool Search::prove_in_general(const std::vector<urm::Register>& freed) {
  Question general = question_;
  urm::Bindings numbers;
  const std::set<std::string> taken = urm::letters_in(question_.letters);
  std::size_t count = 1000;
  for (const urm::Register holder : freed) {
    std::string& letter = general.letters[holder];
    while (taken.contains(letter = 'z' + std::to_string(++count))) {
    }
    numbers[letter] = general.numbers.extract(holder).mapped();
  }
  const auto proves = [&](const std::optional<urm::Formula>& formula) {
    general.formula = formula;
    detour_ = std::make_unique<Search>(general, budget_);
    detour_->generalises_ = false;
    const bool proved = detour_->settle();
    if (proved) {
      winner().fix(numbers);
    }
    return proved;
  };
  if (question_.formula) {
    for (const urm::Formula& formula : generalisations(*question_.formula, numbers)) {
      if (proves(formula)) {
        return true;
      }
      if (detour_->answer_.status != Status::refuted) {
        break;
      }
    }
    return proves(std::nullopt) && winner().restate(*question_.formula);
  }
  if (!proves(std::nullopt)) {
    return false;
  }
  Search& search = winner();
  const urm::Formula exact = specialised(*search.answer_.formula, numbers);
  urm::Formula shorter = exact;
  succeeds([&] {
    shorter =
        urm::with_definitions(to_formula(simplified(search.term(exact)), search.start_.letters));
    return true;
  });
  const bool tries = to_string(shorter).size() < to_string(exact).size();
  const bool shortened = tries && search.restate(shorter);
  answer_.formula = shortened ? shorter : exact;
  // A failure spoils the argument, but the same search makes it again.
  return shortened || !tries || proves(std::nullopt);
}

// A number may be a constant of the program, which is why each also gets a turn alone.
bool Search::prove_in_general() {
  std::vector<urm::Register> all;
  for (const auto& [holder, number] : question_.numbers) {
    if (generalises_ && is_open() && !question_.letters.contains(holder)) {
      all.push_back(holder);
    }
  }
  const auto alone = [&](urm::Register each) { return prove_in_general({each}); };
  if (!all.empty() && (prove_in_general(all) || (all.size() > 1 && all.size() <= kMostFreedAlone &&
                                                 std::ranges::any_of(all, alone)))) {
    return true;
  }
  detour_.reset();
  return false;
}

void Search::find_domain() {
  detour_.reset();
  prover_.sparing = true;
  const Answer before = answer_;
  std::optional<urm::Formula> domain;
  try {
    budget_.attempt(kWorkOnOneWalk, [&] {
      std::vector<Example> runs = examples(cases_, true);
      for (Example& run : runs) {
        run.result = run.result == kEndless ? kEndless : 0;
      }
      // A run that was cut short may only have been slow.
      std::vector<Term> candidates{terms_.make(Form::halts, {})};
      for (const Term each : synthesize(terms_, start_.letters.size(), runs, cases_)) {
        add_new(candidates, domain_of(each));
      }
      for (const Term each : candidates) {
        if (!domain && (!question_.formula || each != term(*question_.formula)) && prove(each)) {
          trim(*root_, budget_);
          domain = to_formula(each, start_.letters);
        }
      }
    });
  } catch (const urm::OutOfTime&) {
    answer_ = before;
    throw;
  }
  if (answer_.status == Status::unproved) {
    answer_ = before;
    answer_.domain = std::move(domain);
  }
}

}  // namespace loops
