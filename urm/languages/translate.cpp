#include "urm/languages/translate.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "urm/languages/gaps.hpp"
#include "urm/languages/phrases.hpp"
#include "urm/languages/primes.hpp"
#include "urm/languages/threading.hpp"

namespace urm {
namespace {

// The variable that a test compares with 0, and whether the test holds if it is 0.
std::optional<std::pair<std::string, bool>> zero_test(const Formula& test) {
  const bool fits =
      (test.form == Form::equal || test.form == Form::unequal || test.form == Form::greater) &&
      test.parts[0].form == Form::letter && test.parts[1] == constant(0);
  return fits ? std::optional(std::pair(test.parts[0].name, test.form == Form::equal))
              : std::nullopt;
}

// The variables that need a low register: those that are taken from, and their copies.
std::set<std::string> falling_in(const std::vector<Box>& boxes) {
  std::set<std::string> falling;
  std::multimap<std::string, std::string> copies;
  std::vector<std::string> found;
  for (const Box& box : boxes) {
    const Formula* first = &box.formula;
    while (first->form == Form::plus) {
      first = first->parts.data();
    }
    if (box.kind == Box::Kind::take || (box.kind == Box::Kind::assign && needs_low(*first, {}))) {
      found.push_back(box.variable);
    } else if (box.kind == Box::Kind::assign) {
      copies.emplace(first->name, box.variable);
    } else if (const auto tested = zero_test(box.formula)) {
      found.push_back(tested->first);
    }
    for (const auto& [prime, exponent] : box.takes) {
      found.push_back(exponent_of(prime));
    }
  }
  while (!found.empty()) {
    const std::string name = std::move(found.back());
    found.pop_back();
    for (auto [copy, end] = copies.equal_range(name); copy != end && !falling.contains(name);
         ++copy) {
      found.push_back(copy->second);
    }
    falling.insert(name);
  }
  return falling;
}

class Translator {
 public:
  Translator(Translation& source, Purpose purpose, Listing& listing, const input::Limits& limits)
      : source_(source), purpose_(purpose), listing_(listing), code_(listing, limits) {}

  // Returns the box of each instruction.
  std::vector<std::uint64_t> write(const Inputs& inputs) {
    give_out_registers();
    if (purpose_ == Purpose::proof && source_.is_fractran() && source_.hints.empty()) {
      source_.chart.boxes = threaded(source_, inputs);
    }
    const std::vector<Box>& boxes = source_.chart.boxes;
    gaps_.emplace(code_, source_.variables, Register{last_ + 1});
    source_.placed.assign(boxes.size(), {});
    std::generate_n(std::back_inserter(labels_), boxes.size() + 1, [&] { return code_.label(); });
    std::vector<std::uint64_t> parts(code_.here());
    for (std::size_t at = 0; at < boxes.size(); ++at) {
      code_.place(labels_[at]);
      source_.placed[at].entry = code_.here();
      write_box(at);
      parts.resize(code_.here(), at);
    }
    code_.place(labels_.back());
    fetch_result();
    if (code_.here() == 0) {
      code_.zero(spare_);
    }
    parts.resize(code_.here(), boxes.size());
    code_.finish();
    return parts;
  }

 private:
  [[nodiscard]] bool converting() const { return purpose_ == Purpose::conversion; }

  void note(const std::string& comment) {
    if (converting()) {
      code_.note(comment);
    }
  }

  // Inputs come first, and x9 before x10.
  [[nodiscard]] std::vector<std::string> names() const {
    std::set<std::string> found;
    for (const auto& [name, meaning] : source_.chart.unwritten) {
      found.insert(name);
    }
    for (const Box& box : source_.chart.boxes) {
      found.insert(box.variable);
      found.merge(free_letters(box.formula));
    }
    found.insert(source_.result == kSteps && converting() && source_.is_fractran() ? exponent_of(2)
                 : source_.result == kSteps ? std::string(source_.language->result)
                                            : source_.result);
    found.erase("");
    std::vector<std::string> sorted(found.begin(), found.end());
    const auto rank = [&](std::string_view name) {
      const std::string_view stem = name.substr(0, name.find_first_of("0123456789"));
      return std::tuple(
          source_.chart.unwritten.contains(std::string(name)) && !source_.is_fractran(),
          stem != source_.language->inputs, stem, name.size(), name);
    };
    std::ranges::sort(sorted, [&](auto& one, auto& other) { return rank(one) < rank(other); });
    return sorted;
  }

  // Which input it is, from 1, or 0.
  [[nodiscard]] std::uint64_t position_of(const std::string& name) const {
    const std::string_view stem = source_.is_fractran() ? "e" : source_.language->inputs;
    const Word digits{std::string_view(name).substr(std::min(name.size(), stem.size()))};
    const Value index =
        name.starts_with(stem) && digits.is_number() ? Value(std::string(digits.text), 10) : -1;
    const std::uint64_t first = converting() ? source_.first_input : 1;
    if (index < first || index > UINT32_MAX) {
      return 0;
    }
    return source_.is_fractran() ? rank_of_prime(index.get_ui()) : index.get_ui() - first + 1;
  }

