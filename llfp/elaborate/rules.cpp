#include "llfp/elaborate/rules.hpp"

namespace llfp::elaborate {

void Rules::catch_up(Meter& meter) {
  const std::lock_guard one_at_a_time(mutex_);
  Unknowns none(meter);
  names_.signature().for_each(
      [&](const Declaration& each) {
        const bool constant =
            each.role == Role::constant || each.role == Role::zero || each.role == Role::successor;
        for (const Reading reading : {Reading::logic, Reading::twelf}) {
          const bool rule = constant || (reading == Reading::twelf && names_.entry(each).clause);
          if (const Declaration* const proved = rule ? family(each.type, reading, none) : nullptr) {
            rules_[proved][static_cast<std::size_t>(reading)].push_back(&each);
          }
        }
        known_ = each.serial + 1;
      },
      known_);
}

const Declaration* Rules::family(Term type, Reading reading, Unknowns& unknowns) const {
  const Declaration* const target = unknowns.target(type);
  if (reading == Reading::logic || target == nullptr) {
    return target;
  }
  for (Term normal = unknowns.head_normal(type); normal->head()->tag != Tag::constant;
       normal = unknowns.head_normal(type)) {
    type = normal->parts().back();
  }
  type = unknowns.reduce(type);
  while (is_defined(type) && names_.entry(*type->head()->declaration).abbreviation) {
    type = unknowns.reduce(unknowns.unfold(type));
  }
  return type->head()->declaration;
}

std::span<const Declaration* const> Rules::of(const Declaration* family, Reading reading) const {
  const auto found = rules_.find(family);
  return found == rules_.end() ? std::span<const Declaration* const>()
                               : found->second[static_cast<std::size_t>(reading)];
}

}  // namespace llfp::elaborate
