#include "loops/finding/synthesis.hpp"

#include <algorithm>
#include <set>

#include "algebra/formulas.hpp"

namespace loops {
namespace {

constexpr std::size_t kProbes = 24;        // Examples that tell terms apart.
constexpr std::size_t kLongestListed = 5;  // Two more are reached by one last operation.
constexpr std::size_t kMostListed = 8000;
constexpr std::size_t kMostPieceValues = 60;

constexpr std::array kUnary{Form::factorial, Form::sqrt, Form::fib};
constexpr std::array kBinary{Form::plus, Form::minus, Form::times, Form::quotient, Form::remainder,
                             Form::min,  Form::max,   Form::power, Form::gcd};

using Behaviour = std::array<Word, kProbes>;

bool is_tricky(Form form, Term left, Term right) {
  const bool constant = left->variables == 0;
  return (constant && right->variables == 0) ||
         (left == right && form != Form::times && form != Form::power) ||
         (constant && (form == Form::quotient || form == Form::remainder || form == Form::plus ||
                       form == Form::min || form == Form::max || form == Form::gcd)) ||
         (form == Form::times && right->variables == 0) ||
         (form == Form::power && constant && left->number < 2);
}

class Lister {
 public:
  Lister(Terms& terms, const std::vector<Example>& examples) : terms_(terms) {
    std::copy_if(examples.begin(), examples.end(), std::back_inserter(halting_),
                 [](const Example& each) { return each.result != kEndless; });
    for (std::size_t probe = 0; probe < kProbes && !halting_.empty(); ++probe) {
      // From the last, which are the largest, and so the quickest to tell a term wrong.
      const std::size_t back = probe < kProbes / 2
                                   ? probe * halting_.size() / (kProbes / 2)
                                   : halting_.size() - 1 - (probe - kProbes / 2) % halting_.size();
      probes_.push_back(halting_[halting_.size() - 1 - back]);
    }
  }

  // Terms that fit every example that halts.
  std::vector<Term> wholes;

  void seed(Term term) {
    Behaviour behaviour{};
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      behaviour[probe] = value_in(probes_[probe].valuation, term).value_or(kUnknown);
    }
    note(behaviour, [&] { return term; });
    if (term->size < listed_.size() && seen_.insert(behaviour).second) {
      listed_[term->size].push_back({term, behaviour});
    }
  }

  void list(std::size_t size) {
    for (const Listed& part : listed_.at(std::min(size - 1, kLongestListed))) {
      for (const Form form : size <= kLongestListed + 1 && part.term->variables > 0
                                 ? std::span(kUnary)
                                 : std::span<const Form>()) {
        offer(form, part, nullptr, size);
      }
    }
    for (std::size_t left = 1; left + 1 < size; ++left) {
      for (const Form form : kBinary) {
        for (const Listed& first : listed_.at(left)) {
          terms_.budget.charge(listed_.at(size - 1 - left).size() /
                               (size > kLongestListed ? 8 : 1));
          for (const Listed& second : listed_.at(size - 1 - left)) {
            offer(form, first, &second, size);
          }
        }
      }
    }
  }

  [[nodiscard]] std::vector<Term> up_to(std::size_t size) const {
    std::vector<Term> found;
    for (std::size_t each = 1; each <= size; ++each) {
      for (const Listed& listed : listed_[each]) {
        found.push_back(listed.term);
      }
    }
    return found;
  }

 private:
  struct Listed {
    Term term;
    Behaviour behaviour;
  };

  template <class Build>
  void note(const Behaviour& behaviour, Build build) {
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      if (behaviour[probe] != probes_[probe].result && behaviour[probe] != kUnknown) {
        return;
      }
    }
    // A part may be too large for a word, as in x ^ y mod z, but not on most examples.
    const Term term = build();
    std::size_t unknown = 0;
    if (wholes.size() < kMostPieceValues &&
        std::all_of(halting_.begin(), halting_.end(), [&](const Example& each) {
          const std::optional<Word> value = value_in(each.valuation, term);
          return value ? *value == each.result : 2 * ++unknown < halting_.size();
        })) {
      const Term tidied = tidy(normal(term));
      add_new(wholes, weight(tidied) <= weight(term) ? tidied : term);
    }
  }

