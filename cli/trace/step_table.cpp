#include "cli/trace/step_table.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "cli/writing/escapes.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostHeldBytes = std::size_t{1} << 20;
// The columns before the registers: step, at and instruction.
constexpr std::size_t kLeading = 3;
// Beside its text. It is the same on every system, so that the columns are.
constexpr std::size_t kCellBytes = 32;
constexpr std::array<std::string_view, 4> kVerdicts{"", "right", "wrong", "squashed"};

bool has_comments(const urm::Listing& listing) {
  return std::any_of(listing.origins.begin(), listing.origins.end(),
                     [](const urm::Origin& origin) { return !origin.comment.empty(); });
}

}  // namespace

StepTable::StepTable(const urm::Listing& listing, const urm::Flow& flow, const Layout& layout,
                     Outlet& outlet)
    : listing_(listing),
      flow_(flow),
      format_(layout.format),
      speculation_(layout.speculation),
      calls_(!listing.calls.empty()),
      comments_(format_ == TableFormat::csv || has_comments(listing)),
      outlet_(outlet),
      registers_(layout.registers.empty()
                     ? std::vector(flow.registers().begin(), flow.registers().end())
                     : layout.registers),
      described_(listing.program.size()),
      columns_(sides()) {
  for (const urm::Register each : registers_) {
    cells_.push_back(flow.cell_of(each));
  }
  add_heading();
  if (format_ != TableFormat::csv) {
    add_start();
  }
}

std::string StepTable::sides() const {
  return "rrl" + std::string(registers_.size(), 'r') + "r" + (speculation_ ? "ll" : "") +
         (calls_ ? "l" : "") + (comments_ ? "l" : "");
}

void StepTable::add_heading() {
  const bool latex = format_ == TableFormat::latex;
  row_ = {"step", "at", "instruction"};
  for (const urm::Register each : registers_) {
    row_.push_back(latex ? fmt::format("$R_{{{}}}$", urm::number(each))
                         : fmt::format("R{}", urm::number(each)));
  }
  row_.emplace_back("next");
  if (speculation_) {
    row_.insert(row_.end(), {"guess", "verdict"});
  }
  if (calls_) {
    row_.emplace_back("call");
  }
  if (comments_) {
    row_.emplace_back("comment");
  }
  if (latex) {
    outlet_.pending() += fmt::format(
        "% A tabular that breaks across pages. It needs the package longtable.\n"
        "\\begin{{longtable}}{{{}}}\n",
        sides());
  }
  emit();
  outlet_.pending() += latex ? "\\hline\n\\endhead\n" : "";
}

void StepTable::add_start() {
  std::fill(row_.begin(), row_.end(), "");
  row_[0] = "0";
  std::size_t column = kLeading;
  for (const std::size_t cell : cells_) {
    row_[column++] = flow_.input()[cell].get_str();
  }
  row_[column] = name_of(0);
  emit();
}

const StepTable::Described& StepTable::describe(std::uint64_t instruction) {
  Described& described = described_[instruction];
  if (described.number.empty()) {
    const std::string text =
        urm::to_string(listing_.program[instruction], listing_.first_instruction);
    described.number = std::to_string(instruction + listing_.first_instruction);
    described.text = format_ == TableFormat::csv ? csv_text(text) : text;
    described.call = escaped(urm::calls_around(listing_, instruction));
    described.comment = escaped(listing_.origins[instruction].comment);
  }
  return described;
}

std::string StepTable::escaped(const std::string& text) const {
  return format_ == TableFormat::csv     ? csv_text(text)
         : format_ == TableFormat::latex ? latex_text(text)
                                         : input::printable(text);
}

std::string StepTable::name_of(std::uint64_t next) const {
  return flow_.halts_at(next) ? "halt" : std::to_string(next + listing_.first_instruction);
}

void StepTable::add(const urm::TracedStep& step) {
  const Described& described = describe(step.instruction);
  row_[0] = step.verdict == urm::Verdict::squashed ? "" : std::to_string(step.number);
  row_[1] = described.number;
  row_[2] = described.text;
  std::size_t column = kLeading;
  for (const std::size_t cell : cells_) {
    row_[column++] = cell < step.values.size() ? std::string_view(step.values[cell]) : "0";
  }
  row_[column++] = name_of(step.next);
  if (speculation_) {
    const bool guess = step.taken != (step.verdict == urm::Verdict::wrong);
    row_[column++] = !step.conditional ? "" : guess ? "taken" : "not-taken";
    row_[column++] = kVerdicts.at(static_cast<std::size_t>(step.verdict));
  }
  if (calls_) {
    row_[column++] = described.call;
  }
  if (comments_) {
    row_[column] = described.comment;
  }
  emit();
}

void StepTable::emit() {
  std::string& text = outlet_.pending();
  if (format_ != TableFormat::text) {
    const bool csv = format_ == TableFormat::csv;
    for (const std::string& cell : row_) {
      text.append(&cell == row_.data() ? "" : csv ? "," : " & ").append(cell);
    }
    text += csv ? "\n" : " \\\\\n";
  } else if (held_bytes_ < kMostHeldBytes) {
    columns_.fit(row_);
    for (const std::string& cell : held_.emplace_back(row_)) {
      held_bytes_ += kCellBytes + cell.size();
    }
  } else {
    release();
    columns_.append(text, row_);
  }
  outlet_.drain();
}

void StepTable::release() {
  for (const Row& row : held_) {
    columns_.append(outlet_.pending(), row);
    outlet_.drain();
  }
  held_.clear();
}

void StepTable::finish() {
  release();
  outlet_.pending() += format_ == TableFormat::latex ? "\\end{longtable}\n" : "";
}

}  // namespace cli
