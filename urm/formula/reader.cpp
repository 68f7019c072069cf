// Precedence climbing. Numbers and tests share one grammar, since a bracket may open either, and
// the sort of each operand is checked as it is put in place.
#include "urm/reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/formula/notation.hpp"

namespace urm {
namespace {

using input::Fault;

// An outcome is a number, `diverges`, `any`, `halts`, a `mu`, or a choice between outcomes.
enum class Sort { number, test, outcome };

struct Phrase {
  Formula formula;
  std::string_view start;    // Its first word.
  std::string_view outcome;  // Its first word that only an outcome may have, if there is one.
  std::size_t levels = 1;
  bool calls_test = false;

  [[nodiscard]] bool is_test() const { return calls_test || urm::is_test(formula.form); }
};

// What is known of a function that `where` defines.
struct Defined {
  std::size_t arguments;
  bool is_test = false;
  bool is_outcome = false;
};

constexpr std::string_view kDefinitionForm =
    "Write f(a, b) = A, or for a recursion f(a, 0) = A, f(a, n + 1) = B.";

// What other notations write, and the way to say it here.
constexpr std::array<std::pair<std::string_view, std::string_view>, 17> kForeign{{
    {"==", "="},
    {"<>", "!="},
    {"=<", "<="},
    {"=>", ">="},
    {"&&", "and"},
    {"||", "or"},
    {"**", "^"},
    {"//", "/"},
    {"%", "mod"},
    {"div", "/"},
    {"≠", "!="},
    {"≤", "<="},
    {"≥", ">="},
    {"×", "*"},
    {"·", "*"},
    {"−", "-"},
    {"∸", "-"},
}};

constexpr std::string_view kDivideLast = "Multiply first and divide last, as in x * (x + 1) / 2.";

bool is_digit(char each) {
  return each >= '0' && each <= '9';
}

bool is_in_word(char each) {
  return is_digit(each) || each == '_' || ((each | 0x20) >= 'a' && (each | 0x20) <= 'z');
}

bool is_register(std::string_view word) {
  return (word.starts_with('R') || word.starts_with('r')) && input::all_digits(word.substr(1));
}

// Whether `word` is one character such as ½.
bool is_fraction(std::string_view word) {
  const char32_t code = word.empty() ? 0 : input::first_character(word).code;
  return (code >= U'¼' && code <= U'¾') || (code >= U'⅐' && code <= U'⅟') || code == U'↉';
}

// Whether it divides one numeral by another, with a remainder.
bool is_rounded(const Formula& formula) {
  const auto numeral = [](const Formula& part) { return part.form == Form::number; };
  return formula.form == Form::quotient && numeral(formula.parts[0]) && numeral(formula.parts[1]) &&
         formula.parts[1].number != 0 && formula.parts[0].number % formula.parts[1].number != 0;
}

const Notation* notation_of(std::string_view word) {
  const auto* found = std::find_if(kNotations.begin(), kNotations.end(),
                                   [&](const Notation& each) { return each.word == word; });
  return found == kNotations.end() ? nullptr : found;
}

bool follows_an_operand(const Notation& notation) {
  return notation.level != Level::choice && notation.level != Level::negation &&
         notation.level != Level::closed;
}

bool may_name_function(std::string_view word) {
  return !word.empty() && is_in_word(word[0]) && !is_digit(word[0]) && !is_register(word) &&
         notation_of(word) == nullptr && word != "then" && word != "else" && word != "where";
}

std::size_t word_length(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  // As in 2.5e+3.
  const auto is_in_numeral = [&](std::size_t at) {
    return is_digit(text[0]) &&
           (text[at] == '.' || (text[at] == '+' && (text[at - 1] | 0x20) == 'e'));
  };
  std::size_t length = 0;
  while (length < text.size() && (is_in_word(text[length]) || is_in_numeral(length))) {
    ++length;
  }
  if (length > 0) {
    return length;
  }
  const std::string_view two = text.substr(0, 2);
  const bool known = notation_of(two) != nullptr ||
                     std::any_of(kForeign.begin(), kForeign.end(),
                                 [&](const auto& each) { return each.first == two; });
  return known ? two.size() : input::first_character(text).bytes;
}

class Reader {
 public:
  Reader(const FormulaText& written, const input::Limits& limits, Sort sort)
      : written_(written), limits_(limits), sort_(sort), word_(written.text.substr(0, 0)) {
    take();
  }

