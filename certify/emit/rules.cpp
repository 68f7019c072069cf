#include "certify/emit/rules.hpp"

#include <fmt/format.h>

namespace certify {

Rules::Rules(const urm::Flow& flow, Derivation& derivation)
    : registers_(flow.registers()),
      has_clock_(flow.has_clock()),
      signature_(derivation.signature()),
      constants_(derivation.arena()) {
  Terms terms = derivation.arena();
  Telescope binders;
  std::vector<Term> cells;
  Term type = store_type;
  const Contents variables = bind_registers(terms, binders);
  for (const Content& each : std::span(variables).first(registers_.size())) {
    cells.push_back(each.base);
    type = terms.binder(llfp::Tag::pi, "", nat, type);
  }
  const Term body = binders.close(terms, llfp::Tag::lambda, list(terms, cells, zeros));
  regs_ = keep(derivation.define("regs", std::move(terms), type, body));
}

Term Rules::store(Terms& terms, const Contents& contents) const {
  const std::span<Term> cells = terms.array(registers_.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    cells[cell] = contents[cell].term(terms);
  }
  return store(terms, cells);
}

Term Rules::list(Terms& terms, llfp::Parts cells, Term tail) const {
  for (auto cell = cells.rbegin(); cell != cells.rend(); ++cell) {
    tail = terms.apply(cs, {*cell, tail});
  }
  return tail;
}

std::string Rules::name(urm::Cell cell) const {
  return has_clock_ && cell == 0 ? "steps" : fmt::format("r{}", urm::number(registers_[cell]));
}

Contents Rules::bind_registers(Terms& terms, Telescope& binders) const {
  for (urm::Cell cell = 0; cell < registers_.size(); ++cell) {
    binders.add(name(cell), nat);
  }
  Contents contents(registers_.size() + 1);
  for (std::size_t cell = 0; cell < registers_.size(); ++cell) {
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

std::vector<Term> cells_of(Term list) {
  std::vector<Term> cells;
  for (; list->tag == llfp::Tag::apply; list = list->parts().back()) {
    if (list->arguments().size() == 2) {
      cells.push_back(list->part(1));
    }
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
