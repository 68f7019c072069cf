// Runs a program with leaps, and then with letters. The bytes choose a nest of loops, and then
// change some of its instructions. It is a find if the kernel rejects what a search wrote, if an
// assertion breaks, or if leaping and stepping end differently.
#include "certify/function.hpp"
#include "support/nests.hpp"
#include "target.hpp"

namespace {

void run_with_leaps(const test::Nests& nests) {
  constexpr long kSteps = 2'000'000;
  const urm::Outcome leapt = certify::run(
      nests.program, nests.input, {{.threads = 1, .leap = urm::Leaping::on, .max_steps = kSteps}});
  const urm::Outcome stepped = urm::run(nests.program, nests.input,
                                        {.engine = urm::Engine::sequential,
                                         .threads = 1,
                                         .leap = urm::Leaping::off,
                                         .max_steps = kSteps});
  fuzz::require(leapt.status == urm::Status::diverges
                    ? stepped.status == urm::Status::step_limit
                    : leapt.steps == stepped.steps && leapt.registers == stepped.registers,
                "leaping and stepping end differently");
}

void run_with_letters(const test::Nests& nests) {
  const loops::Question question{
      nests.program, {}, {{urm::Register{1}, "x"}, {urm::Register{2}, "y"}}, urm::Register{4}};
  certify::settle(question, {{.threads = 1, .timeout = std::chrono::seconds(1)}});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  setenv("URM_SPEC_ASSERT", "1", 0);
  const auto choose = [&](std::uint64_t count) -> std::uint64_t {
    // With no bytes left it takes the last choice, which opens no more loops.
    return size == 0 ? count - 1 : (data[--size] * (count > 256 ? count / 256 : 1)) % count;
  };
  test::Nests nests(choose);
  while (size >= 5) {
    const std::size_t length = nests.program.size();
    nests.program[choose(length)] = {static_cast<urm::Operation>(choose(4)),
                                     urm::Register{1 + choose(9)}, urm::Register{1 + choose(9)},
                                     choose(length + 1)};
  }
  try {
    run_with_leaps(nests);
    run_with_letters(nests);
  } catch (const input::Error& error) {
    fuzz::require(error.fault() == input::Fault::limit, error.what());
  }
  return 0;
}
