#include "urm/reader/meaning.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/source_map.hpp"

namespace urm {
namespace {

// Any target this far out halts, in every program that fits in memory.
constexpr std::uint64_t kFarthestTarget = std::uint64_t{1} << 62;

// The value of digits, or the largest word if they do not fit one.
std::uint64_t saturated(Word digits) {
  std::uint64_t value = UINT64_MAX;
  std::from_chars(digits.text.data(), digits.text.data() + digits.text.size(), value);
  return value;
}

bool is_r0(Word word) {
  return word.text.find_first_not_of("Rr_0") == std::string_view::npos;
}

class Resolver {
 public:
  explicit Resolver(CodeBlock& block)
      : code_(block.code),
        end_number_(block.end_number),
        stated_(block.settings.conventions()),
        unsettled_target_(block.unsettled_target),
        text_(block.text),
        listing_(block.listing),
        base_(stated_.first_instruction) {}

  void resolve() {
    for (std::size_t index = 0; index < code_.size(); ++index) {
      if (code_[index].number) {
        check_number(*code_[index].number, index);
      }
    }
    if (end_number_) {
      check_number(*end_number_, code_.size());
    }
    listing_.first_instruction = base_.value_or(1);
    listing_.first_input = stated_.first_input.value_or(Register{1});
    listing_.result = stated_.result.value_or(Register{1});
    listing_.result_is_steps = stated_.result_name == "steps";
    listing_.program.reserve(code_.size());
    for (const Written& each : code_) {
      listing_.program.push_back(instruction(each));
    }
  }

 private:
  // Line numbers state the base, and must then agree with every instruction's position. A stray
  // number further down may be a label of sorts, so only the first line can state 0.
  void check_number(Word digits, std::size_t index) {
    const std::uint64_t written = saturated(digits);
    if (!base_) {
      base_ = index == 0 && written == 0 ? 0 : 1;
    }
    if (written == index + *base_) {
      return;
    }
    const bool other_base = stated_.first_instruction && written == index + 1 - *base_;
    text_.fail(digits,
               fmt::format("this is instruction {}, but it is numbered {}", index + *base_,
                           digits.described()),
               other_base && !numbered_before(index)
                   ? fmt::format("The line numbers contradict --first-instruction {}, or its "
                                 "directive. Drop that, or renumber the lines.",
                                 *base_)
                   : "Line numbers start at 0 or 1, and neither skip nor repeat. Renumber the "
                     "lines and their Jumps, or use labels.");
  }

  [[nodiscard]] bool numbered_before(std::size_t index) const {
    while (index > 0 && !code_[index - 1].number) {
      --index;
    }
    return index > 0;
  }

  [[nodiscard]] Register register_of(Word word) const {
    return text_.at(word, [&] { return read_register(word.text); });
  }

  std::uint64_t target(const Written& jump) {
    const Word word = jump.operands.at(jump.count - 1U);
    const std::optional<Word> digits = instruction_number(word);
    if (!digits) {
      return labels_.instruction(word);
    }
    if (!base_ && text_.is_lean()) {
      text_.fail(word, "nothing says whether this list counts its instructions from 0 or from 1",
                 "If it counts from 0, as Lean does, pass --first-instruction 0. If not, pass "
                 "--first-instruction 1.");
    }
    if (!base_ && looks_like(jump.name, "jump")) {
      text_.fail(jump.name, "nothing says whether JUMP counts instructions from 0 or from 1",
                 "Simulators that write JUMP differ. Pass --first-instruction 0 or "
                 "--first-instruction 1, or number the lines.");
    }
    const std::uint64_t written = saturated(*digits);
    if (!base_ && written == 0) {
      text_.fail(word, "this jumps to instruction 0, but instructions count from 1",
                 "If the program counts from 0, pass --first-instruction 0. If a jump to 0 means "
                 "halt, pass --first-instruction 1.");
    }
    const bool halts = written < listing_.first_instruction || written > kFarthestTarget;
    if (!base_ && written <= code_.size() && !unsettled_target_) {
      unsettled_target_ = word;
    }
    listing_.origins[listing_.program.size()].retargeted = halts;
    return halts ? code_.size() : written - listing_.first_instruction;
  }

