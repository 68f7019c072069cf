#include "loops/closed/guesses.hpp"

namespace loops::closed {
namespace {

constexpr Number kConstantPerFactor = 4;
constexpr std::size_t kMostGuesses = 60'000;
constexpr std::size_t kGuessesPerUnit = 3;

}  // namespace

Wide Guesses::Guess::at(const Vector& vector) const {
  return Wide{factors[0]} * vector[entries[0]] + Wide{factors[1]} * vector[entries[1]] +
         Wide{factors[2]} * vector[entries[2]];
}

int Guesses::Guess::size() const {
  return std::abs(factors[0]) + std::abs(factors[1]) + std::abs(factors[2]);
}

Guesses::Guesses(const std::vector<std::size_t>& entries, Number steepest, Budget& budget)
    : largest_(static_cast<std::int8_t>(kConstantPerFactor * steepest)) {
  const auto extend = [&](const auto& again, Guess guess, std::size_t used,
                          std::size_t from) -> void {
    if (std::gcd(std::gcd(guess.factors[0], guess.factors[1]), guess.factors[2]) == 1) {
      guesses_.push_back(guess);
    }
    if (guesses_.size() > kMostGuesses) {
      throw TooHard();
    }
    for (std::size_t next = from; used < guess.entries.size() && next < entries.size(); ++next) {
      for (Number factor = -steepest; factor <= steepest; factor += factor == -1 ? 2 : 1) {
        guess.entries.at(used) = static_cast<std::uint8_t>(entries[next]);
        guess.factors.at(used) = static_cast<std::int8_t>(factor);
        again(again, guess, used + 1, next + 1);
      }
    }
  };
  extend(extend, {{}, {}, static_cast<std::int8_t>(-largest_)}, 0, 0);
  std::ranges::stable_sort(guesses_, {}, [](const Guess& each) { return each.size(); });
  budget.charge(4 * guesses_.size());
}

void Guesses::admit(const Vector& vector, bool line, Budget& budget) {
  budget.charge(1 + guesses_.size() / kGuessesPerUnit);
  auto kept = guesses_.begin();
  for (Guess guess : guesses_) {
    const Wide value = guess.at(vector);
    while (guess.constant <= largest_ && value + Wide{guess.constant} * vector[0] < 0) {
      ++guess.constant;
    }
    if (guess.constant <= largest_ && (!line || value == 0)) {
      *kept++ = guess;
    }
  }
  guesses_.erase(kept, guesses_.end());
}

void Guesses::cut(Cone& hull, Budget& budget) const {
  for (const Guess& guess : guesses_) {
    bool obeyed = true;
    std::size_t tried = 0;
    hull.for_each([&](const Vector& vector, bool line) {
      const Wide value = guess.at(vector) + Wide{guess.constant} * vector[0];
      obeyed = obeyed && (line ? value == 0 : value >= 0);
      ++tried;
    });
    budget.charge(1 + tried / kGuessesPerUnit);
    if (!obeyed) {
      Vector form{guess.constant};
      for (std::size_t at = 0; at < guess.entries.size(); ++at) {
        form.at(guess.entries.at(at)) += guess.factors.at(at);
      }
      hull.cut(form);
    }
  }
}

}  // namespace loops::closed
