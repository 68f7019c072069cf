// Cutland's coding of programs as numbers. With pi(m,n) = 2^m (2n + 1) - 1, the instructions are
//
//   Z(n) = 4(n-1)   S(n) = 4(n-1) + 1   T(m,n) = 4 pi(m-1,n-1) + 2
//   J(m,n,q) = 4 pi(pi(m-1,n-1), q-1) + 3
//
// and a program's number, plus 1, has for each instruction as many zeros as its code and then a
// one. The places of those ones can be written down long after the number itself cannot.
#include <algorithm>

#include <fmt/format.h>

#include "urm/convert/convert.hpp"
#include "urm/reader/expansion.hpp"

namespace urm {
namespace {

constexpr std::string_view kNumberForm = "Write one number, as in 4127 or 2^18 + 2^32 + 2^53 - 1.";
constexpr std::size_t kLongestCodeShown = 60;

std::size_t bits_of(const Value& number) {
  return mpz_sizeinbase(number.get_mpz_t(), 2);
}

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
    std::vector<Value> places;
    std::uint64_t bytes = 0;
    for (std::size_t at = 0; at < listing_.program.size(); ++at) {
      places.emplace_back(code(at) + (at == 0 ? Value(0) : Value(places.back() + 1)));
      bytes += mpz_sizeinbase(places.back().get_mpz_t(), 10) + std::string_view(" + 2^").size();
      if (bytes > limits_.line_bytes) {
        refuse_size("even as powers", "line-bytes", limits_.line_bytes);
      }
    }
    return places;
  }

  [[noreturn]] void refuse_size(std::string_view why, std::string_view limit, std::uint64_t value,
                                std::string advice =
                                    "Codes grow fastest with the first register "
                                    "of a Jump. Smaller ones may do.") const {
    throw input::Error(
        input::Fault::limit,
        fmt::format("Cutland's code number is too large to write, {}: the limit {} is {}", why,
                    limit, value),
        std::move(advice), {.file = listing_.name});
  }

 private:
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

std::pair<Value, Value> unpaired(const Value& code) {
  const Value next = code + 1;
  const mp_bitcnt_t twos = mpz_scan1(next.get_mpz_t(), 0);
  return {twos, next >> (twos + 1)};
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

class Decoder {
 public:
  explicit Decoder(Text& text) : text_(text), limits_(text.limits()) {}

  // The places of the ones in the number plus 1.
  std::vector<Value> places() {
    read_terms();
    if (terms_.size() > 1 && terms_.back().negative && terms_.back().word.text == "1" &&
        std::all_of(terms_.begin(), terms_.end() - 1, [](const Term& each) {
          return !each.negative && each.word.text.starts_with("2^");
        })) {
      std::vector<Value> places;
      for (auto term = terms_.begin(); term + 1 != terms_.end(); ++term) {
        places.push_back(value_of({term->word.text.substr(2)}));
      }
      std::sort(places.begin(), places.end());
      if (std::adjacent_find(places.begin(), places.end()) == places.end()) {
        return places;
      }
    }
    return places_in_sum();
  }

  [[nodiscard]] Word first() const { return terms_[0].word; }

 private:
  struct Term {
    Word word;
    bool negative;
  };

  void read_terms() {
    bool due = true;
    bool negative = false;
    Word last = text_.start();
    for (Line line; text_.next(line);) {
      if (terms_.empty() && line.peek().is_name() && line.peek(1).text == "=") {
        line.take();
        line.take();
      }
      for (; !line.at_end(); due = !due) {
        last = line.peek();
        if (due ? !starts_with_any(last.text, "0123456789")
                : last.text != "+" && last.text != "-") {
          text_.fail(last,
                     fmt::format("expected {}, but found {}", due ? "a number" : "+ or -",
                                 last.described()),
                     std::string(kNumberForm));
        }
        if (due) {
          text_.at(last, [&] { require_room(terms_.size(), 0, limits_); });
          terms_.push_back({line.take_until_blank("+-"), negative});
        } else {
          negative = line.take().text == "-";
        }
      }
    }
    if (due) {
      text_.fail(last, "a number is missing here", std::string(kNumberForm));
    }
  }

  // A short word can name a long number, so each counts as if it were written out.
  Value value_of(Word word) {
    return text_.at(word, [&] {
      Value value = read_value(word.text, limits_);
      bytes_ += bits_of(value) / 8;
      if (bytes_ > limits_.program_bytes) {
        throw input::Error(input::Fault::limit,
                           fmt::format("written out, the numbers of this sum are too long: the "
                                       "limit program-bytes is {}",
                                       limits_.program_bytes),
                           "Raise it with --limit program-bytes=N if you trust the input.");
      }
      return value;
    });
  }

  std::vector<Value> places_in_sum() {
    Value sum = 1;
    for (const Term& term : terms_) {
      sum += (term.negative ? -1 : 1) * value_of(term.word);
    }
    if (sum < 1) {
      text_.fail(first(), "this comes to less than 0", std::string(kNumberForm));
    }
    const std::size_t ones = mpz_popcount(sum.get_mpz_t());
    text_.at(first(), [&] { require_room(ones, 0, limits_); });
    std::vector<Value> places;
    for (mp_bitcnt_t place = 0; places.size() < ones; ++place) {
      place = mpz_scan1(sum.get_mpz_t(), place);
      places.emplace_back(place);
    }
    return places;
  }

  Text& text_;
  const input::Limits& limits_;
  std::vector<Term> terms_;
  std::uint64_t bytes_ = 0;
};

}  // namespace

Converted from_number(input::Source source, const input::Limits& limits) {
  Text text(source, limits);
  Decoder decoder(text);
  Converted converted{{}, {"The program of a code number, in Cutland's coding."}};
  Listing& listing = converted.listing;
  listing.name = source.name();
  Value from = 0;
  for (const Value& place : decoder.places()) {
    const Value code = place - from;
    listing.program.push_back(text.at(decoder.first(), [&] { return decoded(code); }));
    listing.origins.push_back(
        {1, bits_of(code) < 3 * kLongestCodeShown ? "code " + code.get_str() : ""});
    from = place + 1;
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
  Value number;
  for (auto place = places.rbegin(); place != places.rend(); ++place) {
    mpz_setbit(number.get_mpz_t(), place->get_ui());
  }
  return Value(number - 1).get_str() + '\n';
}

std::string to_powers(const Listing& listing, const input::Limits& limits) {
  std::string text;
  for (const Value& place : Encoder(listing, limits).places()) {
    text += (text.empty() ? "2^" : " + 2^") + place.get_str();
  }
  return text + " - 1\n";
}

}  // namespace urm