  // The definitions stand last, and are read first.
  Formula read() {
    const std::string_view first = word_;
    while (!word_.empty() && word_ != "where") {
      take();
    }
    Formula all{Form::where, {Formula()}};
    for (bool more = !word_.empty(); more; more = word_ == ",") {
      take();
      define(all.parts);
    }
    if (!word_.empty()) {
      refuse_word("an operator, a comma or the end");
    }
    word_ = first;
    Phrase whole = phrase(Level::choice);
    if (!word_.empty() && word_ != "where") {
      refuse_word("an operator or the end");
    }
    require(whole, sort_);
    all.parts[0] = std::move(whole.formula);
    Formula formula = all.parts.size() == 1 ? std::move(all.parts[0]) : std::move(all);
    try {
      plain(formula);
    } catch (const input::Error& error) {
      throw error.at(written_.place(offset(first)));
    }
    return formula;
  }

 private:
  [[nodiscard]] std::size_t offset(std::string_view word) const {
    return static_cast<std::size_t>(word.data() - written_.text.data());
  }

  [[noreturn]] void fail(std::string_view word, std::string cause, std::string advice = {},
                         Fault fault = Fault::unreadable) const {
    throw input::Error(fault, std::move(cause), std::move(advice), written_.place(offset(word)));
  }

  // One is enough for a formula.
  void warn(std::string_view word, const std::string& cause, std::string_view advice) {
    if (written_.warnings != nullptr && !std::exchange(warned_, true)) {
      written_.warnings->emplace_back(input::Error(Fault::unreadable, "warning: " + cause,
                                                   std::string(advice),
                                                   written_.place(offset(word)))
                                          .what());
    }
  }

  [[noreturn]] void refuse_word(std::string_view wanted, std::string advice = {}) const {
    if (is_fraction(word_)) {
      throw FractionError(
          Fault::unreadable,
          fmt::format("{} is a fraction, and a formula has only natural numbers", word_),
          std::string(kDivideLast), written_.place(offset(word_)));
    }
    const bool operand = word_ == "(" || is_letter(word_) || input::all_digits(word_);
    if (advice.empty() && operand && wanted.starts_with("an operator")) {
      advice = "A product needs its sign, as in 2 * x.";
    }
    fail(word_,
         fmt::format("expected {}, but {}", wanted,
                     word_.empty() ? "the formula ends here" : "found " + input::quoted(word_)),
         std::move(advice));
  }

  void refuse_foreign_operator() const {
    for (const auto& [foreign, ours] : kForeign) {
      if (word_ == foreign) {
        refuse_word("an operator", fmt::format("Write {} for {}.", ours, foreign));
      }
    }
  }

  [[noreturn]] void refuse_size(std::string_view word, std::string_view what,
                                std::size_t most) const {
    fail(word, fmt::format("this formula is too large: the limit is {} {}", most, what), {},
         Fault::limit);
  }

  std::string_view take() {
    std::string_view rest = written_.text.substr(offset(word_) + word_.size());
    while (const std::size_t blank = input::blank_length(rest)) {
      rest.remove_prefix(blank);
    }
    return std::exchange(word_, rest.substr(0, word_length(rest)));
  }

  std::string_view peek() {
    const std::string_view present = take();
    return std::exchange(word_, present);
  }

  void expect(std::string_view word, std::string advice = {}) {
    if (word_ != word) {
      refuse_word(input::quoted(word), std::move(advice));
    }
    take();
  }

  void require(const Phrase& phrase, Sort sort) const {
    if (sort != Sort::outcome && !phrase.outcome.empty()) {
      fail(phrase.outcome, fmt::format("'{}' cannot stand here", phrase.outcome),
           "It may be the whole formula, or a branch of its outer ifs.");
    }
    if (sort == Sort::test && !phrase.is_test()) {
      fail(phrase.start, "this is a number, where a test is needed", "Compare it, as in x > 0.");
    }
    if (sort != Sort::test && phrase.is_test()) {
      fail(phrase.start, "this is a test, where a number is needed",
           "For a number, write if TEST then 1 else 0. Join tests with 'and' or 'or'.");
    }
  }

