#include "certify/emit/layout.hpp"

#include <numeric>

namespace certify {

Layout::Layout(const urm::Flow& flow, Rules& rules)
    : registers_(flow.registers()), rules_(rules), shown_(registers_.size()) {
  std::iota(shown_.begin(), shown_.end(), 0);
}

Layout::Layout(const urm::Flow& flow, Derivation& derivation, Rules& rules, Accesses& accesses,
               std::vector<urm::Cell> shown, const Contents& contents)
    : registers_(flow.registers()),
      rules_(rules),
      shown_(std::move(shown)),
      body_(rules.zeros),
      limits_(&derivation.signature().limits()) {
  Terms terms = derivation.arena();
  Telescope binders;
  const Contents variables = bind_registers(terms, binders);
  Term type = rules.store_type;
  std::size_t end = registers_.size();
  const auto hide_from = [&](std::size_t start) {
    if (start < end) {
      body_ = terms.apply(accesses.hide(std::span(contents).subspan(start, end - start)), {body_});
    }
  };
  for (auto cell = shown_.rbegin(); cell != shown_.rend(); end = *cell++) {
    hide_from(*cell + 1);
    body_ = terms.apply(rules.cs, {variables[*cell].base, body_});
    type = terms.binder(llfp::Tag::pi, "", rules.nat, type);
  }
  hide_from(0);
  const Term function = binders.close(terms, llfp::Tag::lambda, body_);
  view_ = rules.keep(
      derivation.define(derivation.fresh_name("view"), std::move(terms), type, function));
}

Term Layout::store(Terms& terms, const Contents& contents) const {
  const std::span<Term> cells = terms.array(shown_.size());
  for (std::size_t index = 0; index < cells.size(); ++index) {
    cells[index] = contents[shown_[index]].term(terms);
  }
  return store(terms, cells);
}

Term Layout::list(Terms& terms, Term store) const {
  if (!narrow()) {
    return rules_.list(terms, store);
  }
  llfp::Meter meter(*limits_);
  return llfp::Reducer(terms, meter).instantiate(body_, store->arguments());
}

Contents Layout::bind_registers(Terms& terms, Telescope& binders) const {
  for (const urm::Cell cell : shown_) {
    binders.add(rules_.name(cell), rules_.nat);
  }
  Contents contents(registers_.size() + 1);
  for (std::size_t index = 0; index < shown_.size(); ++index) {
    contents[shown_[index]].base = binders.variable(terms, index);
  }
  return contents;
}

}  // namespace certify
