// Mutates valid certificates, and holds every claim that is accepted against a plain interpreter.
#include "certify/verify.hpp"
#include "mutator.hpp"
#include "target.hpp"
#include "urm/formula/formula.hpp"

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

bool has_halted(const Claim& claim, const mpz_class& next) {
  return next > claim.program.size() || claim.program[next.get_ui() - 1].letter == 'H';
}

bool run_contradicts(const Claim& claim) {
  Claim::Store store = claim.input;
  mpz_class next = 1;
  for (int steps = 0; steps < kMostSteps; ++steps) {
    if (has_halted(claim, next)) {
      return claim.kind != Claim::Kind::halts || store != claim.output ||
             claim.steps.value_or(steps) != steps;
    }
    if (claim.steps == steps) {
      return claim.kind != Claim::Kind::reaches || next != claim.instruction ||
             store != claim.output;
    }
    perform(claim.program[next.get_ui() - 1], store, next);
    if (claim.kind == Claim::Kind::reaches && !claim.steps && next == claim.instruction &&
        store == claim.output) {
      break;
    }
  }
  return false;
}

// Whether a run shows that the formula is wrong at these values. One that comes back to a state
// never halts, which is seen by keeping the state at each power of two.
bool input_contradicts(const Claim& claim, const urm::Formula& formula,
                       const urm::Bindings& values) {
  using Kind = urm::Expected::Kind;
  const urm::Expected expected = urm::evaluate(formula, values, 100'000);
  if (expected.kind != Kind::number && expected.kind != Kind::diverges) {
    return false;
  }
  Claim::Store store = claim.input;
  for (const auto& [holder, letter] : claim.letters) {
    store[holder] = values.at(letter);
  }
  mpz_class next = 1;
  std::pair<mpz_class, Claim::Store> kept;
  for (int steps = 0; steps < kMostSteps / 10; ++steps) {
    if (has_halted(claim, next)) {
      return expected.kind == Kind::diverges ||
             (claim.result_is_steps ? steps : store[claim.result]) != expected.number;
    }
    if (next == kept.first && store == kept.second) {
      return expected.kind == Kind::number;
    }
    if ((steps & (steps - 1)) == 0) {
      kept = {next, store};
    }
    perform(claim.program[next.get_ui() - 1], store, next);
  }
  return false;
}

// The first two letters take every value below 4.
bool contradicted(const Claim& claim) {
  if (claim.kind != Claim::Kind::computes) {
    return run_contradicts(claim);
  }
  const urm::Formula formula = urm::read_formula(claim.formula, fuzz::kLimits);
  for (unsigned trial = 0; trial < 16; ++trial) {
    urm::Bindings values;
    for (const auto& each : claim.letters) {
      const std::size_t earlier = values.size();
      values.emplace(each.second, (earlier % 2 == 0 ? trial : trial / 4 + earlier / 2) % 4);
    }
    if (input_contradicts(claim, formula, values)) {
      return true;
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
