// A Fractran program as a URM program. Its number is kept as one counter for each prime's exponent,
// and a step is one multiplication.
#include <algorithm>

#include "input/unicode.hpp"
#include "urm/convert/convert.hpp"
#include "urm/convert/counters.hpp"
#include "urm/reader/headings.hpp"

namespace urm {
namespace {

// These keep factoring quick. A prime past the first is a counter, but no input.
constexpr std::uint64_t kLargestTrial = 1U << 16U;
constexpr std::size_t kMostFractions = 10'000;
constexpr std::size_t kMostBits = 1024;
constexpr std::string_view kFractranForm = "Write the fractions as in [3/2, 5/3].";

using Factors = std::map<std::uint64_t, std::uint64_t>;  // The exponent of each prime.

struct Fraction {
  Factors above;
  Factors below;
  std::string written;
};

class Primes {
 public:
  Primes() {
    std::vector<bool> composite(kLargestTrial);
    for (std::uint64_t each = 2; each < kLargestTrial; ++each) {
      if (!composite[each]) {
        small_.push_back(each);
        for (std::uint64_t multiple = each * each; multiple < kLargestTrial; multiple += each) {
          composite[multiple] = true;
        }
      }
    }
  }

  [[nodiscard]] Factors factors(Value number) const {
    Factors found;
    for (auto prime = small_.begin(); prime != small_.end() && number > 1; ++prime) {
      while (mpz_divisible_ui_p(number.get_mpz_t(), *prime) != 0) {
        number /= *prime;
        ++found[*prime];
      }
    }
    if (number > 1 && (!number.fits_ulong_p() || !is_prime(number.get_ui()))) {
      throw input::Error(input::Fault::limit,
                         "this is past the limit of factoring: one prime above 65536, below 2^64",
                         "Use smaller primes.");
    }
    if (number > 1) {
      ++found[number.get_ui()];
    }
    return found;
  }

  // GMP's test has no exception below 2^64.
  static bool is_prime(std::uint64_t number) {
    return mpz_probab_prime_p(Value(number).get_mpz_t(), 25) != 0;
  }

  [[nodiscard]] Counter counter(std::uint64_t prime) const {
    const auto place = std::lower_bound(small_.begin(), small_.end(), prime);
    return {fmt::format("the exponent of {}", prime),
            place == small_.end() ? 0 : static_cast<std::uint64_t>(place - small_.begin()) + 1};
  }

 private:
  std::vector<std::uint64_t> small_;
};

// A whole number fits every time, so no fraction after it is ever tried, and the program never
// halts. That is of use only in the last place. Elsewhere it is a start value, a row's number or a
// part of another number.
class FractranReader {
 public:
  FractranReader(Text& text, const Primes& primes) : text_(text), primes_(primes) {}

  std::vector<Fraction> read() {
    for (Line line; text_.next(line);) {
      widen(line.at_end() && line.tail().empty() ? Gap::paragraph : Gap::line);
      if (fractions_.empty() && !opener_ && is_title(line, "/=[")) {
        continue;
      }
      read_line(line);
      while (line.tail().starts_with(';') && Line(line.tail().substr(1)).peek().is_number()) {
        line = Line(line.tail().substr(1));
        widen(Gap::semicolon);
        read_line(line);
      }
      look_at_comment(line);
    }
    if (fractions_.empty() || (opener_ && !closed_)) {
      fail(opener_.value_or(text_.start()),
           fractions_.empty() ? "this file has no fraction" : "this bracket is never closed");
    }
    if (whole_ && fractions_.size() == 1) {
      refuse_whole();
    }
    if (whole_) {
      warnings.push_back(text_.warning(
          *whole_,
          fmt::format("{} is read as a fraction, which always fits, and not as the start value",
                      whole_->described()),
          advice_on_whole()));
    }
    if (!opener_ && widest_ >= Gap::semicolon && narrowest_ < widest_) {
      warnings.push_back(text_.warning(
          after_widest_, "this goes on with the same program, and does not start another",
          "Put each program in a file of its own. If it is one, put brackets around it."));
    }
    return std::move(fractions_);
  }

  std::vector<std::string> warnings;

 private:
  // What parts two fractions. Where some are further apart than others, there may be two programs.
  enum class Gap { comma, blank, semicolon, line, paragraph };

  void widen(Gap gap) { gap_ = gap_ == Gap::comma ? gap_ : std::max(gap_, gap); }

  [[noreturn]] void fail(Word word, std::string cause) const {
    text_.fail(word, std::move(cause), std::string(kFractranForm));
  }

  [[nodiscard]] std::string advice_on_whole() const {
    return fmt::format(
        "For a fraction, write {}. The start value is no part of the file: its exponents are the "
        "inputs, so 3 2 starts from 2^3 * 3^2.",
        input::quoted(fractions_.back().written));
  }

  [[noreturn]] void refuse_whole() const {
    text_.fail(*whole_,
               fmt::format("{} could be a fraction, a start value, a row's number or a part of a "
                           "longer number",
                           whole_->described()),
               advice_on_whole());
  }

  void look_at_comment(const Line& line) {
    Line comment(line.comment());
    // Julia and Haskell write 3/2 with these.
    if (whole_ && (line.tail().starts_with("//") || line.tail().starts_with('%')) &&
        comment.peek().is_number()) {
      fail({line.tail()}, "this could be a division or a comment");
    }
    if (const Word first = comment.peek(); line.tail().starts_with(';') && warnings.empty() &&
                                           comment.accept_opener() && comment.peek(1).text == "/") {
      warnings.push_back(text_.warning(
          first, "this comes after a ';', so it is a comment, and not another program",
          "Put each program in a file of its own, and start a comment with #."));
    }
  }

