#include "loops/walk/chart.hpp"

namespace loops {
namespace {

template <class Visit>
void for_each_register(const urm::Formula& formula, Visit visit) {
  if (formula.form == Form::holder) {
    visit(urm::Register{formula.number.get_ui()});
  }
  for (const urm::Formula& part : formula.parts) {
    for_each_register(part, visit);
  }
}

urm::Store with_all_registers(const Question& question) {
  urm::Store store = question.numbers;
  store.try_emplace(question.result);
  for (const auto& entry : question.letters) {
    store[entry.first] = 0;
  }
  for (const Hint& hint : question.hints) {
    for_each_register(hint.test, [&](urm::Register each) { store.try_emplace(each); });
  }
  return store;
}

std::set<std::uint64_t> places_of(const std::vector<Hint>& hints) {
  std::set<std::uint64_t> places;
  for (const Hint& hint : hints) {
    places.insert(hint.instruction);
  }
  return places;
}

}  // namespace

Chart::Chart(const Question& question, Budget& budget)
    : flow(question.program, with_all_registers(question)),
      graph(flow, budget, places_of(question.hints)),
      result(flow.cell_of(question.result)) {
  std::vector<urm::Use> uses;
  for (const Hint& hint : question.hints) {
    for_each_register(hint.test, [&](urm::Register each) {
      uses.push_back({hint.instruction, flow.cell_of(each)});
    });
  }
  live_ = graph.liveness(result, std::move(uses));
}

}  // namespace loops