  Phrase begin(Form form, std::string_view start) {
    if (++parts_ > kMostFormulaParts) {
      refuse_size(start, "parts", kMostFormulaParts);
    }
    return {{form}, start, {}};
  }

  void add(Phrase& whole, Phrase part, Sort sort) {
    require(part, sort);
    if (is_rounded(part.formula)) {
      const Value whole_part = part.formula.parts[0].number / part.formula.parts[1].number;
      warn(part.start,
           fmt::format("this is no fraction: / rounds down, so it is {}",
                       input::quoted(whole_part.get_str())),
           kDivideLast);
    }
    whole.outcome = whole.outcome.empty() ? part.outcome : whole.outcome;
    whole.levels = std::max(whole.levels, part.levels + 1);
    if (whole.levels > kMostFormulaLevels) {
      refuse_size(word_, "levels", kMostFormulaLevels);
    }
    whole.formula.parts.push_back(std::move(part.formula));
  }

  Phrase phrase(Level loosest) {
    // A level may take two calls: one for an operand, and one for its brackets.
    if (++calls_ > 2 * kMostFormulaLevels) {
      refuse_size(word_, "levels", kMostFormulaLevels);
    }
    Phrase left = operand();
    for (const Notation* next = notation_of(word_);
         next != nullptr && follows_an_operand(*next) && next->level >= loosest;
         next = notation_of(word_)) {
      const Sort sort = next->level < Level::comparison ? Sort::test : Sort::number;
      Phrase whole = begin(next->form, left.start);
      add(whole, std::move(left), sort);
      if (take() == "!" && word_ == "!") {
        warn(word_, "this is the factorial of a factorial, and not the double factorial",
             "If that is meant, write it as in (x!)!.");
      }
      if (next->parts == 2) {
        add(whole, phrase(next->right()), sort);
      }
      left = std::move(whole);
    }
    refuse_foreign_operator();
    --calls_;
    return left;
  }

  Phrase operand() {
    if (word_ == "(") {
      const std::string_view start = take();
      Phrase inner = phrase(Level::choice);
      if (word_ != ")") {
        refuse_word("an operator or ')'");
      }
      take();
      inner.start = start;
      return inner;
    }
    if (const auto function = defined_.find(word_); function != defined_.end() && peek() == "(") {
      return call(function->second);
    }
    const Notation* notation = notation_of(word_);
    if (notation == nullptr || follows_an_operand(*notation)) {
      Phrase leaf = begin(Form::number, word_);
      leaf.formula = atom();
      take();
      return leaf;
    }
    Phrase whole = begin(notation->form, take());
    if (notation->form == Form::choice) {
      choice(whole);
    } else if (notation->form == Form::negation) {
      add(whole, phrase(Level::negation), Sort::test);
    } else if (notation->parts == 0) {
      whole.outcome = whole.start;
    } else {
      apply(whole, *notation);
    }
    return whole;
  }

  void choice(Phrase& whole) {
    const std::string advice = "Write if TEST then A else B.";
    add(whole, phrase(Level::choice), Sort::test);
    expect("then", advice);
    add(whole, phrase(Level::choice), Sort::outcome);
    expect("else", advice);
    add(whole, phrase(Level::choice), Sort::outcome);
  }

  void apply(Phrase& whole, const Notation& notation) {
    const Form form = notation.form;
    const bool tests = binds(form) && form != Form::sum && form != Form::product;
    const std::string_view operands = form == Form::mu      ? "i, TEST"
                                      : tests               ? "i < N, TEST"
                                      : binds(form)         ? "i < N, A"
                                      : notation.parts == 1 ? "A"
                                                            : "A, B";
    const std::string advice = fmt::format("Write {}({}).", notation.word, operands);
    expect("(", advice);
    if (binds(form)) {
      range(whole, advice);
    } else {
      add(whole, phrase(Level::choice), Sort::number);
    }
    if (notation.parts == 2) {
      expect(",", advice);
      indices_.emplace_back(whole.formula.name);
      add(whole, phrase(Level::choice), tests ? Sort::test : Sort::number);
      indices_.pop_back();
    }
    expect(")", advice);
  }

