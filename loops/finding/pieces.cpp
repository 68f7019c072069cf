#include "loops/finding/pieces.hpp"

#include <algorithm>
#include <bitset>
#include <unordered_set>

#include "algebra/formulas.hpp"

namespace loops {
namespace {

using Set = std::bitset<kMostExamples>;

constexpr std::size_t kMostPaired = 48;  // Tests that are tried in pairs.
constexpr std::size_t kMostPieces = 16;
constexpr std::size_t kBreadth = 8;

// A value with the examples that it fits, or a test with those that it holds of.
struct Piece {
  Term term;
  Set set;
};

bool within(const Set& part, const Set& whole) {
  return (part & ~whole).none();
}

Term contrary(Term test) {
  if (test->form == Form::conjunction || test->form == Form::disjunction) {
    return make(test->form == Form::conjunction ? Form::disjunction : Form::conjunction,
                contrary(test->parts[0]), contrary(test->parts[1]));
  }
  return tidy(opposite(test));
}

// Two `if`s that share a branch are one. It reads best with `diverges` last, or else `=` first.
Term choose(Term test, Term yes, Term no) {
  for (const bool turned : {false, true}) {
    const Term inner = turned ? no : yes;
    const Term other = turned ? yes : no;
    for (const std::size_t branch : {1U, 2U}) {
      if (inner->form == Form::choice && inner->parts[3 - branch] == other) {
        return choose(make(Form::conjunction, turned ? contrary(test) : test,
                           branch == 1 ? inner->parts[0] : contrary(inner->parts[0])),
                      inner->parts[branch], other);
      }
    }
  }
  const bool turns =
      yes->form == Form::choice || (no->form != Form::choice && no->form != Form::diverges &&
                                    (yes->form == Form::diverges || test->form == Form::unequal));
  return turns ? make(Form::choice, contrary(test), no, yes) : make(Form::choice, test, yes, no);
}

class Joiner {
 public:
  Joiner(Budget& budget, std::vector<Piece> values, std::vector<Piece> tests)
      : budget_(budget), values_(std::move(values)), tests_(std::move(tests)) {}

  // Takes off the examples of one value after another, with the tests that take off most for their
  // length. It follows the best `breadth` of those, and fewer further down.
  Term join(const Set& examples, std::size_t breadth, std::size_t depth = 0) {
    if (const Piece* whole = value_for(examples)) {
      return whole->term;
    }
    Term best = nullptr;
    std::vector<Test> tests = depth < kMostPieces ? tests_for(examples) : std::vector<Test>();
    tests.resize(std::min(tests.size(), breadth));
    for (const Test& test : tests) {
      const Term yes = join(examples & test.set, 1, depth + 1);
      const Term no =
          yes == nullptr ? nullptr : join(examples & ~test.set, (breadth + 2) / 3, depth + 1);
      if (no == nullptr) {
        break;
      }
      const Term whole = choose(
          test.second == nullptr ? test.first : make(test.form, test.first, test.second), yes, no);
      best = best == nullptr || weight(whole) < weight(best) ? whole : best;
    }
    return best;
  }

 private:
  struct Test {
    Term first;
    Term second;
    Form form;
    Set set;
    std::size_t score = 0;
  };

  const Piece* value_for(const Set& examples) {
    budget_.charge(1 + values_.size() / 8);
    const auto found = std::find_if(values_.begin(), values_.end(),
                                    [&](const Piece& each) { return within(examples, each.set); });
    return found == values_.end() ? nullptr : &*found;
  }

  // One that finishes the formula beats all others. One that sets no value apart comes last.
  [[nodiscard]] std::size_t score(const Test& test, const Set& examples) {
    const Piece* const value = value_for(examples & test.set);
    if (value == nullptr) {
      return 0;
    }
    const Piece* const rest = value_for(examples & ~test.set);
    const std::size_t size = weight(test.first) + weight(value->term) +
                             (test.second == nullptr ? 0 : 2 + weight(test.second));
    return rest == nullptr ? 1 + 1000 * (examples & test.set).count() / size
                           : (std::size_t{1} << 30U) - size - weight(rest->term);
  }

