#include "urm/reader.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "input/error.hpp"
#include "urm/reader/line.hpp"

namespace urm {
namespace {

using input::Error;
using input::Fault;

// Any target this far out halts, in every program that fits in memory.
constexpr std::uint64_t kFarthestTarget = std::uint64_t{1} << 62;

// An instruction as it was written. Its meaning waits for the conventions of the whole file.
struct Written {
  Operation operation;
  std::vector<Word> operands;
  std::optional<Word> number;
};

class Reader {
 public:
  Reader(input::Source& source, const Conventions& flags, const input::Limits& limits)
      : text_(source.whole()), flags_(flags), limits_(limits) {
    listing_.name = source.name();
  }

  Listing read() {
    for (Lines lines(listing_.name, text_, limits_); lines.next();) {
      read_line(lines.line());
    }
    if (written_.empty()) {
      fail({"", 0}, "this file has no instruction", "Write one a line, such as S(1) or J(1,2,5).");
    }
    listing_.first_input = flags_.first_input.value_or(stated_.first_input.value_or(Register{1}));
    listing_.result = flags_.result.value_or(stated_.result.value_or(Register{1}));
    settle_base();
    for (const Written& each : written_) {
      listing_.program.push_back(resolve(each));
    }
    for (const auto& [words, line] : expected_) {
      listing_.expectations.push_back(expectation(words, line));
    }
    warn_about_r0();
    return std::move(listing_);
  }

 private:
  [[nodiscard]] input::Place place(const Word& word) const {
    return input::locate(listing_.name, text_, word.offset);
  }

  [[noreturn]] void fail(const Word& word, std::string cause, std::string advice = {}) const {
    throw Error(Fault::unreadable, std::move(cause), std::move(advice), place(word));
  }

  // Runs `work`, and places any error of its at `word`.
  template <class Work>
  auto at(const Word& word, Work work) const {
    try {
      return work();
    } catch (const Error& error) {
      throw error.at(place(word));
    }
  }

  [[nodiscard]] Register register_of(const Word& word) const {
    return at(word, [&] { return read_register(word.text); });
  }

  [[nodiscard]] Value value_of(const Word& word) const {
    return at(word, [&] { return read_value(word.text, limits_); });
  }

  void read_line(Line& line) {
    if (line.accept('.')) {
      directive(line);
      return;
    }
    std::optional<Word> number;
    if (line.peek().is_number()) {
      number = line.take();
      static_cast<void>(line.accept(':') || line.accept('.'));
    }
    while (line.peek().is_name() && line.peek(1).text == ":") {
      const Word label = line.take();
      line.take();
      if (!labels_.emplace(label.text, written_.size()).second) {
        fail(label, fmt::format("the label {} is defined twice", input::quoted(label.text)));
      }
    }
    if (line.peek(1).text == "=" && !number) {
      initial_value(line);
    } else if (!line.at_end() || number) {
      instruction(line, number);
    }
  }

  void initial_value(Line& line) {
    const Word name = line.take();
    line.take();
    if (!listing_.initial.emplace(register_of(name), value_of(line.take_until_blank())).second) {
      fail(name, fmt::format("{} is given two values", name.text));
    }
    expect_end(line);
  }

  void instruction(Line& line, const std::optional<Word>& number) {
    static const std::map<std::string, std::pair<Operation, std::size_t>> kNames{
        {"z", {Operation::zero, 1}},     {"s", {Operation::successor, 1}},
        {"t", {Operation::transfer, 2}}, {"j", {Operation::jump, 3}},
        {"halt", {Operation::halt, 0}},
    };
    const Word name = line.take();
    const auto known = kNames.find(name.lowered());
    if (known == kNames.end()) {
      fail(name, fmt::format("expected an instruction, but found {}", name.described()),
           "The instructions are Z(n), S(n), T(m,n), J(m,n,q) and HALT.");
    }
    const auto [operation, count] = known->second;
    Written written{operation, {}, number};
    const bool bracketed = line.accept('(');
    while (line.peek().is_number() || line.peek().is_name()) {
      written.operands.push_back(line.take());
      if (line.peek(1).is_number() || line.peek(1).is_name()) {
        line.accept(',');
      }
    }
    if (bracketed && !line.accept(')')) {
      fail(line.peek(), fmt::format("expected ')', but found {}", line.peek().described()));
    }
    expect_end(line);
    if (written.operands.size() != count) {
      fail(name, fmt::format("{} takes {} operand{}, but has {}", name.text, count,
                             count == 1 ? "" : "s", written.operands.size()));
    }
    written_.push_back(std::move(written));
    listing_.origins.push_back({line.number(), std::string(line.comment())});
  }

  void expect_end(Line& line) const {
    if (!line.at_end()) {
      fail(line.peek(),
           fmt::format("expected the end of the line, but found {}", line.peek().described()),
           "Write one instruction a line. A comment starts with #.");
    }
  }

  template <class Setting>
  void state(std::optional<Setting>& setting, Setting value, const Word& word) const {
    if (setting && *setting != value) {
      fail(word, "this contradicts an earlier directive");
    }
    setting = value;
  }

