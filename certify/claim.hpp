// What a certificate proves, in the user's register numbers. Every number is exact, however large.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <gmpxx.h>

namespace certify {

struct Claim {
  enum class Kind { halts, diverges, reaches, computes };

  struct Instruction {
    char letter;  // Z, S, T, J, or H for HALT.
    // Register numbers, and then a Jump's target, counted from 1.
    std::vector<mpz_class> operands;

    // As `J(2,4,9)` or `HALT`.
    [[nodiscard]] std::string text() const;
    bool operator==(const Instruction&) const = default;
  };

  // The registers that do not hold 0.
  using Store = std::map<mpz_class, mpz_class>;

  Kind kind = Kind::halts;
  std::vector<Instruction> program;
  Store input;
  Store output;           // Where it halts, or what it reaches.
  mpz_class instruction;  // What it reaches, counted from 1.

  // Of `computes`: whatever numbers the letters stand for, the program does as the formula says.
  std::map<mpz_class, std::string> letters{};  // The registers that start with a letter.
  mpz_class result{};                          // The register that the formula is about.
  std::string formula{};

  // Only a certificate of version 3 can count steps.
  std::optional<mpz_class> steps{};  // Until it halts, or reaches that instruction.
  bool result_is_steps = false;      // The formula is about those, and about no register.
};

}  // namespace certify
