#include "urm/languages/gaps.hpp"

#include "urm/languages/codes.hpp"
#include "urm/reader/expansion.hpp"

namespace urm {
namespace {

// A constant up to this is counted out by so many instructions. A larger one takes loops.
constexpr unsigned kMostCounted = 128;

std::optional<std::uint64_t> counted_out(const Formula& formula) {
  return formula.form == Form::number && formula.number <= kMostCounted
             ? std::optional<std::uint64_t>(formula.number.get_ui())
             : std::nullopt;
}

// Whether it holds where its left side is less than its right, equal to it, and greater.
std::array<bool, 3> truth_of(Form comparison) {
  const bool strict = comparison == Form::less || comparison == Form::greater;
  return {
      comparison == Form::unequal || comparison == Form::less || comparison == Form::at_most,
      comparison != Form::unequal && !strict,
      comparison == Form::unequal || comparison == Form::greater || comparison == Form::at_least};
}

}  // namespace

Assembler::Label Assembler::label() {
  places_.push_back(0);
  return places_.size() - 1;
}

void Assembler::raise(Register holder, std::uint64_t times) {
  for (; times > 0; --times) {
    add({Operation::successor, holder});
  }
}

void Assembler::note(const std::string& comment) {
  comment_ += (comment_.empty() ? "" : "; ") + comment;
}

void Assembler::add(const Instruction& instruction) {
  try {
    require_room(here() + 1, 0, limits_);
  } catch (const input::Error& error) {
    throw error.at({.file = listing_.name});
  }
  listing_.program.push_back(instruction);
  listing_.origins.push_back({0, std::exchange(comment_, {})});
}

void Assembler::finish() {
  for (Instruction& each : listing_.program) {
    each.target = each.operation == Operation::jump ? places_[each.target] : 0;
  }
}

bool needs_low(const Formula& formula, const std::set<std::string>& falling) {
  return formula.form == Form::letter ? falling.contains(formula.name)
         : formula.form == Form::plus ? needs_low(formula.parts[0], falling)
                                      : formula.form == Form::minus;
}

GapCode::GapCode(Assembler& code, const std::vector<Variable>& variables, Register scratch)
    : code_(code), scratch_(number(scratch)) {
  for (const Variable& each : variables) {
    gaps_[each.name] = each.gap;
    if (each.gap.low) {
      falling_.insert(each.name);
    }
  }
}

Register GapCode::declare(const std::string& variable) {
  return (gaps_[variable] = fresh()).high;
}

// A register that starts at the low end of the gap, and has gone through it once it is at `high`.
Register GapCode::cursor(const Gap& gap) {
  const Register made = fresh();
  gap.low ? code_.copy(*gap.low, made) : code_.zero(made);
  return made;
}

void GapCode::repeat(const Gap& count, const std::function<void()>& body) {
  const Register round = cursor(count);
  const Label again = code_.label();
  const Label done = code_.label();
  code_.place(again);
  code_.jump(count.high, round, done);
  code_.raise(round);
  body();
  code_.go(again);
  code_.place(done);
}

void GapCode::set(const Gap& target, const Gap& value) {
  if (target != value) {
    code_.copy(value.high, target.high);
    if (target.low) {
      value.low ? code_.copy(*value.low, *target.low) : code_.zero(*target.low);
    }
  }
}

// A large one is made from its leading bits, by doubling and adding.
void GapCode::set(const Gap& target, const Value& value) {
  code_.zero(target.high);
  if (target.low) {
    code_.zero(*target.low);
  }
  std::size_t rest = value <= kMostCounted ? 0 : bits_of(value) - 4;
  code_.raise(target.high, Value(value >> rest).get_ui());
  for (const std::uint64_t free = scratch_; rest-- > 0; scratch_ = free) {
    const Register half = fresh();
    code_.copy(target.high, half);
    repeat(half, [&] { code_.raise(target.high); });
    code_.raise(target.high, mpz_tstbit(value.get_mpz_t(), rest) != 0 ? 1 : 0);
  }
}

Gap GapCode::worked_out(const Formula& formula) {
  Gap made = fresh();
  made.low = needs_low(formula, falling_) ? std::optional(fresh()) : std::nullopt;
  into(made, formula);
  return made;
}

Gap GapCode::operand(const Formula& formula) {
  return formula.form == Form::letter ? gaps_.at(formula.name) : worked_out(formula);
}

// It reads `target` only as the leftmost operand of sums and differences.
void GapCode::into(const Gap& target, const Formula& formula) {
  const std::vector<Formula>& parts = formula.parts;
  if (formula.form == Form::number) {
    set(target, formula.number);
  } else if (formula.form == Form::letter) {
    set(target, gaps_.at(formula.name));
  } else if (formula.form == Form::plus || formula.form == Form::minus) {
    into(target, parts[0]);
    formula.form == Form::plus ? add(target, parts[1]) : subtract(target, parts[1]);
  } else if (formula.form == Form::times) {
    const std::size_t small = counted_out(parts[0]) ? 0 : 1;
    const Gap count = operand(parts[1 - small]);
    const Gap amount = counted_out(parts[small]) ? Gap() : operand(parts[small]);
    set(target, Value(0));
    repeat(count, [&] {
      counted_out(parts[small]) ? add(target, parts[small])
                                : repeat(amount, [&] { code_.raise(target.high); });
    });
  } else {
    divide(target, formula);
  }
}

void GapCode::add(const Gap& target, const Formula& amount) {
  if (const auto count = counted_out(amount)) {
    code_.raise(target.high, *count);
  } else {
    repeat(operand(amount), [&] { code_.raise(target.high); });
  }
}

void GapCode::subtract(const Gap& target, const Formula& amount) {
  const Label empty = code_.label();
  const auto take = [&] {
    code_.jump(target.high, target.low.value(), empty);
    code_.raise(*target.low);
  };
  if (const auto count = counted_out(amount)) {
    for (std::uint64_t left = *count; left > 0; --left) {
      take();
    }
  } else {
    repeat(operand(amount), take);
  }
  code_.place(empty);
}

// It counts through the dividend, and starts the remainder anew whenever that meets the divisor.
// So x / 0 is 0 and x mod 0 is x, as in a formula.
void GapCode::divide(const Gap& target, const Formula& formula) {
  const Gap dividend = operand(formula.parts[0]);
  Gap divisor = operand(formula.parts[1]);
  if (const Gap falling = divisor; falling.low) {
    code_.zero((divisor = fresh()).high);
    repeat(falling, [&] { code_.raise(divisor.high); });
  }
  const bool quotient = formula.form == Form::quotient;
  const Register rest = quotient ? cursor(divisor) : target.high;
  set(target, Value(0));
  repeat(dividend, [&] {
    const Label whole = code_.label();
    const Label on = code_.label();
    code_.raise(rest);
    code_.jump(rest, divisor.high, whole);
    code_.go(on);
    code_.place(whole);
    code_.zero(rest);
    code_.raise(target.high, quotient ? 1 : 0);
    code_.place(on);
  });
}

bool GapCode::in_place(const std::string& variable, const Formula& formula) const {
  if (formula.form == Form::plus || formula.form == Form::minus) {
    return in_place(variable, formula.parts[0]) &&
           !free_letters(formula.parts[1]).contains(variable);
  }
  return formula.form == Form::letter || !free_letters(formula).contains(variable);
}

void GapCode::assign(const std::string& variable, const Formula& formula) {
  const std::uint64_t free = scratch_;
  const Gap target = gaps_.at(variable);
  const bool turned = formula.form == Form::plus && formula.parts[1].form == Form::letter &&
                      formula.parts[1].name == variable &&
                      !free_letters(formula.parts[0]).contains(variable);
  if (turned) {
    add(target, formula.parts[0]);
  } else if (in_place(variable, formula)) {
    into(target, formula);
  } else {
    set(target, worked_out(formula));
  }
  scratch_ = free;
}

// It goes through both at once, and sees which ends first. `ways` are for less, equal and greater.
void GapCode::compare(const Formula& left, const Formula& right, const std::array<Label, 3>& ways) {
  const auto [less, equal, greater] = ways;
  const Gap one = operand(left);
  if (const auto count = counted_out(right)) {
    const Register at = cursor(one);
    for (std::uint64_t passed = 0; passed < *count; ++passed) {
      if (less != greater) {
        code_.jump(one.high, at, less);
      }
      code_.raise(at);
    }
    code_.jump(one.high, at, equal);
    code_.go(greater);
    return;
  }
  const Gap other = operand(right);
  if (less == greater && !one.low && !other.low) {
    code_.jump(one.high, other.high, equal);
    code_.go(greater);
    return;
  }
  const Register at = cursor(one);
  repeat(other, [&] {
    code_.jump(one.high, at, ways[0]);
    code_.raise(at);
  });
  code_.jump(one.high, at, equal);
  code_.go(greater);
}

void GapCode::branch(const Formula& test, Label yes, Label no) {
  if (test.form == Form::negation) {
    branch(test.parts[0], no, yes);
  } else if (test.form == Form::conjunction || test.form == Form::disjunction) {
    const bool both = test.form == Form::conjunction;
    const Label second = code_.label();
    branch(test.parts[0], both ? second : yes, both ? no : second);
    code_.place(second);
    branch(test.parts[1], yes, no);
  } else {
    const std::uint64_t free = scratch_;
    const auto [less, equal, greater] = truth_of(test.form);
    compare(test.parts[0], test.parts[1], {less ? yes : no, equal ? yes : no, greater ? yes : no});
    scratch_ = free;
  }
}

}  // namespace urm
