#include "certify/arguments/stretches.hpp"

namespace certify {

using llfp::Tag;

// The registers, which are the first binders, as they are seen from inside all of them.
Contents Stretches::variables(Terms& terms, const Telescope& binders) const {
  Contents contents(flow_.zero() + 1);
  for (urm::Cell cell = 0; cell < flow_.zero(); ++cell) {
    contents[cell].base = binders.variable(terms, cell);
  }
  return contents;
}

Term Stretches::holds(Terms& terms, std::string_view comparison, Term left, Term right) {
  return terms.apply(rules_.keep("holds"), {terms.apply(rules_.keep(comparison), {left, right})});
}

const std::string& Stretches::steps(const urm::Stretch& stretch, bool taken) {
  std::string& name = names_[{stretch.entry, stretch.steps, taken}];
  if (!name.empty()) {
    return name;
  }
  Owned type{derivation_.arena()};
  Telescope binders;
  const auto after = [&](Contents contents) {
    perform(stretch.moves, contents);
    return contents;
  };
  const Contents compared = after(rules_.bind_registers(type.terms, binders));
  if (stretch.branches) {
    binders.add("", holds(type.terms, taken ? "eq" : "ne", compared[stretch.left].term(type.terms),
                          compared[stretch.right].term(type.terms)));
  }
  const Contents contents = variables(type.terms, binders);
  const State start{stretch.entry, rules_.store(type.terms, contents)};
  const State end{stretch.next[taken ? 1 : 0], rules_.store(type.terms, after(contents))};
  type.term = binders.close(type.terms, Tag::pi, rules_.step_type(type.terms, start, end));

  Owned proof{derivation_.arena()};
  Terms& terms = proof.terms;
  Term body = instructions_.prove(terms, start, stretch.steps, taken).proof;
  if (stretch.branches) {
    const Term list = rules_.list(terms, end.store);
    const Accesses::Proved left = instructions_.prove_get(terms, list, stretch.left);
    const Accesses::Proved right = instructions_.prove_get(terms, list, stretch.right);
    const Term subject = rules_.jump_subject(terms, list, stretch.left, stretch.right);
    body =
        terms.apply(rules_.keep(taken ? "sEq" : "sNeq"),
                    {rules_.program, terms.numeral(start.instruction),
                     terms.numeral(end.instruction), start.store, list, terms.numeral(stretch.left),
                     terms.numeral(stretch.right), left.value, right.value, left.proof, right.proof,
                     terms.variable(0), rules_.jump_lock(terms, Tag::lock, taken, subject, body)});
  }
  proof.term = binders.close(terms, Tag::lambda, body);
  derivation_.lemma(name = derivation_.fresh_name("stretch"), std::move(type), std::move(proof));
  instructions_.retire_parts();
  return name;
}

const std::string& Stretches::halt(std::uint64_t instruction, urm::Cell result) {
  std::string& name = names_[{instruction, 0, false}];
  if (!name.empty()) {
    return name;
  }
  Owned type{derivation_.arena()};
  Terms& terms = type.terms;
  Telescope binders;
  rules_.bind_registers(terms, binders);
  const std::size_t wanted = binders.add("w", rules_.nat);
  binders.add("", holds(terms, "eq", binders.variable(terms, result), terms.variable(0)));
  const Term store = rules_.store(terms, variables(terms, binders));
  const Term at = terms.numeral(instruction);
  const Term position = terms.numeral(result);
  const Term value = binders.variable(terms, wanted);
  const Term claim = terms.apply(
      rules_.keep("computes"),
      {rules_.program, at, store, position, terms.apply(rules_.keep("gives"), {value})});
  type.term = binders.close(terms, Tag::pi, terms.apply(rules_.keep("pf"), {claim}));
  const Accesses::Proved got = instructions_.prove_get(terms, rules_.list(terms, store), result);
  const Term proof = binders.close(
      terms, Tag::lambda,
      terms.apply(rules_.keep("cGives"),
                  {rules_.program, at, store, position, got.value, value,
                   instructions_.prove_halt(terms, instruction), got.proof, terms.variable(0)}));
  derivation_.lemma(name = derivation_.fresh_name("halt"), std::move(type),
                    {derivation_.arena(), proof});
  return name;
}

}  // namespace certify
