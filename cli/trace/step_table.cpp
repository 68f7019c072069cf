#include "cli/trace/step_table.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "cli/running/states.hpp"
#include "cli/trace/source_trace.hpp"
#include "cli/writing/escapes.hpp"
#include "input/unicode.hpp"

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
                     Outlet& outlet, std::uint64_t first)
    : listing_(listing),
      flow_(flow),
      format_(layout.format),
      speculation_(layout.speculation),
      fold_(layout.fold),
      calls_(!listing.calls.empty() && !fold_),
      comments_(format_ == TableFormat::csv || has_comments(listing)),
      outlet_(outlet),
      names_(chosen(layout.columns)),
      described_(listing.program.size()),
      columns_(sides()) {
  add_heading();
  if (format_ != TableFormat::csv) {
    add_start(first);
  }
}

std::vector<std::string> StepTable::chosen(const std::vector<std::string>& typed) const {
  const urm::Translation* const source = urm::translation_of(listing_);
  std::vector<std::string> all;
  if (source != nullptr && source->is_fractran()) {
    all.emplace_back("n");
  }
  if (listing_.map && !fold_) {
    std::ranges::move(urm::all_columns(listing_), std::back_inserter(all));
  } else {
    for (const urm::Variable& each : variables_of_run(listing_, flow_, listing_.program.size())) {
      all.push_back(each.column);
    }
  }
  std::vector<std::string> names;
  names.reserve(typed.size());
  for (const std::string& word : typed) {
    names.push_back(std::ranges::count(all, word) > 0
                        ? word
                        : urm::variable_named(listing_, listing_.program.size(), word).column);
  }
  return typed.empty() ? all : names;
}

const StepTable::Places& StepTable::places_at(std::uint64_t instruction) {
  const std::uint64_t body = fold_ ? listing_.program.size() : body_at(listing_, instruction);
  const auto [known, added] = places_.try_emplace(body);
  if (!added) {
    return known->second;
  }
  const std::vector<urm::Variable> variables =
      listing_.map ? urm::variables_at(listing_, body) : std::vector<urm::Variable>();
  for (const std::string& name : names_) {
    const auto found = std::ranges::find(variables, name, &urm::Variable::column);
    known->second.push_back(
        urm::translation_of(listing_) != nullptr
            ? std::optional(static_cast<std::size_t>(found - variables.begin()))
        : found != variables.end() ? std::optional<std::size_t>(flow_.cell_of(found->gap.high))
        : urm::Word{name}.is_register()
            ? std::optional<std::size_t>(flow_.cell_of(urm::read_register(name)))
            : std::nullopt);
  }
  return known->second;
}

void StepTable::add_values(const Places& places, std::span<const std::string> values) {
  for (std::size_t column = kLeading; const std::optional<std::size_t> place : places) {
    row_[column++] = !place ? "" : *place < values.size() ? std::string_view(values[*place]) : "0";
  }
}

std::string StepTable::sides() const {
  return "rrl" + std::string(names_.size(), 'r') + "r" + (speculation_ ? "ll" : "") +
         (calls_ ? "l" : "") + (comments_ ? "l" : "");
}

void StepTable::add_heading() {
  const bool latex = format_ == TableFormat::latex;
  row_ = {"step", "at", "instruction"};
  for (const std::string& name : names_) {
    const bool indexed = name.size() > 1 && input::all_digits(name.substr(1));
    row_.push_back(latex && indexed ? fmt::format("${}_{{{}}}$", name[0], name.substr(1))
                                    : escaped(name));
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

void StepTable::add_start(std::uint64_t first) {
  std::fill(row_.begin(), row_.end(), "");
  row_[0] = "0";
  std::vector<std::string> values;
  for (const urm::Value& value : flow_.input()) {
    values.push_back(value.get_str());
  }
  add_values(places_at(listing_.program.size()),
             urm::translation_of(listing_) != nullptr
                 ? source_values(listing_, flow_.store(flow_.input()))
                 : values);
  row_[kLeading + names_.size()] = name_of(first);
  emit();
}

const StepTable::Described& StepTable::describe(std::uint64_t instruction) {
  Described& described = described_[instruction];
  if (described.number.empty()) {
    const std::string passing = calls_ && listing_.map ? passing_text(listing_, instruction) : "";
    described.number = escaped(urm::number_at(listing_, instruction));
    described.text = escaped(passing.empty() ? urm::written_at(listing_, instruction) : passing);
    described.call = escaped(urm::calls_around(listing_, instruction));
    // A call's comment stands at its first instruction.
    const std::optional<std::size_t> call =
        fold_ ? listing_.origins[instruction].call : std::nullopt;
    described.comment =
        escaped(listing_.origins[call ? listing_.calls[*call].begin : instruction].comment);
  }
  return described;
}

std::string StepTable::escaped(const std::string& text) const {
  return format_ == TableFormat::csv     ? csv_text(text)
         : format_ == TableFormat::latex ? latex_text(text)
                                         : input::printable(text);
}

std::string StepTable::name_of(std::uint64_t next) const {
  return flow_.halts_at(next) ? "halt" : escaped(urm::number_at(listing_, next));
}

void StepTable::add(const urm::TracedStep& step) {
  if (fold_ && listing_.origins[step.instruction].call) {
    const urm::Call& call = listing_.calls[listing_.origins[step.instruction].call.value()];
    if (call.within || call.end != step.instruction + 1) {
      return;
    }
  }
  const Described& described = describe(step.instruction);
  row_[0] = step.verdict == urm::Verdict::squashed ? "" : std::to_string(step.number);
  row_[1] = described.number;
  row_[2] = described.text;
  add_values(places_at(step.instruction), step.values);
  std::size_t column = kLeading + names_.size();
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

urm::Outcome write_table(const urm::Listing& listing, const urm::Store& input,
                         const StepTable::Layout& layout, const urm::RunOptions& options,
                         Outlet& outlet) {
  const urm::Flow flow(listing.program, input);
  const urm::Outcome start{urm::Status::step_limit, 0, 0, input, {}};
  StepTable table(listing, flow, layout, outlet,
                  between_steps(listing, start, options.limits).instruction);
  const urm::StepSink sink = [&](const urm::TracedStep& step) { table.add(step); };
  urm::Outcome outcome =
      urm::translation_of(listing) != nullptr
          ? trace_source(listing, input, options, sink)
          : (layout.speculation ? urm::trace_speculation : urm::trace)(flow, options, sink);
  table.finish();
  return outcome;
}

}  // namespace cli
