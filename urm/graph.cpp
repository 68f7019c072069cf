#include "urm/graph.hpp"

#include <utility>

namespace urm {

ControlGraph::Places ControlGraph::successors(std::uint64_t instruction) const {
  if (flow.halts_at(instruction)) {
    return {};
  }
  const Step& step = flow.code()[instruction];
  return step.is_conditional() ? Places{instruction + 1, step.target}
                               : Places{flow.after(instruction)};
}

// All that can be reached through instructions for which `enters` is true. It is so once at most.
template <class Enters>
ControlGraph::Places ControlGraph::spread(Places from, bool backwards, Enters enters) const {
  Places reached;
  while (!from.empty()) {
    const std::uint64_t at = from.back();
    from.pop_back();
    if (!flow.halts_at(at) && enters(at)) {
      budget_.charge(1);
      reached.push_back(at);
      const Places more = backwards ? predecessors_[at] : successors(at);
      from.insert(from.end(), more.begin(), more.end());
    }
  }
  return reached;
}

// The same forwards, in the order in which a depth-first search finishes with them.
template <class Enters>
ControlGraph::Places ControlGraph::by_finish(const Places& entries, Enters enters) const {
  Places finished;
  std::vector<std::pair<std::uint64_t, bool>> path;
  const auto push = [&](const Places& more) {
    for (const std::uint64_t each : more) {
      path.emplace_back(each, false);
    }
  };
  for (push(entries); !path.empty();) {
    const auto [at, leaving] = path.back();
    path.pop_back();
    if (leaving) {
      finished.push_back(at);
    } else if (!flow.halts_at(at) && enters(at)) {
      budget_.charge(1);
      path.emplace_back(at, true);
      push(successors(at));
    }
  }
  return finished;
}

ControlGraph::ControlGraph(const Flow& its_flow, Budget& budget, std::set<std::uint64_t> marks)
    : flow(its_flow),
      budget_(budget),
      marks_(std::move(marks)),
      predecessors_(flow.code().size()),
      may_halt_(flow.code().size()) {
  Places last;
  for (std::uint64_t at = 0; at < predecessors_.size(); ++at) {
    for (const std::uint64_t next : successors(at)) {
      (flow.halts_at(next) ? last : predecessors_[next]).push_back(at);
    }
  }
  spread(last, true, [&](std::uint64_t at) { return !may_halt_[at] && (may_halt_[at] = true); });
  find_loops();
}

// Kosaraju's method. A depth-first search finishes last with the instruction by which it entered a
// strongly connected part, and going backwards from there gives the part.
void ControlGraph::find_loops() {
  enum class Visit : std::uint8_t { wanted, open, done };
  std::vector<Visit> visits(predecessors_.size(), Visit::wanted);
  const auto moving = [&](Visit from, Visit to) {
    return [&visits, from, to](std::uint64_t at) {
      return visits[at] == from && (visits[at] = to) == to;
    };
  };
  std::vector<const Loop*> waiting;
  const auto look_from = [&](const Places& entries) {
    const Places finished = by_finish(entries, moving(Visit::wanted, Visit::open));
    for (auto at = finished.rbegin(); at != finished.rend(); ++at) {
      Places part = spread({*at}, true, moving(Visit::open, Visit::done));
      if (part.size() > 1 ||
          (part.size() == 1 && std::ranges::count(predecessors_[*at], *at) > 0)) {
        waiting.push_back(&add_loop(std::move(part)));
      }
    }
  };
  look_from({0});
  while (!waiting.empty()) {
    const Loop& loop = *waiting.back();
    waiting.pop_back();
    for (const std::uint64_t at : loop.instructions) {
      visits[at] = at == loop.head ? Visit::done : Visit::wanted;
    }
    look_from(successors(loop.head));
  }
}

// The loop is entered at the first of its instructions.
const Loop& ControlGraph::add_loop(Places instructions) {
  const std::uint64_t entry = instructions.front();
  std::sort(instructions.begin(), instructions.end());
  Loop loop{entry, std::move(instructions)};
  const auto on_cycle = [&](std::uint64_t at, std::uint64_t avoiding) {
    std::set<std::uint64_t> seen{avoiding};
    return std::ranges::count(spread(successors(at), false,
                                     [&](std::uint64_t each) {
                                       return loop.contains(each) && seen.insert(each).second;
                                     }),
                              at) > 0;
  };
  std::set<Cell> written;
  for (const std::uint64_t at : loop.instructions) {
    if (marks_.contains(at) && !marks_.contains(loop.head) && !on_cycle(entry, at) &&
        !on_cycle(at, entry)) {
      loop.head = at;
    }
    if (const Step& step = flow.code()[at]; step.operation != Operation::jump) {
      written.insert(flow.move_of(step).to);
    }
  }
  loop.written.assign(written.begin(), written.end());
  const std::uint64_t head = loop.head;
  return loops_.emplace(head, std::move(loop)).first->second;
}

// Backwards from each use. A copy matters only if what it writes does.
std::vector<std::vector<bool>> ControlGraph::liveness(Cell result, std::vector<Use> uses) const {
  budget_.charge(flow.zero() * predecessors_.size() / 32);
  std::vector live(flow.zero(), std::vector<bool>(predecessors_.size()));
  const auto used_after = [&](std::uint64_t at, Cell cell) {
    const Step& step = flow.code()[at];
    const bool written = step.operation != Operation::jump && flow.move_of(step).to == cell;
    uses.push_back({at, written ? flow.move_of(step).from : cell});
  };
  for (std::uint64_t at = 0; at < predecessors_.size(); ++at) {
    if (const Step& step = flow.code()[at]; step.is_conditional()) {
      uses.insert(uses.end(), {{at, step.first}, {at, step.second}});
    }
    if (std::ranges::any_of(successors(at),
                            [&](std::uint64_t each) { return flow.halts_at(each); })) {
      used_after(at, result);
    }
  }
  while (!uses.empty()) {
    const auto [at, cell] = uses.back();
    uses.pop_back();
    if (cell != flow.zero() && !flow.halts_at(at) && !live[cell][at]) {
      budget_.charge(1);
      live[cell][at] = true;
      for (const std::uint64_t earlier : predecessors_[at]) {
        used_after(earlier, cell);
      }
    }
  }
  return live;
}

const Loop* ControlGraph::loop_at(std::uint64_t instruction) const {
  const auto found = loops_.find(instruction);
  return found == loops_.end() ? nullptr : &found->second;
}

const Stretch& ControlGraph::stretch_at(std::uint64_t instruction) {
  const auto [known, fresh] = stretches_.try_emplace(instruction);
  if (fresh) {
    known->second = flow.stretch(instruction, [&](std::uint64_t at, std::uint32_t) {
      return marks_.contains(at) || loops_.contains(at);
    });
  }
  return known->second;
}

}  // namespace urm
