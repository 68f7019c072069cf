#include "cli/running/endless_summary.hpp"

#include <fmt/format.h>

#include "urm/source_map.hpp"

namespace cli {
namespace {

// As in "2-5, 9".
std::string ranges_text(const std::vector<std::uint64_t>& instructions, unsigned first) {
  std::string text;
  for (std::size_t from = 0, to = 0; from < instructions.size(); from = ++to) {
    while (to + 1 < instructions.size() && instructions[to + 1] == instructions[to] + 1) {
      ++to;
    }
    text += fmt::format("{}{}", from == 0 ? "" : ", ", instructions[from] + first);
    text += to > from ? fmt::format("-{}", instructions[to] + first) : "";
  }
  return text;
}

std::string invariant_text(const std::vector<urm::Endless::Case>& cases, unsigned first) {
  constexpr std::size_t kMostShown = 12;
  std::string text =
      cases.empty() ? "" : "\nIts invariant: each of these states leads only to another of them.";
  for (const auto& [instruction, tests] :
       std::span(cases).first(std::min(cases.size(), kMostShown))) {
    text += fmt::format("\n  at {}: {}", instruction + first, tests.empty() ? "any values" : tests);
  }
  return cases.size() <= kMostShown ? text
                                    : text + fmt::format("\n  and {} more, which --json lists.",
                                                         cases.size() - kMostShown);
}

}  // namespace

std::string endless_text(const urm::Listing& listing, const urm::Endless& endless) {
  const unsigned first = listing.first_instruction;
  std::string text =
      fmt::format("The loop is instruction{} {}{}", endless.instructions.size() == 1 ? "" : "s",
                  ranges_text(endless.instructions, first),
                  endless.jumps.empty() ? ", and no Jump leads out of it." : ":");
  for (const urm::Endless::Jump& jump : endless.jumps) {
    text += fmt::format("\n  {}: {} {} jumps, because {}.", jump.instruction + first,
                        urm::to_string(listing.program[jump.instruction], first),
                        jump.taken ? "always" : "never", jump.why);
  }
  return text + invariant_text(endless.invariant, first);
}

Json endless_json(const urm::Endless& endless) {
  Json loop{{"instructions", Json::array()}, {"jumps", Json::array()}};
  for (const std::uint64_t instruction : endless.instructions) {
    loop["instructions"].push_back(instruction + 1);
  }
  for (const urm::Endless::Jump& jump : endless.jumps) {
    loop["jumps"].push_back(
        {{"instruction", jump.instruction + 1}, {"taken", jump.taken}, {"why", jump.why}});
  }
  for (const auto& [instruction, tests] : endless.invariant) {
    loop["invariant"].push_back({{"instruction", instruction + 1}, {"holds", tests}});
  }
  return loop;
}

Json endless_source_json(const urm::Listing& listing, const urm::Endless& endless) {
  std::set<std::uint64_t> lines;
  for (const std::uint64_t instruction : endless.instructions) {
    lines.insert(listing.origins[instruction].line);
  }
  return {{"lines", lines}};
}

}  // namespace cli
