#include "loops/closed/argument.hpp"

#include "loops/trap.hpp"
#include "urm/assertion.hpp"

namespace loops::closed {

SetArgument::SetArgument(ControlGraph& graph, const Set& set, Terms& terms)
    : graph_(graph), set_(set), terms_(terms) {
  for (Cell cell = 0; cell < graph.flow.zero(); ++cell) {
    registers_.push_back(terms.variable(1 + cell));
    cells_.push_back(terms.number(set.origin.cells[cell]));
  }
  if (!graph.may_halt(set.origin.instruction)) {
    argument_ = Trap(graph, set.origin.instruction).argue(cells_, 0, terms, arguments_);
    return;
  }
  for (const Region& region : set.regions) {
    induction_.cut_points.push_back(cut_point(region));
  }
  auto region = set.regions.begin();
  for (CutPoint& each : induction_.cut_points) {
    Place head{&*region, each.instruction, each.cells, Situation(terms),
               Integers(terms, 1 + each.variables.size())};
    for (const CutPoint::Invariant& invariant : each.invariants) {
      learn(head, assumed(invariant.test));
    }
    turn_ = region->turns.begin();
    each.onward = follow(std::move(head));
    URM_ASSERT(turn_ == region->turns.end());
    ++region;
  }
  argument_ = arrive({nullptr, set.origin.instruction, cells_, Situation(terms), {terms, 0}, true},
                     0, Argument::Kind::enters);
  trim(*argument_, terms.budget);
}

Polynomial value_of(const Vector& form, const Region& region, const std::vector<Term>& cells) {
  Polynomial sum = form[0];
  for (std::size_t index = 0; index < region.variables.size(); ++index) {
    const auto [left, right] = region.variables[index];
    if (form[index + 1] != 0) {
      sum += (meaning(cells[left]) - (right == cells.size() ? 0 : meaning(cells[right]))) *
             form[index + 1];
    }
  }
  return sum;
}

CutPoint SetArgument::cut_point(const Region& region) {
  CutPoint made{region.head, registers_, registers_};
  const auto fresh = [&] {
    return meaning(made.variables.emplace_back(terms_.variable(1 + made.variables.size())));
  };
  for (const auto& [kind, form, modulus] : region.constraints) {
    Polynomial gap = value_of(form, region, registers_);
    if (kind == Constraint::Kind::multiple) {
      gap -= fresh() * modulus;
      gap += fresh() * modulus;
    }
    made.invariants.push_back({kind == Constraint::Kind::not_negative
                                   ? not_negative(terms_, gap)
                                   : algebra::is_zero(terms_, gap)});
  }
  return made;
}

Proof SetArgument::must_prove(const Situation& known, Term goal) {
  const Proof proof = prover_.prove(known, goal);
  return proof ? proof : throw TooHard();
}

// An equation with no whole solution is refuted at once, and from then on anything follows.
void SetArgument::learn(Place& place, const Proof& fact) {
  place.known.tell(fact);
  const Term claim = fact->claim;
  if (claim->form != Form::equal) {
    return;
  }
  Polynomial gap = meaning(claim->parts[0]) - meaning(claim->parts[1]);
  if (const Term left = claim->parts[0]; left->form == Form::remainder) {
    gap += meaning(left->parts[0]) - meaning(left) -
           meaning(left->parts[1]) * meaning(make(Form::quotient, left->parts[0], left->parts[1]));
  }
  const auto [stride, count, rest] = place.integers.divide(gap);
  if (rest == 0) {
    place.integers.add(gap);
  } else if (stride != 0) {
    const auto refute = [&](Term supposed) {
      Situation inside = place.known;
      inside.tell(assumed(supposed));
      return must_prove(inside, terms_.falsity());
    };
    const Term test = not_negative(terms_, count);
    place.known.tell(by_cases(test, refute(test), refute(negation(test))));
  }
}

// A form that moves in strides is compared by their count, which makes both cases tighter.
Term SetArgument::test_of(const Constraint& constraint, const Place& place) {
  const auto& [kind, form, modulus] = constraint;
  const Polynomial gap = value_of(form, *place.region, registers_);
  if (kind == Constraint::Kind::multiple) {
    const Polynomial moving = gap - gap.constant();
    const Term natural = term_of(terms_, moving + moving.negative() * modulus);
    return equal(make(Form::remainder, natural, terms_.number(modulus)),
                 terms_.number(remainder(-form[0], modulus)));
  }
  if (kind == Constraint::Kind::zero) {
    return algebra::is_zero(terms_, gap);
  }
  const Integers::Division division = place.integers.divide(gap);
  return not_negative(terms_, division.stride > 1 ? division.count : gap);
}

Argument* SetArgument::cases(Term test, Place place) {
  Place inside = place;
  learn(inside, assumed(test));
  Argument* const yes = follow(std::move(inside));
  learn(place, assumed(negation(test)));
  return arguments_.add({Argument::Kind::cases, {yes, follow(std::move(place))}, test});
}

// Moves `place` along. The node still lacks what comes next.
Argument* SetArgument::step(Place& place, bool taken) {
  const Stretch& stretch = graph_.stretch_at(place.at);
  Argument& node =
      *arguments_.add({.kind = Argument::Kind::steps, .stretch = &stretch, .taken = taken});
  perform(stretch, place.cells, terms_);
  if (stretch.branches) {
    const Term same = equal(place.cells[stretch.left], place.cells[stretch.right]);
    node.proof = must_prove(place.known, taken ? same : negation(same));
  }
  place.at = stretch.next[taken ? 1 : 0];
  place.moved = true;
  return &node;
}

Argument* SetArgument::follow(Place place) {
  terms_.budget.charge(16 + place.cells.size());
  const Turn& turn = *turn_++;
  Argument* node = nullptr;
  switch (turn.kind) {
    case Turn::Kind::split: {
      const Term test = test_of(turn.test, place);
      return cases(test, std::move(place));
    }

    case Turn::Kind::empty:
      return arguments_.add(
          {.kind = Argument::Kind::absurd, .proof = must_prove(place.known, terms_.falsity())});
    case Turn::Kind::arrives:
      return arrive(std::move(place), turn.region, Argument::Kind::repeats);
    case Turn::Kind::holds:
      node = arguments_.add({.kind = Argument::Kind::have,
                             .proof = must_prove(place.known, test_of(turn.test, place))});
      learn(place, assumed(node->proof->claim));
      break;
    default:
      node = step(place, turn.kind == Turn::Kind::taken);
  }
  node->next = {follow(std::move(place))};
  return node;
}

Argument* SetArgument::arrive(Place place, std::size_t region, Argument::Kind kind) {
  const Region& target = set_.regions[region];
  if (!place.moved || place.at != target.head) {
    Argument* const node = step(place, false);
    node->next = {arrive(std::move(place), region, kind)};
    return node;
  }
  Arrival arrival{&induction_, region, place.cells};
  for (const auto& [its_kind, form, modulus] : target.constraints) {
    if (its_kind == Constraint::Kind::multiple) {
      const auto [stride, count, rest] = place.integers.divide(value_of(form, target, place.cells));
      const Polynomial times = (count * stride + rest).floored(modulus);
      arrival.values.push_back(term_of(terms_, times.positive()));
      arrival.values.push_back(term_of(terms_, times.negative()));
    }
  }
  const CutPoint& there = induction_.cut_points[region];
  const Substitution values = there.at(arrival.values);
  for (const CutPoint::Invariant& each : there.invariants) {
    arrival.invariants.push_back(must_prove(place.known, substitute(each.test, values)));
  }
  return arguments_.add({.kind = kind, .arrival = std::move(arrival)});
}

}  // namespace loops::closed
