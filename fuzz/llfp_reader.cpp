// Any bytes are well typed or a clear refusal, and the kernel's fast paths never change which.
#include <optional>

#include "certify/trusted/certificate.hpp"
#include "mutator.hpp"
#include "target.hpp"

namespace {

// Nothing if a limit was passed, which the two paths may do at different points.
std::optional<bool> well_typed(const std::uint8_t* data, std::size_t size, bool fast_paths) {
  try {
    llfp::Signature signature(fuzz::kLimits, fast_paths);
    input::Source source = fuzz::source(data, size);
    certify::UrmDialect dialect;
    llfp::read(source, signature, dialect);
    return true;
  } catch (const input::Error& error) {
    fuzz::require(!error.place().file.empty(), "a refusal does not name the file\n");
    return error.fault() == input::Fault::limit ? std::nullopt : std::optional(false);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (well_typed(data, size, true) == true) {
    fuzz::require(well_typed(data, size, false) != false, "only the fast paths accept this\n");
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  return seed % 2 == 0 ? LLVMFuzzerMutate(data, size, most) : fuzz::mutate(data, size, most, seed);
}