  // `i < n` or `i <= n`, and in a `mu` the index alone.
  void range(Phrase& whole, const std::string& advice) {
    if (!is_letter(word_)) {
      refuse_word("a letter", advice);
    }
    whole.formula.name = take();
    if (whole.formula.form == Form::mu) {
      whole.formula.parts.emplace_back();
      whole.outcome = whole.start;
    } else if (word_ == "<=") {
      Phrase bound = begin(Form::through, take());
      add(bound, phrase(Level::choice), Sort::number);
      add(whole, std::move(bound), Sort::number);
    } else {
      expect("<", advice);
      add(whole, phrase(Level::choice), Sort::number);
    }
  }

  Phrase call(const Defined& function) {
    Phrase whole = begin(Form::call, word_);
    Formula& made = whole.formula;
    made.name = take();
    for (bool more = true; more; more = word_ == ",") {
      take();
      add(whole, phrase(Level::choice), Sort::number);
    }
    expect(")");
    if (made.parts.size() != function.arguments) {
      fail(whole.start,
           fmt::format("'{}' takes {} argument{}, but has {} here", made.name, function.arguments,
                       function.arguments == 1 ? "" : "s", made.parts.size()));
    }
    if (own_call_ && made.name == own_call_->name) {
      const auto inner = indices_.begin() + static_cast<std::ptrdiff_t>(own_letters_);
      if (made != *own_call_ ||
          std::find_first_of(inner, indices_.end(), indices_.begin(), inner) != indices_.end()) {
        fail(whole.start, "this is no primitive recursion",
             fmt::format("Here '{}' may be called only as {}, and under no index that hides one "
                         "of those letters.",
                         made.name, to_string(*own_call_)));
      }
    }
    whole.calls_test = function.is_test;
    whole.outcome = function.is_outcome ? whole.start : "";
    return whole;
  }

  // `f(a, b) =`, where the last argument may be 0 or `n + 1`. Its letters come into scope.
  Formula head() {
    const std::string advice(kDefinitionForm);
    if (!may_name_function(word_)) {
      refuse_word("the name of a new function", advice);
    }
    Formula made = begin(Form::call, word_).formula;
    made.name = take();
    expect("(", advice);
    indices_.clear();
    for (bool more = true; more;) {
      if (word_ == "0") {
        made.parts.push_back(begin(Form::number, take()).formula);
        break;
      }
      if (!is_letter(word_) || std::ranges::count(indices_, word_) > 0) {
        refuse_word("a new letter", advice);
      }
      made.parts.push_back(begin(Form::letter, word_).formula);
      made.parts.back().name = indices_.emplace_back(take());
      if (word_ == "+") {
        take();
        expect("1", advice);
        made.parts.back() = {Form::plus, {made.parts.back(), {Form::number, {}, 1}}};
        break;
      }
      if ((more = word_ == ",")) {
        take();
      }
    }
    expect(")", advice);
    expect("=", advice);
    return made;
  }

  // One equation, or the two of a recursion.
  void define(std::vector<Formula>& equations) {
    const std::string_view name = word_;
    const Formula first = head();
    const Form last = first.parts.back().form;
    if (defined_.contains(name) || last == Form::plus) {
      fail(name,
           fmt::format(fmt::runtime(defined_.contains(name) ? "'{}' is defined already"
                                                            : "the value of '{}' at 0 comes first"),
                       name),
           std::string(kDefinitionForm));
    }
    Phrase value = phrase(Level::choice);
    defined_[name] = {first.parts.size(), value.is_test(), !value.outcome.empty()};
    equations.push_back({Form::equation, {first, value.formula}});
    if (last == Form::number) {
      require(value, Sort::number);
      expect(",", std::string(kDefinitionForm));
      const std::string_view again = word_;
      const Formula next = head();
      if (again != name || next.parts.size() != first.parts.size() ||
          next.parts.back().form != Form::plus) {
        fail(again, fmt::format("expected the value of '{}' at n + 1", name),
             std::string(kDefinitionForm));
      }
      own_call_.emplace(next).parts.back() = next.parts.back().parts[0];
      own_letters_ = indices_.size();
      value = phrase(Level::choice);
      require(value, Sort::number);
      equations.push_back({Form::equation, {next, std::move(value.formula)}});
      own_call_.reset();
    }
    indices_.clear();
  }