  void directive(Line& line) {
    const Word name = line.take_until_blank();
    if (name.lowered() == "expect") {
      std::vector<Word>& words = expected_.emplace_back(std::vector{name}, line.number()).first;
      while (!line.at_end()) {
        words.push_back(line.take_until_blank());
      }
      return;
    }
    const Word word = line.take_until_blank();
    if (name.lowered() == "first-instruction") {
      if (word.text != "0" && word.text != "1") {
        fail(word, "the first instruction is 0 or 1");
      }
      state(stated_.first_instruction, word.text == "1" ? 1U : 0U, word);
      check_flag(flags_.first_instruction, stated_.first_instruction, word, "--first-instruction");
    } else if (name.lowered() == "first-input") {
      state(stated_.first_input, register_of(word), word);
    } else if (name.lowered() == "result") {
      state(stated_.result, register_of(word), word);
    } else if (name.lowered() == "copy-order") {
      if (word.lowered() != "from-to" && word.lowered() != "to-from") {
        fail(word, "the copy order is from-to or to-from");
      }
      state(stated_.copy_order,
            word.lowered() == "from-to" ? CopyOrder::from_to : CopyOrder::to_from, word);
      check_flag(flags_.copy_order, stated_.copy_order, word, "--copy-order");
    } else {
      fail(
          name, fmt::format("{} is not a directive", name.described()),
          "The directives are .first-instruction, .first-input, .result, .copy-order and .expect.");
    }
    expect_end(line);
  }

  // A flag may choose other input or result registers, but not change what the code means.
  template <class Setting>
  void check_flag(const std::optional<Setting>& flag, const std::optional<Setting>& stated,
                  const Word& word, std::string_view name) const {
    if (flag && flag != stated) {
      fail(word, fmt::format("this contradicts {}", name), "Drop the flag or the directive.");
    }
  }

  // Line numbers state the base, and must then agree with every instruction's position.
  void settle_base() {
    base_ = flags_.first_instruction ? flags_.first_instruction : stated_.first_instruction;
    const bool told = base_.has_value();
    for (std::size_t index = 0; index < written_.size(); ++index) {
      const std::optional<Word>& number = written_[index].number;
      if (!number) {
        continue;
      }
      const Value base = value_of(*number) - index;
      if (!base_ && (base == 0 || base == 1)) {
        base_ = static_cast<unsigned>(base.get_ui());
      }
      if (!base_ || base != *base_) {
        fail(*number,
             fmt::format("this is instruction {}, but it is numbered {}", index + base_.value_or(1),
                         number->described()),
             told ? fmt::format("Instructions count from {} here, by --first-instruction or its "
                                "directive. Drop that, or renumber the lines.",
                                *base_)
                  : "Line numbers start at 0 or 1 and go up by one. Renumber the lines, or use "
                    "labels.");
      }
    }
    listing_.first_instruction = base_.value_or(1);
  }

  [[nodiscard]] std::uint64_t target(const Word& word) const {
    if (word.is_name()) {
      const auto label = labels_.find(word.text);
      if (label == labels_.end()) {
        fail(word, fmt::format("there is no label {}", word.described()));
      }
      return label->second;
    }
    const Value written = value_of(word);
    if (written == 0 && !base_) {
      fail(word, "this jumps to instruction 0, but instructions count from 1",
           "If the program counts from 0, pass --first-instruction 0. If a jump to 0 means halt, "
           "pass --first-instruction 1.");
    }
    const bool halts = written < listing_.first_instruction || written > kFarthestTarget;
    return halts ? written_.size() : written.get_ui() - listing_.first_instruction;
  }

  [[nodiscard]] Instruction resolve(const Written& written) const {
    Instruction instruction{written.operation};
    const std::vector<Word>& operands = written.operands;
    instruction.first = operands.empty() ? Register{} : register_of(operands[0]);
    instruction.second = operands.size() < 2 ? Register{} : register_of(operands[1]);
    instruction.target = operands.size() < 3 ? 0 : target(operands[2]);
    if (written.operation == Operation::transfer &&
        (flags_.copy_order ? flags_.copy_order : stated_.copy_order) == CopyOrder::to_from) {
      std::swap(instruction.first, instruction.second);
    }
    return instruction;
  }

  // `words` are the directive's name, the inputs, the arrow and the result.
  [[nodiscard]] Expectation expectation(const std::vector<Word>& words, std::uint64_t line) const {
    if (words.size() < 3 || words[words.size() - 2].text != "->") {
      fail(words.front(), "this expectation has no result",
           "Write .expect 6 7 -> 42, or .expect 7 -> diverges.");
    }
    std::vector<std::string> inputs;
    std::transform(words.begin() + 1, words.end() - 2, std::back_inserter(inputs),
                   [](const Word& word) { return std::string(word.text); });
    Expectation expected{at(words[1], [&] { return read_inputs(listing_, inputs, limits_); }),
                         std::nullopt, line};
    if (words.back().lowered() != "diverges") {
      expected.result = value_of(words.back());
    }
    return expected;
  }

  void warn_about_r0() {
    if (flags_.first_input || flags_.result || stated_.first_input || stated_.result) {
      return;
    }
    for (const Written& each : written_) {
      // J(0,0,q) always jumps, and does not use the register.
      const bool always = each.operation == Operation::jump &&
                          register_of(each.operands[0]) == register_of(each.operands[1]);
      for (std::size_t index = 0; !always && index < 2 && index < each.operands.size(); ++index) {
        if (register_of(each.operands[index]) == Register{0}) {
          listing_.warnings.emplace_back(
              Error(Fault::unreadable,
                    "warning: this uses R0, but the inputs go to R1, R2, ... and the result is R1",
                    "If that is wrong, pass --first-input 0 or --result R0. If it is right, "
                    "--result R1 says so.",
                    place(each.operands[index]))
                  .what());
          return;
        }
      }
    }
  }

  std::string text_;
  const Conventions& flags_;
  const input::Limits& limits_;
  Conventions stated_;
  std::optional<unsigned> base_;
  std::vector<Written> written_;
  std::map<std::string_view, std::uint64_t> labels_;
  std::vector<std::pair<std::vector<Word>, std::uint64_t>> expected_;
  Listing listing_;
};

}  // namespace

Listing read_program(input::Source source, const Conventions& conventions,
                     const input::Limits& limits) {
  return Reader(source, conventions, limits).read();
}

}  // namespace urm
