// Chooses how to get past a loop. The ways are tried from the most exact to the least:
//
// 1. If no halt is in reach, it needs no invariant at all.
// 2. If every counter has a closed form, those are the invariants.
// 3. If a form would be right from the second round on, the first round is walked apart.
// 4. If runs show a few phases, each along one path, then each phase is a loop of its own. A loop
//    that raises R3 in each round, and R4 too until R3 = x, is one loop up to x and one after.
// 5. Otherwise forms, equations and bounds are fitted to its runs.
// 6. If it was not shown to end, and none of its runs ends where some value is 0 or 1, then that is
//    a case of its own.
#include "loops/trap.hpp"
#include "loops/walk/walker.hpp"

namespace loops {
namespace {

constexpr std::size_t kMostEntries = 7;
constexpr std::size_t kMostSplits = 3;
constexpr std::size_t kMostPhases = 4;

struct Phases {
  std::size_t most = 0;         // In one run.
  std::set<std::size_t> paths;  // That any run took.
};

Phases phases_of(const std::vector<Visit>& visits) {
  Phases phases;
  std::size_t count = 0;
  std::optional<std::size_t> last;
  for (const Visit& visit : visits) {
    count = !visit.path ? 0 : count + (visit.path == last ? 0 : 1);
    phases.most = std::max(phases.most, count);
    if ((last = visit.path)) {
      phases.paths.insert(*last);
    }
  }
  return phases;
}

// Gives the paths one next value for a counter, if some value is right on all of them.
void unify(std::vector<Branch>& paths, const std::vector<const Context*>& contexts,
           std::size_t counter) {
  std::vector<Polynomial> values;
  for (const Branch& path : paths) {
    add_new(values, path.next[counter]);
  }
  const std::size_t count = values.size();
  for (std::size_t index = 0; index < count && count > 1; ++index) {
    // What is 0 on one path and a difference on another may be a difference that stops at 0.
    for (std::size_t other = 0; other < count; ++other) {
      if (const Polynomial gap = values[index] - values[other];
          !gap.is_natural() && !(-gap).is_natural()) {
        values.push_back(values[other] + meaning(term_of(contexts[0]->terms(), gap)));
      }
    }
  }
  for (const Polynomial& value :
       std::span(values).first(count > 1 && count <= 4 ? values.size() : 0)) {
    const auto is_right = [&](bool proved) {
      for (std::size_t index = 0; index < paths.size(); ++index) {
        const Context& context = *contexts[index];
        const Term same = is_zero(context.terms(), paths[index].next[counter] - value);
        if (variables_of(value) > context.variables() ||
            !(proved ? context.prove(same) != nullptr : context.plausible(same))) {
          return false;
        }
      }
      return true;
    };
    if (is_right(false) && is_right(true)) {
      std::for_each(paths.begin(), paths.end(), [&](Branch& path) { path.next[counter] = value; });
      return;
    }
  }
}

// A test such that some runs end, but none of those that it holds of.
Term endless_case(const Body& body, const std::vector<Visit>& visits) {
  std::vector<Polynomial> values = body.fixed;
  for (const Counter& counter : body.counters) {
    add_new(values, counter.first);
  }
  for (const long constant : {0, 1}) {
    for (const Polynomial& value : values) {
      const Term test = is_zero(*body.rounds->terms, value - constant);
      std::array<std::array<bool, 2>, 2> seen{};  // By the test, and by whether the run ends.
      for (const Visit& visit : visits) {
        if (!visit.path) {
          seen.at(holds_in(visit.valuation, test) ? 1 : 0).at(visit.leaves ? 1 : 0) = true;
        }
      }
      if (seen[1][0] && !seen[1][1] && seen[0][1]) {
        return test;
      }
    }
  }
  return nullptr;
}

// Whether each counter that has no form, and there is one, is set from those that have.
bool lags(const Body& body, const Guess& guess) {
  for (std::size_t index = 0; index < body.counters.size(); ++index) {
    for (const Branch& path : guess.has_form(body.counters[index].variable)
                                  ? std::span<const Branch>()
                                  : std::span(body.paths)) {
      if (path.next[index] != body.paths[0].next[index] ||
          variables_of(put(*body.rounds->terms, path.next[index], guess.forms)) >
              body.rounds->variables) {
        return false;
      }
    }
  }
  return !guess.solves(body) && !body.paths.empty();
}

std::vector<Term> guards_since(const Context& inside, const Context& outside) {
  return {inside.guards().begin() + static_cast<std::ptrdiff_t>(outside.guards().size()),
          inside.guards().end()};
}

}  // namespace

template <class Continue>
Leaves Walker::split(State state, Term test, Continue resume) {
  Leaves all;
  for (State& side : fork(std::move(state), Argument::Kind::cases, test)) {
    if (!dismiss(side, test)) {
      Leaves more = resume(std::move(side));
      std::move(more.begin(), more.end(), std::back_inserter(all));
    }
  }
  return all;
}

// The loop's own variables are the count of its induction, its rounds, and each written cell.
State Walker::at_head(const Loop& loop, const State& entry, std::vector<Valuation> valuations) {
  terms_.budget.charge(entry.cells.size());
  State head{loop.head, entry.cells, entry.context, open(),
             entry.depth + 4 + loop.written.size() / 2};
  std::size_t slot = entry.context.variables() + 2;
  for (const urm::Cell cell : loop.written) {
    head.cells[cell] = terms_.variable(slot++);
  }
  head.context.widen(slot, std::move(valuations));
  return head;
}

Body Walker::probe(const Loop& loop, const State& entry) {
  const Within probing(probes_);
  const Within inside(loops_);
  const std::size_t outside = entry.context.variables();
  Body body{outside, outside + 2 + loop.written.size(), terms_.variable(outside + 1)};
  std::vector<Valuation> valuations;
  Dice dice;
  for (const auto& outer : entry.context.valuations()) {
    Valuation& valuation = valuations.emplace_back(*outer);
    while (valuation.size() < body.variables) {
      valuation.push_back(dice.small());
    }
  }
  State head = at_head(loop, entry, std::move(valuations));
  std::vector<urm::Cell> cells;
  for (urm::Cell cell = 0; cell < entry.cells.size(); ++cell) {
    if (!chart_.is_live(loop.head, cell)) {
      continue;
    }
    const Polynomial value = entry.context.value(entry.cells[cell]);
    if (std::binary_search(loop.written.begin(), loop.written.end(), cell)) {
      cells.push_back(cell);
      body.counters.push_back({head.cells[cell], value});
    } else if (!value.is_constant()) {
      add_new(body.fixed, value);
    }
  }
  Leaves leaves;
  step(std::move(head), &loop, leaves);
  std::vector<const Context*> contexts;
  for (const auto& [kind, state, forever] : leaves) {
    if (kind == Leaf::Kind::back) {
      contexts.push_back(&state.context);
    }
    Branch path{guards_since(state.context, entry.context)};
    for (const urm::Cell cell : kind == Leaf::Kind::back ? cells : std::vector<urm::Cell>()) {
      path.next.push_back(state.context.value(state.cells[cell]));
    }
    (kind == Leaf::Kind::back ? body.paths : body.exits).push_back(std::move(path));
  }
  for (std::size_t counter = 0; counter < cells.size(); ++counter) {
    unify(body.paths, contexts, counter);
  }
  return body;
}

Leaf Walker::trap(State state) {
  Argument* const forever = Trap(chart_.graph, state.at)
                                .argue(state.cells, state.context.variables(), terms_, arguments_);
  forever->arrival.induction->cut_points[0].where = state.context.guards();
  return {Leaf::Kind::endless, std::move(state), forever};
}

Leaves Walker::pass(const Loop& loop, State state, std::size_t entries) {
  if (!chart_.graph.may_halt(loop.head)) {
    return {trap(std::move(state))};
  }
  const Body body = probe(loop, state);
  const bool again = entries < kMostEntries;
  Guess guess;
  const bool late = solve_recurrences(body, guess);
  if (guess.solves(body) && body.explains_exits()) {
    return pass_by(loop, std::move(state), body, guess, false, entries);
  }
  if (late && again) {
    return go_round_once(loop, std::move(state), entries);
  }
  state.context.replenish();
  guess.visits = simulate(body, state.context);
  const Phases phases = phases_of(guess.visits);
  if (body.paths.size() > 1 && again && !tactics_.thorough && phases.most <= kMostPhases &&
      hints_at(state).empty()) {
    if (entries > 0 || phases.paths.size() != 1) {
      return pass_by_phase(loop, std::move(state), body, entries);
    }
    const Body along = body.along(*phases.paths.begin());
    Guess narrow;
    solve_recurrences(along, narrow);
    narrow.visits = guess.visits;
    fit_forms({along, state.context, tactics_.formula}, narrow);
    if (narrow.solves(along)) {
      return pass_by(loop, std::move(state), along, narrow, true, entries);
    }
  }
  const Guess plain = guess;
  fit_forms(
      {body, state.context, tactics_.formula, tactics_.thorough && tactics_.formula == nullptr,
       tactics_.thorough || tactics_.formula == nullptr},
      guess);
  if (entries == 0 && lags(body, guess)) {
    return go_round_once(loop, std::move(state), entries);
  }
  if (!guess.solves(body) && !tactics_.thorough) {
    // The other counters are likelier to be related to these than to their forms.
    guess = plain;
  }
  return pass_by(loop, std::move(state), body, guess, false, entries);
}

Leaves Walker::pass_or_split(const Loop& loop, State state, std::size_t splits) {
  Leaves all;
  for (Leaf& leaf : pass(loop, std::move(state), 0)) {
    Term test = nullptr;
    if (leaf.kind == Leaf::Kind::stuck && leaf.state.at == loop.head && splits < kMostSplits) {
      leaf.state.context.replenish();
      const Body body = probe(loop, leaf.state);
      test = endless_case(body, simulate(body, leaf.state.context));
    }
    Leaves more = test == nullptr ? Leaves{std::move(leaf)}
                                  : split(std::move(leaf.state), test, [&](State side) {
                                      side.context.replenish();
                                      return pass_or_split(loop, std::move(side), splits + 1);
                                    });
    std::move(more.begin(), more.end(), std::back_inserter(all));
  }
  return all;
}

// Settles which path the first round takes, and follows that for as long as it repeats.
Leaves Walker::pass_by_phase(const Loop& loop, State state, const Body& body, std::size_t entries) {
  for (std::size_t index = 0; index < body.paths.size(); ++index) {
    Term question = nullptr;
    bool possible = true;
    for (const Term guard : body.paths[index].guards) {
      const Term first = put(guard, body.start());
      const std::optional<bool> way =
          possible && guard->variables <= body.variables ? state.context.decide(first) : false;
      possible = way != false;
      question = question == nullptr && !way ? first : question;
    }
    if (!possible) {
      continue;
    }
    if (question != nullptr) {
      return split(std::move(state),
                   question->form == Form::negation ? question->parts[0] : question,
                   [&](State side) { return pass_by_phase(loop, std::move(side), body, entries); });
    }
    const Body along = body.along(index);
    Guess guess;
    const bool late = solve_recurrences(along, guess);
    if (!guess.solves(along) && !late) {
      state.context.replenish();
      guess.visits = simulate(along, state.context);
      if (std::none_of(guess.visits.begin(), guess.visits.end(), [&](const Visit& visit) {
            return visit.valuation[body.rounds->slot()] > 1;
          })) {
        break;
      }
      fit_forms({along, state.context, tactics_.formula}, guess);
    }
    if (late) {
      break;
    }
    if (guess.solves(along)) {
      return pass_by(loop, std::move(state), along, guess, true, entries);
    }
    return pass(loop, std::move(state), kMostEntries);
  }
  return go_round_once(loop, std::move(state), entries);
}

Leaves Walker::pass_by(const Loop& loop, State state, const Body& body, const Guess& guess,
                       bool phase, std::size_t entries) {
  Guess whole = guess;
  const Evidence evidence{body, state.context, tactics_.formula,
                          tactics_.thorough && tactics_.formula == nullptr};
  const Ending ending = find_ends(evidence, whole);
  if (phase && !ending.linear && entries > 1) {
    return pass(loop, std::move(state), kMostEntries);
  }
  if (ending.question != nullptr) {
    const Term test = ending.question;
    return split(
        std::move(state), test->form == Form::negation ? test->parts[0] : test,
        [&](State side) { return pass_by(loop, std::move(side), body, guess, phase, entries); });
  }
  if ((ending.at_once || (body.paths.empty() && hints_at(state).empty())) &&
      entries <= kMostEntries) {
    return go_round_once(loop, std::move(state), entries);
  }
  if (!ending.exact || (!ending.linear && (tactics_.thorough || phase)) || !whole.solves(body) ||
      !body.explains_exits()) {
    state.context.replenish();
    whole.visits = simulate(body, state.context);
    fit_equations(evidence, whole);
    fit_bounds(evidence, whole);
    fit_remainders(evidence, whole);
    fit_thresholds(evidence, whole);
  }
  if (tactics_.thorough && probes_ == 0) {
    fit_formula(evidence, whole);
  }
  return begin_anew(loop, induct(loop, state, body, std::move(whole), phase), entries);
}

Leaves Walker::go_round_once(const Loop& loop, State state, std::size_t entries) {
  Leaves leaves;
  {
    const Within inside(loops_);
    step(std::move(state), &loop, leaves);
  }
  return begin_anew(loop, std::move(leaves), entries);
}

Leaves Walker::begin_anew(const Loop& loop, Leaves leaves, std::size_t entries) {
  Leaves all;
  for (Leaf& leaf : leaves) {
    if (leaf.kind == Leaf::Kind::back) {
      Leaves more = pass(loop, std::move(leaf.state), entries + 1);
      std::move(more.begin(), more.end(), std::back_inserter(all));
    } else {
      all.push_back(std::move(leaf));
    }
  }
  return all;
}

}  // namespace loops
