// Mutates valid certificates, and holds every claim that is accepted against a plain interpreter.
#include "certify/verify.hpp"
#include "mutator.hpp"
#include "target.hpp"

namespace {

using certify::Claim;

// A claim about a longer run than this can be contradicted only by halting sooner.
constexpr int kMostSteps = 5000;

void perform(const Claim::Instruction& instruction, Claim::Store& store, mpz_class& next) {
  const std::vector<mpz_class>& operands = instruction.operands;
  ++next;
  if (instruction.letter == 'Z') {
    store[operands[0]] = 0;
  } else if (instruction.letter == 'S') {
    ++store[operands[0]];
  } else if (instruction.letter == 'T') {
    store[operands[1]] = store[operands[0]];
  } else if (store[operands[0]] == store[operands[1]]) {
    next = operands[2];
  }
  std::erase_if(store, [](const auto& entry) { return entry.second == 0; });
}

bool contradicted(const Claim& claim) {
  Claim::Store store = claim.input;
  mpz_class next = 1;
  for (int steps = 0; steps < kMostSteps; ++steps) {
    if (next > claim.program.size() || claim.program[next.get_ui() - 1].letter == 'H') {
      return claim.kind != Claim::Kind::halts || store != claim.output;
    }
    perform(claim.program[next.get_ui() - 1], store, next);
    if (claim.kind == Claim::Kind::reaches && next == claim.instruction && store == claim.output) {
      break;
    }
  }
  return false;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const Claim claim = certify::verify(fuzz::source(data, size), fuzz::kLimits);
    fuzz::require(!contradicted(claim), "a false claim was accepted\n");
  } catch (const input::Error& error) {
    fuzz::require(!error.place().file.empty(), "a refusal does not name the file\n");
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  return seed % 16 == 0 ? LLVMFuzzerMutate(data, size, most) : fuzz::mutate(data, size, most, seed);
}
