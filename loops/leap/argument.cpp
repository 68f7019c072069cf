#include "loops/leap/argument.hpp"

#include "algebra/arithmetic/laws.hpp"

namespace loops {
namespace {

constexpr std::uint64_t kWorkOnAShape = 40'000'000;

void add_written(const Flow& flow, const Round& round, std::set<Unknown>& written) {
  for (const Plan::Part& part : round.plan.parts) {
    if (part.inner != nullptr) {
      add_written(flow, part.inner->round, written);
      continue;
    }
    for (const Move& move : flow.blocks()[part.block].moves) {
      written.insert(move.to);
    }
  }
}

// Whether it is a constant, or a cell and a constant.
bool is_short(const NumberedPolynomial& form, Unknown count) {
  const NumberedPolynomial moving = form - form.constant();
  return !form.has(count) && (moving.is_zero() || moving == unknown(moving.atoms()[0]));
}

}  // namespace

// One argument about a shape. It begins with a variable for each unknown, and with the conditions.
class LeapArguer::Scope {
 public:
  Scope(LeapArguer& arguer, const Shape& shape) : arguer_(arguer), shape_(shape) {
    add_written(arguer.flow_, round_, written_);
    for (Unknown each = 0; each <= round_.count; ++each) {
      first_.push_back(each + 1 == round_.cells ? terms_.number(0)
                                                : start_.variables.emplace_back(fresh()));
    }
    start_.cells = cells(first_);
    for (const NumberedPolynomial& condition : shape.conditions) {
      const Term test = not_negative(terms_, at(condition, first_));
      start_.invariants.push_back({test});
      known_.add(row_of(assumed(test)));
    }
  }

  // Each cell that a round writes ends at its form.
  Lemma all_rounds() {
    CutPoint end{start_.instruction, {}, start_.cells};
    for (const Unknown each : written_) {
      end.cells[each] = end.variables.emplace_back(fresh());
      end.invariants.push_back({has_form(each, end.cells[each], after(first_.back()))});
    }
    start_.onward = induct(&end);
    return {std::move(start_), std::move(end)};
  }

  LeapArgument endless() {
    start_.onward = induct(nullptr);
    return {std::move(start_)};
  }

  // An end that is no natural polynomial is a variable, which two more conditions hold to its form.
  LeapArgument whole() {
    LeapArgument leap{{}, {}, start_.cells, start_.cells};
    Values rounds = first_;
    rounds.back() = after(first_.back());
    for (const Unknown each : written_) {
      const auto& [top, bottom] = round_.forms[each];
      const bool is_term = bottom == 1 && top.is_natural();
      leap.stated[each] = leap.end[each] = is_term ? term_of(terms_, at(top, rounds)) : fresh();
      if (!is_term || !is_short(top, round_.count)) {
        leap.stated[each] = start_.variables.emplace_back(is_term ? fresh() : leap.end[each]);
        leap.given.push_back(each);
      }
      if (!is_term) {
        const Proof form = assumed(has_form(each, leap.end[each], rounds.back()));
        const Term below = left_of(form)->claim;
        const Term above = right_of(form)->claim;
        start_.invariants.insert(start_.invariants.end(), {{below}, {above}});
        known_.solve(leap.end[each], both(form->claim, assumed(below), assumed(above)));
      }
    }
    hole_ = start_.onward = arguments_.add();
    now_ = first_;
    apply(shape_, first_);
    hole_->kind = Kind::reaches;
    for (std::size_t cell = 0; cell < leap.end.size(); ++cell) {
      const bool same = now_[cell] == leap.end[cell];
      hole_->arrival.invariants.push_back(same ? nullptr
                                               : known_.prove(equal(now_[cell], leap.end[cell])));
    }
    leap.start = std::move(start_);
    return leap;
  }

 private:
  using Kind = Argument::Kind;
  using Values = std::vector<Term>;  // One for each unknown.

  Term fresh() { return terms_.variable(variables_++); }

  [[nodiscard]] Values cells(const Values& values) const {
    return {values.begin(), values.begin() + arguer_.flow_.zero()};
  }

  static Polynomial at(const NumberedPolynomial& polynomial, const Values& values) {
    return evaluated<Polynomial>(
        polynomial, [&](Unknown each) -> auto& { return meaning(values[each]); });
  }

  // The test that `value` is the unknown `own` after so many rounds.
  [[nodiscard]] Term has_form(Unknown own, Term value, Term rounds) const {
    Values values = first_;
    values.back() = rounds;
    const auto& [top, bottom] = round_.forms[own];
    return is_zero(terms_, meaning(value) * bottom - at(top, values));
  }

