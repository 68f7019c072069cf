#include "certify/trusted/claim_reader.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include <fmt/format.h>

#include "certify/trusted/clock.hpp"
#include "certify/trusted/formula_reader.hpp"
#include "certify/trusted/urm_signature.hpp"
#include "input/error.hpp"

namespace certify {
namespace {

using llfp::Term;

[[noreturn]] void reject(const std::string& cause) {
  throw input::Error(input::Fault::rejected, cause);
}

class ClaimReader {
 public:
  ClaimReader(const llfp::Signature& signature, const Registers& registers)
      : signature_(signature),
        words_(signature),
        registers_(registers),
        terms_(signature.limits()),
        meter_(signature.limits()) {}

  Claim claim(Term type) {
    type = reducer_.head_normal(type);
    if (words_.pf != nullptr && (type->tag == llfp::Tag::pi || type->is(words_.pf, 1))) {
      return function(type);
    }
    Claim claim;
    if (type->is(words_.eval, 4)) {
      claim.output = store(type->part(4));
    } else if (type->is(words_.diverges, 3)) {
      claim.kind = Claim::Kind::diverges;
    } else if (type->is(words_.step, 5)) {
      claim.kind = Claim::Kind::reaches;
      claim.instruction = number(type->part(4)) + 1;
      claim.output = store(type->part(5));
    } else {
      reject(type->tag == llfp::Tag::lock
                 ? "the type of result stands under a lock that was never opened"
                 : "the type of result is not eval P 0 s t, diverges P 0 s or step P 0 s n t");
    }
    claim.program = program_at_start(type);
    claim.input = store(type->part(3));
    return claim;
  }

 private:
  // {x:nat} ... pf (computes P 0 s r O)
  Claim function(Term type) {
    FormulaReader formulas(signature_, terms_, meter_);
    std::set<std::string> unused;
    for (; type->tag == llfp::Tag::pi; type = reducer_.head_normal(type->part(llfp::kScope))) {
      if (!reducer_.convertible(type->part(llfp::kDomain), signature_.numeral_type())) {
        reject("the claim has a premise, or a variable that is no nat");
      }
      unused.insert(formulas.bind(type->name));
    }
    const Term stated = type->is(words_.pf, 1) ? reducer_.head_normal(type->part(1)) : nullptr;
    if (stated == nullptr || !stated->is(words_.computes, 5)) {
      reject("the type of result is not {x:nat} ... pf (computes P 0 s r O)");
    }
    Claim claim;
    claim.kind = Claim::Kind::computes;
    claim.program = program_at_start(stated);
    claim.input = store(stated->part(3), [&](const mpz_class& holder, Term variable) {
      unused.erase(claim.letters[holder] = formulas.letter(variable));
    });
    if (!unused.empty()) {
      reject(fmt::format("the letter {} of the claim is in no register", *unused.begin()));
    }
    claim.result = register_at(number(stated->part(4)));
    claim.formula = formulas.text(stated->part(5));
    return claim;
  }

  // Every judgment begins with a program and an instruction.
  std::vector<Claim::Instruction> program_at_start(Term judgment) {
    if (number(judgment->part(2)) != 0) {
      reject("the claim does not start at the first instruction");
    }
    return program(judgment->part(1));
  }

  // Definitions can make a short text stand for a huge claim, so its size is limited too.
  void hold(const mpz_class& number) {
    bytes_ += 2 * sizeof(mpz_class) + sizeof(mp_limb_t) * mpz_size(number.get_mpz_t());
    if (bytes_ > meter_.limits().term_bytes) {
      meter_.limits().refuse(&input::Limits::term_bytes);
    }
  }

  mpz_class number(Term term) {
    term = reducer_.head_normal(term);
    if (term->tag != llfp::Tag::numeral || term->arity != 0) {
      reject("a number in the claim does not reduce to a numeral");
    }
    mpz_class value = term->count();
    hold(value);
    return value;
  }

  mpz_class register_at(const mpz_class& position) {
    if (registers_ && position >= registers_->size()) {
      reject(fmt::format("the claim uses a position that %registers does not list: it lists {}",
                         registers_->size()));
    }
    mpz_class number = registers_ ? (*registers_)[position.get_ui()] : position;
    hold(number);
    return number;
  }

  // A cell that is a variable goes to `letter`. Only `computes` has variables in scope.
  Claim::Store store(Term term, const std::function<void(const mpz_class&, Term)>& letter = {}) {
    Claim::Store values;
    for (mpz_class position = 0; (term = reducer_.head_normal(term))->is(words_.cs, 2);
         ++position, term = term->part(2)) {
      mpz_class holder = register_at(position);
      const Term cell = reducer_.head_normal(term->part(1));
      if (cell->tag == llfp::Tag::variable) {
        letter(holder, cell);
      } else if (mpz_class value = number(cell); value != 0) {
        values.emplace(std::move(holder), std::move(value));
      }
    }
    if (!term->is(words_.zeros, 0)) {
      reject("a store in the claim does not reduce to cs and zeros");
    }
    return values;
  }

  Claim::Instruction instruction(Term term) {
    term = reducer_.head_normal(term);
    const auto operand = [&](std::size_t index) { return register_at(number(term->part(index))); };
    if (term->is(words_.zero, 1) || term->is(words_.successor, 1)) {
      return {term->is(words_.zero, 1) ? 'Z' : 'S', {operand(1)}};
    }
    if (term->is(words_.transfer, 2)) {
      return {'T', {operand(1), operand(2)}};
    }
    if (term->is(words_.jump, 3)) {
      return {'J', {operand(1), operand(2), number(term->part(3)) + 1}};
    }
    if (!term->is(words_.halt, 0)) {
      reject("an instruction in the claim does not reduce to Zr, Sc, Tr, Jp or Ht");
    }
    hold(0);
    return {'H', {}};
  }

  std::vector<Claim::Instruction> program(Term term) {
    std::vector<Claim::Instruction> instructions;
    for (; (term = reducer_.head_normal(term))->is(words_.cp, 2); term = term->part(2)) {
      instructions.push_back(instruction(term->part(1)));
    }
    if (!term->is(words_.empty, 0)) {
      reject("the program in the claim does not reduce to cp and void");
    }
    return instructions;
  }

  const llfp::Signature& signature_;
  Vocabulary words_;
  const Registers& registers_;
  llfp::Terms terms_;
  llfp::Meter meter_;
  llfp::Reducer reducer_{terms_, meter_};
  std::uint64_t bytes_ = 0;
};

}  // namespace

Claim read_claim(const llfp::Signature& signature, const Registers& registers) {
  const llfp::Declaration* const result = signature.find("result");
  if (result == nullptr || result->serial + 1 != signature.size() || result->type == nullptr) {
    reject("the last declaration of a certificate must be named result");
  }
  if (!signature.all_proved()) {
    reject("a lemma was left unproved");
  }
  std::vector<mpz_class> named = registers.value_or(std::vector<mpz_class>());
  const std::size_t clocks = std::erase(named, kClock);
  if (clocks > 1 || std::ranges::adjacent_find(named, std::greater_equal<>()) != named.end()) {
    reject("the list of %registers must rise strictly, and have steps once at most");
  }
  Claim claim = ClaimReader(signature, registers).claim(result->type);
  return clocks == 0 ? std::move(claim) : without_clock(std::move(claim));
}

std::string Claim::Instruction::text() const {
  if (operands.empty()) {
    return "HALT";
  }
  std::string written(1, letter);
  for (const mpz_class& operand : operands) {
    written += (written.size() == 1 ? "(" : ",") + operand.get_str();
  }
  return written + ')';
}

}  // namespace certify
