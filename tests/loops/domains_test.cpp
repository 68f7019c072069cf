// The two abstract domains of closed sets, each against the points of a small cube.
#include "loops/closed/lattice.hpp"
#include "loops/closed/polyhedron.hpp"
#include "support/catch.hpp"
#include "support/model.hpp"

namespace {

using namespace loops::closed;

constexpr std::size_t kSize = 4;  // Entry 0, and three variables.

Vector any_vector(test::Random& random, Number first, Number most) {
  Vector vector{first};
  for (std::size_t entry = 1; entry < kSize; ++entry) {
    vector[entry] = static_cast<Number>(test::below(random, 2 * most + 1)) - most;
  }
  return vector;
}

Vector any_form(test::Random& random) {
  return any_vector(random, static_cast<Number>(test::below(random, 11)) - 3, 2);
}

const std::vector<Vector> kCube = [] {
  std::vector<Vector> points(343);
  for (Number index = 0; Vector & point : points) {
    point = {1, index % 7 - 3, index / 7 % 7 - 3, index / 49 - 3};
    ++index;
  }
  return points;
}();

bool meets(const std::vector<Constraint>& constraints, const Vector& point) {
  return std::ranges::all_of(constraints, [&](const Constraint& each) {
    const Number value = dot(each.form, point);
    return each.kind == Constraint::Kind::multiple ? value % each.modulus == 0
           : each.kind == Constraint::Kind::zero   ? value == 0
                                                   : value >= 0;
  });
}

// Built anew, since one that was cut takes no more.
bool has_point(const Lattice& lattice, const Vector& point) {
  Lattice copy;
  for (const Vector& each : lattice.basis()) {
    copy.add(each);
  }
  return !copy.add(point);
}

}  // namespace

TEST_CASE("a polyhedron that is cut has just the points that meet the cuts") {
  test::Random random(1);
  urm::Budget budget;
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 300; ++trial) {
    Cone cone(kSize, budget);
    cone.cut(unit(0));
    std::vector<Constraint> cuts;
    for (std::uint64_t count = 1 + test::below(random, 7); count > 0; --count) {
      const bool zero = test::below(random, 6) == 0;
      cuts.push_back(
          {zero ? Constraint::Kind::zero : Constraint::Kind::not_negative, any_form(random)});
      cone.cut(cuts.back().form, zero);
    }
    ++seen[cone.has_point() ? 1 : 0];
    const Cone forms = cone.dual();
    const std::vector<Constraint> fewest = cone.has_point() ? constraints_of(forms) : cuts;
    REQUIRE(std::ranges::all_of(cuts, [&](const Constraint& cut) {
      return cone.obeys(cut.form, cut.kind == Constraint::Kind::zero);
    }));
    REQUIRE(std::ranges::all_of(kCube, [&](const Vector& point) {
      return forms.obeys(point) == meets(cuts, point) && meets(fewest, point) == meets(cuts, point);
    }));
  }
  CHECK(std::ranges::min(seen) > 15);
}

TEST_CASE("a convex hull obeys just the forms that its points do") {
  test::Random random(2);
  urm::Budget budget;
  for (int trial = 0; trial < 300; ++trial) {
    Cone forms(kSize, budget);
    std::vector<Vector> points(1 + test::below(random, 8));
    for (Vector& point : points) {
      forms.cut(point = any_vector(random, 1, 3));
    }
    const Cone hull = forms.dual();
    hull.for_each([&](const Vector& corner, bool line) {
      REQUIRE((!line && std::ranges::count(points, corner) > 0));
    });
    for (int count = 0; count < 20; ++count) {
      const Vector form = any_form(random);
      REQUIRE(hull.obeys(form) == std::ranges::all_of(points, [&](const Vector& point) {
                return dot(form, point) >= 0;
              }));
    }
  }
}

TEST_CASE("a lattice has what its points lead to, and its congruences say which those are") {
  test::Random random(3);
  int with_congruences = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Lattice lattice;
    std::vector<Vector> points(4);
    for (Vector& point : points) {
      lattice.add(point = any_vector(random, 1, 3));
    }
    REQUIRE(has_point(lattice, combine(1, combine(3, points[0], -2, points[1]), 1,
                                       combine(1, points[2], -1, points[3]))));
    const Vector form = any_form(random);
    Number stride = 0;
    for (const Vector& point : points) {
      stride = std::gcd(stride, dot(form, point) - dot(form, points[0]));
    }
    REQUIRE(lattice.stride(form) == stride);
    const std::vector<Constraint> congruences = lattice.congruences();
    if (lattice.basis().size() == kSize) {
      with_congruences += congruences.empty() ? 0 : 1;
      REQUIRE(std::ranges::all_of(kCube, [&](const Vector& point) {
        return has_point(lattice, point) == meets(congruences, point);
      }));
    }
  }
  CHECK(with_congruences > 50);
}

TEST_CASE("a lattice that is cut keeps just the points where the form is a multiple") {
  test::Random random(4);
  for (int trial = 0; trial < 100; ++trial) {
    Lattice whole;
    for (std::uint64_t count = 1 + test::below(random, 5); count > 0; --count) {
      whole.add(any_vector(random, 1, 2));
    }
    const Vector form = any_form(random);
    const auto modulus = static_cast<Number>(test::below(random, 5));
    const Constraint cut{modulus == 0 ? Constraint::Kind::zero : Constraint::Kind::multiple, form,
                         modulus};
    Lattice part = whole;
    const bool any = part.cut(form, modulus);
    REQUIRE(std::ranges::all_of(kCube, [&](const Vector& point) {
      return (any && has_point(part, point)) == (has_point(whole, point) && meets({cut}, point));
    }));
  }
}
