#include "loops/closed/polyhedron.hpp"

#include <algorithm>

#include "urm/assertion.hpp"

namespace loops::closed {
namespace {

constexpr std::size_t kMostRays = 200;

}  // namespace

Cone::Cone(std::size_t entries, Budget& budget) : entries_(entries), budget_(&budget) {
  for (std::size_t entry = 0; entry < entries; ++entry) {
    lines_.push_back(unit(entry));
  }
}

bool Cone::obeys(const Vector& form, bool zero) const {
  budget_->charge(lines_.size() + rays_.size());
  return std::all_of(lines_.begin(), lines_.end(),
                     [&](const Vector& line) { return dot(form, line) == 0; }) &&
         std::all_of(rays_.begin(), rays_.end(), [&](const Ray& ray) {
           return zero ? dot(form, ray.vector) == 0 : dot(form, ray.vector) >= 0;
         });
}

bool Cone::has_point() const {
  return std::any_of(rays_.begin(), rays_.end(), [](const Ray& ray) { return ray.vector[0] > 0; });
}

void Cone::cut(const Vector& form, bool zero) {
  if (obeys(form, zero)) {
    return;
  }
  if (cuts_ == Cuts().size()) {
    throw TooHard();
  }
  budget_->charge(8 + 4 * (lines_.size() + rays_.size()));
  const Cuts earlier = ~(~Cuts() << cuts_);
  const Cuts fresh = Cuts().set(cuts_++);
  const auto crossing = std::find_if(lines_.begin(), lines_.end(),
                                     [&](const Vector& line) { return dot(form, line) != 0; });
  if (crossing == lines_.end()) {
    cut_rays(form, zero, fresh);
    return;
  }
  const Vector half = combine(dot(form, *crossing) > 0 ? 1 : -1, *crossing);
  lines_.erase(crossing);
  for (Vector& line : lines_) {
    line = cancelled(line, half, form);
  }
  for (Ray& ray : rays_) {
    ray = {cancelled(ray.vector, half, form), ray.touched | fresh};
  }
  if (!zero) {
    rays_.push_back({half, earlier});
  }
}

// Two rays on opposite sides give a new one if they are neighbours, which they are unless a third
// touches all the cuts that both do.
void Cone::cut_rays(const Vector& form, bool zero, const Cuts& fresh) {
  std::vector<Ray> kept;
  std::array<std::vector<const Ray*>, 2> sides;
  for (const Ray& ray : rays_) {
    const Number value = dot(form, ray.vector);
    if (value != 0) {
      sides.at(value < 0 ? 1 : 0).push_back(&ray);
    }
    if (value == 0 || (value > 0 && !zero)) {
      kept.push_back({ray.vector, value == 0 ? ray.touched | fresh : ray.touched});
    }
  }
  for (const Ray* inside : sides[0]) {
    for (const Ray* outside : sides[1]) {
      budget_->charge(2 + rays_.size() / 16);
      const Cuts both = inside->touched & outside->touched;
      if (std::none_of(rays_.begin(), rays_.end(), [&](const Ray& third) {
            return (third.touched & both) == both && &third != inside && &third != outside;
          })) {
        kept.push_back({cancelled(outside->vector, inside->vector, form), both | fresh});
      }
    }
  }
  if (kept.size() > kMostRays) {
    throw TooHard();
  }
  URM_ASSERT(std::ranges::all_of(kept, [&](const Ray& ray) { return dot(form, ray.vector) >= 0; }));
  rays_ = std::move(kept);
}

Cone Cone::dual() const {
  Cone other(entries_, *budget_);
  for_each([&](const Vector& vector, bool line) { other.cut(vector, line); });
  return other;
}

std::vector<Constraint> constraints_of(const Cone& forms) {
  std::vector<Constraint> all;
  forms.for_each([&](const Vector& form, bool zero) {
    all.push_back({zero ? Constraint::Kind::zero : Constraint::Kind::not_negative, form});
  });
  for (std::size_t index = 0; index < forms.lines(); ++index) {
    Vector& equation = all[index].form;
    std::size_t solved = 0;
    for (std::size_t entry = 1; entry < kEntries; ++entry) {
      if (equation[entry] != 0 &&
          (solved == 0 || std::abs(equation[entry]) <= std::abs(equation[solved]))) {
        solved = entry;
      }
    }
    equation = combine(equation[solved] > 0 ? 1 : -1, equation);
    for (Constraint& other : all) {
      if (&other != &all[index]) {
        other.form = cancelled(other.form, equation, unit(solved));
      }
    }
  }
  std::erase_if(all,
                [](const Constraint& each) { return is_zero(shifted(each.form, -each.form[0])); });
  return all;
}

}  // namespace loops::closed
