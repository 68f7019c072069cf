// A Minsky machine as a URM program. Every instruction but HALT is one step of it.
#include "urm/convert/convert.hpp"
#include "urm/convert/counters.hpp"
#include "urm/convert/minsky_reader.hpp"

namespace urm {
namespace {

using Action = MinskyStep::Action;

std::string label_of(std::size_t step) {
  return fmt::format("step{}", step);
}

CounterTable counters_of(const Minsky& machine, std::uint64_t result, std::uint64_t first_input) {
  CounterTable table;
  const auto named = [&](std::uint64_t number) -> Counter& {
    const std::uint64_t input = number < first_input ? 0 : number - first_input + 1;
    return table.emplace(number, Counter{fmt::format("its R{}", number), input}).first->second;
  };
  named(result);
  for (const MinskyStep& step : machine.steps) {
    if (step.action != Action::go && step.action != Action::halt) {
      named(step.counter).tested |= step.action != Action::add;
    }
  }
  return table;
}

}  // namespace

Converted from_minsky(input::Source source, const MachineOptions& options,
                      const input::Limits& limits) {
  Text text(source, limits);
  const Minsky machine = read_minsky(text, options.first_instruction);
  const std::uint64_t result = options.result.value_or(0);
  const std::uint64_t first = options.first_input.value_or(1);
  if (result > UINT32_MAX || first > UINT32_MAX) {
    throw input::Error(input::Fault::limit,
                       fmt::format("{} is past the limit of counters, 2^32 - 1",
                                   first > UINT32_MAX ? "--first-input" : "--result"));
  }
  Draft draft(source.name(), limits);
  CounterCode counters(draft, counters_of(machine, result, first), options.count);
  const std::size_t end = machine.steps.size();
  for (std::size_t at = 0; at < end; ++at) {
    const MinskyStep& step = machine.steps[at];
    draft.place(label_of(at));
    draft.note(step.written);
    std::size_t next = step.action == Action::halt ? end : step.next;
    if (step.action != Action::halt) {
      counters.count_step();
    }
    if (step.action == Action::add) {
      counters.add(step.counter);
    } else if (step.action == Action::take || step.action == Action::test) {
      const std::string empty = draft.new_label();
      counters.require(step.counter, empty);
      if (step.action == Action::take) {
        counters.take(step.counter);
      }
      draft.go(label_of(step.next));
      draft.place(empty);
      counters.clear(step.counter);
      next = step.if_empty;
    }
    if (next != at + 1) {
      draft.go(label_of(next));
    }
  }
  draft.place(label_of(end));
  std::vector<std::string> notes = counters.finish(result);
  notes.insert(notes.begin(), fmt::format("A Minsky machine, whose inputs are its R{}, R{}, ...",
                                          first, first + 1));
  Converted converted{draft.read(), std::move(notes)};
  converted.listing.warnings = machine.warnings;
  if (machine.input_in_r0 && !options.first_input) {
    converted.listing.warnings.push_back(text.warning(
        *machine.input_in_r0, "this takes from R0, which starts at 0: the inputs go to R1, R2, ...",
        "If R0 is an input, pass --first-input 0. If this is right, pass --first-input 1."));
  }
  return converted;
}

}  // namespace urm
