#include "loops/trap.hpp"

#include <functional>

#include "urm/assertion.hpp"

namespace loops {

Trap::Trap(ControlGraph& graph, std::uint64_t start)
    : stretches{&graph.stretch_at(start)}, cut_points{start}, graph_(graph) {
  constexpr std::size_t kMostStretches = 600;
  for (std::size_t index = 0; index < stretches.size(); ++index) {
    const Stretch& stretch = *stretches[index];
    for (const std::uint64_t next : std::span(stretch.next).first(stretch.branches ? 2 : 1)) {
      URM_ASSERT(!graph.may_halt(next));
      if (!add_new(stretches, &graph.stretch_at(next))) {
        add_new(cut_points, next);
      }
    }
    if (index == kMostStretches) {
      throw TooHard();
    }
  }
}

Argument* Trap::argue(const std::vector<Term>& cells, std::size_t spare, Terms& terms,
                      Arguments& arguments) const {
  using Kind = Argument::Kind;
  using Cells = std::vector<Term>;
  std::vector<Cell> written;
  CutPoint any{0, {}, cells};
  for (const Stretch* stretch : stretches) {
    for (const Move& move : stretch->moves) {
      if (add_new(written, move.to)) {
        any.cells[move.to] = any.variables.emplace_back(terms.variable(spare + written.size()));
      }
    }
  }
  Induction& induction = arguments.inductions.emplace_back(Induction{terms.variable(spare), {}});
  const auto arrive = [&](Kind kind, std::ptrdiff_t cut_point, const Cells& store) {
    Arrival arrival{&induction, static_cast<std::size_t>(cut_point)};
    for (const Cell cell : written) {
      arrival.values.push_back(store[cell]);
    }
    return arguments.add({.kind = kind, .arrival = std::move(arrival)});
  };
  const std::function<Argument*(std::uint64_t, Cells)> follow = [&](std::uint64_t at, Cells store) {
    const Stretch& stretch = graph_.stretch_at(at);
    perform(stretch, store, terms);
    const auto way = [&](bool taken, Proof why) {
      const std::uint64_t next = stretch.next[taken ? 1 : 0];
      const auto cut = std::ranges::find(cut_points, next);
      return arguments.add({.kind = Kind::steps,
                            .next = {cut == cut_points.end()
                                         ? follow(next, store)
                                         : arrive(Kind::repeats, cut - cut_points.begin(), store)},
                            .proof = std::move(why),
                            .stretch = &stretch,
                            .taken = taken});
    };
    if (!stretch.branches) {
      return way(false, nullptr);
    }
    const Term same = equal(store[stretch.left], store[stretch.right]);
    return arguments.add(
        {Kind::cases, {way(true, assumed(same)), way(false, assumed(negation(same)))}, same});
  };
  for (const std::uint64_t at : cut_points) {
    any.instruction = at;
    any.onward = follow(at, any.cells);
    induction.cut_points.push_back(any);
  }
  return arrive(Kind::enters, 0, cells);
}

}  // namespace loops
