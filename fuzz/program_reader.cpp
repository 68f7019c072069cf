// Any bytes are a program or a clear refusal, to the reader and to each converter. A program, a
// formula or a code number that is written out reads back the same.
#include "target.hpp"
#include "urm/convert/convert.hpp"
#include "urm/formula/formula.hpp"
#include "urm/languages/reading.hpp"

namespace {

urm::Listing read_again(const std::string& text) {
  return urm::read_program(input::Source::memory("again", text));
}

void check_code(const urm::Listing& listing) {
  fuzz::require(!listing.program.empty() && listing.origins.size() == listing.program.size(),
                "a listing is not whole\n");
  std::string text;
  for (const urm::Instruction& each : listing.program) {
    text += urm::to_string(each) + '\n';
  }
  fuzz::require(read_again(text).program == listing.program,
                "a program does not read back the same\n");
  for (std::size_t at = 0; at < listing.origins.size(); ++at) {
    const std::optional<std::size_t> call = listing.origins[at].call;
    fuzz::require(!call || (listing.calls.at(*call).begin <= at && at < listing.calls[*call].end),
                  "an instruction lies outside its call\n");
  }
}

void check_formulas(const urm::Listing& listing, std::size_t value) {
  for (const urm::FormulaExpectation& each : listing.formulas) {
    const urm::Formula formula = urm::read_formula(each.formula, fuzz::kLimits);
    fuzz::require(urm::read_formula(urm::to_string(formula)) == formula,
                  "a formula does not read back the same\n");
    urm::Bindings letters;
    for (const auto& [holder, letter] : each.inputs.letters) {
      letters[letter] = value;
    }
    // It throws if a letter is no input.
    urm::evaluate(formula, letters, 10'000);
  }
}

// What `work` gives, unless it refuses.
template <class Work>
auto unless_refused(Work work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const input::Error& error) {
    fuzz::require(!error.place().file.empty(), "a refusal does not name the file\n");
    return std::nullopt;
  }
}

void check_printing(const urm::Converted& converted) {
  const auto text = unless_refused([&] { return urm::to_urm(converted); });
  if (!text) {
    return;
  }
  const urm::Listing printed = read_again(*text);
  if (const auto powers = unless_refused([&] { return urm::to_powers(printed, fuzz::kLimits); })) {
    const auto decoded =
        unless_refused([&] { return urm::from_number(input::Source::memory("again", *powers)); });
    fuzz::require(!decoded || decoded->listing.program == printed.program,
                  "a code number does not read back the same\n");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  urm::Conventions conventions;
  if (size % 3 != 0) {
    conventions = {.first_instruction = size % 3 - 1, .copy_order = urm::CopyOrder::to_from};
  }
  const auto check = [&](auto read, const auto&... options) {
    if (const auto converted = unless_refused([&] {
          return urm::Converted(read(fuzz::source(data, size), options..., fuzz::kLimits));
        })) {
      check_code(converted->listing);
      check_formulas(converted->listing, size % 7);
      check_printing(*converted);
    }
  };
  check([&](input::Source source, const input::Limits& limits) {
    return urm::from_program(std::move(source), conventions, limits);
  });
  // A translation that runs has the directives too.
  unless_refused([&] {
    return urm::read_for(urm::Purpose::run, fuzz::source(data, size), {}, fuzz::kLimits);
  });
  check(urm::from_number);
  for (const char* const kind : {"minsky", "s", "while", "fractran", "minsky-number"}) {
    urm::Conventions flags{.first_instruction = conventions.first_instruction, .language = kind};
    flags.result_name = size % 2 == 0 ? std::optional<std::string>("steps") : std::nullopt;
    check(urm::from_program, flags);
  }
  check(urm::from_formula);
  return 0;
}
