// The constants of the URM signature as terms, and the few shapes that every proof is made of.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "certify/emit/derivation.hpp"
#include "urm/flow.hpp"

namespace certify {

using llfp::Term;
using llfp::Terms;

// The content of a register: `offset` more than `base`, or just `offset` if that is null.
struct Content {
  Term base = nullptr;
  std::uint64_t offset = 0;

  Content operator+(std::uint64_t more) const { return {base, offset + more}; }

  // A base that is a numeral is copied, so it need not last as long as `terms`.
  [[nodiscard]] Term term(Terms& terms) const {
    return offset == 0 && base != nullptr && base->tag != llfp::Tag::numeral
               ? base
               : terms.numeral(offset, base);
  }
};

// One for each cell of the flow, and then its zero cell.
using Contents = std::vector<Content>;

// An instruction, counted from 0, and a store as Rules::store makes it.
struct State {
  std::uint64_t instruction;
  Term store;
};

// A proof of `step P from to`.
struct Steps {
  State from;
  State to;
  Term proof;
};

// Variables for the binders of a lemma, from the outermost to the innermost.
class Telescope {
 public:
  // Adds a binder, and returns its position. An arrow has no name.
  std::size_t add(std::string name, Term type);
  [[nodiscard]] std::size_t size() const { return binders_.size(); }

  // The variable at `position`, seen from inside all binders added so far.
  Term variable(Terms& terms, std::size_t position) const {
    return terms.variable(binders_.size() - 1 - position);
  }
  // `body` inside all the binders, as pis or as lambdas.
  Term close(Terms& terms, llfp::Tag tag, Term body) const;

 private:
  std::vector<std::pair<std::string, Term>> binders_;
};

class Rules {
 public:
  // Defines `regs`, for the registers of `flow`.
  Rules(const urm::Flow& flow, Derivation& derivation);

  // A term for `declaration` that lasts as long as the rules do.
  Term keep(const llfp::Declaration& declaration) { return constants_.constant(declaration); }
  Term keep(std::string_view name) { return keep(*signature_.find(name)); }

  // `regs 6 7 0`: a store as one application, whose arguments are its cells. The kernel types,
  // instantiates and compares that several times faster than the list that it unfolds to.
  Term store(Terms& terms, llfp::Parts cells) const { return terms.apply(regs_, cells); }
  Term store(Terms& terms, const Contents& contents) const;

  // `cs 6 (cs 7 (cs 0 tail))`, which is what the signature's rules and the oracles look into.
  Term list(Terms& terms, llfp::Parts cells, Term tail) const;
  Term list(Terms& terms, Term store) const { return list(terms, store->arguments(), zeros); }

  // Of the variable for a cell: `r3`, or `steps`.
  [[nodiscard]] std::string name(urm::Cell cell) const;

  // Adds a binder for each register, and returns the contents that are those variables.
  Contents bind_registers(Terms& terms, Telescope& binders) const;

  // `lock predicate (subject : T) body`, or the unlock.
  Term jump_lock(Terms& terms, llfp::Tag tag, bool taken, Term subject, Term body) const {
    return terms.make(tag, {taken ? eq : neq, subject, subject_type, body});
  }
  Term jump_subject(Terms& terms, Term store, urm::Cell left, urm::Cell right) const {
    return terms.apply(triple, {store, terms.numeral(left), terms.numeral(right)});
  }
  // The same for a store of just these two values.
  Term jump_subject(Terms& terms, Term left, Term right) const {
    return jump_subject(terms, list(terms, std::array{left, right}, zeros), 0, 1);
  }

  Term step_type(Terms& terms, State from, State to) const;

  // Joins consecutive steps with sTr, in a balanced tree so that the term stays shallow.
  Steps join(Terms& terms, std::span<const Steps> parts) const;

 private:
  std::span<const urm::Register> registers_;
  bool has_clock_;
  const llfp::Signature& signature_;
  Terms constants_;
  Term regs_ = nullptr;

 public:
  const Term nat = keep("nat");
  const Term store_type = keep("store");
  const Term zeros = keep("zeros");
  const Term cs = keep("cs");
  const Term subject_type = keep("T");
  const Term triple = keep("triple");
  const Term eq = keep("Eq");
  const Term neq = keep("Neq");
  const Term step = keep("step");
  const Term transitivity = keep("sTr");
  Term program = nullptr;  // P, once it is defined.
};

// The cells of a store that is a list, but for those that it hides.
std::vector<Term> cells_of(Term list);

}  // namespace certify
