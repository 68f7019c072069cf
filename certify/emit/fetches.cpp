#include "certify/emit/fetches.hpp"

#include <fmt/format.h>

namespace certify {

using llfp::Tag;

Fetches::Fetches(const urm::Flow& flow, Derivation& derivation, Rules& rules)
    : code_(flow.code()),
      chunk_(code_.size() <= (1U << 18U) ? 8 : 16),
      derivation_(derivation),
      rules_(rules),
      operations_{rules.keep("Zr"), rules.keep("Sc"), rules.keep("Tr"), rules.keep("Jp"),
                  rules.keep("Ht")},
      fetch_(rules.keep("fetch")),
      past_end_(rules.keep("fvn")),
      here_(rules.keep("fc0")),
      further_(rules.keep("fcn")),
      ins_(rules.keep("ins")),
      suffixes_(code_.size() + 1, rules.keep("void")) {
  if (flow.has_clock()) {
    Terms terms = derivation.arena();
    const Term tick = terms.apply(rules.keep("Sc"), {terms.numeral(0)});
    tick_ = rules.keep(derivation.define("tick", std::move(terms), ins_, tick));
  }
  const Term cp = rules.keep("cp");
  const Term pgm = rules.keep("pgm");
  for (std::size_t end = code_.size(); end > 0;) {
    const std::size_t start = (end - 1) / chunk_ * chunk_;
    Terms terms = derivation.arena();
    for (; end > start; --end) {
      suffixes_[end - 1] = terms.apply(cp, {instruction_term(terms, end - 1), suffixes_[end]});
    }
    const std::string name = start == 0 ? "P" : fmt::format("P{}", start);
    suffixes_[start] = rules.keep(derivation.define(name, std::move(terms), pgm, suffixes_[start]));
  }
  rules.program = suffixes_[0];
}

Term Fetches::instruction_term(Terms& terms, std::uint64_t instruction) const {
  if (instruction >= code_.size()) {
    return operations_.back();
  }
  const urm::Step& step = code_[instruction];
  if (tick_ != nullptr && step.operation == urm::Operation::successor && step.first == 0) {
    return tick_;
  }
  const std::array operands{terms.numeral(step.first), terms.numeral(step.second),
                            terms.numeral(step.target)};
  constexpr std::array<std::size_t, 5> kCounts{1, 1, 2, 3, 0};
  const auto kind = static_cast<std::size_t>(step.operation);
  return terms.apply(operations_[kind], llfp::Parts(operands).first(kCounts[kind]));
}

// From a proof that `fetched` is at `position` after the first `count` instructions of a chunk, to
// a proof about the chunk.
Term Fetches::skip(Terms& terms, std::size_t chunk, std::size_t count, Content position,
                   Term fetched, Term proof) const {
  for (std::size_t at = chunk * chunk_ + count; at-- > chunk * chunk_; ++position.offset) {
    proof = terms.apply(further_, {instruction_term(terms, at), fetched, suffixes_[at + 1],
                                   position.term(terms), proof});
  }
  return proof;
}

// From a proof about a chunk to a proof about P.
Term Fetches::carry_back(Terms& terms, std::size_t chunk, Term position, Term fetched, Term proof) {
  while (carriers_.size() < chunk) {
    add_carrier();
  }
  return chunk == 0 ? proof : terms.apply(carriers_[chunk - 1], {position, fetched, proof});
}

// {n:nat} {I:ins} fetch Pk n I -> fetch P (S^k n) I
void Fetches::add_carrier() {
  const std::size_t chunk = carriers_.size() + 1;
  const std::size_t start = chunk * chunk_;
  Owned type{derivation_.arena()};
  Terms& terms = type.terms;
  Telescope binders;
  binders.add("n", rules_.nat);
  binders.add("I", ins_);
  binders.add("", terms.apply(fetch_, {suffixes_[start], terms.variable(1), terms.variable(0)}));
  const Term position = binders.variable(terms, 0);
  const Term fetched = binders.variable(terms, 1);
  type.term =
      binders.close(terms, Tag::pi,
                    terms.apply(fetch_, {rules_.program, terms.numeral(start, position), fetched}));

  Owned proof{derivation_.arena()};
  const Term skipped =
      skip(proof.terms, chunk - 1, chunk_, {position}, fetched, binders.variable(proof.terms, 2));
  proof.term = binders.close(
      proof.terms, Tag::lambda,
      carry_back(proof.terms, chunk - 1, proof.terms.numeral(chunk_, position), fetched, skipped));
  carriers_.push_back(rules_.keep(
      derivation_.lemma(fmt::format("from{}", start), std::move(type), std::move(proof))));
}

Term Fetches::prove(Terms& terms, std::uint64_t instruction) {
  const std::size_t inside = std::min<std::uint64_t>(instruction, code_.size());
  const std::size_t chunk = inside / chunk_;
  const Term fetched = instruction_term(terms, instruction);
  const Term found = instruction < code_.size()
                         ? terms.apply(here_, {fetched, suffixes_[inside + 1]})
                         : terms.apply(past_end_, {terms.numeral(instruction - inside)});
  return carry_back(
      terms, chunk, terms.numeral(instruction - chunk * chunk_), fetched,
      skip(terms, chunk, inside % chunk_, {nullptr, instruction - inside}, fetched, found));
}

}  // namespace certify
