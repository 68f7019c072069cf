#include "loops/explanation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "algebra/formulas.hpp"

namespace loops {
namespace {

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

// Names the variables of one cut point. One that a register holds, but for a constant, goes by that
// register. The others count rounds, of this loop or of one around it.
class Wording {
 public:
  Wording(const CutPoint& cut_point, const Flow& flow, const std::vector<std::string>& letters)
      : terms_(*cut_point.cells.front()->terms),

        letters_(letters.size()),
        names_(letters) {
    for (const bool written : {true, false}) {
      for (const auto& [cell, value] : cut_point.values) {
        const Polynomial moving = value - value.constant();
        const Term variable = moving.size() == 1 ? moving.atoms()[0] : nullptr;
        if (is_written(cut_point, cell) == written && variable != nullptr &&
            variable->form == kVariable && variable->slot() >= letters_ &&
            moving == meaning(variable) && !is_named(variable)) {
          name(variable) = register_name(flow, cell);
          shifts_.emplace_back(variable, moving - value.constant());
          naming_.push_back(cell);
        }
      }
    }
  }

  [[nodiscard]] static bool is_written(const CutPoint& cut_point, urm::Cell cell) {
    return std::find(cut_point.variables.begin(), cut_point.variables.end(),
                     cut_point.cells[cell]) != cut_point.variables.end();
  }
  [[nodiscard]] bool names_a_variable(urm::Cell cell) const {
    return std::find(naming_.begin(), naming_.end(), cell) != naming_.end();
  }

  std::string text(const Polynomial& value) {
    return written(tidy(terms_, put(terms_, value, shifts_)));
  }
  std::string text(Term test) { return written(tidy(put(test, shifts_))); }

 private:
  std::string& name(Term variable) {
    names_.resize(std::max(names_.size(), variable->variables));
    return names_[variable->slot()];
  }
  bool is_named(Term variable) { return !name(variable).empty(); }

  std::string written(Term term) {
    for_each_part(term, [&](Term part) {
      for (int count = 0; part->form == kVariable && !is_named(part); ++count) {
        const std::string fresh = count == 0 ? "k" : 'k' + std::to_string(count);
        if (std::find(names_.begin(), names_.end(), fresh) == names_.end()) {
          name(part) = fresh;
        }
      }
    });
    return text_of(term, names_);
  }

  Terms& terms_;

  std::size_t letters_;
  std::vector<std::string> names_;
  Values shifts_;
  std::vector<urm::Cell> naming_;
};

LoopReason reason_for(const Induction& induction, const Flow& flow,
                      const std::vector<std::string>& letters) {
  const CutPoint& cut_point = induction.cut_points[0];
  Wording wording(cut_point, flow, letters);
  LoopReason reason{cut_point.instruction, {}, {}, {}};
  for (const CutPoint::Invariant& invariant : cut_point.invariants) {
    const auto defined =
        std::find_if(cut_point.values.begin(), cut_point.values.end(), [&](const auto& each) {
          const Term variable = cut_point.cells[each.first];
          return Wording::is_written(cut_point, each.first) && each.second != meaning(variable) &&
                 mentions(invariant.test, variable);
        });
    if (!invariant.needed) {
      continue;
    }
    if (defined == cut_point.values.end()) {
      add_new(reason.invariants, wording.text(invariant.test));
    } else if (!wording.names_a_variable(defined->first)) {
      add_new(reason.invariants,
              register_name(flow, defined->first) + " = " + wording.text(defined->second));
    }
  }
  if (induction.bound != nullptr) {
    reason.measure = wording.text(induction.measure);
  }
  for (const Term guard : cut_point.where) {
    if (guard->variables <= letters.size()) {
      const Term plain = guard->form == Form::negation ? opposite(guard->parts[0]) : guard;
      const std::string text = wording.text(plain);
      reason.where += (reason.where.empty() ? "" : " and ") +
                      (plain->form == Form::disjunction ? '(' + text + ')' : text);
    }
  }
  return reason;
}

void collect(const Argument& argument, const Flow& flow, const std::vector<std::string>& letters,
             std::vector<LoopReason>& reasons) {
  for (const Argument* next : argument.next) {
    collect(*next, flow, letters, reasons);
  }
  if (argument.kind != Argument::Kind::enters) {
    return;
  }
  const Induction& induction = *argument.arrival.induction;
  const LoopReason reason = reason_for(induction, flow, letters);
  const auto same = std::find_if(reasons.begin(), reasons.end(), [&](const LoopReason& each) {
    return each.instruction == reason.instruction && each.invariants == reason.invariants &&
           each.measure == reason.measure;
  });
  if (same == reasons.end()) {
    reasons.push_back(reason);
  } else if (same->where != reason.where) {
    same->where.clear();
  }
  for (const CutPoint& cut_point : induction.cut_points) {
    collect(*cut_point.onward, flow, letters, reasons);
  }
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
      tests += evident(test) ? "" : (tests.empty() ? "" : " and ") + text_of(test, names);
    }
    endless.invariant.push_back({region.head, tests});
  }
  std::ranges::stable_sort(endless.invariant, {}, &urm::Endless::Case::instruction);
  return endless;
}

std::vector<LoopReason> explain(const Flow& flow, const Argument& argument,
                                const std::vector<std::string>& letters) {
  std::vector<LoopReason> reasons;
  collect(argument, flow, letters, reasons);
  std::stable_sort(reasons.begin(), reasons.end(), [](const LoopReason& a, const LoopReason& b) {
    return a.instruction < b.instruction;
  });
  return reasons;
}

}  // namespace loops
