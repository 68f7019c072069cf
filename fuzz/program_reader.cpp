// Any bytes are a program or a clear refusal, and a program that is written out reads back the
// same.
#include "target.hpp"
#include "urm/reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  urm::Conventions conventions;
  if (size % 3 != 0) {
    conventions = {.first_instruction = size % 3 - 1, .copy_order = urm::CopyOrder::to_from};
  }
  urm::Listing listing;
  try {
    listing = urm::read_program(fuzz::source(data, size), conventions, fuzz::kLimits);
  } catch (const input::Error& error) {
    fuzz::require(!error.place().file.empty(), "a refusal does not name the file\n");
    return 0;
  }
  fuzz::require(!listing.program.empty() && listing.origins.size() == listing.program.size(),
                "a listing is not whole\n");
  std::string text;
  for (const urm::Instruction& each : listing.program) {
    text += urm::to_string(each) + '\n';
  }
  fuzz::require(urm::read_program(input::Source::memory("again", text)).program == listing.program,
                "a program does not read back the same\n");
  return 0;
}