  void offer(Form form, const Listed& first, const Listed* second, std::size_t size) {
    if (second != nullptr && is_tricky(form, first.term, second->term)) {
      return;
    }
    const bool keeps = size <= kLongestListed && seen_.size() < kMostListed;
    Behaviour behaviour{};
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      behaviour[probe] =
          operate(form, first.behaviour[probe], second == nullptr ? 0 : second->behaviour[probe]);
      if (keeps ? behaviour[probe] == kUnknown : behaviour[probe] != probes_[probe].result) {
        return;
      }
    }
    const auto build = [&] {
      return second == nullptr ? make(form, first.term) : make(form, first.term, second->term);
    };
    note(behaviour, build);
    if (keeps && seen_.insert(behaviour).second) {
      listed_[size].push_back({build(), behaviour});
    }
  }

  Terms& terms_;
  std::vector<Example> halting_;
  std::vector<Example> probes_;
  std::array<std::vector<Listed>, kLongestListed + 1> listed_;
  std::set<Behaviour> seen_;
};

// The words of a course are listed on letters alone, which costs little.
std::vector<Term> words_for(Terms& terms, std::size_t letters) {
  std::vector<Term> words;
  for (std::size_t first = 0; first < letters; ++first) {
    const Term letter = terms.variable(first);
    words.push_back(make(Form::log, terms.number(2), letter));
    words.push_back(make(Form::log, terms.number(10), letter));
    for (std::size_t second = 0; second < letters; ++second) {
      for (const Form form : second == first ? std::vector<Form>()
                                             : std::vector{Form::lcm, Form::binomial, Form::log}) {
        words.push_back(make(form, letter, terms.variable(second)));
      }
    }
  }
  return words;
}

// A sum that stops at a least may as well go on to the bound of that, if the rest adds nothing.
Term with_plain_bounds(Term value) {
  return rewrite(value, [](Term part, std::size_t) {
    const bool stops = part->form == Form::sum && part->parts[0]->form == Form::least;
    return stops ? make(Form::sum, part->parts[0]->parts[0], part->parts[1]) : nullptr;
  });
}

void add_tests(Term test, std::vector<Term>& tests) {
  add_new(tests, tidy(test));
  add_new(tests, tidy(opposite(test)));
}

// Comparisons of the letters with each other and with small numbers, and the cases' own.
std::vector<Term> tests_for(Terms& terms, std::size_t letters, const std::vector<Case>& cases,
                            const std::vector<Term>& wholes) {
  std::vector<Term> tests;
  const auto compare = [&](const Polynomial& gap) {
    add_tests(is_zero(terms, gap), tests);
    add_tests(not_negative(terms, gap - 1), tests);
    add_tests(not_negative(terms, gap), tests);
  };
  for (std::size_t first = 0; first < letters; ++first) {
    const Polynomial& letter = meaning(terms.variable(first));
    for (long constant = 0; constant < 3; ++constant) {
      compare(letter - constant);
    }
    add_tests(is_zero(terms, applied(terms, Form::remainder, {letter, 2})), tests);
    for (std::size_t second = 0; second < letters; ++second) {
      const Polynomial& other = meaning(terms.variable(second));
      if (second != first) {
        compare(letter - other);
        if (cases.empty()) {
          add_tests(is_zero(terms, applied(terms, Form::remainder, {letter, other})), tests);
        }
      }
    }
    for (const Term whole : std::span(wholes).first(std::min<std::size_t>(wholes.size(), 2))) {
      compare(meaning(whole) * meaning(whole) - letter);
    }
  }
  for (const Case& each : cases) {
    for (const Term guard : each.guards) {
      const std::optional<Comparison> compared = comparison(guard);
      compared ? compare(compared->gap) : add_tests(guard, tests);
    }
  }
  return tests;
}

