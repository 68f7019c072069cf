#include "certify/trusted/clock.hpp"

#include <algorithm>
#include <utility>

#include "input/error.hpp"

namespace certify {
namespace {

void require(bool holds, const char* cause) {
  if (!holds) {
    throw input::Error(input::Fault::rejected, std::string("the steps are not counted: ") + cause);
  }
}

// Instruction n of the plain program is the pair 2n - 1 and 2n.
void halve(mpz_class& instruction) {
  require(instruction % 2 == 1, "the claim leads between an instruction and its tick");
  instruction = (instruction + 1) / 2;
}

}  // namespace

Claim without_clock(Claim claim) {
  const Claim::Instruction tick{'S', {kClock}};
  std::vector<Claim::Instruction> pairs = std::exchange(claim.program, {});
  require(pairs.size() % 2 == 0, "the program is not made of pairs");
  for (std::size_t first = 0; first < pairs.size(); first += 2) {
    Claim::Instruction& own = claim.program.emplace_back(std::move(pairs[first + 1]));
    require(pairs[first] == (own.letter == 'H' ? own : tick), "an instruction lacks its tick");
    require(std::ranges::count(own.operands, kClock) == 0, "an instruction uses the clock");
    if (own.letter == 'J') {
      halve(own.operands.back());
    }
  }
  require(!claim.input.contains(kClock) && !claim.letters.contains(kClock),
          "the clock does not start at 0");
  if (claim.kind == Claim::Kind::computes) {
    require(std::exchange(claim.result, 0) == kClock, "the formula is not about the clock");
    claim.result_is_steps = true;
  } else if (claim.kind != Claim::Kind::diverges) {
    claim.steps = claim.output[kClock];
    claim.output.erase(kClock);
  }
  if (claim.kind == Claim::Kind::reaches) {
    halve(claim.instruction);
  }
  return claim;
}

}  // namespace certify
