#include "certify/emit/rules.hpp"

#include <fmt/core.h>

namespace certify {

Rules::Rules(Derivation& derivation)
    : signature_(derivation.signature()), constants_(derivation.arena()) {}

Term Rules::store(Terms& terms, const Contents& contents) const {
  Term tail = zeros;
  for (std::size_t cell = contents.size() - 1; cell-- > 0;) {
    tail = terms.apply(cs, {contents[cell].term(terms), tail});
  }
  return tail;
}

Term Rules::store(Terms& terms, llfp::Parts cells, Term tail) const {
  for (auto cell = cells.rbegin(); cell != cells.rend(); ++cell) {
    tail = terms.apply(cs, {*cell, tail});
  }
  return tail;
}

Contents Rules::bind_registers(Terms& terms, const urm::Flow& flow, Telescope& binders) const {
  for (const urm::Register each : flow.registers()) {
    binders.add(fmt::format("r{}", urm::number(each)), nat);
  }
  Contents contents(flow.zero() + 1);
  for (urm::Cell cell = 0; cell < flow.zero(); ++cell) {
    contents[cell].base = binders.variable(terms, cell);
  }
  return contents;
}

Term Rules::step_type(Terms& terms, State from, State to) const {
  return terms.apply(step, {program, terms.numeral(from.instruction), from.store,
                            terms.numeral(to.instruction), to.store});
}

Steps Rules::join(Terms& terms, std::span<const Steps> parts) const {
  if (parts.size() == 1) {
    return parts.front();
  }
  const Steps first = join(terms, parts.first(parts.size() / 2));
  const Steps second = join(terms, parts.subspan(parts.size() / 2));
  return {first.from, second.to,
          terms.apply(transitivity, {program, terms.numeral(first.from.instruction),
                                     terms.numeral(first.to.instruction),
                                     terms.numeral(second.to.instruction), first.from.store,
                                     first.to.store, second.to.store, first.proof, second.proof})};
}

std::vector<Term> cells_of(Term store) {
  std::vector<Term> cells;
  for (; store->tag == llfp::Tag::apply; store = store->part(2)) {
    cells.push_back(store->part(1));
  }
  return cells;
}

std::size_t Telescope::add(std::string name, Term type) {
  binders_.emplace_back(std::move(name), type);
  return binders_.size() - 1;
}

Term Telescope::close(Terms& terms, llfp::Tag tag, Term body) const {
  for (auto binder = binders_.rbegin(); binder != binders_.rend(); ++binder) {
    const bool needs_name = tag == llfp::Tag::lambda && binder->first.empty();
    body = terms.binder(tag, needs_name ? "premise" : binder->first, binder->second, body);
  }
  return body;
}

}  // namespace certify