  void read_line(Line& line) {
    if (fractions_.empty() && line.peek().is_name() && line.peek(1).text == "=") {
      line.take();
      line.take();
    }
    if (fractions_.empty() && !opener_) {
      opener_ = line.accept_opener();
    }
    while (!line.at_end()) {
      if (closed_) {
        fail(line.peek(), fmt::format("{} comes after the program", line.peek().described()));
      }
      if (opener_ && line.accept_closer(*opener_)) {
        closed_ = true;
      } else {
        note_gap(line.peek());
        read_fraction(line);
        gap_ = line.accept(",") ? Gap::comma : Gap::blank;
      }
    }
  }

  void note_gap(Word next) {
    if (!fractions_.empty()) {
      after_widest_ = gap_ > widest_ ? next : after_widest_;
      widest_ = std::max(widest_, gap_);
      narrowest_ = std::min(narrowest_, gap_);
    }
  }

  Value take_number(Line& line) const {
    const Word word = line.take_until_blank("/,])}>");
    const Word at = word.text.empty() ? line.peek() : word;
    Value number = text_.at(at, [&] {
      return word.text.empty() ? Value(0) : read_value(word.text, {.numeral_bits = kMostBits});
    });
    if (number == 0) {
      fail(at, fmt::format("expected a number above 0, but found {}", at.described()));
    }
    return number;
  }

  void read_fraction(Line& line) {
    const Word first = line.peek();
    if (fractions_.size() == kMostFractions) {
      fail(first, fmt::format("there are too many fractions: the limit is {}", kMostFractions));
    }
    const Value above = take_number(line);
    if (whole_) {
      refuse_whole();
    }
    if (!line.accept("/")) {
      whole_ = {input::trimmed({first.text.data(), line.rest().data()})};
    }
    const Value below = whole_ ? 1 : take_number(line);
    const Value common = gcd(above, below);
    fractions_.push_back(text_.at(first, [&] {
      return Fraction{primes_.factors(above / common), primes_.factors(below / common),
                      above.get_str() + '/' + below.get_str()};
    }));
    // 2/1,029 and 2/1 029.
    if (whole_ && fractions_.size() > 1 && whole_->text.size() == 3 &&
        (gap_ == Gap::blank || first.text.data()[-1] == ',')) {
      text_.fail(first,
                 fmt::format("{} could be a fraction, or a part of the number before it",
                             first.described()),
                 "To group digits, write 1_029. For a fraction, write 29/1.");
    }
  }

  Text& text_;
  const Primes& primes_;
  std::vector<Fraction> fractions_;
  std::optional<Word> opener_;
  bool closed_ = false;
  std::optional<Word> whole_;  // The last one, if it has no denominator.
  Gap gap_ = Gap::blank;       // Since the last one.
  Gap narrowest_ = Gap::paragraph;
  Gap widest_ = Gap::comma;
  Word after_widest_;
};

// Multiplies and goes to `top` if that gives a whole number, and else goes on.
void write_fraction(const Fraction& fraction, const std::string& top, Draft& draft,
                    CounterCode& counters) {
  const std::string after = draft.new_label();
  std::map<std::uint64_t, std::string> empty;
  draft.note("try " + fraction.written);
  for (const auto& [prime, exponent] : fraction.below) {
    counters.require(prime, empty[prime] = draft.new_label(), exponent, after);
  }
  draft.note("multiply by " + fraction.written);
  for (const auto& [factors, change] : {std::pair{&fraction.below, &CounterCode::take},
                                        std::pair{&fraction.above, &CounterCode::add}}) {
    for (const auto& [prime, exponent] : *factors) {
      for (std::uint64_t times = 0; times < exponent; ++times) {
        (counters.*change)(prime);
      }
    }
  }
  counters.count_step();
  draft.go(top);
  for (const auto& [prime, label] : empty) {
    draft.place(label);
    counters.clear(prime);
    if (prime != empty.rbegin()->first) {
      draft.go(after);
    }
  }
  draft.place(after);
}

}  // namespace

Converted from_fractran(input::Source source, const MachineOptions& options,
                        const input::Limits& limits) {
  const std::uint64_t result = options.result.value_or(2);
  if (!Primes::is_prime(result)) {
    throw input::Error(input::Fault::unreadable, fmt::format("--result {} is not a prime", result),
                       "The result is the exponent of a prime, as with --result 3.");
  }
  static const Primes primes;
  Text text(source, limits);
  FractranReader reader(text, primes);
  const std::vector<Fraction> fractions = reader.read();
  CounterTable table{{result, primes.counter(result)}};
  for (const Fraction& each : fractions) {
    for (const auto& [prime, exponent] : each.above) {
      table.emplace(prime, primes.counter(prime));
    }
    for (const auto& [prime, exponent] : each.below) {
      table.emplace(prime, primes.counter(prime)).first->second.tested = true;
    }
  }
  Draft draft(source.name(), limits);
  CounterCode counters(draft, std::move(table), options.count);
  const std::string top = draft.new_label();
  draft.place(top);
  for (const Fraction& each : fractions) {
    write_fraction(each, top, draft, counters);
  }
  std::vector<std::string> notes = counters.finish(result);
  notes.insert(
      notes.begin(),
      "A Fractran program. The inputs are the exponents of 2, 3, 5, ..., so 1 starts it at 2.");
  Converted converted{draft.read(), std::move(notes)};
  converted.listing.warnings = std::move(reader.warnings);
  return converted;
}

}  // namespace urm
