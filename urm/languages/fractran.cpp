// Reads a Fractran program. Its number is kept as one variable for each prime's exponent.
#include <algorithm>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/languages/codes.hpp"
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

// Whether the line starts with `marks`, where 1 is any number and ( and ) are any brackets.
bool has_shape(Line line, std::string_view marks) {
  return std::ranges::all_of(marks, [&](const char& mark) {
    if (mark == '1') {
      return starts_with_any(line.take_until_blank("/,])}>").text, "0123456789");
    }
    const Word word = line.take();
    return mark == '('
               ? starts_with_any(word.text, "([")
               : starts_with_any(word.text, mark == ')' ? ")]" : std::string_view(&mark, 1));
  });
}

// (49, 2)
bool starts_pair(const Line& line) {
  return has_shape(line, "(1,1)");
}

// (7 * 11) / 2
bool starts_bracketed_product(const Line& line) {
  const std::size_t end = line.rest().find_first_of("/,()", 1);
  return line.rest().starts_with('(') && end != kNowhere && line.rest()[end] == ')' &&
         Line(line.rest().substr(end + 1)).peek().text == "/";
}

bool resembles_fractran(Line line) {
  while (!line.at_end() && !line.peek().is_number()) {
    if (has_shape(line, "((1,1)") || has_shape(line, "(1,1),(1,1)")) {
      return true;
    }
    if (line.take().text == ":" || line.rest().starts_with("<-")) {
      return false;
    }
  }
  return line.rest().find('/') != kNowhere &&
         line.rest().substr(0, line.rest().find('/')).find_first_of("=:<") == kNowhere;
}

// A whole number fits every time, so no fraction after it is ever tried, and the program never
// halts. That is of use only in the last place. Before all fractions and brackets it is the start
// number, and elsewhere it is a row's number or a part of another number.
class FractranReader {
 public:
  FractranReader(Text& text, const Stated& stated) : text_(text), stated_(stated) {}

  Flowchart read() {
    for (Line line; text_.next(line);) {
      widen(line.at_end() && line.tail().empty() ? Gap::paragraph : Gap::line);
      if (fractions_.empty() && !opener_ && is_title(line, "/=[(")) {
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
    Flowchart chart{.boxes = std::move(fractions_),
                    .start = std::move(start_),
                    .warnings = std::move(warnings_)};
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
    return fmt::format("For a fraction, write {}. {}", input::quoted(fractions_.back().written),
                       stated_.converting
                           ? "The start value is no part of the file: its exponents are the "
                             "inputs, so 3 2 starts from 2^3 * 3^2."
                           : "A start number is the input, or stands before all fractions and "
                             "brackets.");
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
      read_start(line);
      const bool own =
          starts_bracketed_product(line) || (starts_pair(line) && line.peek().text == "(");
      opener_ = own ? std::nullopt : line.accept_opener();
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

  void read_start(Line& line) {
    if (stated_.converting || !start_.empty() || !starts_with_any(line.rest(), "0123456789")) {
      return;
    }
    Line ahead = line;
    const Value number = take_product(ahead);
    // In 2,029/3 it may be the start of a longer number.
    const bool grouped = ahead.peek(ahead.peek().text == "," ? 1 : 0).text.size() == 3 &&
                         !ahead.rest().starts_with(", ") && number < 1000;
    if (ahead.peek().text != "/" && !grouped) {
      start_ = {number.get_str()};
      line = ahead;
      static_cast<void>(line.accept(",") || line.accept(":"));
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
    const Word word = line.take_until_blank("/,])}>*:\xC3");
    const Word at = word.text.empty() ? line.peek() : word;
    Value number = text_.at(at, [&] {
      return word.text.empty() ? Value(0) : read_value(word.text, {.numeral_bits = kMostBits});
    });
    if (number == 0) {
      fail(at, fmt::format("expected a number above 0, but found {}", at.described()));
    }
    return number;
  }

  // 77, 7 * 11 or (7 * 11).
  Value take_product(Line& line) const {
    const Word first = line.peek();
    const bool bracketed = line.accept("(");
    Value product = take_number(line);
    while (line.accept("*") || line.accept("×")) {
      if (bits_of(product *= take_number(line)) > kMostBits) {
        fail(first, fmt::format("this product is too large: the limit is {} bits", kMostBits));
      }
    }
    if (bracketed && !line.accept(")")) {
      fail(first, "this bracket is not closed after its product");
    }
    return product;
  }

  void read_fraction(Line& line) {
    const Word first = line.peek();
    if (fractions_.size() == kMostFractions) {
      fail(first, fmt::format("there are too many fractions: the limit is {}", kMostFractions));
    }
    const std::optional<Word> pair = starts_pair(line) ? line.accept_opener() : std::nullopt;
    const Value above = take_product(line);
    if (whole_) {
      refuse_whole();
    }
    if (!line.accept(pair ? "," : "/")) {
      whole_ = {input::trimmed({first.text.data(), line.rest().data()})};
    }
    const Value below = whole_ ? 1 : take_product(line);
    if (pair && !line.accept_closer(*pair)) {
      fail(*pair, "this bracket is not closed after its pair");
    }
    const Value common = gcd(above, below);
    fractions_.push_back(text_.at(first, [&] {
      return Box{.kind = Box::Kind::multiply,
                 .otherwise = fractions_.size() + 1,
                 .takes = prime_factors(below / common),
                 .gives = prime_factors(above / common),
                 .line = text_.line_number(),
                 .labels = {std::to_string(fractions_.size() + 1)},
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
  const Stated& stated_;
  std::vector<Box> fractions_;
  std::vector<std::string> start_;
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
  word.remove_prefix(starts_with_any(word, "eRr") ? 1 : 0);
  const Value prime =
      input::all_digits(word) && word.size() <= 20 ? Value(std::string(word), 10) : 0;
  return prime.fits_ulong_p() && is_prime(prime.get_ui())
             ? std::optional(exponent_of(prime.get_ui()))
             : std::nullopt;
}

}  // namespace

const Language kFractran{
    "fractran",
    "a Fractran program",
    resembles_fractran,
    [](Text& text, const Stated& stated) { return FractranReader(text, stated).read(); },
    fractran_variable,
    "a prime",
    "",
    ""};

}  // namespace urm
