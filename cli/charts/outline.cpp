#include "cli/charts/outline.hpp"

#include <fmt/format.h>

#include "input/unicode.hpp"

namespace cli {
namespace {

using urm::Box;
using urm::Operation;

// As in Cutland's flow diagrams.
Outline::Statement statement_of(const urm::Instruction& each, std::size_t at) {
  const std::uint64_t first = urm::number(each.first);
  const std::uint64_t second = urm::number(each.second);
  switch (each.operation) {
    case Operation::zero:
      return {fmt::format("R{} := 0", first), at + 1};
    case Operation::successor:
      return {fmt::format("R{0} := R{0} + 1", first), at + 1};
    case Operation::transfer:
      return {fmt::format("R{} := R{}", second, first), at + 1};
    case Operation::jump:
      return first == second
                 ? Outline::Statement{"", each.target}
                 : Outline::Statement{fmt::format("R{} = R{}", first, second), each.target, at + 1};
    default:
      return {"", SIZE_MAX};
  }
}

Outline outline_of(const urm::SourceMap::Subprogram& own, const std::string& key) {
  Outline made{own.name};
  for (std::size_t at = 0; at < own.code.size(); ++at) {
    const bool calls = own.written[at].ends_with(']');
    made.rows.push_back({key + std::to_string(at), std::to_string(at + own.first_instruction),
                         own.written[at], own.comments[at]});
    made.statements.push_back(calls ? Outline::Statement{own.written[at], at + 1}
                                    : statement_of(own.code[at], at));
  }
  return made;
}

// Its blocks show only in its indentation and its ENDs.
void add_lines(const urm::Translation& source, Outline& made) {
  std::uint64_t number = 0;
  for (std::string_view rest = source.text; !rest.empty();) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const auto comment = source.comments.find(++number);
    line = line.substr(0, std::min(line.find_first_of("#%"), line.find("//")));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    if (!line.empty() && !input::trimmed(line).starts_with('.')) {
      made.rows.push_back({std::to_string(number), std::to_string(number), std::string(line),
                           comment == source.comments.end() ? "" : comment->second});
    }
  }
}

Outline outline_of(const urm::Translation& source) {
  Outline made;
  const std::vector<Box>& boxes = source.chart.boxes;
  std::vector<std::size_t> places;  // Of each box among the statements.
  for (std::size_t at = 0, place = 0; at < boxes.size(); ++at) {
    places.push_back(place);
    place += boxes[at].kind == Box::Kind::take || boxes[at].kind == Box::Kind::multiply ? 2U : 1U;
  }
  const auto place_of = [&](std::size_t box) {
    return box < places.size() ? places[box] : SIZE_MAX;
  };
  std::vector<Outline::Statement>& all = made.statements;
  for (const Box& box : boxes) {
    const std::size_t next = box.kind == Box::Kind::halt ? SIZE_MAX : place_of(box.next);
    if (box.forks()) {
      all.push_back({question_of(box), box.kind == Box::Kind::test ? next : all.size() + 1,
                     place_of(box.otherwise)});
    }
    if (box.kind != Box::Kind::test) {
      all.push_back({box.kind == Box::Kind::assign
                         ? box.variable + " := " + urm::to_string(box.formula)
                     : box.kind == Box::Kind::take     ? fmt::format("{0} := {0} - 1", box.variable)
                     : box.kind == Box::Kind::multiply ? "n := n * " + box.written
                                                       : "",
                     next});
    }
  }
  if (source.language == &urm::kWhile) {
    add_lines(source, made);
  }
  for (std::size_t at = 0; source.language != &urm::kWhile && at < boxes.size(); ++at) {
    const std::string number = urm::number_of(source.chart, at);
    const auto comment = source.comments.find(boxes[at].line);
    std::string_view code = boxes[at].written;
    code.remove_prefix(code.starts_with(number + ':') ? number.size() + 1 : 0);
    made.rows.push_back({std::to_string(at), number, std::string(input::trimmed(code)),
                         comment == source.comments.end() ? "" : comment->second});
  }
  return made;
}

}  // namespace

std::string question_of(const Box& box) {
  return box.kind == Box::Kind::test       ? urm::to_string(box.formula)
         : box.kind == Box::Kind::take     ? box.variable + " > 0"
         : box.kind == Box::Kind::multiply ? fmt::format("n * {} is whole", box.written)
                                           : "";
}

std::vector<Outline> outlines_of(const urm::Listing& listing) {
  if (const urm::Translation* const source = urm::translation_of(listing)) {
    return {outline_of(*source)};
  }
  if (!listing.map) {
    urm::SourceMap::Subprogram own{"", listing.first_instruction, {}, listing.program};
    for (std::size_t at = 0; at < listing.program.size(); ++at) {
      own.written.push_back(urm::written_at(listing, at));
      own.comments.push_back(listing.origins[at].comment);
    }
    return {outline_of(own, "")};
  }
  std::vector<Outline> all;
  for (const urm::SourceMap::Subprogram& own : listing.map->subprograms) {
    all.push_back(outline_of(own, fmt::format("{}-", all.size())));
  }
  return all;
}

std::string row_of(const urm::Listing& listing, std::uint64_t instruction) {
  if (!listing.map) {
    return std::to_string(instruction);
  }
  const std::uint64_t part = listing.map->parts[instruction];
  if (const urm::Translation* const source = urm::translation_of(listing)) {
    return std::to_string(source->language == &urm::kWhile ? listing.origins[instruction].line
                                                           : part);
  }
  const std::optional<std::size_t> call = urm::frame_at(listing, instruction);
  return fmt::format("{}-{}", call ? listing.map->callees[*call] : 0, part);
}

}  // namespace cli