  std::vector<Test> tests_for(const Set& examples) {
    std::vector<Test> found;
    std::unordered_set<Set> seen{Set(), examples};
    const auto add = [&](Test test) {
      if (seen.insert(examples & test.set).second) {
        test.score = score(test, examples);
        found.push_back(test);
      }
    };
    for (const Piece& test : tests_) {
      add({test.term, nullptr, Form::conjunction, test.set});
    }
    for (std::size_t second = 0, singles = std::min(found.size(), kMostPaired); second < singles;
         ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        add({found[first].first, found[second].first, Form::conjunction,
             found[first].set & found[second].set});
        add({found[first].first, found[second].first, Form::disjunction,
             found[first].set | found[second].set});
      }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Test& a, const Test& b) { return a.score > b.score; });
    // The shortest tests that set a value apart get their turn too, however few they take off.
    const auto later = found.begin() + std::min<std::ptrdiff_t>(std::ssize(found), kBreadth / 2);
    std::stable_partition(later, found.end(), [](const Test& each) {
      return each.score > 0 && each.second == nullptr && each.first->size <= 3;
    });
    return found;
  }

  Budget& budget_;
  std::vector<Piece> values_;  // The shortest first.
  std::vector<Piece> tests_;   // Likewise.
};

template <class Fits>
std::vector<Piece> pieces_of(std::vector<Term> terms, const std::vector<Example>& examples,
                             Fits fits) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](Term a, Term b) { return weight(a) < weight(b); });
  std::vector<Piece> pieces;
  std::unordered_set<Set> seen{Set()};
  for (const Term term : terms) {
    Set set;
    for (std::size_t index = 0; index < std::min(examples.size(), kMostExamples); ++index) {
      set[index] = fits(term, examples[index]);
    }
    if (seen.insert(set).second) {
      pieces.push_back({term, set});
    }
  }
  return pieces;
}

}  // namespace

// What is short only by the conventions at 0, such as `x mod x` or `1 - x`, loses against an `if`.
std::size_t weight(Term term) {
  std::size_t total = term->form == Form::choice                          ? 0
                      : term->is_test() && term->form < Form::conjunction ? 1
                                                                          : 2;
  for (const Term part : term->parts) {
    total += weight(part);
  }
  switch (term->form) {
    case Form::quotient:
    case Form::remainder:
      return total + (term->parts[1]->variables > 0 ? 6 : 1);
    case Form::minus:
      return total + (term->parts[0]->variables == 0        ? 7
                      : term->parts[1]->form == Form::times ? 2
                                                            : 0);
    case Form::min:
    case Form::max:
      return total + 1;
    case Form::power:
    case Form::factorial:
    case Form::gcd:
    case Form::sqrt:
    case Form::fib:
    case Form::binomial:
    case Form::lcm:
    case Form::log:
    case Form::least:
      return total + (term->form == Form::power && term->parts[1]->variables == 0 ? 1 : 9);
    default:
      return total;
  }
}

Term piece_together(const std::vector<Example>& examples, const std::vector<Term>& values,
                    const std::vector<Term>& tests) {
  if (values.empty()) {
    return nullptr;
  }
  std::vector<Piece> fitting = pieces_of(values, examples, [](Term value, const Example& example) {
    return value->form == Form::diverges ? example.result == kEndless
                                         : value_in(example.valuation, value) == example.result;
  });
  Set all;
  for (const Piece& each : fitting) {
    all |= each.set;
  }
  if (all.count() < std::min(examples.size(), kMostExamples)) {
    return nullptr;
  }
  return Joiner(values[0]->terms->budget, std::move(fitting),
                pieces_of(tests, examples,
                          [](Term test, const Example& example) {
                            return holds_in(example.valuation, test);
                          }))
      .join(all, kBreadth);
}

}  // namespace loops
