// Polynomials, fractions and closed forms, each against plain arithmetic at random numbers.
#include "algebra/formulas.hpp"
#include "algebra/recurrence.hpp"
#include "algebra/valuation.hpp"
#include "support/catch.hpp"
#include "support/model.hpp"

namespace {

using algebra::Fraction, algebra::NumberedPolynomial, algebra::unknown;
using test::below;
using Point = std::vector<urm::Value>;

NumberedPolynomial any_polynomial(test::Random& random, std::size_t unknowns,
                                  std::uint64_t degree = 3) {
  NumberedPolynomial sum;
  for (std::uint64_t count = below(random, 5); count > 0; --count) {
    NumberedPolynomial product = static_cast<long>(below(random, 13)) - 6;
    for (std::uint64_t factors = unknowns == 0 ? 0 : below(random, degree + 1); factors > 0;
         --factors) {
      product = product * unknown(below(random, unknowns));
    }
    sum += product;
  }
  return sum;
}

Point any_point(test::Random& random, std::size_t unknowns) {
  Point point;
  while (point.size() < unknowns) {
    point.push_back(below(random, 4) == 0 ? test::power(10, 25) + below(random, 9)
                                          : urm::Value(below(random, 9)));
  }
  return point;
}

urm::Value at(const NumberedPolynomial& polynomial, const Point& point) {
  urm::Value value;
  algebra::evaluate(polynomial, point, value);
  REQUIRE(value == algebra::evaluated<urm::Value>(
                       polynomial, [&](algebra::Unknown each) { return point[each]; }));
  return value;
}

}  // namespace

TEST_CASE("polynomials add and multiply as their values do, and have one form each") {
  test::Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const NumberedPolynomial a = any_polynomial(random, 3);
    const NumberedPolynomial b = any_polynomial(random, 3);
    const NumberedPolynomial c = any_polynomial(random, 3);
    const Point point = any_point(random, 3);
    REQUIRE(at(a + b, point) == at(a, point) + at(b, point));
    REQUIRE(at(a * b - c, point) == at(a, point) * at(b, point) - at(c, point));
    REQUIRE(a * (b + c) == c * a + b * a);
    REQUIRE((a + b - a - b).is_zero());
    REQUIRE((a < b) + (b < a) + (a == b) == 1);
  }
}

TEST_CASE("a polynomial is put together again from its parts") {
  test::Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    const NumberedPolynomial a = any_polynomial(random, 3);
    const NumberedPolynomial b = any_polynomial(random, 3);
    REQUIRE(a.positive() - a.negative() == a);
    REQUIRE((a.positive().is_natural() && a.negative().is_natural()));
    REQUIRE(a.primitive() * a.content() + a.constant() == a);
    REQUIRE(!(a - a.slope(1) * unknown(1)).has(1));
    REQUIRE((a - a.floored(4) * 4).is_natural());
    REQUIRE((a - a.floored(4) * 4).floored(4).is_zero());
    REQUIRE((b.is_zero() ? !a.over(b) : (a * b).over(b) == a));
    REQUIRE(a.over(b).value_or(0) * b == (a.over(b) ? a : 0));
  }
}

TEST_CASE("closed forms give what so many rounds do") {
  constexpr std::size_t kUnknowns = 4;
  test::Random random(3);
  int fractions = 0;
  for (int trial = 0; trial < 300; ++trial) {
    // Each gains, or is set to, something of those before it.
    std::vector<Fraction> next;
    for (std::size_t own = 0; own < kUnknowns; ++own) {
      const bool set = own + 1 == kUnknowns && trial % 2 == 0;
      next.emplace_back(any_polynomial(random, own, own == 2 ? 2 : 1) + (set ? 0 : unknown(own)));
    }
    const std::vector<Fraction> forms = algebra::closed_forms(next);
    Point first = any_point(random, kUnknowns + 1);
    Point now = first;
    for (first.back() = 1; first.back() < 8; ++first.back()) {
      const Point before = now;
      for (std::size_t own = 0; own < kUnknowns; ++own) {
        now[own] = at(next[own].top, before);
        REQUIRE(at(forms[own].top, first) == now[own] * forms[own].bottom);
      }
    }
    fractions += forms[2].bottom > 1 ? 1 : 0;
  }
  CHECK(fractions > 20);
}

TEST_CASE("what is doubled, or passed round in a circle, has no closed form") {
  CHECK_THROWS_AS(algebra::closed_forms({unknown(0) * 2}), urm::TooHard);
  CHECK_THROWS_AS(algebra::closed_forms({unknown(1), unknown(0)}), urm::TooHard);
}

TEST_CASE("a term has the value of its formula, in normal form too") {
  test::Random random(4);
  urm::Budget budget;
  algebra::Terms terms(budget);
  const std::vector<std::string> names{"x", "y", "i"};
  int compared = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const urm::Formula formula = test::random_formula(random, 3);
    INFO(to_string(formula));
    const algebra::Term term = from_formula(terms, formula, [&](const urm::Formula& leaf) {
      return terms.variable(std::ranges::find(names, leaf.name) - names.begin());
    });
    const algebra::Valuation point{static_cast<long>(below(random, 9)),
                                   static_cast<long>(below(random, 9)), 2};
    const urm::Expected expected =
        evaluate(formula, {{"x", point[0]}, {"y", point[1]}, {"i", point[2]}}, 100'000);
    if (const auto value = value_in(point, term);
        value && expected.kind == urm::Expected::Kind::number) {
      REQUIRE(*value == expected.number);
      budget.attempt(1'000'000,
                     [&] { REQUIRE(value_in(point, normal(term)).value_or(*value) == *value); });
      ++compared;
    }
  }
  CHECK(compared > 1000);
}
