#include "loops/argument.hpp"

#include <set>

#include "urm/assertion.hpp"

namespace loops {
namespace {

using Hypotheses = std::set<Term>;

// Starts with no invariant needed, and goes over the tree until no more turn out to be.
class Trimmer {
 public:
  using Kind = Argument::Kind;

  explicit Trimmer(Budget& budget) : budget_(budget) {}

  bool changed = true;
  bool cutting = false;

  Hypotheses needs(Argument& argument) {
    URM_ASSERT(argument.kind != Kind::open && argument.lemma == nullptr);
    Hypotheses all;
    std::vector<Hypotheses> below;
    for (Argument* next : argument.next) {
      below.push_back(needs(*next));
    }
    if (argument.kind == Kind::have || argument.kind == Kind::cases) {
      const Term test = argument.kind == Kind::have ? argument.proof->claim : argument.test;
      for (std::size_t side = 0; side < below.size(); ++side) {
        if (below[side].erase(side == 0 ? test : negation(test)) == 0) {
          if (cutting) {
            argument = Argument(*argument.next[side]);
          }
          return std::move(below[side]);
        }
      }
    } else if (argument.kind == Kind::choice) {
      below[0].erase(argument.test);
      below[1].erase(negation(argument.test));
    } else if (argument.kind == Kind::enters || argument.kind == Kind::repeats) {
      all = argument.kind == Kind::enters ? needs(*argument.arrival.induction) : all;
      add_needs(argument.arrival, all);
    }
    add(argument.proof, all);
    for (Hypotheses& each : below) {
      budget_.charge(1 + each.size() / 4);
      all.merge(each);
    }
    return all;
  }

 private:
  static void add(const Proof& proof, Hypotheses& all) {
    if (proof) {
      all.insert(proof->hypotheses.begin(), proof->hypotheses.end());
    }
  }

  static void add_needs(const Arrival& arrival, Hypotheses& all) {
    const CutPoint& cut_point = arrival.induction->cut_points[arrival.cut_point];
    for (std::size_t index = 0; index < arrival.invariants.size(); ++index) {
      add(cut_point.invariants[index].needed ? arrival.invariants[index] : nullptr, all);
    }
    add(arrival.bounded, all);
  }

  Hypotheses needs(Induction& induction) {
    const bool first = seen_.insert(&induction).second;
    for (CutPoint& cut_point : induction.cut_points) {
      for (CutPoint::Invariant& each : cut_point.invariants) {
        each.needed = each.needed && !first;
      }
    }
    Hypotheses all;
    for (CutPoint& cut_point : induction.cut_points) {
      Hypotheses inside = needs(*cut_point.onward);
      add(induction.never_zero, inside);
      for (CutPoint::Invariant& each : cut_point.invariants) {
        changed |= inside.erase(each.test) > 0 && !std::exchange(each.needed, true);
      }
      std::erase_if(inside, [&](Term each) { return mentions(each, induction.count); });
      all.merge(inside);
    }
    return all;
  }

  Budget& budget_;
  std::set<const Induction*> seen_;
};

}  // namespace

Substitution CutPoint::at(const std::vector<Term>& terms) const {
  URM_ASSERT(terms.size() == variables.size());
  Substitution pairs;
  for (std::size_t index = 0; index < terms.size(); ++index) {
    pairs.emplace_back(variables[index], terms[index]);
  }
  return pairs;
}

void perform(const Stretch& stretch, std::vector<Term>& cells, Terms& terms) {
  terms.budget.charge(stretch.moves.size());
  for (const urm::Move& move : stretch.moves) {
    cells[move.to] = after(move.from < cells.size() ? cells[move.from] : terms.number(0), move.add);
  }
}

void trim(Argument& argument, Budget& budget) {
  Trimmer trimmer(budget);
  while (std::exchange(trimmer.changed, false)) {
    trimmer.needs(argument);
  }
  trimmer.cutting = true;
  trimmer.needs(argument);
}

}  // namespace loops