  [[nodiscard]] Arrival arrive(const CutPoint& point, Values values) const {
    const Substitution pairs = point.at(values);
    Arrival arrival{.values = std::move(values)};
    for (const CutPoint::Invariant& each : point.invariants) {
      arrival.invariants.push_back(known_.prove(substitute(each.test, pairs)));
    }
    return arrival;
  }

  // `first`, unless it is null, and the present values of `unknowns`.
  [[nodiscard]] Values now(const std::set<Unknown>& unknowns, Term first = nullptr) const {
    Values values(first == nullptr ? 0 : 1, first);
    for (const Unknown each : unknowns) {
      values.push_back(now_[each]);
    }
    return values;
  }

  // Without an `end` there is no last round.
  Argument* induct(const CutPoint* end) {
    const Term left = fresh();
    const Term done = fresh();
    std::set<Unknown> moving = written_;
    moving.insert(std::ranges::lower_bound(round_.moving, round_.cells), round_.moving.end());
    Induction& induction =
        arguments_.inductions.emplace_back(Induction{left, {{start_.instruction, {done}, {}}}});
    CutPoint& head = induction.cut_points[0];
    now_ = first_;
    const Values at_first = now(moving, terms_.number(0));
    for (const Unknown each : moving) {
      now_[each] = head.variables.emplace_back(fresh());
      head.invariants.push_back({has_form(each, now_[each], done)});
    }
    head.cells = cells(now_);
    if (end != nullptr) {
      head.invariants.push_back({at_most(done, first_.back())});
      induction.bound = equal(make(Form::plus, done, left), after(first_.back()));
    }
    const auto arrive_at_head = [&](Kind kind, const Values& values, Term count) {
      Argument node{.kind = kind, .arrival = arrive(head, values)};
      node.arrival.induction = &induction;
      node.arrival.count = count;
      if (end != nullptr) {
        node.arrival.bounded =
            known_.prove(substitute(induction.bound, {{done, values[0]}, {left, count}}));
      }
      return node;
    };
    Argument* const entry =
        arguments_.add(arrive_at_head(Kind::enters, at_first, after(first_.back())));

    add_bounds(done, end == nullptr ? nullptr : &induction);
    for (std::size_t index = 1; index < head.variables.size(); ++index) {
      known_.solve(head.variables[index], assumed(head.invariants[index - 1].test));
    }
    hole_ = head.onward = arguments_.add();
    go_round();
    if (end != nullptr) {
      leave_if_last(*end, left);
    }
    *hole_ = arrive_at_head(Kind::repeats, now(moving, after(done)), left);
    return entry;
  }

  // Each bound is a sum of conditions, times powers of the rounds before and after this one.
  void add_bounds(Term done, Induction* induction) {
    const Term last = first_.back();
    Row::Shared range;
    if (induction != nullptr) {
      const Term left = induction->count;
      const Proof none_left = assumed(substitute(induction->bound, {{left, terms_.number(0)}}));
      induction->never_zero = add_up(
          terms_.falsity(), {{-1, row_of(none_left)}, {1, row_of(assumed(at_most(done, last)))}});
      const Proof some_left = assumed(substitute(induction->bound, {{left, after(left)}}));
      known_.solve(last, some_left);
      range = row_of(some_left);
    }
    Values this_round = first_;
    this_round.back() = done;
    auto at_last = shape_.ends.begin();
    for (const Round::Bound& bound : round_.bounds) {
      NumberedPolynomial whole;
      for (auto each = bound.coefficients.rbegin(); each != bound.coefficients.rend(); ++each) {
        whole = whole * unknown(round_.count) + *each;
      }
      const Polynomial gap = at(whole, this_round);
      Combination sum(terms_, gap);
      Polynomial factor = 1;
      for (std::vector<NumberedPolynomial> rest = bound.coefficients; !rest.empty(); ++at_last) {
        const Combination value =
            known_.look_up({terms_, at(peel(rest, *at_last, unknown(round_.count)), first_)});
        for (const auto& [times, condition] : value.multiples) {
          sum.take(factor * times, condition);
        }
        factor = factor * meaning(*at_last && induction != nullptr ? induction->count : done);
      }
      if (range) {
        sum.eliminate(last, range);
      }
      if (sum.scale != 1 || !sum.is_complete()) {
        throw TooHard();
      }
      known_.add(derive(terms_, gap, false, std::move(sum.multiples)));
    }
  }

