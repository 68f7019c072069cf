#include "urm/languages/codes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "urm/reader/expansion.hpp"

namespace urm {
namespace {

constexpr std::string_view kNumberForm = "Write one number, as in 4127 or 2^18 + 2^32 + 2^53 - 1.";

class Decoder {
 public:
  Decoder(Text& text, bool less_one) : text_(text), limits_(text.limits()), less_one_(less_one) {}

  // The places of the ones in the code.
  std::vector<Value> places() {
    read_terms();
    const auto last = terms_.end() - (less_one_ ? 1 : 0);
    if ((!less_one_ || (terms_.size() > 1 && last->sign == '-' && last->word.text == "1")) &&
        std::all_of(terms_.begin(), last, [](const Term& each) {
          return each.sign == '+' && each.word.text.starts_with("2^");
        })) {
      std::vector<Value> places;
      for (auto term = terms_.begin(); term != last; ++term) {
        places.push_back(number_at({term->word.text.substr(2)}));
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
    char sign;  // What stands before it: +, - or *.
  };

  void read_terms() {
    bool due = true;
    char sign = '+';
    Word last = text_.start();
    for (Line line; text_.next(line);) {
      if (terms_.empty() && line.peek().is_name() && line.peek(1).text == "=") {
        line.take();
        line.take();
      }
      for (; !line.at_end(); due = !due) {
        last = line.peek();
        if (!starts_with_any(last.text, due ? "0123456789" : "+-*") && (due || last.text != "×")) {
          text_.fail(last,
                     fmt::format("expected {}, but found {}", due ? "a number" : "+ or -",
                                 last.described()),
                     std::string(kNumberForm));
        }
        if (due) {
          text_.at(last, [&] { require_room(terms_.size(), 0, limits_); });
          terms_.push_back({line.take_until_blank("+-*"), sign});
        } else {
          sign = line.take().text == "×" ? '*' : last.text[0];
        }
      }
    }
    if (due) {
      text_.fail(last, "a number is missing here", std::string(kNumberForm));
    }
  }

  // A short word can name a long number, so each counts as if it were written out.
  Value number_at(Word word) {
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
    Value sum = less_one_ ? 1 : 0;
    Value product;
    for (const Term& term : terms_) {
      if (term.sign != '*') {
        sum += std::exchange(product, term.sign == '-' ? -1 : 1);
      }
      product *= number_at(term.word);
      if (bits_of(product) > limits_.numeral_bits) {
        text_.at(term.word, [&] { limits_.refuse(&input::Limits::numeral_bits); });
      }
    }
    if ((sum += product) < (less_one_ ? 1 : 0)) {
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
  bool less_one_;
  std::vector<Term> terms_;
  std::uint64_t bytes_ = 0;
};

}  // namespace

CodedList read_coded_list(Text& text, bool less_one) {
  Decoder decoder(text, less_one);
  std::vector<Value> items = decoder.places();
  for (std::size_t at = items.size(); at > 1; --at) {
    items[at - 1] -= items[at - 2] + 1;
  }
  return {std::move(items), decoder.first()};
}

std::pair<Value, Value> unpaired(const Value& code) {
  const Value next = code + 1;
  const mp_bitcnt_t twos = mpz_scan1(next.get_mpz_t(), 0);
  return {twos, next >> (twos + 1)};
}

}  // namespace urm
