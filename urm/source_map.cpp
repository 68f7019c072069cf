#include "urm/source_map.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "urm/reader/meaning.hpp"

namespace urm {
namespace {

const SourceMap::Subprogram& subprogram_of(const Listing& listing,
                                           std::optional<std::size_t> call) {
  return listing.map->subprograms[call ? listing.map->callees[*call] : 0];
}

// Nothing once the source has halted.
const Box* box_at(const Listing& listing, std::uint64_t instruction) {
  const std::vector<Box>& boxes = listing.map->translation->boxes;
  const std::uint64_t part = listing.map->parts[instruction];
  return part < boxes.size() ? &boxes[part] : nullptr;
}

std::string label_after(const std::string& label) {
  return label.empty() ? "" : fmt::format(" ({})", input::printable(label));
}

std::string place_of_box(const Box* box) {
  if (box == nullptr) {
    return "the end";
  }
  return box->kind == Box::Kind::multiply
             ? "the fraction " + box->written
             : fmt::format("line {}{}", box->line,
                           label_after(box->labels.empty() ? "" : box->labels[0]));
}

}  // namespace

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
  const auto add = [&](const std::set<Register>& own, std::uint64_t offset,
                       const std::string& prefix) {
    for (const Register holder : own) {
      variables.push_back(
          {fmt::format("{}R{}", prefix, number(holder)), Register{offset + number(holder)}});
    }
  };
  if (!listing.map) {
    add(registers_in(listing), 0, "");
    return variables;
  }
  for (auto call = frame_at(listing, instruction);; call = listing.calls[*call].within) {
    const SourceMap::Subprogram& own = subprogram_of(listing, call);
    add(own.registers, call ? listing.calls[*call].offset : 0,
        variables.empty() ? "" : input::printable(own.name) + '.');
    if (!call) {
      return variables;
    }
  }
}

std::string place_of(const Listing& listing, std::uint64_t instruction) {
  if (instruction >= listing.program.size()) {
    return "the end";
  }
  if (translation_of(listing) != nullptr) {
    return place_of_box(box_at(listing, instruction));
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

std::uint64_t number_at(const Listing& listing, std::uint64_t instruction) {
  if (!listing.map) {
    return instruction + listing.first_instruction;
  }
  const std::uint64_t part = listing.map->parts[instruction];
  if (translation_of(listing) == nullptr) {
    return part + subprogram_of(listing, frame_at(listing, instruction)).first_instruction;
  }
  const Box* const box = box_at(listing, instruction);
  return box != nullptr && box->kind == Box::Kind::multiply ? part + 1
                                                            : listing.origins[instruction].line;
}

}  // namespace urm