  void give_out_registers() {
    const std::set<std::string> falling = falling_in(source_.chart.boxes);
    const std::vector<std::string> all = names();
    for (const std::string& name : all) {
      last_ = std::max(last_, position_of(name));
    }
    note("these start at 0, however many inputs there are");
    const auto cleared = [&] {
      const Register holder{++last_};
      if (converting()) {
        code_.zero(holder);
      }
      return holder;
    };
    source_.variables.clear();
    for (const std::string& name : all) {
      Gap gap = position_of(name) == 0 ? cleared() : Register{position_of(name)};
      gap.low = falling.contains(name) ? std::optional(cleared()) : std::nullopt;
      const auto meaning = source_.chart.unwritten.find(name);
      source_.variables.push_back(
          {name, gap, name, meaning == source_.chart.unwritten.end() ? "" : meaning->second});
    }
    source_.clock = !converting() || source_.result == kSteps ? cleared() : Register{};
    spare_ = cleared();
    source_.cofactor = converting() ? Register{} : cleared();
  }

  [[nodiscard]] Assembler::Label label_of(std::size_t box) const {
    return labels_[std::min(box, labels_.size() - 1)];
  }

  void tick(std::size_t at) {
    if (source_.clock != Register{} && !source_.chart.boxes[at].silent) {
      source_.placed[at].tick = code_.here();
      code_.raise(source_.clock);
    }
  }

  void go_on(std::size_t at, std::size_t to) {
    if (label_of(to) != labels_[at + 1]) {
      code_.go(label_of(to));
    }
  }

  // Both registers go back to 0, so that states repeat.
  void clear(const std::string& name) {
    note(in_words(source_, name) + " is 0");
    gaps_->assign(name, constant(0));
  }

  void write_box(std::size_t at) {
    const Box& box = source_.chart.boxes[at];
    if (box.kind == Box::Kind::multiply) {
      write_fraction(at);
      return;
    }
    note(box.written);
    if (box.kind == Box::Kind::halt) {
      go_on(at, SIZE_MAX);
      return;
    }
    tick(at);
    if (box.forks()) {
      write_fork(at);
    } else if (box.kind == Box::Kind::assign) {
      gaps_->assign(box.variable, box.formula);
      go_on(at, box.next);
    } else if (box.silent) {
      code_.go(label_of(box.next));  // It is there to be the head of a loop.
    } else {
      go_on(at, box.next);
    }
  }

  void write_fork(std::size_t at) {
    const Box& box = source_.chart.boxes[at];
    const auto tested =
        box.kind == Box::Kind::take ? std::pair(box.variable, false) : zero_test(box.formula);
    const std::array targets{box.next, box.otherwise};
    const std::size_t first = tested && tested->second ? 1 : 0;
    const Assembler::Label second = code_.label();
    if (tested) {
      const Gap gap = (*gaps_)[tested->first];
      code_.jump(gap.high, gap.low.value(), second);
    } else {
      const Assembler::Label holds = code_.label();
      gaps_->branch(box.formula, holds, second);
      code_.place(holds);
    }
    source_.placed[at].ways.at(first) = code_.here();
    if (box.kind == Box::Kind::take) {
      code_.raise((*gaps_)[box.variable].low.value());
    }
    code_.go(label_of(targets.at(first)));
    code_.place(second);
    source_.placed[at].ways.at(1 - first) = code_.here();
    if (tested) {
      clear(tested->first);
      go_on(at, targets.at(1 - first));
    } else {
      code_.go(label_of(box.otherwise));
    }
  }

  void write_fraction(std::size_t at) {
    const Box& box = source_.chart.boxes[at];
    std::map<std::uint64_t, Assembler::Label> empty;
    note("try " + box.written);
    for (const auto& [prime, exponent] : box.takes) {
      const Gap gap = (*gaps_)[exponent_of(prime)];
      code_.jump(gap.high, gap.low.value(), empty[prime] = code_.label());
      if (exponent > 1) {
        code_.copy(*gap.low, spare_);
      }
      for (std::uint64_t least = 1; least < exponent; ++least) {
        code_.raise(spare_);
        code_.jump(gap.high, spare_, label_of(box.otherwise));
      }
    }
    note("multiply by " + box.written);
    source_.placed[at].ways[0] = code_.here();
    // What is converted has its code number, which stays only if its instructions do.
    if (!converting()) {
      tick(at);
    }
    for (const auto& [prime, exponent] : box.takes) {
      code_.raise((*gaps_)[exponent_of(prime)].low.value(), exponent);
    }
    for (const auto& [prime, exponent] : box.gives) {
      code_.raise((*gaps_)[exponent_of(prime)].high, exponent);
    }
    if (converting()) {
      tick(at);
    }
    code_.go(label_of(box.next));
    for (const auto& [prime, label] : empty) {
      code_.place(label);
      clear(exponent_of(prime));
      prime == empty.rbegin()->first ? go_on(at, box.otherwise) : code_.go(label_of(box.otherwise));
    }
  }

