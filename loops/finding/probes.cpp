#include "loops/finding/probes.hpp"

#include "input/error.hpp"
#include "loops/leap/finder.hpp"

namespace loops {
namespace {

// The search for leaps counts nanoseconds, and so many of those are a unit of the budget.
constexpr std::uint64_t kNanosInUnit = 32;
constexpr std::uint64_t kStepsOfProbe = 20'000;
constexpr std::uint64_t kNanosOfProbe = 2'000'000;
constexpr std::uint64_t kWorkOnProbes = 6'000'000;
constexpr std::size_t kSweptInputs = 5'000;
constexpr unsigned kFarthestBits = 70;

// The first wrong one of the smallest inputs, as far as they are smaller than `bound`.
bool sweep(std::size_t letters, const Input* bound, const IsWrong& is_wrong, Budget& budget) {
  bool found = false;
  budget.attempt(kWorkOnProbes, [&] {
    for (const Valuation& words : smallest_inputs(letters, kSweptInputs, kSweptInputs)) {
      const Input input(words.begin(), words.end());
      if ((bound != nullptr && !smaller(input, *bound)) || (found = is_wrong(input))) {
        return;
      }
    }
  });
  return found;
}

std::vector<Value> far_numbers() {
  std::vector<Value> numbers;
  for (const unsigned base : {2U, 10U}) {
    for (Value power = base; power < Value(1) << kFarthestBits; power *= base) {
      if (power > 16) {
        numbers.insert(numbers.end(), {power - 1, power, power + 1});
      }
    }
  }
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

}  // namespace

urm::Store store_for(const Question& question, const urm::Bindings& input) {
  urm::Store store = question.numbers;
  for (const auto& [holder, letter] : question.letters) {
    store[holder] = input.at(letter);
  }
  return store;
}

std::optional<urm::Outcome> probe(const Question& question, const urm::Bindings& input,
                                  Budget& budget) {
  const Flow flow(question.program, store_for(question, input));
  const urm::RunOptions options{.engine = urm::Engine::sequential};
  urm::Run run(flow, options, nullptr);
  budget.charge(200 + 2 * question.program.size() + run.step(kStepsOfProbe) / kNanosInUnit);
  if (!run.can_go_on()) {
    return run.finish();
  }
  Finder finder(run, nullptr, 1);
  finder.start(kNanosOfProbe);
  try {
    for (std::uint64_t spent = 0; run.can_go_on() && !finder.divergence();) {
      if (spent >= kNanosOfProbe || !finder.has_credit()) {
        return std::nullopt;
      }
      const std::uint64_t cost = finder.search();
      spent += cost;
      budget.charge(cost / kNanosInUnit);
    }
  } catch (const input::Error&) {
    return std::nullopt;  // A register has outgrown the limit.
  }
  return finder.divergence() ? run.standing(urm::Status::diverges, 0) : run.finish();
}

void look_further(std::size_t letters, const IsWrong& is_wrong, Budget& budget) {
  if (sweep(letters, nullptr, is_wrong, budget)) {
    return;
  }
  std::optional<Input> found;
  budget.attempt(kWorkOnProbes, [&] {
    Dice dice;
    for (const Value& far : far_numbers()) {
      // Each letter in turn has the far number, and then all have about that.
      for (std::size_t slot = 0; slot < letters + (letters > 1 ? 1 : 0); ++slot) {
        Input input;
        for (std::size_t each = 0; each < letters; ++each) {
          input.push_back(each == slot || slot == letters ? far : Value(1));
          input.back() += each == slot ? 0 : static_cast<int>(dice.roll(3));
        }
        if (is_wrong(input)) {
          found = std::move(input);
          return;
        }
      }
    }
  });
  if (found) {
    shrink(std::move(*found), is_wrong, budget);
  }
}

void shrink(Input wrong, const IsWrong& is_wrong, Budget& budget) {
  budget.attempt(kWorkOnProbes, [&] {
    for (Input before; std::exchange(before, wrong) != wrong;) {
      for (std::size_t slot = 0; slot < wrong.size(); ++slot) {
        for (Value step = wrong[slot]; step > 0; step /= 2) {
          Input less = wrong;
          for (int tries = 0; tries < 2 && (less[slot] -= step) >= 0 && is_wrong(less); ++tries) {
            wrong = less;
          }
        }
      }
    }
  });
  sweep(wrong.size(), &wrong, is_wrong, budget);
}

}  // namespace loops
