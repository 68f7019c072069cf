#include "loops/guess/body.hpp"

#include <algorithm>

namespace loops {
namespace {

constexpr Word kMostRounds = 32;
constexpr Word kEnoughRounds = 12;

bool has(const Branch& path, Term guard) {
  return std::find(path.guards.begin(), path.guards.end(), guard) != path.guards.end();
}

std::optional<std::size_t> path_in(const Valuation& valuation, const Body& body) {
  for (std::size_t index = 0; index < body.paths.size(); ++index) {
    const std::vector<Term>& guards = body.paths[index].guards;
    if (std::all_of(guards.begin(), guards.end(),
                    [&](Term each) { return holds_in(valuation, each); })) {
      return index;
    }
  }
  return std::nullopt;
}

}  // namespace

Body Body::along(std::size_t path) const {
  Body narrowed = *this;
  narrowed.paths = {paths[path]};
  for (std::size_t index = 0; index < paths.size(); ++index) {
    if (index != path) {
      narrowed.exits.push_back({paths[index].guards});
    }
  }
  return narrowed;
}

std::vector<Term> Body::common_guards() const {
  std::vector<Term> common = paths.empty() ? std::vector<Term>() : paths[0].guards;
  std::erase_if(common, [&](Term guard) {
    return guard->variables > variables ||
           !std::all_of(paths.begin(), paths.end(),
                        [&](const Branch& each) { return has(each, guard); });
  });
  return common;
}

bool Body::explains_exits() const {
  const std::vector<Term> common = common_guards();
  return paths.size() == 1 || std::all_of(exits.begin(), exits.end(), [&](const Branch& exit) {
           return std::any_of(common.begin(), common.end(),
                              [&](Term guard) { return has(exit, opposite(guard)); });
         });
}

Values Body::start() const {
  Values values{{rounds, 0}};
  for (const Counter& counter : counters) {
    values.emplace_back(counter.variable, counter.first);
  }
  return values;
}

namespace {

void add_visits(const Body& body, const Context::Valuations& valuations,
                std::vector<Visit>& visits) {
  for (const auto& outer : valuations) {
    Valuation valuation = *outer;
    valuation.resize(body.variables, 0);
    std::optional<std::size_t> path;
    for (Word rounds = 0; rounds <= kMostRounds; ++rounds) {
      Valuation next = valuation;
      next[body.rounds->slot()] = rounds;
      bool known = true;
      for (std::size_t index = 0; index < body.counters.size(); ++index) {
        const Counter& counter = body.counters[index];
        const Word value = value_in(valuation, path ? body.paths[*path].next[index] : counter.first)
                               .value_or(kUnknown);
        next[counter.variable->slot()] = value;
        known = known && value >= 0;
      }
      if (!known) {
        break;
      }
      if (path) {
        visits.back().path = path;
      }
      body.rounds->terms->budget.charge(2 + body.variables / 16);
      valuation = std::move(next);
      visits.push_back({valuation, std::nullopt});
      if (!(path = path_in(valuation, body))) {
        visits.back().leaves = true;
        break;
      }
    }
  }
}

}  // namespace

// A loop that halves its input shows little of itself on small ones.
std::vector<Visit> simulate(const Body& body, const Context& context) {
  std::vector<Visit> visits;
  add_visits(body, context.valuations(), visits);
  if (std::none_of(visits.begin(), visits.end(), [&](const Visit& visit) {
        return visit.valuation[body.rounds->slot()] >= kEnoughRounds;
      })) {
    add_visits(body, context.large_valuations(), visits);
  }
  return visits;
}

std::vector<Valuation> sample(const std::vector<Visit>& visits, std::size_t count) {
  std::vector<Valuation> valuations;
  Dice dice;
  for (const Visit& visit : visits) {
    if (!visit.path && 2 * valuations.size() < count) {
      valuations.push_back(visit.valuation);
    }
  }
  for (std::size_t left = visits.size(); left > 0; --left) {
    const Visit& visit = visits[visits.size() - left];
    if (visit.path &&
        dice.roll(static_cast<Word>(left) - 1) < static_cast<Word>(count - valuations.size())) {
      valuations.push_back(visit.valuation);
    }
  }
  return valuations;
}

}  // namespace loops