  Instruction instruction(const Written& written) {
    if (written.operation == Operation::jump && written.count == 1) {
      return {Operation::jump, Register{1}, Register{1}, target(written)};
    }
    if (!stated_.copy_order && written.count > 0 && looks_like(written.name, "copy")) {
      text_.fail(written.name, "nothing says which way COPY copies",
                 "Simulators that write COPY differ. If the source comes first, pass --copy-order "
                 "from-to. If it comes second, pass --copy-order to-from.");
    }
    Instruction made{written.operation};
    made.first = written.count < 1 ? Register{} : register_of(written.operands[0]);
    made.second = written.count < 2 ? Register{} : register_of(written.operands[1]);
    made.target = written.count < 3 ? 0 : target(written);
    if (made.operation == Operation::transfer && stated_.copy_order == CopyOrder::to_from) {
      std::swap(made.first, made.second);
    }
    return made;
  }

  const std::vector<Written>& code_;
  std::optional<Word> end_number_;
  Conventions stated_;
  std::optional<Word>& unsettled_target_;
  const Text& text_;
  Listing& listing_;
  std::optional<unsigned> base_;
  Labels labels_{text_, listing_};
};

}  // namespace

// Letter case counts only where it tells two labels apart.
std::uint64_t Labels::instruction(Word word) {
  if (const auto exact = listing_.labels.find(std::string(word.text));
      exact != listing_.labels.end()) {
    return exact->second;
  }
  if (folded_.empty()) {
    for (const auto& [label, index] : listing_.labels) {
      folded_.emplace(input::lowered(label), index);
    }
  }
  if (const std::string lower = input::lowered(word.text); folded_.count(lower) == 1) {
    return folded_.find(lower)->second;
  }
  std::vector<std::string_view> names;
  for (const auto& [label, index] : listing_.labels) {
    names.push_back(label);
  }
  text_.fail(word, fmt::format("there is no label {}", word.described()),
             input::suggesting(word.text, names,
                               "A label is a name and a colon, before an instruction or at the "
                               "end of the program."));
}

std::uint64_t Labels::named_instruction(Word word) {
  const std::optional<Word> digits = instruction_number(word);
  const std::uint64_t first = listing_.first_instruction;
  // A number below the first wraps round to far past the last.
  const std::uint64_t index = digits ? saturated(*digits) - first : instruction(word);
  if (index >= listing_.program.size()) {
    text_.fail(
        word,
        digits ? fmt::format("there is no instruction {}", word.described())
               : fmt::format("the label {} is past the last instruction", word.described()),
        fmt::format("The instructions are {} to {}.", first, first + listing_.program.size() - 1));
  }
  return index;
}

void resolve(CodeBlock& block) {
  Resolver(block).resolve();
}

bool always_jumps(const Instruction& instruction) {
  return instruction.operation == Operation::jump && instruction.first == instruction.second;
}

std::set<Register> registers_in(const Listing& listing) {
  std::set<Register> used{listing.result};
  for (const Instruction& each : listing.program) {
    if (each.operation != Operation::halt && !always_jumps(each)) {
      used.insert({each.first, each.operation >= Operation::transfer ? each.second : each.first});
    }
  }
  return used;
}

std::set<Register> unused_among(const Listing& listing, std::set<Register> given) {
  if (const Translation* const translation = translation_of(listing)) {
    for (const Variable& each : translation->variables) {
      given.erase(each.gap.high);
    }
    given.erase(translation->cofactor);
    return given;
  }
  for (const Register holder : given.empty() ? given : registers_in(listing)) {
    // Those of a call lie above all that the program names itself.
    if (listing.calls.empty() || number(holder) < listing.calls[0].offset) {
      given.erase(holder);
    }
  }
  return given;
}

std::optional<Word> use_of_r0(const CodeBlock& block) {
  for (std::size_t index = 0; index < block.code.size(); ++index) {
    const Written& written = block.code[index];
    const bool always = always_jumps(block.listing.program[index]);
    for (std::size_t at = 0; !always && at < 2 && at < written.count; ++at) {
      if (is_r0(written.operands.at(at))) {
        return written.operands.at(at);
      }
    }
  }
  for (const auto& [index, call] : block.calls) {
    const auto found = std::find_if(call.inputs.begin(), call.inputs.end(), is_r0);
    if (found != call.inputs.end() || is_r0(call.result)) {
      return found != call.inputs.end() ? *found : call.result;
    }
  }
  return std::nullopt;
}

}  // namespace urm
