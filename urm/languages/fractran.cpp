// Reads a Fractran program. Its number is kept as one variable for each prime's exponent.
#include <algorithm>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/languages/language.hpp"
#include "urm/languages/primes.hpp"
#include "urm/reader.hpp"
#include "urm/reader/headings.hpp"

namespace urm {
namespace {

// These keep factoring quick.
constexpr std::size_t kMostFractions = 10'000;
constexpr std::size_t kMostBits = 1024;
constexpr std::string_view kFractranForm = "Write the fractions as in [3/2, 5/3].";

// A whole number fits every time, so no fraction after it is ever tried, and the program never
// halts. That is of use only in the last place. Elsewhere it is a start value, a row's number or a
// part of another number.
class FractranReader {
 public:
  explicit FractranReader(Text& text) : text_(text) {}

  Flowchart read() {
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
      warnings_.push_back(text_.warning(
          *whole_,
          fmt::format("{} is read as a fraction, which always fits, and not as the start value",
                      whole_->described()),
          advice_on_whole()));
    }
    if (!opener_ && widest_ >= Gap::semicolon && narrowest_ < widest_) {
      warnings_.push_back(text_.warning(
          after_widest_, "this goes on with the same program, and does not start another",
          "Put each program in a file of its own. If it is one, put brackets around it."));
    }
    Flowchart chart{.boxes = std::move(fractions_), .warnings = std::move(warnings_)};
    for (const Box& box : chart.boxes) {
      for (const Box::Amounts* amounts : {&box.takes, &box.gives}) {
        for (const auto& [prime, exponent] : *amounts) {
          chart.unwritten[exponent_of(prime)] = fmt::format("the exponent of {}", prime);
        }
      }
    }
    return chart;
  }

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
    if (const Word first = comment.peek(); line.tail().starts_with(';') && warnings_.empty() &&
                                           comment.accept_opener() && comment.peek(1).text == "/") {
      warnings_.push_back(text_.warning(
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
      return Box{.kind = Box::Kind::multiply,
                 .otherwise = fractions_.size() + 1,
                 .takes = prime_factors(below / common),
                 .gives = prime_factors(above / common),
                 .line = text_.line_number(),
                 .written = above.get_str() + '/' + below.get_str()};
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
  std::vector<Box> fractions_;
  std::vector<std::string> warnings_;
  std::optional<Word> opener_;
  bool closed_ = false;
  std::optional<Word> whole_;  // The last one, if it has no denominator.
  Gap gap_ = Gap::blank;       // Since the last one.
  Gap narrowest_ = Gap::paragraph;
  Gap widest_ = Gap::comma;
  Word after_widest_;
};

std::optional<std::string> fractran_variable(std::string_view word) {
  word.remove_prefix(word.starts_with('e') ? 1 : 0);
  const Value prime =
      input::all_digits(word) && word.size() <= 20 ? Value(std::string(word), 10) : 0;
  return prime.fits_ulong_p() && is_prime(prime.get_ui())
             ? std::optional(exponent_of(prime.get_ui()))
             : std::nullopt;
}

}  // namespace

const Language kFractran{"fractran",
                         "a Fractran program",
                         [](Text& text, const Stated&) { return FractranReader(text).read(); },
                         fractran_variable,
                         "",
                         ""};

}  // namespace urm
