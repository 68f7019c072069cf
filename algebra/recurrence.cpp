#include "algebra/recurrence.hpp"

#include "urm/assertion.hpp"

namespace algebra {
namespace {

// `form` with `count` moved on by so many.
Fraction later(const Fraction& form, Unknown count, long rounds) {
  return {evaluated<NumberedPolynomial>(
              form.top, [&](Unknown each) { return unknown(each) + (each == count ? rounds : 0); }),
          form.bottom};
}

// Solves each unknown after those that it depends on.
class Recurrences {
 public:
  explicit Recurrences(const std::vector<Fraction>& next) : next_(next), visits_(next.size()) {}

  void solve(Unknown own, std::size_t depth) {
    constexpr std::size_t kLongestChain = 256;
    if (visits_[own] == Visit::now || depth == kLongestChain) {
      throw TooHard();
    }
    if (visits_[own] == Visit::done || next_[own] == forms[own]) {
      return;
    }
    visits_[own] = Visit::now;
    for (const Unknown other : next_[own].top.atoms()) {
      if (other != own) {
        solve(other, depth + 1);
      }
    }
    auto form = closed_form(next_[own].at(forms), own, static_cast<Unknown>(next_.size()));
    forms[own] = form ? std::move(*form) : throw TooHard();
    visits_[own] = Visit::done;
  }

 private:
  enum class Visit : std::uint8_t { never, now, done };

  const std::vector<Fraction>& next_;
  std::vector<Visit> visits_;

 public:
  std::vector<Fraction> forms = unknowns(next_.size() + 1);
};

}  // namespace

std::optional<Fraction> closed_form(const Fraction& next, Unknown own, Unknown count) {
  if (!next.top.has(own)) {
    return later(next, count, -1);
  }
  const Fraction gain = next - unknown(own);
  if (gain.top.has(own)) {
    return std::nullopt;
  }
  const Fraction form = unknown(own) + gain.summed(count);
  URM_ASSERT(later(form, count, 1) - form == gain);
  return form;
}

std::vector<Fraction> closed_forms(const std::vector<Fraction>& next) {
  Recurrences recurrences(next);
  for (Unknown each = 0; each < next.size(); ++each) {
    recurrences.solve(each, 0);
  }
  return std::move(recurrences.forms);
}

std::vector<Fraction> unknowns(std::size_t count) {
  std::vector<Fraction> all;
  all.reserve(count + 1);
  while (all.size() < count) {
    all.emplace_back(unknown(all.size()));
  }
  return all;
}

}  // namespace algebra
