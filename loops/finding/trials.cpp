#include "loops/finding/trials.hpp"

#include <numeric>

namespace loops {
namespace {

void add_inputs(Valuation& input, std::size_t place, Word sum, std::size_t count,
                std::vector<Valuation>& all) {
  if (place + 1 >= input.size()) {
    std::fill(input.begin() + static_cast<std::ptrdiff_t>(place), input.end(), sum);
    all.push_back(input);
    return;
  }
  for (input[place] = 0; input[place] <= sum && all.size() < 2 * count; ++input[place]) {
    add_inputs(input, place + 1, sum - input[place], count, all);
  }
}

}  // namespace

bool smaller(const Input& a, const Input& b) {
  const urm::Value ours = std::accumulate(a.begin(), a.end(), urm::Value());
  const urm::Value theirs = std::accumulate(b.begin(), b.end(), urm::Value());
  return ours != theirs ? ours < theirs
                        : std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

std::vector<Valuation> smallest_inputs(std::size_t letters, std::size_t count, Word most) {
  std::vector<Valuation> all;
  Valuation input(letters);
  for (Word sum = 0; sum <= (letters == 0 ? 0 : most) && all.size() < count; ++sum) {
    add_inputs(input, 0, sum, count, all);
  }
  return all;
}

Word try_run(const Chart& chart, const std::vector<Term>& cells, const Valuation& input,
             Word blocks, Budget& budget) {
  std::vector<Word> values;
  for (const Term cell : cells) {
    values.push_back(value_in(input, cell).value_or(kUnknown));
    if (values.back() == kUnknown || values.back() > Word{1} << 60) {
      return kUnknown;
    }
  }
  values.push_back(0);
  const urm::Block* block = chart.flow.blocks().data();
  for (std::uint64_t work = 0; blocks > 0; --blocks) {
    for (const urm::Move& move : block->moves) {
      values[move.to] = values[move.from] + move.add;
    }
    if (block->exit == urm::Exit::halt) {
      return values[chart.result];
    }
    if ((work += 1 + block->moves.size()) > 4096) {
      budget.charge(std::exchange(work, 0) / 32);
    }
    block = &chart.flow.blocks()[block->next[values[block->left] == values[block->right] ? 1 : 0]];
  }
  return kUnknown;
}

std::vector<Case> cases_of(const Leaves& leaves, const Chart& chart, std::size_t letters) {
  std::vector<Case> cases;
  for (const auto& [kind, state, forever] : leaves) {
    Terms& terms = state.context.terms();
    const std::vector<Term>& guards = state.context.guards();
    const Term value = kind == Leaf::Kind::left
                           ? term_of(terms, state.context.value(state.cells[chart.result]))
                           : terms.make(Form::diverges, {});
    if (kind != Leaf::Kind::stuck && value->variables <= letters &&
        std::all_of(guards.begin(), guards.end(),
                    [&](Term each) { return each->variables <= letters; })) {
      cases.push_back({guards, value});
    }
  }
  return cases;
}

Word foretell(const std::vector<Case>& cases, const Valuation& input) {
  std::optional<Word> result;
  for (const auto& [guards, value] : cases) {
    if (std::all_of(guards.begin(), guards.end(),
                    [&](Term each) { return holds_in(input, each); })) {
      const Word said =
          value->form == Form::diverges ? kEndless : value_in(input, value).value_or(kUnknown);
      result = result.value_or(said) == said ? said : kUnknown;
    }
  }
  return result.value_or(kUnknown);
}

}  // namespace loops
