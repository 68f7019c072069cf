#include "certify/emit/instructions.hpp"

namespace certify {

Instructions::Instructions(const urm::Flow& flow, Derivation& derivation, Rules& rules)
    : flow_(flow),
      rules_(rules),
      fetches_(flow, derivation, rules),
      accesses_(derivation, rules),
      zero_(rules.keep("sZ")),
      successor_(rules.keep("sS")),
      transfer_(rules.keep("sT")),
      taken_(rules.keep("sJt")),
      fallen_(rules.keep("sJf")) {}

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

Steps Instructions::prove(Terms& terms, State from, std::uint32_t count, bool taken) {
  std::vector<Steps> each;
  for (; each.size() < count; from = each.back().to) {
    each.push_back(prove_one(terms, from, taken));
  }
  return rules_.join(terms, each);
}

}  // namespace certify
