#include "loops/walk/walker.hpp"

#include "urm/assertion.hpp"

namespace loops {
namespace {

// Of nodes on one line of an argument. Its derivation is nested a few times as deeply.
constexpr std::size_t kDeepest = 1200;
constexpr std::size_t kMostArguments = 1'000'000;

}  // namespace

Leaves Walker::run(State state, const Tactics& tactics, bool never) {
  tactics_ = tactics;
  never_ = never;
  Leaves leaves;
  walk(std::move(state), nullptr, leaves);
  return leaves;
}

void Walker::go_on(State& state, Argument node) {
  URM_ASSERT(node.kind != Argument::Kind::have || node.proof);
  if (++state.depth > kDeepest || arguments_.nodes.size() > kMostArguments) {
    throw TooHard();
  }
  node.next.push_back(open());
  *state.hole = std::move(node);
  state.hole = state.hole->next.back();
}

std::array<State, 2> Walker::fork(State state, Argument::Kind kind, Term test) {
  terms_.budget.charge(10 + state.cells.size() / 4 + state.context.facts().size() / 4);
  const Argument& node = *state.hole;
  go_on(state, {.kind = kind, .next = {open()}, .test = test});
  std::array<State, 2> sides{state, std::move(state)};
  for (std::size_t side = 0; side < 2; ++side) {
    sides[side].hole = node.next[side];
    sides[side].context.suppose(side == 0 ? test : negation(test));
  }
  return sides;
}

bool Walker::dismiss(const State& state, Term suspect, bool further) {
  const Proof falsity = state.context.refute(suspect, further);
  if (falsity) {
    *state.hole = {.kind = Argument::Kind::absurd, .proof = falsity};
  }
  return falsity != nullptr;
}

void Walker::have(State& state, const Proof& lemma) {
  go_on(state, {.kind = Argument::Kind::have, .proof = lemma});
}

std::vector<std::pair<std::size_t, Term>> Walker::hints_at(const State& state) const {
  std::vector<std::pair<std::size_t, Term>> found;
  for (std::size_t index = 0; index < hints_.size() && probes_ == 0; ++index) {
    if (hints_[index].instruction != state.at) {
      continue;
    }
    Values registers;
    for (std::size_t cell = 0; cell < state.cells.size(); ++cell) {
      registers.emplace_back(terms_.variable(kFirstRegister + cell),
                             state.context.value(state.cells[cell]));
    }
    found.emplace_back(index, put(hints_[index].test, registers));
  }
  return found;
}

void Walker::walk(State state, const Loop* loop, Leaves& leaves) {
  if (loop != nullptr && state.at == loop->head) {
    leaves.push_back({Leaf::Kind::back, std::move(state)});
  } else if (chart_.flow.halts_at(state.at) || (loop != nullptr && !loop->contains(state.at))) {
    leaves.push_back({Leaf::Kind::left, std::move(state)});
  } else if (const Loop* const inner = chart_.graph.loop_at(state.at)) {
    for (Leaf& leaf : pass_or_split(*inner, std::move(state), 0)) {
      if (leaf.kind == Leaf::Kind::left) {
        walk(std::move(leaf.state), loop, leaves);
      } else {
        leaves.push_back(std::move(leaf));
      }
    }
  } else {
    for (const auto& [index, test] : hints_at(state)) {
      if (const Proof proof = state.context.prove_hard(test)) {
        have(state, proof);
        state.context.learn(test);
      } else {
        rejected.insert(index);
      }
    }
    step(std::move(state), loop, leaves);
  }
}

// `why` is the hypothesis from which the way of its Jump follows, if it needs one.
void Walker::advance(State& state, const Stretch& stretch, bool taken, Term why) {
  URM_ASSERT(stretch.entry == state.at && (stretch.branches || !taken));
  Argument node{.kind = Argument::Kind::steps, .stretch = &stretch, .taken = taken};
  if (stretch.branches && probes_ == 0) {
    const Term same = equal(state.cells[stretch.left], state.cells[stretch.right]);
    node.proof = sure(state.context.prove_from(
        why == nullptr ? std::vector<Term>() : std::vector{why}, taken ? same : negation(same)));
  }
  go_on(state, std::move(node));
  state.at = stretch.next[taken ? 1 : 0];
}

void Walker::step(State state, const Loop* loop, Leaves& leaves) {
  const Stretch& stretch = chart_.graph.stretch_at(state.at);
  perform(stretch, state.cells, terms_);
  const Term test = stretch.branches
                        ? is_zero(terms_, state.context.value(state.cells[stretch.left]) -
                                              state.context.value(state.cells[stretch.right]))
                        : nullptr;
  if (const std::optional<bool> way = stretch.branches ? evident(test) : false) {
    advance(state, stretch, *way, nullptr);
    walk(std::move(state), loop, leaves);
    return;
  }
  const Context before = state.context;
  std::array<State, 2> sides = fork(std::move(state), Argument::Kind::cases, test);
  const bool unequal = dismiss(sides[0], test);
  const bool equal = !unequal && dismiss(sides[1], test);
  for (const bool taken : {true, false}) {
    if (taken ? unequal : equal) {
      continue;
    }
    State& side = sides[taken ? 0 : 1];
    const Term why = taken ? test : negation(test);
    if (equal || unequal) {
      side.context = before;
      side.context.learn(why);
    }
    advance(side, stretch, taken, why);
    walk(std::move(side), loop, leaves);
  }
}

}  // namespace loops
