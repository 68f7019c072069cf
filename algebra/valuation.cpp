#include "algebra/valuation.hpp"

#include <cmath>
#include <numeric>

namespace algebra {
namespace {

constexpr Word kMostVisits = 20'000;

Word times(Word a, Word b) {
  Word product = 0;
  return a < 0 || __builtin_mul_overflow(a, b, &product) ? kUnknown : product;
}

Word plus(Word a, Word b) {
  Word sum = 0;
  return a < 0 || b < 0 || __builtin_add_overflow(a, b, &sum) ? kUnknown : sum;
}

// For a power, a factorial or a Fibonacci number.
Word iterate(Form form, Word base, Word count) {
  Word value = form == Form::fib ? 0 : 1;
  Word before = 1;
  for (Word round = 1; round <= count && value != kUnknown; ++round) {
    value = form == Form::fib ? plus(value, std::exchange(before, value))
                              : times(value, form == Form::power ? base : round);
  }
  return value;
}

// The words that a found formula may have.
Word word(Form form, Word a, Word b) {
  Word value = form == Form::binomial ? 1 : 0;
  if (form == Form::prime) {
    for (value = 2; value * value <= a && a % value != 0 && value < kMostVisits;) {
      ++value;
    }
    return value == kMostVisits ? kUnknown : a >= 2 && value * value > a ? 1 : 0;
  }
  for (; form == Form::log && a >= 2 && b >= a; b /= a) {
    ++value;
  }
  for (Word round = 0; form == Form::binomial && round < b && value > 0; ++round) {
    value = round > 64 ? kUnknown : times(value, a - round);
    value = value == kUnknown ? value : value / (round + 1);
  }
  return form == Form::lcm && a > 0 ? times(a / std::gcd(a, b), b) : value;
}

class Evaluator {
 public:
  explicit Evaluator(const Valuation& valuation) : valuation_(valuation) {}

  Word value(Term term) {
    const std::vector<Term>& parts = term->parts;
    if (++visits > kMostVisits) {
      return kUnknown;
    }
    switch (term->form) {
      case Form::number:
        return term->number.fits_slong_p()
                   ? plus(term->number.get_si(), parts.empty() ? 0 : value(parts[0]))
                   : kUnknown;
      case kVariable:
        return term->slot() < valuation_.size() ? valuation_[term->slot()] : kUnknown;
      case kIndex:
        return term->slot() < indices_.size() ? indices_[indices_.size() - 1 - term->slot()]
                                              : kUnknown;
      case Form::choice: {
        const Word way = value(parts[0]);
        return way == kUnknown ? way : value(parts[way == 1 ? 1 : 2]);
      }
      case Form::sum:
      case Form::product:
      case Form::least:
        return fold(term);
      case Form::recursion:
        return recur(term);
      case Form::diverges:
      case Form::any:
      case Form::halts:
      case Form::mu:
        return kUnknown;
      default:
        const Word first = value(parts[0]);
        return operate(term->form, first, parts.size() > 1 ? value(parts[1]) : 0);
    }
  }

  Word visits = 0;

 private:
  Word recur(Term term) {
    const Word count = value(term->parts[0]);
    Word before = count == kUnknown ? count : value(term->parts[2]);
    for (Word index = 0; index < count && before != kUnknown; ++index) {
      indices_.insert(indices_.end(), {index, before});
      before = value(term->parts[1]);
      indices_.resize(indices_.size() - 2);
    }
    return before;
  }

  Word fold(Term term) {
    const Word bound = value(term->parts[0]);
    Word total = term->form == Form::least || bound == kUnknown ? bound
                 : term->form == Form::sum                      ? 0
                                                                : 1;
    for (Word index = 0; index < bound && total != kUnknown; ++index) {
      indices_.push_back(index);
      const Word item = value(term->parts[1]);
      indices_.pop_back();
      if (term->form != Form::least) {
        total = operate(term->form == Form::sum ? Form::plus : Form::times, total, item);
      } else if (item != 0) {
        return item == 1 ? index : kUnknown;
      }
    }
    return total;
  }

  const Valuation& valuation_;
  std::vector<Word> indices_;
};

Word compare(Form form, Word a, Word b) {
  const std::array answers{a == b,    a != b, a<b, a <= b, a> b, a >= b, a + b == 2,
                           a + b > 0, a == 0};
  return answers.at(static_cast<std::size_t>(form) - static_cast<std::size_t>(Form::equal)) ? 1 : 0;
}

}  // namespace

Word operate(Form form, Word a, Word b) {
  if (a < 0 || b < 0) {
    return kUnknown;
  }
  switch (form) {
    case Form::plus:
      return plus(a, b);
    case Form::minus:
      return std::max<Word>(a - b, 0);
    case Form::times:
      return times(a, b);
    case Form::quotient:
      return b == 0 ? 0 : a / b;
    case Form::remainder:
      return b == 0 ? a : a % b;
    case Form::power:
      return a <= 1 && b > 0 ? a : iterate(form, a, b);
    case Form::factorial:
    case Form::fib:
      return iterate(form, 0, a);
    case Form::min:
      return std::min(a, b);
    case Form::max:
      return std::max(a, b);
    case Form::gcd:
      return std::gcd(a, b);
    case Form::prime:
    case Form::lcm:
    case Form::binomial:
    case Form::log:
      return word(form, a, b);
    case Form::sqrt:
      return a < Word{1} << 50 ? static_cast<Word>(std::sqrt(static_cast<double>(a))) : kUnknown;
    default:
      return form < Form::conjunction ? compare(form, a > b ? 1 : 0, b > a ? 1 : 0)
                                      : compare(form, a, b);
  }
}

std::optional<Word> value_in(const Valuation& valuation, Term term) {
  Evaluator evaluator(valuation);
  const Word value = evaluator.value(term);
  term->terms->budget.charge(1 + static_cast<std::uint64_t>(evaluator.visits) / 8);
  return value == kUnknown ? std::nullopt : std::optional(value);
}

std::optional<Word> value_in(const Valuation& valuation, const Polynomial& polynomial) {
  Word sum = 0;
  for (const auto& [monomial, coefficient] : polynomial.summands()) {
    if (!coefficient.fits_slong_p()) {
      return std::nullopt;
    }
    Word product = coefficient.get_si();
    for (const Term atom : monomial.atoms()) {
      const std::optional<Word> factor = value_in(valuation, atom);
      if (!factor || __builtin_mul_overflow(product, *factor, &product)) {
        return std::nullopt;
      }
    }
    if (__builtin_add_overflow(sum, product, &sum)) {
      return std::nullopt;
    }
  }
  return sum;
}

}  // namespace algebra
