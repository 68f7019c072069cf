// The reason for each loop of a proof: where it applies, what it keeps true, and what falls.
#include <algorithm>

#include <fmt/format.h>

#include "algebra/formulas.hpp"
#include "loops/explanation.hpp"
#include "loops/wording.hpp"

namespace loops {
namespace {

// Those that an argument has entered on the way to a loop, and lastly that loop's.
using Entered = std::vector<const CutPoint*>;

// A variable of the user's that matters at a cut point.
struct Held {
  std::string name;
  Polynomial value;
  bool written = false;  // By the loop.
  bool needed = false;   // The proof rests on an equation for it.
};

class Reasoner {
 public:
  Reasoner(const Flow& flow, const std::vector<std::string>& letters, const Naming& naming,
           const Entered& entered)
      : flow_(flow),
        naming_(naming),
        entered_(entered),
        own_(*entered.back()),
        letters_(letters.size()),
        wording_(terms_, letters, unknowns_at(own_)) {}

  // Nothing if no run comes here.
  std::optional<LoopReason> reason(const Induction& induction) {
    const std::vector<Term> where = plainly(guards());
    if (!where.empty() && follows(where, terms_.falsity())) {
      return std::nullopt;
    }
    const std::vector<Term> facts =
        plainly(restated_facts(imported(terms_, induction.measure)), where);
    for (const Term guard : where) {
      const std::string text = wording_.text(guard);
      reason_.where +=
          (reason_.where.empty() ? "" : " and ") +
          (guard->form == Form::disjunction && where.size() > 1 ? '(' + text + ')' : text);
    }
    if (induction.bound != nullptr) {
      const Polynomial measure = wording_.restated(imported(terms_, induction.measure));
      reason_.measure = measure.is_constant() ? "0" : text(tidy(terms_, measure));
    }
    for (const Term fact : reason_.measure == "0" ? std::vector<Term>() : facts) {
      if (!is_about_a_half(fact)) {
        reason_.invariants.push_back(text(fact));
      }
    }
    return std::move(reason_);
  }

 private:
  static std::size_t unknowns_at(const CutPoint& cut_point) {
    std::size_t count = 0;
    for (const Term variable : cut_point.variables) {
      count = std::max(count, variable->variables);
    }
    return count;
  }

  // The facts on entering that are about the inputs alone.
  std::vector<Term> guards() {
    std::vector<Term> found;
    for (const Term guard : own_.where) {
      if (guard->variables <= letters_) {
        found.push_back(imported(terms_, guard));
      }
    }
    return found;
  }

  // Whether `test` is the equation that gives this cell its value.
  static bool defines(const CutPoint& cut_point, Term test,
                      const std::pair<Cell, Polynomial>& held) {
    const Term variable = cut_point.cells[held.first];
    return std::ranges::find(cut_point.variables, variable) != cut_point.variables.end() &&
           held.second != meaning(variable) && mentions(test, variable);
  }

  std::vector<Held> held_at(const CutPoint& cut_point) {
    std::vector<Held> all;
    for (const urm::Variable& variable : naming_(cut_point.instruction)) {
      Held held{variable.name, 0};
      const auto add = [&](urm::Register holder, long sign) {
        const auto found = std::ranges::find(cut_point.values, flow_.cell_of(holder),
                                             &std::pair<Cell, Polynomial>::first);
        if (found == cut_point.values.end()) {
          return false;
        }
        held.value += imported(terms_, found->second) * sign;
        held.written = held.written ||
                       std::ranges::count(cut_point.variables, cut_point.cells[found->first]) > 0;
        held.needed =
            held.needed || std::ranges::any_of(cut_point.invariants, [&](const auto& each) {
              return each.needed && defines(cut_point, each.test, *found);
            });
        return true;
      };
      if (add(variable.gap.high, 1) && (!variable.gap.low || add(*variable.gap.low, -1))) {
        all.push_back(std::move(held));
      }
    }
    return all;
  }

  // An unknown goes by a variable that holds it now, or else by one that held it at an earlier
  // loop. The other variables that this loop changes get an equation.
  std::vector<Term> restated_facts(const Polynomial& measure) {
    std::vector<Held> unsolved = held_at(own_);
    // What falls is best said by its own name.
    const auto falls = [&](const Held& each) { return (each.value - measure).is_constant(); };
    std::stable_partition(unsolved.begin(), unsolved.end(), falls);
    for (const auto& [alone, written] :
         {std::pair{true, true}, {true, false}, {false, true}, {false, false}}) {
      std::erase_if(unsolved, [&, alone = alone, written = written](const Held& each) {
        const Term variable =
            each.written == written ? wording_.solve(each.value, alone && !falls(each)) : nullptr;
        if (variable != nullptr) {
          wording_.name(variable, each.name);
        }
        return variable != nullptr;
      });
    }
    for (std::size_t at = entered_.size() - 1; at-- > 0;) {
      for (const Held& each : held_at(*entered_[at])) {
        if (const Term variable = each.written ? wording_.solve(each.value, false) : nullptr) {
          earlier_[variable] = {"", entered_[at]->instruction, each.name};
        }
      }
    }
    std::vector<Term> facts;
    for (const Held& each : unsolved) {
      if (each.needed) {
        const Term variable = wording_.fresh();
        wording_.name(variable, each.name);
        const Polynomial value = wording_.restated(each.value);
        facts.push_back(is_zero(terms_, meaning(variable) - value));
        equations_[tidy(facts.back())] = equal(variable, tidy(terms_, value));
      }
    }
    for (const auto& [test, needed] : own_.invariants) {
      const auto is_its = [&, test = test](const auto& held) { return defines(own_, test, held); };
      if (needed && std::ranges::none_of(own_.values, is_its)) {
        facts.push_back(wording_.restated(imported(terms_, test)));
      }
    }
    return facts;
  }

