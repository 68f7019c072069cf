// Cutland's coding of programs as numbers. With pi(m,n) = 2^m (2n + 1) - 1, the instructions are
//
//   Z(n) = 4(n-1)   S(n) = 4(n-1) + 1   T(m,n) = 4 pi(m-1,n-1) + 2
//   J(m,n,q) = 4 pi(pi(m-1,n-1), q-1) + 3
//
// and a program's number is that of the list of their codes, less 1. Also the other way of
// languages/minsky_number.cpp.
#include <algorithm>

#include <fmt/format.h>

#include "urm/convert/convert.hpp"
#include "urm/languages/codes.hpp"
#include "urm/source_map.hpp"

namespace urm {
namespace {

constexpr std::size_t kLongestCodeShown = 60;

class Encoder {
 public:
  Encoder(const Listing& listing, const input::Limits& limits)
      : listing_(listing), limits_(limits) {}

  // The places of the ones, which take up no more than a line.
  [[nodiscard]] std::vector<Value> places() const {
    if (listing_.first_input != Register{1} || listing_.result != Register{1}) {
      refuse_as_it_stands(
          "a code number has its inputs from R1 and its result in R1, and this "
          "program has them elsewhere");
    }
    return places_of(listing_.program.size(), [&](std::size_t at) { return code(at); });
  }

  [[nodiscard]] std::vector<Value> places(const Flowchart& machine) const {
    return places_of(machine.boxes.size(), [&](std::size_t at) { return code(machine.boxes[at]); });
  }

  [[noreturn]] void refuse_size(std::string_view why, std::string_view limit, std::uint64_t value,
                                std::string advice =
                                    "Codes grow fastest with the first register "
                                    "of a Jump. Smaller ones may do.") const {
    throw input::Error(
        input::Fault::limit,
        fmt::format("{} code number is too large to write, {}: the limit {} is {}",
                    translation_of(listing_) != nullptr ? "the" : "Cutland's", why, limit, value),
        std::move(advice), {.file = listing_.name});
  }

 private:
  template <class Code>
  [[nodiscard]] std::vector<Value> places_of(std::size_t count, Code code_at) const {
    std::vector<Value> places;
    std::uint64_t bytes = 0;
    for (std::size_t at = 0; at < count; ++at) {
      places.emplace_back(code_at(at) + (at == 0 ? Value(0) : Value(places.back() + 1)));
      bytes += mpz_sizeinbase(places.back().get_mpz_t(), 10) + std::string_view(" + 2^").size();
      if (bytes > limits_.line_bytes) {
        refuse_size("even as powers", "line-bytes", limits_.line_bytes);
      }
    }
    return places;
  }

  [[nodiscard]] Value code(const Box& box) const {
    if (box.kind == Box::Kind::halt) {
      return 0;
    }
    const bool adds = box.kind == Box::Kind::assign;
    if ((!adds && box.kind != Box::Kind::take) || !Word{box.variable}.is_register()) {
      throw input::Error(input::Fault::unreadable,
                         fmt::format("{} has no code", input::quoted(box.written)),
                         "The coding has only R1+ -> L2, R1- -> L2, L3 and HALT.",
                         {.file = listing_.name, .line = box.line, .column = 1});
    }
    const Value counter(box.variable.substr(1), 10);
    return 1 + (adds ? pair(2 * counter, box.next)
                     : pair(2 * counter + 1, pair(box.next, box.otherwise)));
  }

  [[noreturn]] void refuse_as_it_stands(std::string cause) const {
    throw input::Error(input::Fault::unreadable, std::move(cause),
                       "For the number of a program that does the same: urm-spec convert FILE | "
                       "urm-spec convert - --to number",
                       {.file = listing_.name});
  }

  [[nodiscard]] Value pair(const Value& first, const Value& second) const {
    if (first + bits_of(second) + 3 > limits_.numeral_bits) {
      refuse_size("even as powers", "numeral-bits", limits_.numeral_bits);
    }
    return ((2 * second + 1) << first.get_ui()) - 1;
  }

