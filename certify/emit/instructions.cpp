#include "certify/emit/instructions.hpp"

namespace certify {
namespace {

// Each step restates the store, so one proof of many more would be too large.
constexpr std::uint32_t kMostSteps = 64;
// With more cells than this, so many steps are proved in frames.
constexpr std::size_t kMostCellsUnframed = 256;

constexpr std::string_view kUnconditional = R"(
  %lemma goes : {Q:pgm} {n:nat} {i:nat} {k:nat} {s:store} fetch Q n (Jp i i k) -> step Q n s k s =
    [Q:pgm] [n:nat] [i:nat] [k:nat] [s:store] [f:fetch Q n (Jp i i k)] unlock* sJt Q n i i k s f.)";

}  // namespace

Instructions::Instructions(const urm::Flow& flow, Derivation& derivation, Rules& rules)
    : flow_(flow),
      derivation_(derivation),
      rules_(rules),
      fetches_(flow, derivation, rules),
      accesses_(flow, derivation, rules),
      whole_(flow, rules),
      zero_(rules.keep("sZ")),
      successor_(rules.keep("sS")),
      transfer_(rules.keep("sT")),
      taken_(rules.keep("sJt")),
      fallen_(rules.keep("sJf")) {}

// Here alone the stores are lists.
Steps Instructions::prove_one(Terms& terms, State from, bool taken) {
  const urm::Step& step = flow_.code()[from.instruction];
  const Term program = rules_.program;
  const Term at = terms.numeral(from.instruction);
  const Term first = terms.numeral(step.first);
  const Term second = terms.numeral(step.second);
  const Term fetch = fetches_.prove(terms, from.instruction);
  const std::uint64_t next = from.instruction + 1;
  if (step.operation == urm::Operation::jump) {
    taken = taken || step.first == step.second;
    const Term locked =
        terms.apply(taken ? taken_ : fallen_,
                    {program, at, first, second, terms.numeral(step.target), from.store, fetch});
    const Term subject = rules_.jump_subject(terms, from.store, step.first, step.second);
    return {from,
            {taken ? step.target : next, from.store},
            rules_.jump_lock(terms, llfp::Tag::unlock, taken, subject, locked)};
  }
  if (step.operation == urm::Operation::transfer) {
    const auto got = accesses_.prove(terms, Accesses::get, from.store, step.first);
    const auto put = accesses_.prove(terms, Accesses::put, from.store, step.second, got.value);
    return {from,
            {next, put.store},
            terms.apply(transfer_, {program, at, first, second, got.value, from.store, put.store,
                                    fetch, got.proof, put.proof})};
  }
  const bool clears = step.operation == urm::Operation::zero;
  const auto done =
      accesses_.prove(terms, clears ? Accesses::zero : Accesses::succ, from.store, step.first);
  return {from,
          {next, done.store},
          terms.apply(clears ? zero_ : successor_,
                      {program, at, first, from.store, done.store, fetch, done.proof})};
}

// No oracle sees the store.
Steps Instructions::prove_jump_by_values(Terms& terms, State from, bool taken) {
  if (unconditional_ == nullptr) {
    derivation_.need_arithmetic();
    derivation_.declare(kUnconditional);
    unconditional_ = rules_.keep("goes");
    by_values_ = {rules_.keep("sVf"), rules_.keep("sVt")};
  }
  const urm::Step& step = flow_.code()[from.instruction];
  const Term at = terms.numeral(from.instruction);
  const Term first = terms.numeral(step.first);
  const Term target = terms.numeral(step.target);
  const Term fetch = fetches_.prove(terms, from.instruction);
  if (step.first == step.second) {
    return {from,
            {step.target, from.store},
            terms.apply(unconditional_, {rules_.program, at, first, target, from.store, fetch})};
  }
  const Accesses::Proved left = prove_get(terms, from.store, step.first);
  const Accesses::Proved right = prove_get(terms, from.store, step.second);
  const Term locked =
      terms.apply(by_values_[taken ? 1 : 0],
                  {rules_.program, at, first, terms.numeral(step.second), target, from.store,
                   left.value, right.value, fetch, left.proof, right.proof});
  return {from,
          {taken ? step.target : from.instruction + 1, from.store},
          rules_.jump_lock(terms, llfp::Tag::unlock, taken,
                           rules_.jump_subject(terms, left.value, right.value), locked)};
}

// Some of the store may be `hidden`.
Steps Instructions::prove_step(Terms& terms, State from, bool taken, bool hidden) {
  const bool jump = flow_.code()[from.instruction].operation == urm::Operation::jump;
  return jump && hidden ? prove_jump_by_values(terms, from, taken) : prove_one(terms, from, taken);
}

// kMostSteps steps with no conditional Jump, by a lemma for all register values.
Steps Instructions::prove_part(Terms& terms, const Layout& layout, State from) {
  Owned type{derivation_.arena()};
  Telescope binders;
  Contents contents = layout.bind_registers(type.terms, binders);
  const State start{from.instruction, layout.store(type.terms, contents)};
  const urm::Stretch stretch = flow_.stretch(from.instruction, kMostSteps);
  const std::uint64_t next = stretch.next[0];
  perform(stretch.moves, contents);
  const Term end = layout.store(type.terms, contents);
  type.term =
      binders.close(type.terms, llfp::Tag::pi, rules_.step_type(type.terms, start, {next, end}));
  Owned proof{derivation_.arena()};
  proof.term = binders.close(proof.terms, llfp::Tag::lambda,
                             prove(proof.terms, layout, start, kMostSteps, false).proof);
  const llfp::Declaration& lemma =
      derivation_.lemma(derivation_.fresh_name("part"), std::move(type), std::move(proof));
  parts_.push_back(&lemma);

  const llfp::Parts cells = from.store->arguments();
  llfp::Meter meter(derivation_.signature().limits());
  return {from,
          {next, llfp::Reducer(terms, meter).instantiate(end, cells)},
          terms.apply(terms.constant(lemma), cells)};
}

Steps Instructions::prove(Terms& terms, const Layout& layout, State from, std::uint32_t count,
                          bool taken) {
  std::vector<Steps> pieces;
  const bool framed = count > kMostSteps && layout.shown().size() > kMostCellsUnframed;
  for (; count > kMostSteps && !framed; count -= kMostSteps) {
    from = pieces.emplace_back(prove_part(terms, layout, from)).to;
  }
  from.store = layout.list(terms, from.store);
  if (framed) {
    from = pieces.emplace_back(prove_in_frame(terms, from, std::exchange(count, 1) - 1)).to;
  }
  for (; count > 0; --count) {
    from = pieces.emplace_back(prove_step(terms, from, taken, layout.locks_values())).to;
  }
  pieces.back().to.store = layout.store(terms, cells_of(from.store));
  return rules_.join(terms, pieces);
}

void Instructions::retire_parts() {
  for (const llfp::Declaration* const part : std::exchange(parts_, {})) {
    derivation_.retire(*part);
  }
}

}  // namespace certify