  void go_round() {
    const Values parameters = now_;
    for (std::size_t index = 0; index < round_.plan.trends.size(); ++index) {
      move_parameter(round_.cells + index, round_.plan.trends[index]);
    }
    std::size_t parameter = 0;
    for (const Plan::Part& part : round_.plan.parts) {
      if (part.inner == nullptr) {
        step(part);
      } else {
        Values its_cells(now_.begin(), now_.begin() + static_cast<std::ptrdiff_t>(round_.cells));
        apply(*part.inner,
              round_.arguments(part.inner->round, std::move(its_cells), parameters, parameter));
      }
    }
  }

  void move_parameter(std::size_t own, int trend) {
    if (trend != 0) {
      now_[own] = make(trend > 0 ? Form::plus : Form::minus, now_[own], now_[own + 1]);
    }
    if (trend < 0) {
      const Proof law = laws_of(now_[own]).front();
      const std::vector<Term>& sides = law->claim->parts;
      known_.solve(now_[own], infer("orE", sides[1], sides, {{law}, {known_.deny(sides[0])}}));
    }
  }

  void step(const Plan::Part& part) {
    const Stretch& stretch = arguer_.stretch_of(part.block);
    perform(stretch, now_, terms_);
    *hole_ = {.kind = Kind::steps,
              .next = {arguments_.add()},
              .stretch = &stretch,
              .taken = way_of(arguer_.flow_, part) == 1};
    if (stretch.branches) {
      const Term same = equal(now_[stretch.left], now_[stretch.right]);
      hole_->proof =
          hole_->taken ? known_.prove(same) : known_.deny(same, part.sign > 0 ? left_of : right_of);
    }
    hole_ = hole_->next[0];
  }

  // All rounds of a loop, from these values for its unknowns.
  void apply(const Shape& shape, Values values) {
    const Lemma& lemma = arguer_.all_rounds(shape);
    values.erase(values.begin() + arguer_.flow_.zero());
    Substitution pairs = lemma.from.at(values);
    CutPoint& end = arguments_.cut_points.emplace_back(lemma.to);
    *hole_ = {.kind = Kind::applies,
              .arrival = arrive(lemma.from, std::move(values)),
              .lemma = &lemma,
              .after = &end};
    for (Term& variable : end.variables) {
      variable = pairs.emplace_back(variable, fresh()).second;
    }
    for (std::size_t cell = 0; cell < end.cells.size(); ++cell) {
      now_[cell] = end.cells[cell] = substitute(end.cells[cell], pairs);
    }
    for (std::size_t index = 0; index < end.variables.size(); ++index) {
      Term& test = end.invariants[index].test;
      known_.solve(end.variables[index], assumed(test = substitute(test, pairs)));
    }
    hole_ = end.onward = arguments_.add();
  }

  // Goes on in the case that some rounds are `left`.
  void leave_if_last(const CutPoint& end, Term left) {
    const Term zero = terms_.number(0);
    const Term none = at_most(left, zero);
    Elimination otherwise = known_;
    otherwise.add(row_of(beyond(assumed(negation(none)))));
    known_.solve(left, both(equal(left, zero), assumed(none), known_.prove(at_most(zero, left))),
                 true);
    Argument* const leaving =
        arguments_.add({.kind = Kind::returns, .arrival = arrive(end, now(written_))});
    *hole_ = {Kind::cases, {leaving, arguments_.add()}, none};
    hole_ = hole_->next[1];
    known_ = std::move(otherwise);
  }

  LeapArguer& arguer_;
  Terms& terms_ = arguer_.terms_;
  Arguments& arguments_ = arguer_.arguments_;
  const Shape& shape_;
  const Round& round_ = shape_.round;
  std::set<Unknown> written_;
  std::size_t variables_ = 0;
  CutPoint start_{arguer_.flow_.blocks()[round_.plan.parts[0].block].entry, {}, {}};
  Values first_;
  Values now_;
  Elimination known_{terms_};
  Argument* hole_ = nullptr;  // Where the argument goes on.
};

const Stretch& LeapArguer::stretch_of(BlockId block) {
  const auto [known, fresh] = stretches_.try_emplace(block);
  if (fresh) {
    known->second = flow_.stretch(flow_.blocks()[block].entry, flow_.blocks()[block].steps);
  }
  return known->second;
}

const Lemma& LeapArguer::all_rounds(const Shape& shape) {
  if (!lemmas_.contains(shape.serial)) {
    size_ += shape.round.size + shape.round.cells;
    lemmas_.emplace(shape.serial, Scope(*this, shape).all_rounds());
  }
  return lemmas_.at(shape.serial);
}

std::optional<LeapArgument> LeapArguer::argue(const Shape& shape, bool endless) {
  std::optional<LeapArgument> argument;
  budget_.attempt(kWorkOnAShape, [&] {
    Scope scope(*this, shape);
    argument = endless ? scope.endless() : scope.whole();
  });
  return argument;
}

}  // namespace loops