// Whether a letter is a prime, or a square.
std::vector<Term> properties_of(Terms& terms, std::size_t letters) {
  std::vector<Term> tests;
  for (std::size_t slot = 0; slot < letters; ++slot) {
    const Polynomial& letter = meaning(terms.variable(slot));
    const Polynomial root = applied(terms, Form::sqrt, {letter});
    add_tests(is_zero(terms, root * root - letter), tests);
    add_tests(make(Form::prime, terms.variable(slot)), tests);
    add_tests(is_zero(terms, letter), tests);
    add_tests(is_zero(terms, letter - 1), tests);
  }
  return tests;
}

}  // namespace

std::vector<Term> synthesize(Terms& terms, std::size_t letters,
                             const std::vector<Example>& examples, const std::vector<Case>& cases) {
  Lister lister(terms, examples);
  for (std::size_t slot = 0; slot < letters; ++slot) {
    lister.seed(terms.variable(slot));
  }
  for (long constant = 0; constant < 4; ++constant) {
    lister.seed(terms.number(constant));
  }
  for (const Term word : words_for(terms, letters)) {
    lister.seed(word);
  }
  std::vector<Term> values;
  std::vector<mpz_class> constants;
  for (const Case& each : cases) {
    if (add_new(values, tidy(each.value)) && each.value->form != Form::diverges) {
      lister.seed(values.back());
      lister.seed(with_plain_bounds(values.back()));
      for_each_part(values.back(), [&](Term part) {
        if (part->form == Form::number) {
          constants.push_back(part->number);
        }
      });
    }
  }
  constants.resize(std::min<std::size_t>(constants.size(), 6));
  for (std::size_t second = 0; second < constants.size(); ++second) {
    lister.seed(terms.number(constants[second]));
    if (second > 0 && constants.size() == 2) {
      lister.seed(terms.number(constants[0] * constants[1]));
    }
  }
  values.insert(values.begin(), {terms.number(0), terms.number(1)});
  add_new(values, terms.make(Form::diverges, {}));
  const bool total = std::none_of(examples.begin(), examples.end(),
                                  [](const Example& each) { return each.result == kEndless; });
  std::vector<Term> found;
  const auto lightest = [&] {
    std::stable_sort(found.begin(), found.end(),
                     [](Term a, Term b) { return weight(a) < weight(b); });
    return found.empty() ? SIZE_MAX : weight(found[0]);
  };
  const auto piece = [&](std::vector<Term> more) {
    more.insert(more.begin(), values.begin(), values.end());
    if (const Term whole =
            piece_together(examples, more, tests_for(terms, letters, cases, lister.wholes))) {
      add_new(found, whole);
    }
  };
  piece({});
  if (const Term whole = piece_together(examples, values, properties_of(terms, letters))) {
    add_new(found, whole);
  }
  for (std::size_t size = 2; size <= kLongestListed + 2 && 2 * size < lightest(); ++size) {
    lister.list(size);
    std::stable_sort(lister.wholes.begin(), lister.wholes.end(),
                     [](Term a, Term b) { return weight(a) < weight(b); });
    if (!lister.wholes.empty()) {
      total ? static_cast<void>(add_new(found, lister.wholes[0])) : piece({lister.wholes[0]});
    }
  }
  if (lightest() > 2 * kLongestListed + 2) {
    std::vector<Term> plain = lister.up_to(3);
    std::erase_if(plain,
                  [&](Term each) { return !cases.empty() && weight(each) > 2 * each->size + 2; });
    piece(std::move(plain));
  }
  lightest();
  return found;
}

Term join_cases(const std::vector<Case>& cases) {
  std::vector<Term> tests;
  for (const Case& each : cases) {
    Term test = nullptr;
    for (const Term guard : each.guards) {
      // One that an earlier `if` has settled goes without saying.
      if (std::ranges::count(tests, tidy(opposite(guard))) == 0) {
        test = test == nullptr ? tidy(guard) : make(Form::conjunction, test, tidy(guard));
      }
    }
    tests.push_back(test);
  }
  Term formula = nullptr;
  for (std::size_t index = cases.size(); index-- > 0;) {
    const Term value = tidy(cases[index].value);
    formula = formula == nullptr || tests[index] == nullptr || formula == value
                  ? value
                  : make(Form::choice, tests[index], value, formula);
  }
  return formula;
}

}  // namespace loops
