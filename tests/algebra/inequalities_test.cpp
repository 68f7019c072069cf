// The simplex method, Farkas combinations and whole solutions. Each answer carries its own
// evidence.
#include "algebra/arithmetic/integers.hpp"
#include "algebra/arithmetic/prover.hpp"
#include "algebra/valuation.hpp"
#include "support/catch.hpp"
#include "support/model.hpp"

namespace {

using algebra::Polynomial, algebra::Term;

struct Linear {
  static constexpr long kSide = 6;

  explicit Linear(std::uint64_t seed) : random(seed) {}

  long number(long most) { return static_cast<long>(test::below(random, 2 * most + 1)) - most; }
  Polynomial variable(std::size_t slot) { return meaning(terms.variable(slot)); }
  Polynomial form() {
    Polynomial sum = number(12);
    for (std::size_t slot = 0; slot < 3; ++slot) {
      sum += variable(slot) * number(3);
    }
    return sum;
  }
  std::vector<Polynomial> forms() {
    std::vector<Polynomial> all(1 + test::below(random, 5));
    std::ranges::generate(all, [&] { return form(); });
    return all;
  }

  // The points of a small cube at which no row is negative.
  static std::vector<algebra::Valuation> solutions(const std::vector<Polynomial>& rows) {
    std::vector<algebra::Valuation> found;
    for (long index = 0; index < kSide * kSide * kSide; ++index) {
      const algebra::Valuation point{index % kSide, index / kSide % kSide, index / kSide / kSide};
      if (std::ranges::all_of(rows,
                              [&](const Polynomial& row) { return value_in(point, row) >= 0; })) {
        found.push_back(point);
      }
    }
    return found;
  }

  test::Random random;
  urm::Budget budget;
  algebra::Terms terms{budget};
};

}  // namespace

TEST_CASE("the simplex method gives a solution, or a sum of rows that is negative") {
  Linear linear(1);
  std::array<int, 3> seen{};
  for (int trial = 0; trial < 1000; ++trial) {
    const std::vector<Polynomial> rows = linear.forms();
    std::vector<const Polynomial*> pointers(rows.size());
    std::ranges::transform(rows, pointers.begin(), [](const Polynomial& row) { return &row; });
    const algebra::Simplex simplex(pointers, linear.budget);
    ++seen[simplex.feasible() ? 0 : 1];
    if (!simplex.feasible()) {
      Polynomial sum;
      for (const auto& [position, factor] : simplex.conflict()) {
        REQUIRE(factor > 0);
        sum += rows[position] * factor;
      }
      REQUIRE((-sum - 1).is_natural());
      continue;
    }
    for (std::size_t slot = 0; slot < 3; ++slot) {
      REQUIRE(simplex.value(linear.variable(slot)) >= 0);
    }
    REQUIRE(
        std::ranges::all_of(rows, [&](const Polynomial& row) { return simplex.value(row) >= 0; }));
    for (const Polynomial& cut : simplex.cuts()) {
      ++seen[2];
      REQUIRE(simplex.value(cut) < 0);
      REQUIRE(std::ranges::all_of(Linear::solutions(rows),
                                  [&](const auto& point) { return value_in(point, cut) >= 0; }));
    }
  }
  CHECK(std::ranges::min(seen) > 100);
}

TEST_CASE("the prover refutes a bounded system just when it has no whole solution") {
  Linear linear(2);
  algebra::Prover prover(linear.terms);
  int refuted = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Polynomial> rows = linear.forms();
    for (std::size_t slot = 0; slot < 3; ++slot) {
      rows.push_back(Linear::kSide - 1 - linear.variable(slot));
    }
    std::vector<Term> tests(rows.size());
    std::ranges::transform(rows, tests.begin(),
                           [&](const Polynomial& row) { return not_negative(linear.terms, row); });
    const bool proved = prover.prove(tests, linear.terms.falsity()) != nullptr;
    REQUIRE(proved == Linear::solutions(rows).empty());
    refuted += proved ? 1 : 0;
  }
  CHECK(refuted > 50);
}

TEST_CASE("elimination proves what follows in whole numbers, and nothing that does not follow") {
  Linear linear(3);
  algebra::Terms& terms = linear.terms;
  const Polynomial k = linear.variable(0);
  const Polynomial t = linear.variable(1);
  algebra::Elimination known(terms);
  known.solve(terms.variable(1), assumed(is_zero(terms, t * 2 - k * k - k)));
  known.add(row_of(assumed(not_negative(terms, k * k + k - 5))));
  CHECK(known.prove(not_negative(terms, t - 3))->hypotheses.size() == 2);
  CHECK(known.prove(is_zero(terms, t * 4 - k * (k + 1) * 2))->hypotheses.size() == 1);
  CHECK(known.deny(not_negative(terms, 2 - t))->hypotheses.size() == 2);
  CHECK_THROWS_AS(known.prove(not_negative(terms, t - 4)), urm::TooHard);
  CHECK_THROWS_AS(known.prove(is_zero(terms, t - k)), urm::TooHard);
  CHECK_THROWS_AS(known.deny(not_negative(terms, 3 - t)), urm::TooHard);
}

TEST_CASE("a form moves in its stride wherever the equations hold") {
  Linear linear(4);
  int strides = 0;
  for (int trial = 0; trial < 400; ++trial) {
    algebra::Integers integers(linear.terms, 3);
    const Polynomial equation = linear.form();
    const auto points = Linear::solutions({equation, -equation});
    if (integers.divide(equation).rest != 0) {
      REQUIRE(points.empty());
      continue;
    }
    integers.add(equation);
    const Polynomial form = linear.form();
    const auto [stride, count, rest] = integers.divide(form);
    strides += stride > 1 && !points.empty() ? 1 : 0;
    for (const algebra::Valuation& point : points) {
      REQUIRE(value_in(point, form - count * stride - rest) == 0);
    }
  }
  CHECK(strides > 20);
}
