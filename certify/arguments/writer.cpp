#include "certify/arguments/writer.hpp"

#include "urm/assertion.hpp"

namespace certify {

using loops::Argument, loops::CutPoint;

Writer::Aim Writer::lasting(const std::string& steps, bool one_more) {
  return {one_more ? fmt::format("(lasts (S {}))", steps) : fmt::format("(lasts {})", steps),
          nullptr, steps, one_more};
}

std::string Writer::list(const Cells& terms) {
  std::string text;
  for (const algebra::Term each : terms) {
    text.append(" ").append(text_.term(each));
  }
  return text;
}

// `P n s r`, for the goal.
std::string Writer::source(const Place& place) {
  return place.step.empty() ? fmt::format("P {} {} {}", place.at, store(place.cells), result_)
                            : fmt::format("P {} {} {}", place.from, place.before, result_);
}

std::string Writer::goal(const Place& place, const Aim& aim) {
  return fmt::format("(computes {} {})", source(place), aim.outcome);
}

// All but the conclusion of the type of a function that takes the variables and the invariants.
std::string Writer::function_type(const CutPoint& point) {
  Text type(limits_);
  for (const algebra::Term each : point.variables) {
    type.put("{{{}:nat}}", text_.term(each));
  }
  for (const CutPoint::Invariant& each : point.invariants) {
    type.put("holds {} ->", text_.term(each.test));
  }
  return type.str();
}

// Such a function, whose body `inside` writes.
template <class Inside>
void Writer::bind(const CutPoint& point, Inside inside) {
  for (const algebra::Term each : point.variables) {
    out_.put("[{}:nat]", text_.term(each));
  }
  for (const CutPoint::Invariant& each : point.invariants) {
    text_.suppose(each.test, out_);
  }
  inside();
  for (const CutPoint::Invariant& each : point.invariants) {
    text_.forget(each.test);
  }
}

// It may be called in the middle of another proof, which then goes on.
template <class Prove>
const llfp::Declaration& Writer::declare(const std::string& name, const std::string& type,
                                         Prove prove) {
  Text outer = std::exchange(out_, Text(limits_));
  out_.put("%lemma {} : {} =", name, type);
  prove();
  out_.add(".");
  return *declared_.emplace_back(&derivation_.declare(std::exchange(out_, std::move(outer)).str()));
}

void Writer::retire() {
  for (const llfp::Declaration* const each : std::exchange(declared_, {})) {
    derivation_.retire(*each);
  }
  lemmas_.clear();
}

void Writer::diverges(const std::string& name, const Argument& argument, std::uint64_t at,
                      const Cells& cells) {
  declare(name, fmt::format("diverges P {} {}", at, store(cells)), [&] {
    write_diverges(argument, {at, cells});
  });
}

const llfp::Declaration& Writer::leap(const loops::LeapArgument& leap) {
  const CutPoint& start = leap.start;
  const Place place{start.instruction, start.cells};
  const std::string first = store(start.cells);
  const bool endless = start.onward->kind == Argument::Kind::enters;
  Text locks(limits_);
  for (const CutPoint::Invariant& each : start.invariants) {
    locks.put("lock Leq ({} : test)", text_.term(each.test));
    text_.suppose_locked(each.test);
  }
  if (!endless) {
    locks.put("lock Same (both {} {} : Stores)", store(leap.end), store(leap.stated));
  }
  const CutPoint unknowns{place.at, start.variables, {}};
  const CutPoint end{place.at, {}, leap.end};
  const std::string claim =
      endless ? fmt::format("diverges P {} {}", place.at, first)
              : fmt::format("step P {0} {1} {0} {2}", place.at, first, store(leap.stated));
  const auto prove = [&] {
    out_.add(locks.str());
    if (endless) {
      write_diverges(*start.onward, place);
      return;
    }
    const std::string ends = fmt::format("P {0} {0} {1} {2}", place.at, first, store(leap.end));
    out_.put("unlock* sSame {} {} {}", ends, first, store(leap.stated));
    out_.nest([&] {
      out_.put("sArrives {} {}", ends, result_);
      write(*start.onward, place,
            {.outcome = fmt::format("(arrives {} {})", place.at, store(leap.end)), .end = &end});
    });
  };
  const llfp::Declaration& lemma =
      declare(endless ? "endless" : derivation_.fresh_name("leap"),
              fmt::format("{} {} {}", function_type(unknowns), locks.str(), claim),
              [&] { bind(unknowns, prove); });
  for (const CutPoint::Invariant& each : start.invariants) {
    text_.forget(each.test);
  }
  return lemma;
}

// The signature has no "there is", so a lemma says: whatever outcome follows from each step to its
// end follows from its start.
const std::string& Writer::name_of(const loops::Lemma& lemma) {
  if (!lemmas_.contains(&lemma)) {
    const Place start{lemma.from.instruction, lemma.from.cells};
    const Aim aim{.outcome = "O", .end = &lemma.to};
    const std::string done =
        fmt::format("{} {{n:nat}} {{s:store}} step P n s {} {} -> pf (computes P n s {} O)",
                    function_type(lemma.to), lemma.to.instruction, store(lemma.to.cells), result_);
    declare(lemmas_[&lemma] = derivation_.fresh_name("rounds"),
            fmt::format("{} {{O:outcome}} ({}) -> pf {}", function_type(lemma.from), done,
                        goal(start, aim)),
            [&] {
              bind(lemma.from, [&] {
                out_.put("[O:outcome] [done:{}]", done);
                write(*lemma.from.onward, start, aim);
              });
            });
  }
  return lemmas_[&lemma];
}

void Writer::write(const Argument& argument, const Place& place, const Aim& aim) {
  using Kind = Argument::Kind;
  const Kind kind = argument.kind;
  const bool holds_step =
      aim.end != nullptr && (kind == Kind::cases || kind == Kind::returns || kind == Kind::reaches);
  if (kind == Kind::steps && place.step.empty()) {
    return steps(argument, place, aim);
  }
  out_.nest([&] {
    if (place.step.empty() || holds_step) {
      write_rule(argument, place, aim);
      return;
    }

    out_.put("{} P {} {} {} {} {} {} {}", aim.one_more ? "cLastsS" : "cStep", place.from, place.at,
             place.before, store(place.cells), result_, aim.one_more ? aim.steps : aim.outcome,
             place.step);
    write(argument, {place.at, place.cells}, aim.one_more ? lasting(aim.steps) : aim);
  });
}

void Writer::write_rule(const Argument& argument, const Place& place, const Aim& aim) {
  switch (argument.kind) {
    case Argument::Kind::cases:
      out_.put("cases {} {}", text_.term(argument.test), goal(place, aim));
      suppose(argument.test, *argument.next[0], place, aim);
      return suppose(negation(argument.test), *argument.next[1], place, aim);
    case Argument::Kind::have:
      suppose(argument.proof->claim, *argument.next[0], place, aim);
      return text_.write(argument.proof, out_);
    case Argument::Kind::absurd:
      out_.put("absurd {}", goal(place, aim));
      return text_.write(argument.proof, out_);
    case Argument::Kind::choice:
      return choice(argument, place, aim.formula->parts);
    case Argument::Kind::halts:
      return halt(argument, place, aim.formula);
    case Argument::Kind::search:
      return search(argument, place, aim.formula->parts[1]);
    case Argument::Kind::enters:
      if (argument.arrival.induction->bound != nullptr || aim.formula == nullptr) {
        return enter(argument.arrival, aim);
      }
      out_.put("cNever {}", source(place));
      return out_.nest([&] { write_diverges(argument, place); });
    case Argument::Kind::repeats:
      return repeat(argument.arrival);
    case Argument::Kind::applies:
      return apply(argument, aim);
    case Argument::Kind::returns:
      out_.add("done");
      arrive(argument.arrival, *aim.end);
      return out_.put("{} {} {}", place.from, place.before, place.step);
    case Argument::Kind::reaches:
      return reach(argument.arrival.invariants, place, aim.end->cells);
    default:
      URM_ASSERT(argument.kind == Argument::Kind::any);
      out_.put("cAny {}", source(place));
  }
}

void Writer::write_diverges(const Argument& argument, const Place& place) {
  const std::string steps = fmt::format("n_{}", ++names_);
  out_.put("dLasts {} [{}:nat]", source(place), steps);
  write(argument, place, lasting(steps));
}

void Writer::suppose(algebra::Term test, const Argument& argument, const Place& place,
                     const Aim& aim) {
  out_.nest([&] {
    text_.suppose(test, out_);
    write(argument, place, aim);
    text_.forget(test);
  });
}

void Writer::choice(const Argument& argument, const Place& place, const Cells& parts) {
  const Aim yes{text_.outcome(parts[1]), parts[1]};
  const Aim no{text_.outcome(parts[2]), parts[2]};
  out_.put("cCond {} {} {} {}", source(place), text_.term(parts[0]), yes.outcome, no.outcome);
  suppose(parts[0], *argument.next[0], place, yes);
  suppose(negation(parts[0]), *argument.next[1], place, no);
}

void Writer::steps(const Argument& argument, const Place& place, const Aim& aim) {
  const urm::Stretch& stretch = *argument.stretch;
  URM_ASSERT(stretch.entry == place.at);
  Text step(limits_);
  step.nest([&] {
    step.add(stretches_.steps(stretch, argument.taken) + list(place.cells));
    if (stretch.branches) {
      text_.write(argument.proof, step);
    }
  });
  Place later{stretch.next[argument.taken ? 1 : 0], place.cells, std::to_string(place.at),
              store(place.cells), step.str()};
  loops::perform(stretch, later.cells, *place.cells[0]->terms);
  write(*argument.next[0], later, aim);
}

void Writer::apply(const Argument& argument, const Aim& aim) {
  const CutPoint& after = *argument.after;
  out_.add(name_of(*argument.lemma));
  arrive(argument.arrival, argument.lemma->from);
  out_.add(aim.outcome);
  out_.nest([&] {
    bind(after, [&] {
      out_.put("[n:nat] [s:store] [last:step P n s {} {}]", after.instruction, store(after.cells));
      write(*after.onward, {after.instruction, after.cells, "n", "s", "last"}, aim);
    });
  });
}

// The run arrives in the present store. Each equation puts one more cell of `end` into that claim.
void Writer::reach(const std::vector<algebra::Proof>& equations, const Place& place,
                   const Cells& end) {
  const std::function<void(std::size_t)> up_to = [&](std::size_t cell) {
    while (cell > 0 && !equations[cell - 1]) {
      --cell;
    }
    if (cell-- == 0) {
      out_.put("cArrives P {} {} {} {} {} {}", place.from, place.at, place.before,
               store(place.cells), result_, place.step);
      return;
    }
    const auto here = static_cast<std::ptrdiff_t>(cell);
    out_.put("subst ([y:nat] computes {} (arrives {} (regs{} y{}))){}", source(place), place.at,
             list({end.begin(), end.begin() + here}),
             list({place.cells.begin() + here + 1, place.cells.end()}),
             list(equations[cell]->claim->parts));
    text_.write(equations[cell], out_);
    out_.nest([&] { up_to(cell); });
  };
  up_to(end.size());
}

void Writer::arrive(const loops::Arrival& arrival, const CutPoint& point) {
  for (const algebra::Term each : arrival.values) {
    out_.add(text_.term(each));
  }
  for (std::size_t index = 0; index < point.invariants.size(); ++index) {
    if (point.invariants[index].needed) {
      text_.write(arrival.invariants[index], out_);
    }
  }
  if (arrival.bounded) {
    text_.write(arrival.bounded, out_);
  }
}

}  // namespace certify
