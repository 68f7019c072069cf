#include "loops/closed/interpreter.hpp"

#include <algorithm>

#include "urm/assertion.hpp"

namespace loops::closed {
namespace {

using Kind = Constraint::Kind;

constexpr std::size_t kMostClasses = 600;
constexpr Number kWidestRange = 12;
// A first value that is far from the next is taken for any such, with the same remainder by this.
constexpr Number kFar = 5040;

Vector image(const std::vector<Vector>& forms, const Vector& vector) {
  Vector mapped{};
  std::transform(forms.begin(), forms.end(), mapped.begin(),
                 [&](const Vector& form) { return dot(form, vector); });
  return mapped;
}

// `form` of the next head's variables, as a form of this one's.
Vector pulled_back(const Vector& form, const std::vector<Vector>& forms) {
  Vector sum{};
  for (std::size_t entry = 0; entry < forms.size(); ++entry) {
    sum = form[entry] == 0 ? sum : combine(1, sum, form[entry], forms[entry]);
  }
  return sum;
}

// Such a constraint is an accident of the first few states, and makes the numbers grow.
bool is_steep(const Vector& form) {
  constexpr Number kSteepest = 1000;
  return std::any_of(form.begin() + 1, form.end(),
                     [](Number each) { return std::abs(each) > kSteepest; });
}

Vector opposite(const Vector& form) {
  return shifted(combine(-1, form), -1);
}

}  // namespace

AbstractInterpreter::AbstractInterpreter(const Trees& trees, const Origin& origin,
                                         const Fineness& fineness, Budget& budget)
    : trees_(trees), origin_(origin), fineness_(fineness), budget_(budget) {
  for (const auto& [instruction, head] : trees) {
    add_sorters(instruction, head);
  }
  start();
}

void AbstractInterpreter::add_sorters(std::uint64_t instruction, const Head& head) {
  std::vector<Sorter>& sorters = sorters_[instruction];
  for (auto [gap, values] : head.gaps) {
    values.insert(0);
    const Number low = *values.begin() - fineness_.margin;
    const Number high = *values.rbegin() + fineness_.margin;
    for (Number each = low; each <= high && high - low <= kWidestRange; ++each) {
      values.insert(each);
    }
    std::set<Number> steps;
    for (const Number each : values) {
      steps.insert({each, each + 1});
    }
    sorters.push_back({head.form({gap.first}, {gap.second}), {steps.begin(), steps.end()}});
  }
  for (std::size_t second = 0, gaps = sorters.size(); second < gaps; ++second) {
    for (std::size_t first = 0; first < second && fineness_.differences; ++first) {
      sorters.push_back({combine(1, sorters[first].form, -1, sorters[second].form), {0}});
    }
    if (fineness_.modulus > 1) {
      sorters.push_back({sorters[second].form, {}, fineness_.modulus});
    }
  }
  budget_.charge(32 * sorters.size());
}

void AbstractInterpreter::start() {
  const std::vector<Gap>& variables = trees_.at(origin_.instruction).variables;
  Fork here{.head = origin_.instruction, .forms = {unit(0)}};
  std::vector<Vector> spanning{unit(0)};
  std::array<std::multimap<Value, std::size_t>, 2> sides;
  for (const auto& [left, right] : variables) {
    const Value value = origin_.cells[left] - origin_.cells[right];
    sides.at(value < 0 ? 1 : 0).emplace(abs(value), here.forms.size());
    here.forms.push_back(unit(here.forms.size()));
  }
  for (const Number sign : {1, -1}) {
    const std::size_t first = spanning.size();
    Value last;
    Number shrunk = 0;
    for (const auto& [value, entry] : sides.at(sign < 0 ? 1 : 0)) {
      Value gap = value - std::exchange(last, value);
      if (gap > 3 * kFar) {
        gap = 2 * kFar + gap % kFar;
        spanning.emplace_back();
      }
      spanning[0][entry] = sign * (shrunk += gap.get_si());
      for (std::size_t index = first; index < spanning.size(); ++index) {
        spanning[index][entry] = sign * kFar;
      }
    }
  }
  Cone forms(here.forms.size(), budget_);
  Lattice lattice;
  for (const Vector& each : spanning) {
    forms.cut(each);
    lattice.add(each);
  }
  sort(here, {forms.dual(), std::move(lattice)}, {});
}

// Hands the states at which `form` is not negative to `use`. Returns whether any are left.
template <class Use>
bool AbstractInterpreter::split_off(States& states, const Vector& form, Use use) {
  const Number stride = std::max<Number>(states.lattice.stride(form), 1);
  const auto tightest = [&](const Vector& each) {
    return shifted(each, -remainder(dot(each, states.lattice.point()), stride));
  };
  const Vector yes = tightest(form);
  const Vector no = tightest(opposite(form));
  budget_.charge(12);
  if (states.hull.obeys(no)) {
    return true;
  }
  if (states.hull.obeys(yes)) {
    use(std::move(states));
    return false;
  }
  const auto narrow = [&](States& side, const Vector& by) {
    side.hull.cut(by);
    if (!side.hull.has_point()) {
      turns_.push_back({Turn::Kind::empty});
    }
    return side.hull.has_point();
  };
  turns_.push_back({Turn::Kind::split, {Kind::not_negative, form}});
  if (States side = states; narrow(side, yes)) {
    use(std::move(side));
  }
  return narrow(states, no);
}

// Tells the lattice what the polyhedron knows: that `form` is 0.
void AbstractInterpreter::pin(States& states, const Vector& form) {
  if (states.lattice.stride(form) != 0) {
    turns_.push_back({Turn::Kind::holds, {Kind::zero, form}});
    states.lattice.cut(form, 0);
    budget_.charge(40);
  }
}

void AbstractInterpreter::follow(const Head& head, const Fork& fork, States states) {
  halts_ = halts_ || fork.kind == Fork::Kind::halt;
  if (halts_) {
    return;
  }
  if (fork.kind == Fork::Kind::head) {
    if (fork.stretch != nullptr) {
      ways_.emplace(fork.stretch, false);
    }
    sort(fork, std::move(states), {});
    return;
  }
  const auto go = [&](bool taken, States side) {
    turns_.push_back({taken ? Turn::Kind::taken : Turn::Kind::passed});
    ways_.emplace(fork.stretch, taken);
    last_way_ = fineness_.steepest > 0 ? Way{fork.stretch, taken} : last_way_;
    URM_ASSERT(fork.next.at(taken ? 1 : 0) != 0);
    follow(head, head.forks[fork.next.at(taken ? 1 : 0)], std::move(side));
  };

  const Vector& gap = fork.forms[0];
  const auto pass = [&](States side) { go(false, std::move(side)); };
  if (split_off(states, shifted(gap, -1), pass) && split_off(states, opposite(gap), pass)) {
    pin(states, gap);
    go(true, std::move(states));
  }
}

// `key` has the states' class by the first few sorters.
void AbstractInterpreter::sort(const Fork& fork, States states, std::vector<Number> key) {
  const std::vector<Sorter>& sorters = sorters_.at(fork.head);
  if (key.size() == sorters.size()) {
    arrive(fork, states, key);
    return;
  }
  const Sorter& sorter = sorters[key.size()];
  const Vector form = pulled_back(sorter.form, fork.forms);
  key.push_back(0);
  budget_.charge(12);
  if (sorter.modulus != 0 && states.lattice.stride(form) % sorter.modulus != 0) {
    for (; key.back() + 1 < sorter.modulus; ++key.back()) {
      const Vector rest = shifted(form, -key.back());
      turns_.push_back({Turn::Kind::split, {Kind::multiple, rest, sorter.modulus}});
      States side = states;
      side.lattice.cut(rest, sorter.modulus);
      sort(fork, std::move(side), key);
    }
    turns_.push_back({Turn::Kind::holds, {Kind::multiple, shifted(form, 1), sorter.modulus}});
    states.lattice.cut(shifted(form, 1), sorter.modulus);
  } else if (sorter.modulus != 0) {
    key.back() = remainder(dot(form, states.lattice.point()), sorter.modulus);
  }
  for (std::size_t index = 0; index < sorter.steps.size(); ++index, ++key.back()) {
    const Vector above = shifted(form, -sorter.steps[index]);
    if (!split_off(states, opposite(above), [&](States below) {
          if (index > 0 && sorter.steps[index - 1] + 1 == sorter.steps[index]) {
            pin(below, shifted(above, 1));
          }
          sort(fork, std::move(below), key);
        })) {
      return;
    }
  }
  sort(fork, std::move(states), std::move(key));
}

void AbstractInterpreter::arrive(const Fork& fork, const States& states,
                                 const std::vector<Number>& key) {
  const auto [place, fresh] = places_.try_emplace({fork.head, key, last_way_}, classes_.size());
  if (fresh) {
    const Cone whole(fork.forms.size(), budget_);
    classes_.push_back({fork.head, key, whole, {whole, {}}});
  }
  if (classes_.size() > kMostClasses) {
    throw TooHard();
  }
  turns_.push_back({Turn::Kind::arrives, {}, place->second});
  Class& target = classes_[place->second];
  if (fresh && fineness_.steepest > 0) {
    Cone box(fork.forms.size(), budget_);
    box.cut(unit(0));
    for (const Vector& bound : bounds_of(target)) {
      box.cut(bound);
    }
    std::set<std::size_t> unbounded;
    box.for_each([&](const Vector& vector, bool) {
      for (std::size_t entry = 1; vector[0] == 0 && entry < kEntries; ++entry) {
        if (vector[entry] != 0) {
          unbounded.insert(entry);
        }
      }
    });
    target.guesses = {{unbounded.begin(), unbounded.end()}, fineness_.steepest, budget_};
  }
  bool grew = fineness_.steepest > 0 ? weaken_guesses(target, fork, states)
                                     : grow_hull(target, fork, states);
  for (const Vector& vector : states.lattice.basis()) {
    budget_.charge(6 * fork.forms.size());
    grew |= target.states.lattice.add(image(fork.forms, vector));
  }
  if (grew && !std::exchange(target.waiting, true)) {
    waiting_.push_back(place->second);
  }
}

// The polyhedron stays as it is until the class is followed.
bool AbstractInterpreter::weaken_guesses(Class& target, const Fork& fork, const States& states) {
  bool grew = false;
  states.hull.for_each([&](const Vector& vector, bool line) {
    const Vector mapped = image(fork.forms, vector);
    budget_.charge(2 * fork.forms.size());
    if (!target.forms.obeys(mapped, line)) {
      target.guesses.admit(mapped, line, budget_);
      grew = true;
    }
  });
  return grew;
}

bool AbstractInterpreter::grow_hull(Class& target, const Fork& fork, const States& states) {
  std::optional<Cone> before;
  states.hull.for_each([&](const Vector& vector, bool line) {
    const Vector mapped = image(fork.forms, vector);
    budget_.charge(2 * fork.forms.size());
    if (!target.forms.obeys(mapped, line)) {
      before = before ? before : target.forms;
      target.forms.cut(divided(mapped, divisor_of(mapped)), line);
    }
  });
  if (before) {
    target.states.hull = target.forms.dual();
    target.growths = target.forms.lines() < before->lines() ? 0 : target.growths + 1;
    bool steep = false;
    target.forms.for_each(
        [&](const Vector& form, bool zero) { steep = steep || (!zero && is_steep(form)); });
    if (target.growths > fineness_.patience) {
      widen(target, *before);
    } else if (steep && target.growths > 0) {
      widen(target, Cone(target.forms));
    }
  }
  return before.has_value();
}

std::vector<Vector> AbstractInterpreter::bounds_of(const Class& target) const {
  std::vector<Vector> bounds;
  auto reached = target.key.begin();
  for (const Sorter& sorter : sorters_.at(target.head)) {
    const auto step = sorter.steps.begin() + (sorter.modulus == 0 ? *reached : 0);
    if (step != sorter.steps.begin()) {
      bounds.push_back(shifted(sorter.form, -step[-1]));
    }
    if (step != sorter.steps.end()) {
      bounds.push_back(opposite(shifted(sorter.form, -*step)));
    }
    ++reached;
  }
  return bounds;
}

// Keeps the old constraints that still hold, and the bounds of the class.
void AbstractInterpreter::widen(Class& target, const Cone& before) {
  Cone wide(trees_.at(target.head).variables.size() + 1, budget_);
  const auto keep = [&](const Vector& form, bool zero) {
    if ((zero || !is_steep(form)) && target.states.hull.obeys(form, zero)) {
      wide.cut(form, zero);
    }
  };
  keep(unit(0), false);
  before.for_each(keep);
  for (const Vector& bound : bounds_of(target)) {
    keep(bound, false);
  }
  URM_ASSERT(wide.has_point());
  target.forms = wide.dual();
  target.states.hull = std::move(wide);
}

// The polyhedron of its lattice's equations, its bounds and its guesses.
void AbstractInterpreter::rebuild(Class& target) {
  const std::size_t entries = trees_.at(target.head).variables.size() + 1;
  Cone equations(entries, budget_);
  for (const Vector& vector : target.states.lattice.basis()) {
    equations.cut(vector, true);
  }
  Cone hull = equations.dual();
  hull.cut(unit(0));
  for (const Vector& bound : bounds_of(target)) {
    hull.cut(bound);
  }
  target.guesses.cut(hull, budget_);
  target.forms = hull.dual();
  target.states.hull = std::move(hull);
}

// Rounds each constraint to the lattice's stride first. No state lies in what that cuts off.
void AbstractInterpreter::follow_rounded(const Class& source) {
  States states = source.states;
  std::size_t rounded = 0;
  source.forms.for_each([&](const Vector& form, bool zero) {
    const Number stride = std::max<Number>(states.lattice.stride(form), 1);
    if (const Number excess = remainder(dot(form, states.lattice.point()), stride);
        !zero && excess != 0) {
      turns_.push_back({Turn::Kind::split, {Kind::not_negative, form}});
      states.hull.cut(shifted(form, -excess));
      ++rounded;
    }
  });
  const Head& head = trees_.at(source.head);
  follow(head, head.forks[0], std::move(states));
  turns_.insert(turns_.end(), rounded, {Turn::Kind::empty});
}

bool AbstractInterpreter::advance() {
  Class& next = classes_[waiting_.front()];
  waiting_.pop_front();
  next.waiting = false;
  turns_.clear();
  if (fineness_.steepest > 0) {
    last_way_ = Way();
    rebuild(next);
    follow_rounded(next);
  } else {
    const Head& head = trees_.at(next.head);
    follow(head, head.forks[0], next.states);
  }
  next.turns = turns_;
  return !halts_;
}

Set AbstractInterpreter::set() const {
  Set set{origin_, {}, ways_};
  for (const Class& each : classes_) {
    std::vector<Constraint> constraints = constraints_of(each.forms);
    const std::vector<Constraint> congruences = each.states.lattice.congruences();
    constraints.insert(constraints.end(), congruences.begin(), congruences.end());
    set.regions.push_back(
        {each.head, trees_.at(each.head).variables, std::move(constraints), each.turns});
  }

  return set;
}

}  // namespace loops::closed
