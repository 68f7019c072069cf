// Programs and stores of Cutland's Unlimited Register Machine.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <gmpxx.h>

namespace urm {

// A register's number: Register{3} is R3.
enum class Register : std::uint64_t {};

inline std::uint64_t number(Register name) {
  return static_cast<std::uint64_t>(name);
}

using Value = mpz_class;

// A register that is left out holds 0.
using Store = std::map<Register, Value>;

enum class Operation : std::uint8_t { zero, successor, transfer, jump, halt };

struct Instruction {
  Operation operation = Operation::halt;
  Register first{};
  Register second{};         // A transfer copies `first` to `second`.
  std::uint64_t target = 0;  // Counted from 0. At the program's length or beyond, a Jump halts.

  bool operator==(const Instruction&) const = default;
};

using Program = std::vector<Instruction>;

// As `J(2,4,9)`, with instructions counted from `first_instruction`.
std::string to_string(const Instruction& instruction, unsigned first_instruction = 1);

}  // namespace urm
