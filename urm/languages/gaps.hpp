// Arithmetic in URM instructions, on registers that can only rise.
//
// A number that may fall is the gap between two registers: adding raises the high one, and taking
// the low one. So `x := x - 1` is `J(high,low,done) S(low)`, whatever x is, and a loop of the
// source stays one loop that can be leapt.
#pragma once

#include "urm/source_map.hpp"

namespace urm {

// A program that is being written, with labels.
class Assembler {
 public:
  using Label = std::size_t;

  Assembler(Listing& listing, const input::Limits& limits) : listing_(listing), limits_(limits) {}

  [[nodiscard]] std::uint64_t here() const { return listing_.program.size(); }
  Label label();
  void place(Label label) { places_[label] = here(); }

  void zero(Register holder) { add({Operation::zero, holder}); }
  void raise(Register holder, std::uint64_t times = 1);
  void copy(Register from, Register to) { add({Operation::transfer, from, to}); }
  void jump(Register one, Register other, Label to) { add({Operation::jump, one, other, to}); }
  void go(Label to) { jump(Register{1}, Register{1}, to); }

  // Adds to the comment of the next instruction.
  void note(const std::string& comment);
  // Gives each Jump its label's place.
  void finish();

 private:
  void add(const Instruction& instruction);

  Listing& listing_;
  const input::Limits& limits_;
  std::vector<std::uint64_t> places_;
  std::string comment_;
};

// Whether the value of `formula` is made as a gap of two registers, if these variables are.
bool needs_low(const Formula& formula, const std::set<std::string>& falling);

class GapCode {
 public:
  using Label = Assembler::Label;

  // The registers from `scratch` on are its own.
  GapCode(Assembler& code, const std::vector<Variable>& variables, Register scratch);

  [[nodiscard]] Gap operator[](const std::string& variable) const { return gaps_.at(variable); }
  // Returns a register of its own, which nothing else then changes, under this name.
  Register declare(const std::string& variable);

  // The variable has a low register if the formula needs one.
  void assign(const std::string& variable, const Formula& formula);
  void branch(const Formula& test, Label yes, Label no);
  // Repeats `body` as often as `count` says, and leaves that as it is.
  void repeat(const Gap& count, const std::function<void()>& body);

 private:
  Register fresh() { return Register{scratch_++}; }
  Register cursor(const Gap& gap);
  void set(const Gap& target, const Gap& value);
  void set(const Gap& target, const Value& value);
  void into(const Gap& target, const Formula& formula);
  Gap operand(const Formula& formula);
  Gap worked_out(const Formula& formula);
  [[nodiscard]] bool in_place(const std::string& variable, const Formula& formula) const;
  void add(const Gap& target, const Formula& amount);
  void subtract(const Gap& target, const Formula& amount);
  void divide(const Gap& target, const Formula& formula);
  void compare(const Formula& left, const Formula& right, const std::array<Label, 3>& ways);

  Assembler& code_;
  std::map<std::string, Gap> gaps_;
  std::set<std::string> falling_;
  std::uint64_t scratch_;  // The first that is free.
};

}  // namespace urm
