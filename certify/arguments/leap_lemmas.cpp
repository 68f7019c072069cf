#include "certify/arguments/leap_lemmas.hpp"

namespace certify {

bool LeapLemmas::prepare(const loops::Leap& leap) {
  const auto [known, fresh] = stated_.try_emplace(key(leap));
  if (const auto argument = fresh ? arguer_.argue(*leap.shape, leap.endless) : std::nullopt) {
    known->second = {&writer_.leap(*argument), argument->given};
  }
  return known->second.lemma != nullptr;
}

Term LeapLemmas::use(Terms& terms, const loops::Leap& leap, Term store, Term end) const {
  const auto& [lemma, given] = stated_.at(key(leap));
  const llfp::Parts cells = store->arguments();
  std::vector<Term> arguments(cells.begin(), cells.end());
  for (const urm::Value& each : std::span(leap.values).subspan(leap.shape->round.cells)) {
    arguments.push_back(terms.numeral(each));
  }
  for (const urm::Cell cell : given) {
    arguments.push_back(end->arguments()[cell]);
  }
  const Term locked = terms.apply(terms.constant(*lemma), arguments);
  return leap.endless && leap.shape->conditions.empty()
             ? locked
             : terms.make(llfp::Tag::unlock_all, {locked});
}

bool LeapLemmas::full() const {
  constexpr std::size_t kMostSize = 40'000;
  return arguer_.size() > kMostSize;
}

}  // namespace certify