  Formula atom() {
    if (is_letter(word_)) {
      require_input();
      return {Form::letter, {}, {}, std::string(word_)};
    }
    if (is_register(word_) && sort_ != Sort::test) {
      fail(word_, fmt::format("{} is a register, and a formula is about the inputs", word_),
           "Give the input a letter, such as x, and use that.");
    }
    if (is_register(word_) || (!word_.empty() && is_digit(word_[0]))) {
      return numeral();
    }
    if (word_.empty() || !is_in_word(word_[0]) || notation_of(word_) != nullptr ||
        word_ == "then" || word_ == "else" || word_ == "where") {
      refuse_word("a number, a letter or '('");
    }
    std::vector<std::string_view> names;
    for (const auto& [name, function] : defined_) {
      names.push_back(name);
    }
    for (const Notation& each : kNotations) {
      if (each.level == Level::closed && word_.size() > 2) {
        names.push_back(each.word);
      }
    }
    fail(word_, fmt::format("{} is neither a letter nor a function", input::quoted(word_)),
         input::suggesting(word_, names,
                           "A letter is one of a to z, perhaps followed by digits. The functions "
                           "are min, max, gcd, lcm, sqrt, log, fib, binomial, distance, sg, sum, "
                           "product, least and mu, and those that you define after 'where'."));
  }

  void require_input() {
    const auto& inputs = written_.inputs;
    if (inputs && !inputs->contains(std::string(word_)) &&
        std::find(indices_.begin(), indices_.end(), word_) == indices_.end()) {
      if (peek() == "(") {
        fail(word_, fmt::format("the function {} is not defined", input::quoted(word_)),
             "Define it after 'where'. A definition may use only those before it.");
      }
      fail(word_, fmt::format("the letter {} is not an input", input::quoted(word_)),
           inputs->empty() ? fmt::format("No input is a letter. Give {} as one.", word_)
                           : fmt::format("The inputs have {}.", fmt::join(*inputs, ", ")));
    }
  }

  Formula numeral() {
    const std::size_t digits = word_.find_first_not_of("0123456789");
    if (digits > 0 && digits < word_.size() && word_[digits] != 'e' &&
        is_letter(word_.substr(digits))) {
      fail(word_.substr(digits), "a product needs its sign",
           fmt::format("Write {} * {}.", word_.substr(0, digits), word_.substr(digits)));
    }
    try {
      if (is_register(word_)) {
        return {Form::holder, {}, Value(std::to_string(number(read_register(word_))))};
      }
      // `1e5000000` is short to write and long to keep, so the limit is on all of them together.
      Formula made{Form::number, {}, read_value(word_, limits_)};
      bits_ += mpz_sizeinbase(made.number.get_mpz_t(), 2);
      if (bits_ > limits_.numeral_bits) {
        limits_.refuse(&input::Limits::numeral_bits);
      }
      return made;
    } catch (const input::Error& error) {
      throw error.at(written_.place(offset(word_)));
    }
  }

  const FormulaText& written_;
  const input::Limits& limits_;
  Sort sort_;
  std::string_view word_;  // The next one. It is empty at the end.
  std::vector<std::string> indices_;
  std::map<std::string_view, Defined> defined_;
  std::optional<Formula> own_call_;  // The one call of itself that the equation in hand may have.
  std::size_t own_letters_ = 0;
  std::size_t calls_ = 0;
  std::size_t parts_ = 0;
  std::uint64_t bits_ = 0;
  bool warned_ = false;
};

}  // namespace

Formula read_formula(std::string_view text, const input::Limits& limits) {
  const auto place = [&](std::size_t offset) { return input::locate("formula", text, offset); };
  return read_formula(FormulaText{text, place}, limits);
}

Formula read_formula(const FormulaText& written, const input::Limits& limits) {
  return Reader(written, limits, Sort::outcome).read();
}

Formula read_invariant(const FormulaText& written, const input::Limits& limits) {
  return Reader(written, limits, Sort::test).read();
}

}  // namespace urm
