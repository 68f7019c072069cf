#include "loops/explanation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "algebra/formulas.hpp"
#include "loops/wording.hpp"

namespace loops {
namespace {

constexpr std::string_view kAnd = " and ";

std::string register_name(const Flow& flow, Cell cell) {
  return fmt::format("R{}", number(flow.registers()[cell]));
}

std::string text_of(Term term, const std::vector<std::string>& names) {
  return urm::to_string(to_formula(term, names));
}

// Collects the stretches of a run that never halts.
class EndlessWords {
 public:
  explicit EndlessWords(const Flow& flow) : flow_(flow) {}

  void add(const Stretch& stretch, bool taken, const std::string& why) {
    std::uint64_t at = stretch.entry;
    for (std::uint32_t step = 0; step < stretch.steps; ++step, at = flow_.after(at)) {
      instructions_.insert(at);
    }
    if (stretch.branches) {
      std::vector<std::string>& reasons = reasons_[stretch.jump()].at(taken ? 1 : 0);
      if (reasons.size() <= kMostReasons) {
        add_new(reasons, why);
      }
    }
  }

  // A Jump that goes both ways is no way out, and needs no reason.
  [[nodiscard]] urm::Endless endless() const {
    urm::Endless endless{{instructions_.begin(), instructions_.end()}, {}};
    for (const auto& [instruction, ways] : reasons_) {
      const bool taken = ways[0].empty();
      std::string why;
      for (std::size_t index = 0; const std::string& reason : ways.at(taken ? 1 : 0)) {
        why += ++index == 1 ? reason : index <= kMostReasons ? "; or " + reason : "; and so on";
      }
      if (taken || ways[1].empty()) {
        endless.jumps.push_back({instruction, taken, why});
      }
    }
    return endless;
  }

 private:
  static constexpr std::size_t kMostReasons = 3;

