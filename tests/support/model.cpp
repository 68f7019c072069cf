#include "support/model.hpp"

#include <fmt/format.h>

#include "support/files.hpp"
#include "urm/formula/notation.hpp"

namespace test {
namespace {

using urm::Form;
using urm::Formula;
using urm::Operation;
using urm::Register;

constexpr std::uint64_t kRegisters = 7;

Register any_register(Random& random, std::uint64_t count) {
  const std::uint64_t number = below(random, count);
  return Register{number == kRegisters - 1 ? 9'000'000'000 : number};
}

urm::Instruction any_instruction(Random& random, std::uint64_t registers, std::uint64_t targets) {
  const Register first = any_register(random, registers);
  const Register second = any_register(random, registers);
  switch (below(random, targets == 0 ? 6 : 10)) {
    case 0:
      return {Operation::zero, first};
    case 1:
      return {Operation::transfer, first, second};
    case 6:
      return {Operation::jump, first, first, below(random, targets)};
    case 7:
    case 8:
    case 9:
      return {Operation::jump, first, second, below(random, targets)};
    default:
      return {Operation::successor, first};
  }
}

// Counts a register of its own up to one of the others.
void add_loop(Random& random, urm::Program& program, std::uint64_t depth) {
  const Register counter{10 + depth};
  program.push_back(below(random, 6) == 0
                        ? urm::Instruction{Operation::transfer, any_register(random, 3), counter}
                        : urm::Instruction{Operation::zero, counter});
  std::vector<std::size_t> exits{program.size()};
  const Register bound =
      depth > 0 && below(random, 4) == 0 ? Register{9 + depth} : any_register(random, 4);
  program.push_back({Operation::jump, counter, bound});
  for (std::uint64_t count = below(random, 4); count > 0; --count) {
    const std::uint64_t choice = below(random, 8);
    if (choice < 2 && depth < 2) {
      add_loop(random, program, depth + 1);
    } else if (choice == 2) {
      exits.push_back(program.size());
      program.push_back(
          {Operation::jump, any_register(random, kRegisters), any_register(random, kRegisters)});
    } else if (choice < 6) {
      program.push_back({Operation::successor, Register{4 + below(random, 2)}});
    } else {
      program.push_back(any_instruction(random, kRegisters, 0));
    }
  }
  program.insert(program.end(), below(random, 8) == 0 ? 2 : 1, {Operation::successor, counter});
  program.push_back({Operation::jump, counter, counter, exits.front()});
  for (const std::size_t exit : exits) {
    program[exit].target = program.size();
  }
}

Formula any_formula(Random& random, int levels, bool is_test, bool outer) {
  const std::string letter(1, "xyi"[below(random, 3)]);
  if (levels <= 0 && !is_test) {
    return below(random, 2) == 0 ? Formula{Form::letter, {}, {}, letter}
                                 : Formula{Form::number, {}, below(random, 12)};
  }
  urm::Notation notation{};
  do {
    notation = urm::kNotations.at(below(random, urm::kNotations.size()));
  } while (urm::is_test(notation.form) != is_test || (notation.form >= Form::diverges && !outer) ||
           (levels <= 0 && notation.level != urm::Level::comparison));
  Formula made{notation.form, {}, {}, urm::binds(notation.form) ? letter : ""};
  const bool chooses = made.form == Form::choice;
  const bool searches = urm::binds(made.form) && made.form >= Form::least;
  for (std::size_t at = 0; at < notation.parts; ++at) {
    const bool tests =
        chooses ? at == 0 : notation.level < urm::Level::comparison || (searches && at == 1);
    made.parts.push_back(made.form == Form::mu && at == 0
                             ? Formula()
                             : any_formula(random, levels - 1 - static_cast<int>(below(random, 2)),
                                           tests, outer && chooses && at > 0));
  }
  return made;
}

std::string text_of(const urm::Store& store) {
  std::string text;
  for (const auto& [holder, value] : store) {
    text += fmt::format(" R{}={}", urm::number(holder), value.get_str());
  }
  return text;
}

}  // namespace

urm::Outcome interpret(const urm::Program& program, urm::Store store, std::uint64_t max_steps) {
  urm::Outcome outcome;
  std::uint64_t steps = 0;
  for (std::uint64_t& at = outcome.instruction;
       at < program.size() && program[at].operation != Operation::halt; ++steps) {
    if (steps == max_steps) {
      outcome.status = urm::Status::step_limit;
      break;
    }
    const auto& [operation, first, second, target] = program[at++];
    if (operation == Operation::zero) {
      store[first] = 0;
    } else if (operation == Operation::successor) {
      ++store[first];
    } else if (operation == Operation::transfer) {
      store[second] = store[first];
    } else {
      outcome.speculation.conditional += first != second ? 1 : 0;
      at = store[first] == store[second] ? target : at;
    }
  }
  std::erase_if(store, [](const auto& entry) { return entry.second == 0; });
  outcome.steps = steps;
  outcome.registers = store;
  return outcome;
}

urm::Program random_program(Random& random) {
  const std::uint64_t length = 1 + below(random, below(random, 8) == 0 ? 150 : 14);
  const std::uint64_t registers = 2 + below(random, kRegisters - 1);
  urm::Program program;
  while (program.size() < length) {
    program.push_back(below(random, 60) == 0 ? urm::Instruction{}
                                             : any_instruction(random, registers, length + 3));
  }
  return program;
}

urm::Program random_loops(Random& random) {
  urm::Program program;
  for (std::uint64_t count = 1 + below(random, 2); count > 0; --count) {
    add_loop(random, program, 0);
  }
  return program;
}

urm::Program chain_of_loops(std::uint64_t registers) {
  urm::Program program;
  for (std::uint64_t holder = 2; holder <= registers; ++holder) {
    const std::uint64_t top = program.size();
    program.push_back({Operation::jump, Register{holder - 1}, Register{holder}, top + 3});
    program.push_back({Operation::successor, Register{holder}});
    program.push_back({Operation::jump, Register{1}, Register{1}, top});
  }
  return program;
}

urm::Store random_input(Random& random, const urm::Program& program) {
  const std::array<urm::Value, 5> centres{power(2, 61), power(2, 62), power(2, 63), power(2, 64),
                                          power(10, 40)};
  const bool large = below(random, 3) == 0;
  const urm::Value& centre = centres[below(random, centres.size())];
  urm::Store store;
  for (const urm::Instruction& each : program) {
    if (urm::number(each.first) < kRegisters || urm::number(each.second) < kRegisters) {
      const urm::Value small = below(random, 40);
      store[below(random, 2) == 0 ? each.first : each.second] =
          large && below(random, 4) != 0 ? urm::Value(centre - 20 + small) : small;
    }
  }
  std::erase_if(store, [](const auto& entry) { return entry.second == 0; });
  return store;
}

Formula random_formula(Random& random, int levels) {
  return any_formula(random, levels, false, true);
}

std::string ending(const urm::Outcome& outcome) {
  return fmt::format(
      "{} after {} steps{}:{}", urm::to_string(outcome.status), outcome.steps.get_str(),
      outcome.status == urm::Status::halted ? "" : fmt::format(" at {}", outcome.instruction),
      text_of(outcome.registers));
}

std::string describe(const urm::Program& program, const urm::Store& input) {
  std::string text;
  for (const urm::Instruction& each : program) {
    text += urm::to_string(each) + '\n';
  }
  return text + "on" + text_of(input);
}

urm::Listing listing_of(const std::string& text, const urm::Conventions& conventions) {
  return urm::read_program(input::Source::memory("test.urm", text), conventions);
}

urm::Program example(const std::string& name) {
  return urm::read_program(input::Source::file(project_folder() / "programs" / (name + ".urm")))
      .program;
}

urm::Store inputs(std::initializer_list<urm::Value> values) {
  urm::Store store;
  for (const urm::Value& value : values) {
    store.emplace(Register{store.size() + 1}, value);
  }
  std::erase_if(store, [](const auto& entry) { return entry.second == 0; });
  return store;
}

urm::Value power(unsigned base, unsigned exponent) {
  urm::Value result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

}  // namespace test
