// Convex polyhedra, by the double description method: both as constraints, and as the points and
// directions that span them.
//
// The quadrant x >= 0, y >= 0 is the point (0, 0) with the directions (1, 0) and (0, 1). A cut by
// x - y >= 0 keeps the first direction and loses the second, and the two make a new one, (1, 1), on
// the cut itself. The same operation on the constraints adds a point, and so gives convex hulls.
#pragma once

#include <bitset>
#include <vector>

#include "loops/closed/vector.hpp"

namespace loops::closed {

// All sums of multiples of its lines and rays, with no negative multiple of a ray. A polyhedron is
// the part of a cone where entry 0 is 1. Its constraints are a cone too, and each is cut out by
// the other.
class Cone {
 public:
  // The whole space of so many entries. An operation on a vector costs one unit.
  Cone(std::size_t entries, Budget& budget);

  // Keeps the part where `form` is not negative, or where it is 0.
  void cut(const Vector& form, bool zero = false);

  // Whether that would keep all of it.
  [[nodiscard]] bool obeys(const Vector& form, bool zero = false) const;
  [[nodiscard]] bool has_point() const;

  // The forms that it obeys.
  [[nodiscard]] Cone dual() const;

  // Calls `use` with each line or ray, and whether it is a line.
  template <class Use>
  void for_each(Use use) const {
    for (const Vector& line : lines_) {
      use(line, true);
    }
    for (const Ray& ray : rays_) {
      use(ray.vector, false);
    }
  }
  [[nodiscard]] std::size_t lines() const { return lines_.size(); }

 private:
  using Cuts = std::bitset<128>;
  struct Ray {
    Vector vector;
    Cuts touched;  // Those whose forms are 0 at it.
  };

  void cut_rays(const Vector& form, bool zero, const Cuts& fresh);

  std::size_t entries_;
  Budget* budget_;
  std::vector<Vector> lines_;
  std::vector<Ray> rays_;
  std::size_t cuts_ = 0;
};

// The constraints of a polyhedron, with each equation solved for a variable that no other has.
std::vector<Constraint> constraints_of(const Cone& forms);

}  // namespace loops::closed