  void fetch_result() {
    const std::string& name = source_.result;
    const Gap result = name == kSteps ? source_.clock
                       : name.empty() ? source_.variables.front().gap
                                      : (*gaps_)[name];
    listing_.result = result.high;
    if (purpose_ == Purpose::run) {
      return;
    }
    note("halted: the result is " + in_words(source_, name));
    if (name.empty()) {
      multiply_out();
    } else if (result.low) {
      const Assembler::Label again = code_.label();
      const Assembler::Label done = code_.label();
      code_.zero(listing_.result = spare_);
      code_.place(again);
      code_.jump(result.high, *result.low, done);
      code_.raise(*result.low);
      code_.raise(spare_);
      code_.go(again);
      code_.place(done);
    }
    if (converting()) {
      code_.copy(std::exchange(listing_.result, Register{1}), Register{1});
    }
  }

  // A Fractran program's whole number.
  void multiply_out() {
    const std::string whole = "n";
    code_.copy(source_.cofactor, listing_.result = gaps_->declare(whole));
    code_.raise(listing_.result);
    for (const Variable& each : source_.variables) {
      const Formula times =
          applied(Form::times, value_of(whole), constant(Value(each.name.substr(1), 10)));
      gaps_->repeat(each.gap, [&] { gaps_->assign(whole, times); });
    }
  }

  Translation& source_;
  Purpose purpose_;
  Listing& listing_;
  Assembler code_;
  std::optional<GapCode> gaps_;
  std::vector<Assembler::Label> labels_;  // Of each box, and of the end.
  std::uint64_t last_ = 1;                // Of the registers that are given out.
  Register spare_{};
};

// `formula` in registers and the inputs' letters. It notes that no gap of those is below 0.
Formula in_registers(Formula formula, const Translation& source, std::vector<Formula>& bounds) {
  const auto holder = [](Register each) { return Formula{Form::holder, {}, Value(number(each))}; };
  if (const Variable* const variable =
          formula.form == Form::letter ? source.variable(formula.name) : nullptr) {
    const Gap& gap = variable->gap;
    if (!gap.low) {
      return holder(gap.high);
    }
    bounds.push_back(applied(Form::at_most, holder(*gap.low), holder(gap.high)));
    return applied(Form::minus, holder(gap.high), holder(*gap.low));
  }
  formula.name.erase(0, formula.name.starts_with('\'') ? 1 : 0);
  for (Formula& part : formula.parts) {
    part = in_registers(std::move(part), source, bounds);
  }
  return formula;
}

}  // namespace

std::string in_words(const Translation& source, std::string_view name) {
  return name == kSteps         ? "the number of steps"
         : name.empty()         ? "the last number"
         : source.is_fractran() ? fmt::format("the exponent of {}", name.substr(1))
                                : fmt::format("its {}", name);
}

void translate(Translation source, Purpose purpose, Listing& listing, const input::Limits& limits,
               const Inputs& inputs) {
  listing.program.clear();
  listing.origins.clear();
  listing.invariants.clear();
  SourceMap map{Translator(source, purpose, listing, limits).write(inputs)};
  const std::vector<Box>& boxes = source.chart.boxes;
  for (std::size_t at = 0; at < map.parts.size(); ++at) {
    Origin& origin = listing.origins[at];
    origin.line = boxes[std::min<std::size_t>(map.parts[at], boxes.size() - 1)].line;
    if (const auto comment = source.comments.find(origin.line);
        purpose != Purpose::conversion && comment != source.comments.end()) {
      origin.comment = comment->second;
    }
  }
  for (const auto& [box, test, line] : source.hints) {
    std::vector<Formula> bounds;
    Formula whole = in_registers(test, source, bounds);
    std::set<std::string> known;
    for (const Formula& bound : bounds) {
      if (known.insert(to_string(bound)).second) {
        whole = applied(Form::conjunction, bound, std::move(whole));
      }
    }
    listing.invariants.push_back({source.placed[box].entry, to_string(whole), line});
  }
  map.translation = std::move(source);
  listing.map = std::make_shared<SourceMap>(std::move(map));
}

Listing for_proof(const Listing& listing, const Inputs& inputs, const input::Limits& limits) {
  Listing made = listing;
  if (const Translation* const source = translation_of(listing)) {
    translate(*source, Purpose::proof, made, limits, inputs);
  }
  return made;
}

}  // namespace urm