  const Flow& flow_;
  std::set<std::uint64_t> instructions_;
  std::map<std::uint64_t, std::array<std::vector<std::string>, 2>> reasons_;  // For each way.
};

// What `form` stays, given that it moves in steps of `divisor`.
std::string residue(const NumberedPolynomial& form, const Value& divisor) {
  Value rest = form.constant();
  mpz_mod(rest.get_mpz_t(), rest.get_mpz_t(), divisor.get_mpz_t());
  if (divisor == 2) {
    return rest == 0 ? "even" : "odd";
  }
  return (rest == 0 ? "" : rest.get_str() + " more than ") + "a multiple of " + divisor.get_str();
}

std::string reason_for(const Flow& flow, const Nest::Part& jump) {
  const Block& block = flow.blocks()[jump.block];
  // The register that moves is named first.
  const bool swapped = jump.left.top.is_constant() && !jump.right.top.is_constant();
  const Fraction& first = swapped ? jump.right : jump.left;
  const Fraction& second = swapped ? jump.left : jump.right;
  const std::string one = register_name(flow, swapped ? block.right : block.left);
  const std::string other = register_name(flow, swapped ? block.left : block.right);
  if (jump.way == 1) {
    return fmt::format("{} and {} stay equal", one, other);
  }
  const std::string fixed = second.top.is_constant() ? second.top.constant().get_str() : "";
  if (first.top.is_constant()) {
    return fmt::format("{} is {} and {} is {}", one, first.top.constant().get_str(), other, fixed);
  }
  const Fraction gap = first - second;
  const Value divisor = gap.bottom == 1 ? gap.top.content() : 0;
  if (divisor != 0 && gap.top.constant() % divisor != 0) {
    return fixed.empty() ? fmt::format("{} - {} stays {}", one, other, residue(gap.top, divisor))
                         : fmt::format("{} stays {} and {} is {}", one, residue(first.top, divisor),
                                       other, fixed);
  }
  return fmt::format("{} stays {} {}{}", one, gap.top.constant() > 0 ? "above" : "below", other,
                     fixed.empty() ? "" : ", which is " + fixed);
}

void add_parts(const Flow& flow, const Nest& nest, EndlessWords& words) {
  for (const Nest::Part& part : nest.round) {
    if (const Block& block = flow.blocks()[part.block]; part.inner) {
      add_parts(flow, *part.inner, words);
    } else {
      words.add(flow.stretch(block.entry, block.steps), part.way == 1,
                block.exit == Exit::branch ? reason_for(flow, part) : "");
    }
  }
}

// That `gap` is a multiple of `modulus`, with no subtraction.
Term congruence_of(Terms& terms, const Polynomial& gap, const Value& modulus) {
  const Polynomial moving = gap - gap.constant();
  const Value rest = (modulus - gap.constant() % modulus) % modulus;
  const auto reduced = [&](const Polynomial& side) {
    return side.is_constant() ? tidy(terms, side)
                              : make(Form::remainder, tidy(terms, side), terms.number(modulus));
  };
  return equal(reduced(moving.positive()), reduced(moving.negative() + rest));
}

}  // namespace

urm::Endless explain(const Flow& flow, const Nest& nest) {
  EndlessWords words(flow);
  add_parts(flow, nest, words);
  return words.endless();
}

urm::Endless explain(const Flow& flow, const closed::Set& set) {
  EndlessWords words(flow);
  for (const auto& [stretch, taken] : set.ways) {
    words.add(*stretch, taken,
              !stretch->branches
                  ? ""
                  : fmt::format("the invariant keeps {} and {} {} there",
                                register_name(flow, stretch->left),
                                register_name(flow, stretch->right), taken ? "equal" : "apart"));
  }
  urm::Endless endless = words.endless();
  Budget budget;
  Terms terms(budget);
  std::vector<Term> cells;
  std::vector<std::string> names;
  for (Cell cell = 0; cell < flow.zero(); ++cell) {
    cells.push_back(terms.variable(cell));
    names.push_back(register_name(flow, cell));
  }
  for (const closed::Region& region : set.regions) {
    using Kind = closed::Constraint::Kind;
    std::string tests;
    for (const auto& [kind, form, modulus] : region.constraints) {
      const Polynomial gap = value_of(form, region, cells);
      const Term test =
          kind == Kind::multiple
              ? congruence_of(terms, gap, modulus)
              : tidy(kind == Kind::zero ? is_zero(terms, gap) : not_negative(terms, gap));
      tests += evident(test) ? "" : std::string(tests.empty() ? "" : kAnd) + text_of(test, names);
    }
    endless.invariant.push_back({region.head, tests});
  }
  std::ranges::stable_sort(endless.invariant, {}, &urm::Endless::Case::instruction);
  return endless;
}

// Only gaps are ever tested, so with each low register at 0 the high one is the variable itself.
std::vector<std::string> restated(const std::string& tests,
                                  const std::vector<urm::Variable>& variables) {
  Budget budget;
  Terms terms(budget);
  std::vector<std::string> names;
  std::map<urm::Register, Term> registers;
  for (const auto& [name, gap, column, said] : variables) {
    registers[gap.high] = terms.variable(names.size());
    if (gap.low) {
      registers[*gap.low] = terms.number(0);
    }
    names.push_back(name);
  }
  const auto leaf = [&](const urm::Formula& holder) {
    return registers.emplace(urm::Register{holder.number.get_ui()}, terms.variable(names.size()))
        .first->second;
  };
  std::vector<std::string> texts;
  try {
    const auto place = [](std::size_t) { return input::Place{}; };
    std::vector<Term> known;
    for (std::size_t from = 0, to = 0; from < tests.size(); from = to + kAnd.size()) {
      to = std::min(tests.find(kAnd, from), tests.size());
      const urm::Formula test = urm::read_invariant(
          {std::string_view(tests).substr(from, to - from), place}, {.numeral_bits = UINT64_MAX});
      if (const Term term = normal(from_formula(terms, test, leaf));
          term->variables <= names.size()) {
        known.push_back(term);
      }
    }
    for (const Term test : plainly(known)) {
      texts.push_back(text_of(test, names));
    }
  } catch (const TooHard&) {
    return {tests};
  }
  return texts;
}

}  // namespace loops