  // What an unknown that no variable holds now stands for, if that is known.
  LoopReason::Letter letter_for(Term unknown) {
    LoopReason::Letter letter = earlier_[unknown];
    for (const CutPoint* const each : entered_) {
      if (!each->variables.empty() && each->variables[0]->slot() == unknown->slot()) {
        letter.loop = each->instruction;
      }
    }
    return letter;
  }

  // Where variables are differences of registers, an unknown with no meaning is one of those.
  bool is_about_a_half(Term fact) {
    bool meaningless = false;
    for_each_part(fact, [&](Term part) {
      meaningless = meaningless ||
                    (part->form == kVariable && !wording_.is_named(part) && !letter_for(part).loop);
    });
    return meaningless &&
           std::ranges::any_of(naming_(own_.instruction),
                               [](const urm::Variable& each) { return each.gap.low.has_value(); });
  }

  // An unknown that is left gets a letter, and the reason says what that is.
  std::string text(Term term) {
    const auto solved = equations_.find(term);
    term = solved == equations_.end() ? term : solved->second;
    for_each_part(term, [&](Term part) {
      if (part->form != kVariable || wording_.is_named(part)) {
        return;
      }
      LoopReason::Letter letter = letter_for(part);
      letter.name = wording_.give_letter(part);
      reason_.letters.push_back(std::move(letter));
    });
    return wording_.text(term);
  }

  const Flow& flow_;
  const Naming& naming_;
  const Entered& entered_;
  const CutPoint& own_;
  std::size_t letters_;
  Budget budget_;  // Its own, so that words never cost a proof.
  Terms terms_{budget_};
  Wording wording_;
  std::map<Term, LoopReason::Letter> earlier_;
  std::map<Term, Term> equations_;  // Each with its variable alone on the left.
  LoopReason reason_{own_.instruction, {}, {}, {}};
};

struct Collector {
  const Flow& flow;
  const std::vector<std::string>& letters;
  const Naming& naming;
  std::vector<LoopReason> reasons{};
  Entered entered{};

  void collect(const Argument& argument) {
    for (const Argument* next : argument.next) {
      collect(*next);
    }
    if (argument.kind != Argument::Kind::enters) {
      return;
    }
    const Induction& induction = *argument.arrival.induction;
    entered.push_back(induction.cut_points.data());
    if (add(induction)) {
      for (const CutPoint& cut_point : induction.cut_points) {
        collect(*cut_point.onward);
      }
    }
    entered.pop_back();
  }

  // Returns false if no run comes to this loop.
  bool add(const Induction& induction) {
    constexpr std::size_t kMostReasons = 200;
    std::optional<LoopReason> reason;
    try {
      reason = reasons.size() < kMostReasons
                   ? Reasoner(flow, letters, naming, entered).reason(induction)
                   : reason;
    } catch (const TooHard&) {
      return true;
    }
    if (!reason) {
      return false;
    }
    const auto same = std::ranges::find_if(reasons, [&](const LoopReason& each) {
      return each.instruction == reason->instruction && each.invariants == reason->invariants &&
             each.measure == reason->measure;
    });
    if (same == reasons.end()) {
      reasons.push_back(std::move(*reason));
    } else if (same->where != reason->where) {
      same->where.clear();
    }
    return true;
  }
};

}  // namespace

std::vector<LoopReason> explain(const Flow& flow, const Argument& argument,
                                const std::vector<std::string>& letters, const Naming& naming) {
  std::vector<urm::Variable> registers;
  for (const urm::Register holder : flow.registers()) {
    registers.push_back({fmt::format("R{}", number(holder)), holder});
  }
  const Naming plain = [&](std::uint64_t) { return registers; };
  Collector collector{flow, letters, naming ? naming : plain};
  collector.collect(argument);
  std::vector<LoopReason> reasons = std::move(collector.reasons);
  std::set<std::uint64_t> repeating;
  for (const LoopReason& each : reasons) {
    if (each.measure != "0") {
      repeating.insert(each.instruction);
    }
  }
  // That a loop may also end at once is news only if it can be said when.
  std::erase_if(reasons, [&](const LoopReason& each) {
    return each.measure == "0" && each.where.empty() && repeating.contains(each.instruction);
  });
  std::ranges::stable_sort(reasons, {}, &LoopReason::instruction);
  return reasons;
}

}  // namespace loops
