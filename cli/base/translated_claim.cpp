#include "cli/base/translated_claim.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "cli/base/program_arguments.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

// No translation has a register past 2^64, so all those may as well be the last.
urm::Register register_of(const mpz_class& number) {
  return urm::Register{number.fits_ulong_p() ? number.get_ui() : UINT64_MAX};
}

urm::Store store_of(const certify::Claim::Store& claimed) {
  urm::Store store;
  for (const auto& [holder, value] : claimed) {
    store[register_of(holder)] = value;
  }
  return store;
}

}  // namespace

urm::Inputs inputs_of(const certify::Claim& claim) {
  urm::Inputs inputs{store_of(claim.input), {}};
  for (const auto& [holder, letter] : claim.letters) {
    inputs.letters[register_of(holder)] = letter;
  }
  return inputs;
}

// From any other start, the translation does not do what its source does.
std::optional<std::string> translated_difference(const certify::Claim& claim,
                                                 const urm::Listing& listing,
                                                 const std::optional<urm::Inputs>& asked) {
  const urm::Inputs start = inputs_of(claim);
  for (const urm::Register holder : registers_of(start)) {
    if (!urm::takes_input(*urm::translation_of(listing), start, holder)) {
      return fmt::format("the proof gives R{} a first value, which no input of the program does",
                         urm::number(holder));
    }
  }
  if (asked && certify::input_difference(claim, asked->numbers, asked->letters)) {
    return "the proof is about another input: the program is " + start_text(listing, start);
  }
  return std::nullopt;
}

std::optional<std::string> translated_result_difference(const certify::Claim& claim,
                                                        const urm::Listing& listing,
                                                        const urm::Formula& asked) {
  constexpr std::uint64_t kMostBits = 1U << 26U;
  const urm::Store end = store_of(claim.output);
  const std::optional<urm::Value> result = urm::result_in(listing, end, 0, kMostBits);
  certify::Claim alone = claim;
  alone.output = {{1, result.value_or(0)}};
  if (result && !certify::outcome_difference(alone, urm::Register{1}, asked)) {
    return std::nullopt;
  }
  return fmt::format("the proof is that the program halts with {} = {}, not {}",
                     urm::result_name(listing), urm::result_text(listing, end, 0),
                     urm::to_string(asked));
}

std::string translated_text(const certify::Claim& claim, const urm::Listing& listing) {
  using Kind = certify::Claim::Kind;
  const urm::Store end = store_of(claim.output);
  const std::string name = urm::result_name(listing);
  const std::string outcome =
      claim.kind == Kind::halts ? fmt::format("it halts after {} of its own steps with {} = {}",
                                              urm::steps_in(listing, end, 0).get_str(), name,
                                              urm::result_text(listing, end, 0))
      : claim.kind == Kind::diverges ? "it never halts"
      : claim.kind == Kind::computes ? fmt::format("its result {} is {}", name, claim.formula)
                                     : "nothing is settled";
  return fmt::format("That is the translation of {}, {}. So when that is {}, {}.\n",
                     input::printable(listing.name),
                     urm::translation_of(listing)->language->described,
                     start_text(listing, inputs_of(claim)), outcome);
}

Json translated_json(const certify::Claim& claim, const urm::Listing& listing) {
  Json object = source_json(listing, inputs_of(claim));
  if (claim.kind == certify::Claim::Kind::halts) {
    object["result"] = urm::result_text(listing, store_of(claim.output), 0);
    object["steps"] = urm::steps_in(listing, store_of(claim.output), 0).get_str();
  }
  return object;
}

Json source_json(const urm::Listing& listing, const urm::Inputs& inputs) {
  const urm::Translation* const source = urm::translation_of(listing);
  Json object{{"language", source != nullptr ? source->language->kind : "urm"},
              {"inputs", Json::object()},
              {"result_name", urm::result_name(listing)}};
  for (const auto& [name, start] : urm::named_inputs(listing, inputs)) {
    object["inputs"][name] = start;
  }
  return object;
}

}  // namespace cli
