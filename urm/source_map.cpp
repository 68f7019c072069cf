#include "urm/source_map.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/reader/meaning.hpp"

namespace urm {
namespace {

// Nothing once the source has halted.
const Box* box_at(const Listing& listing, std::uint64_t instruction) {
  const std::vector<Box>& boxes = listing.map->translation->chart.boxes;
  const std::uint64_t part = listing.map->parts[instruction];
  return part < boxes.size() ? &boxes[part] : nullptr;
}

std::string label_after(const std::string& label) {
  return label.empty() ? "" : fmt::format(" ({})", input::printable(label));
}

std::string place_of_box(const Translation& translation, const Box* box) {
  if (box == nullptr) {
    return "the end";
  }
  return translation.is_fractran()
             ? "the fraction " + box->written
             : fmt::format("line {}{}", box->line,
                           label_after(box->labels.empty() ? "" : box->labels[0]));
}

bool all_labelled(const Flowchart& chart) {
  return std::ranges::none_of(chart.boxes, [](const Box& box) { return box.labels.empty(); });
}

std::string column_of(const Listing& listing, std::size_t subprogram, Register holder) {
  return fmt::format(
      "{}R{}",
      subprogram == 0 ? "" : input::printable(listing.map->subprograms[subprogram].name) + '.',
      number(holder));
}

}  // namespace

Value held_in(const Store& store, const Gap& gap) {
  const auto held = [&](Register holder) {
    const auto found = store.find(holder);
    return found == store.end() ? Value(0) : found->second;
  };
  return held(gap.high) - (gap.low ? held(*gap.low) : Value(0));
}

const Variable* Translation::variable(std::string_view name) const {
  const auto found = std::ranges::find(variables, name, &Variable::name);
  return found == variables.end() ? nullptr : &*found;
}

const SourceMap::Subprogram& subprogram_of(const Listing& listing,
                                           std::optional<std::size_t> call) {
  return listing.map->subprograms[call ? listing.map->callees[*call] : 0];
}

const Translation* translation_of(const Listing& listing) {
  return listing.map && listing.map->translation ? &*listing.map->translation : nullptr;
}

std::optional<std::size_t> frame_at(const Listing& listing, std::uint64_t instruction) {
  const std::optional<std::size_t> call =
      instruction < listing.origins.size() ? listing.origins[instruction].call : std::nullopt;
  if (!call) {
    return std::nullopt;
  }
  const Call& whole = listing.calls[*call];
  const bool passes = instruction - whole.begin < subprogram_of(listing, call).registers.size() ||
                      instruction + 1 == whole.end;
  return passes ? whole.within : call;
}

std::vector<Variable> variables_at(const Listing& listing, std::uint64_t instruction) {
  if (const Translation* const translation = translation_of(listing)) {
    return translation->variables;
  }
  std::vector<Variable> variables;
  const auto add = [&](const std::set<Register>& own, std::optional<std::size_t> call,
                       const std::string& prefix) {
    for (const Register holder : own) {
      variables.push_back({fmt::format("{}R{}", prefix, number(holder)),
                           Register{(call ? listing.calls[*call].offset : 0) + number(holder)},
                           column_of(listing, call ? listing.map->callees[*call] : 0, holder)});
    }
  };
  if (!listing.map) {
    add(registers_in(listing), std::nullopt, "");
    return variables;
  }
  for (auto call = frame_at(listing, instruction);; call = listing.calls[*call].within) {
    const SourceMap::Subprogram& own = subprogram_of(listing, call);
    add(own.registers, call, variables.empty() ? "" : input::printable(own.name) + '.');
    if (!call) {
      return variables;
    }
  }
}

Variable variable_named(const Listing& listing, std::uint64_t instruction, std::string_view word) {
  const Translation* const translation = translation_of(listing);
  const std::size_t dot = word.rfind('.') + 1;
  const std::string name =
      translation != nullptr
          ? translation->language->variable(word).value_or("")
          : fmt::format("{}R{}", word.substr(0, dot), number(read_register(word.substr(dot))));
  const std::vector<Variable> variables = variables_at(listing, instruction);
  std::vector<std::string_view> names;
  for (const Variable& each : variables) {
    if (each.name == name || (dot > 0 && each.column == name) ||
        (dot > 0 && listing.map && translation == nullptr &&
         listing.map->subprograms[0].name + '.' + each.column == name)) {
      return each;
    }
    names.push_back(each.name);
  }
  if (translation == nullptr && dot == 0) {
    return {name, read_register(word), name};
  }
  constexpr std::size_t kMostNamed = 12;
  throw input::Error(
      input::Fault::unreadable,
      fmt::format("there is no {} {}", translation != nullptr ? "variable" : "register here",
                  input::quoted(word)),
      fmt::format("The program has {}{}.",
                  fmt::join(std::span(names).first(std::min(names.size(), kMostNamed)), ", "),
                  names.size() > kMostNamed ? " and more" : ""));
}

std::vector<std::string> all_columns(const Listing& listing) {
  std::vector<std::string> columns;
  for (const Variable& each : variables_at(listing, listing.program.size())) {
    columns.push_back(each.column);
  }
  std::set<std::string> known;
  for (std::size_t at = 1; listing.map && at < listing.map->subprograms.size(); ++at) {
    for (const Register holder : listing.map->subprograms[at].registers) {
      if (std::string column = column_of(listing, at, holder); known.insert(column).second) {
        columns.push_back(std::move(column));
      }
    }
  }
  return columns;
}

bool is_the_sources(const Listing& listing, std::uint64_t instruction) {
  const Translation* const translation = translation_of(listing);
  return translation == nullptr ||
         (box_at(listing, instruction) != nullptr &&
          translation->placed[listing.map->parts[instruction]].entry == instruction);
}

std::string place_of(const Listing& listing, std::uint64_t instruction) {
  if (instruction >= listing.program.size()) {
    return "the end";
  }
  if (const Translation* const translation = translation_of(listing)) {
    return place_of_box(*translation, box_at(listing, instruction));
  }
  const std::string numbered = fmt::format("instruction {}", number_at(listing, instruction));
  if (!listing.map) {
    const auto label = std::find_if(listing.labels.begin(), listing.labels.end(),
                                    [&](const auto& each) { return each.second == instruction; });
    return numbered + label_after(label == listing.labels.end() ? "" : label->first);
  }
  const std::optional<std::size_t> call = frame_at(listing, instruction);
  const SourceMap::Subprogram& own = subprogram_of(listing, call);
  const auto label = own.labels.find(listing.map->parts[instruction]);
  return numbered + label_after(label == own.labels.end() ? "" : label->second) +
         (call ? fmt::format(" of {}, called at line {}", input::printable(own.name),
                             listing.calls[*call].line)
               : "");
}

std::string written_at(const Listing& listing, std::uint64_t instruction) {
  if (translation_of(listing) != nullptr) {
    const Box* const box = box_at(listing, instruction);
    return box == nullptr ? "" : box->written;
  }
  return listing.map ? subprogram_of(listing, frame_at(listing, instruction))
                           .written[listing.map->parts[instruction]]
                     : to_string(listing.program[instruction], listing.first_instruction);
}

std::string number_at(const Listing& listing, std::uint64_t instruction) {
  if (!listing.map) {
    return std::to_string(instruction + listing.first_instruction);
  }
  const std::uint64_t part = listing.map->parts[instruction];
  if (const Translation* const translation = translation_of(listing)) {
    return number_of(translation->chart, part);
  }
  return std::to_string(part +
                        subprogram_of(listing, frame_at(listing, instruction)).first_instruction);
}

std::string number_of(const Flowchart& chart, std::size_t box) {
  return box >= chart.boxes.size() ? "halt"
         : all_labelled(chart)     ? input::printable(chart.boxes[box].labels[0])
                                   : std::to_string(chart.boxes[box].line);
}

std::size_t box_named(const Translation& translation, std::string_view word) {
  const std::vector<Box>& boxes = translation.chart.boxes;
  const bool by_label = !input::all_digits(word) || all_labelled(translation.chart);
  std::optional<std::size_t> on_line;
  std::vector<std::string_view> labels;
  for (std::size_t at = boxes.size(); at-- > 0;) {
    on_line = !boxes[at].silent && std::to_string(boxes[at].line) == word ? at : on_line;
  }
  for (std::size_t at = 0; by_label && at < boxes.size(); ++at) {
    for (const std::string& label : boxes[at].labels) {
      if (Word{word}.is(input::lowered(label)) || boxes[at].written == word) {
        // A LOOP has its label where it reads its count.
        return at + (boxes[at].silent ? 1 : 0);
      }
      labels.push_back(label);
    }
  }
  if (on_line && !translation.is_fractran()) {
    return *on_line;
  }
  throw input::Error(
      input::Fault::unreadable,
      fmt::format("there is no {} {}",
                  translation.is_fractran() ? "fraction"
                  : input::all_digits(word) ? "step on line"
                                            : "label",
                  input::quoted(word)),
      translation.is_fractran()
          ? fmt::format("The fractions are numbered from 1 to {}.", boxes.size())
          : input::suggesting(word, labels, "Give a label, or the number of a line."));
}

}  // namespace urm