  [[nodiscard]] Value code(std::size_t at) const {
    const Instruction& each = listing_.program[at];
    const bool two = each.operation >= Operation::transfer;
    const char* const lack =
        each.operation == Operation::halt                                  ? "HALT"
        : each.first == Register{0} || (two && each.second == Register{0}) ? "R0"
        : listing_.origins[at].retargeted && listing_.calls.empty() ? "a jump to 0, or past 2^62,"
                                                                    : nullptr;
    if (lack != nullptr) {
      refuse_as_it_stands(fmt::format("{} has no code, and instruction {} on line {} has it", lack,
                                      at + listing_.first_instruction, listing_.origins[at].line));
    }
    Value operands = number(each.first) - 1;
    if (two) {
      operands = pair(operands, number(each.second) - 1);
    }
    if (each.operation == Operation::jump) {
      operands = pair(operands, each.target);
    }
    return 4 * operands + static_cast<unsigned>(each.operation);
  }

  const Listing& listing_;
  const input::Limits& limits_;
};

Value with_ones(const std::vector<Value>& places) {
  Value number;
  for (auto place = places.rbegin(); place != places.rend(); ++place) {
    mpz_setbit(number.get_mpz_t(), place->get_ui());
  }
  return number;
}

std::string powers_text(const std::vector<Value>& places) {
  std::string text;
  for (const Value& place : places) {
    text += (text.empty() ? "2^" : " + 2^") + place.get_str();
  }
  return text;
}

Instruction decoded(const Value& code) {
  const auto operation = static_cast<Operation>(mpz_fdiv_ui(code.get_mpz_t(), 4));
  Value first = code >> 2;
  Value second = -1;
  Value target = 0;
  if (operation == Operation::jump) {
    std::tie(first, target) = unpaired(first);
  }
  if (operation >= Operation::transfer) {
    std::tie(first, second) = unpaired(first);
  }
  ++first;
  ++second;
  if (bits_of(first) > 64 || bits_of(second) > 64 || bits_of(target + 1) > 62) {
    throw input::Error(input::Fault::limit,
                       "this number's program is past the limit of registers, 2^64 - 1, or of Jump "
                       "targets, 2^62 - 1");
  }
  return {operation, Register{first.get_ui()}, Register{second.get_ui()}, target.get_ui()};
}

}  // namespace

Converted from_number(input::Source source, const input::Limits& limits) {
  Text text(source, limits);
  const CodedList list = read_coded_list(text, true);
  Converted converted{{}, {"The program of a code number, in Cutland's coding."}};
  Listing& listing = converted.listing;
  listing.name = source.name();
  for (const Value& code : list.items) {
    listing.program.push_back(text.at(list.first, [&] { return decoded(code); }));
    listing.origins.push_back(
        {1, bits_of(code) < 3 * kLongestCodeShown ? "code " + code.get_str() : ""});
  }
  return converted;
}

std::string to_number(const Listing& listing, const input::Limits& limits) {
  const Encoder encoder(listing, limits);
  const std::vector<Value> places = encoder.places();
  if (places.back() >= limits.numeral_bits) {
    encoder.refuse_size("in decimal", "numeral-bits", limits.numeral_bits,
                        "Write it as a sum of powers, with --to powers.");
  }
  return Value(with_ones(places) - 1).get_str() + '\n';
}

std::string to_powers(const Listing& listing, const input::Limits& limits) {
  return powers_text(Encoder(listing, limits).places()) + " - 1\n";
}

std::string to_minsky_number(const Listing& listing, const input::Limits& limits) {
  const Translation* const machine = translation_of(listing);
  if (machine == nullptr || machine->language->inputs != kMinsky.inputs) {
    throw input::Error(input::Fault::unreadable, "only a Minsky machine has such a number",
                       "For Cutland's number, pass --to number.", {.file = listing.name});
  }
  const std::vector<Value> places = Encoder(listing, limits).places(machine->chart);
  return (places.back() < limits.numeral_bits ? with_ones(places).get_str() : powers_text(places)) +
         '\n';
}

}  // namespace urm
