// A short formula can name a huge number, so each operation is paid for before it is done.
#include <algorithm>
#include <cmath>
#include <utility>

#include "urm/budget.hpp"
#include "urm/formula/formula.hpp"

namespace urm {
namespace {

// GMP aborts on a number of 2^31 words, so no more work is allowed than would stay short of one.
constexpr std::uint64_t kMostWork = 100'000'000'000;

double words(const Value& value) {
  return static_cast<double>(mpz_size(value.get_mpz_t())) + 1;
}

double bits(const Value& value) {
  return static_cast<double>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

// Multiplying is quadratic at first, and nearly linear for long numbers.
double cost_of_product(double left, double right) {
  return (left + right) * std::min({left, right, 128.0});
}

class Evaluator {
 public:
  Evaluator(const Bindings& letters, Budget& budget) : letters_(letters), budget_(budget) {}

  Expected outcome(const Formula& formula) {
    switch (formula.form) {
      case Form::diverges:
        return {Expected::Kind::diverges};
      case Form::any:
        return {Expected::Kind::any};
      case Form::halts:
        return {Expected::Kind::halts};
      case Form::choice:
        return outcome(branch(formula));
      default:
        return {Expected::Kind::number, value(formula)};
    }
  }

 private:
  void pay(double cost) {
    budget_.charge(static_cast<std::uint64_t>(std::min(cost, 2.0 * kMostWork)));
  }

  // For a number of at most `count` times `each` bits, that is made by multiplying.
  unsigned long pay_for(const Value& count, double each) {
    const double size = count.fits_ulong_p() ? count.get_d() * each / 64 + 1 : HUGE_VAL;
    pay(cost_of_product(size, size));
    return count.get_ui();
  }

  Value copy(const Value& value) {
    pay(words(value));
    return value;
  }

  bool holds(const Formula& test) { return value(test) != 0; }

  const Formula& branch(const Formula& choice) {
    return choice.parts[holds(choice.parts[0]) ? 1 : 2];
  }

  const Value& letter(const std::string& name) {
    const auto index = std::find_if(indices_.rbegin(), indices_.rend(),
                                    [&](const auto& each) { return *each.first == name; });
    return index == indices_.rend() ? letters_.at(name) : *index->second;
  }

  Value value(const Formula& formula) {
    pay(1);
    const std::vector<Formula>& parts = formula.parts;
    switch (formula.form) {
      case Form::number:
        return copy(formula.number);
      case Form::letter:
        return copy(letter(formula.name));
      case Form::holder:
        return copy(letters_.at(to_string(formula)));
      case Form::choice:
        return value(branch(formula));
      case Form::conjunction:
        return holds(parts[0]) && holds(parts[1]) ? 1 : 0;
      case Form::disjunction:
        return holds(parts[0]) || holds(parts[1]) ? 1 : 0;
      case Form::negation:
        return holds(parts[0]) ? 0 : 1;
      default:
        break;
    }
    const Value first = value(parts.at(0));
    if (formula.form == Form::recursion) {
      return recur(formula, first);
    }
    if (binds(formula.form)) {
      return over_range(formula, first);
    }
    return parts.size() == 1 ? of_one(formula.form, first)
                             : of_two(formula.form, first, value(parts[1]));
  }

  Value recur(const Formula& formula, const Value& count) {
    Value index;
    Value before = value(formula.parts[2]);
    indices_.emplace_back(&formula.name, &index);
    indices_.emplace_back(&formula.parts[1].name, &before);
    for (; index < count; ++index) {
      before = value(formula.parts[1].parts[1]);
    }
    indices_.resize(indices_.size() - 2);
    return before;
  }

  Value over_range(const Formula& formula, const Value& bound) {
    const bool searches = formula.form == Form::least || formula.form == Form::mu;
    Value index;
    Value total = formula.form == Form::product ? 1 : 0;
    indices_.emplace_back(&formula.name, &index);
    for (; formula.form == Form::mu || index < bound; ++index) {
      const Value term = value(formula.parts[1]);
      if (!searches) {
        total = of_two(formula.form == Form::sum ? Form::plus : Form::times, total, term);
      } else if (term != 0) {
        break;
      }
    }
    indices_.pop_back();
    return searches ? index : total;
  }

  Value of_one(Form form, const Value& operand) {
    Value made;
    if (form == Form::factorial) {
      mpz_fac_ui(made.get_mpz_t(), pay_for(operand, bits(operand)));
    } else if (form == Form::fib) {
      mpz_fib_ui(made.get_mpz_t(), pay_for(operand, 1));
    } else {
      pay(cost_of_product(words(operand), words(operand)));
      made = sqrt(operand);
    }
    return made;
  }

  Value power(const Value& base, const Value& exponent) {
    if (base <= 1) {
      return exponent == 0 ? Value(1) : base;
    }
    Value made;
    mpz_pow_ui(made.get_mpz_t(), base.get_mpz_t(), pay_for(exponent, bits(base)));
    return made;
  }

  Value binomial(const Value& all, const Value& some) {
    Value made;
    if (some <= all) {
      const Value others = all - some;
      mpz_bin_ui(made.get_mpz_t(), all.get_mpz_t(), pay_for(std::min(some, others), 4 * bits(all)));
    }
    return made;
  }

  Value of_two(Form form, const Value& left, const Value& right) {
    const double multiplying = cost_of_product(words(left), words(right));
    pay(form == Form::gcd ? 16 * multiplying
        : form == Form::times || form == Form::quotient || form == Form::remainder ? multiplying
                                                                                   : words(left));
    switch (form) {
      case Form::plus:
        return left + right;
      case Form::minus:
        return left > right ? Value(left - right) : Value();
      case Form::times:
        return left * right;
      case Form::quotient:
        return right == 0 ? right : Value(left / right);
      case Form::remainder:
        return right == 0 ? left : Value(left % right);
      case Form::power:
        return power(left, right);
      case Form::binomial:
        return binomial(left, right);
      case Form::min:
        return std::min(left, right);
      case Form::max:
        return std::max(left, right);
      case Form::gcd:
        return gcd(left, right);
      default:
        return compares(form, cmp(left, right)) ? 1 : 0;
    }
  }

  static bool compares(Form form, int order) {
    if (order == 0) {
      return form == Form::equal || form == Form::at_most || form == Form::at_least;
    }
    return form == Form::unequal || (order < 0 ? form == Form::less || form == Form::at_most
                                               : form == Form::greater || form == Form::at_least);
  }

  const Bindings& letters_;
  Budget& budget_;
  std::vector<std::pair<const std::string*, const Value*>> indices_;  // The innermost is last.
};

}  // namespace

Expected evaluate(const Formula& formula, const Bindings& letters, std::uint64_t work) {
  Expected expected{Expected::Kind::too_large};
  Budget budget;
  budget.attempt(std::min(work, kMostWork),
                 [&] { expected = Evaluator(letters, budget).outcome(plain(formula)); });
  return expected;
}

}  // namespace urm
