#include "cli/running/endless_summary.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/running/states.hpp"
#include "loops/explanation.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostCases = 12;

// As in "2-5, 9".
std::string ranges_text(const std::set<std::uint64_t>& numbers) {
  std::string text;
  for (auto from = numbers.begin(), to = from; from != numbers.end(); from = ++to) {
    while (numbers.contains(*to + 1)) {
      ++to;
    }
    text += fmt::format("{}{}", text.empty() ? "" : ", ", *from);
    text += to != from ? fmt::format("-{}", *to) : "";
  }
  return text;
}

bool runs(const urm::Endless& endless, std::optional<std::uint64_t> instruction) {
  return instruction && std::ranges::binary_search(endless.instructions, *instruction);
}

// As in "The loop is instructions 1-5". With calls it gives those of the outermost block.
std::string extent_text(const urm::Listing& listing, const urm::Endless& endless) {
  const urm::Translation* const source = urm::translation_of(listing);
  std::vector<std::string> fractions;
  for (std::size_t at = 0; source != nullptr && source->is_fractran() && at < source->placed.size();
       ++at) {
    if (runs(endless, source->placed[at].tick)) {
      fractions.push_back(source->chart.boxes[at].written);
    }
  }
  if (!fractions.empty()) {
    return fmt::format("From then on {}{} always fits", fractions.size() == 1 ? "" : "one of ",
                       fmt::join(fractions, ", "));
  }
  std::optional<std::size_t> outermost = SIZE_MAX;
  for (const std::uint64_t at : endless.instructions) {
    outermost = std::min(outermost, urm::frame_at(listing, at));
  }
  std::set<std::uint64_t> numbers;
  std::string call;
  for (const std::uint64_t at : endless.instructions) {
    if (source != nullptr) {
      numbers.insert(listing.origins[at].line);
    } else if (urm::frame_at(listing, at) == outermost) {
      numbers.insert(std::stoull(urm::number_at(listing, at)));
      call = !outermost ? ""
                        : fmt::format(" of {}, called at line {}",
                                      input::printable(urm::subprogram_of(listing, outermost).name),
                                      listing.calls[*outermost].line);
    }
  }
  return fmt::format("The loop is {}{} {}{}", source != nullptr ? "line" : "instruction",
                     numbers.size() == 1 ? "" : "s", ranges_text(numbers), call);
}

// `text` with each register by the name that it has at this instruction of a program with calls.
std::string renamed(const urm::Listing& listing, std::uint64_t instruction,
                    const std::string& text) {
  const std::vector<urm::Variable> variables = urm::variables_at(listing, instruction);
  return urm::with_words_replaced(text, [&](urm::Word word) {
    const auto found = std::ranges::find(variables, word.text, [](const urm::Variable& each) {
      return fmt::format("R{}", urm::number(each.gap.high));
    });
    return found != variables.end() ? found->name : std::string(word.text);
  });
}

// What the Jump that tests a variable against 0 says of it, as in ", because x1 stays odd".
std::string because(const urm::Listing& listing, const urm::Endless& endless, std::size_t box) {
  for (const urm::Endless::Jump& jump : endless.jumps) {
    const urm::Instruction& test = listing.program[jump.instruction];
    const auto& variables = urm::translation_of(listing)->variables;
    const auto tested =
        std::ranges::find(variables, urm::Gap(test.first, test.second), &urm::Variable::gap);
    if (listing.map->parts[jump.instruction] == box && tested != variables.end()) {
      const std::string gap =
          fmt::format("R{} - R{} stays ", urm::number(test.first), urm::number(test.second));
      const bool plain = jump.why.starts_with(gap) && jump.why.find(';') == std::string::npos;
      return fmt::format(", because {} {}", tested->name,
                         jump.taken ? "is 0 there"
                         : plain    ? "stays " + jump.why.substr(gap.size())
                                    : "is never 0 there");
    }
  }
  return "";
}

std::string invariant_text(const urm::Listing& listing,
                           const std::vector<urm::Endless::Case>& cases) {
  const urm::Translation* const source = urm::translation_of(listing);
  const bool fractran = source != nullptr && source->is_fractran();
  std::string text =
      cases.empty() ? "" : "\nIts invariant: each of these states leads only to another of them.";
  text += !cases.empty() && fractran ? " e2 is the exponent of 2, and so on." : "";
  for (const auto& [instruction, tests] :
       std::span(cases).first(std::min(cases.size(), kMostCases))) {
    const std::string place =
        listing.map ? urm::place_of(listing, instruction) : urm::number_at(listing, instruction);
    text += fmt::format("\n  {}{}", fractran ? "" : "at " + place + ": ",
                        tests.empty() ? "any values" : tests);
  }
  return cases.size() <= kMostCases ? text
                                    : text + fmt::format("\n  and {} more, which --json lists.",
                                                         cases.size() - kMostCases);
}

}  // namespace

std::vector<Fixed> fixed_ways(const urm::Listing& listing, const urm::Endless& endless) {
  std::vector<Fixed> found;
  const urm::Translation* const source = urm::translation_of(listing);
  for (const auto& [at, taken, why] :
       source == nullptr ? std::span(endless.jumps) : std::span<const urm::Endless::Jump>()) {
    found.push_back({at, fmt::format("{} jumps, because {}", taken ? "always" : "never",
                                     listing.map ? renamed(listing, at, why) : why)});
  }
  for (std::size_t box = 0; source != nullptr && box < source->placed.size(); ++box) {
    const auto& [next, otherwise] = source->placed[box].ways;
    if (otherwise && runs(endless, next) != runs(endless, otherwise)) {
      const bool takes = source->chart.boxes[box].kind == urm::Box::Kind::take;
      found.push_back({source->placed[box].entry,
                       fmt::format("{} {}{}", runs(endless, next) ? "always" : "never",
                                   takes ? "takes 1" : "holds", because(listing, endless, box))});
    }
  }
  return found;
}

std::string fixed_sentence(const urm::Listing& listing, const Fixed& fixed) {
  std::string place = place_text(listing, fixed.instruction);
  place[0] = static_cast<char>(std::toupper(place[0]));
  return fmt::format("{}{} {}.", place, urm::frame_at(listing, fixed.instruction) ? "," : "",
                     fixed.says);
}

std::vector<urm::Endless::Case> cases_of(const urm::Listing& listing, const urm::Endless& endless) {
  if (!listing.map) {
    return endless.invariant;
  }
  std::vector<urm::Endless::Case> cases;
  std::set<std::pair<std::uint64_t, std::string>> known;
  for (const auto& [at, tests] : endless.invariant) {
    const bool whole = urm::is_the_sources(listing, at);
    const std::string text =
        !whole ? ""
               : fmt::to_string(
                     fmt::join(loops::restated(tests, urm::variables_at(listing, at)), " and "));
    if (whole && known.emplace(at, text).second) {
      cases.push_back({at, text});
    }
  }
  return cases;
}

std::string endless_text(const urm::Listing& listing, const urm::Endless& endless) {
  const urm::Translation* const source = urm::translation_of(listing);
  const std::vector<Fixed> fixed = fixed_ways(listing, endless);
  std::string text =
      extent_text(listing, endless) + (!fixed.empty()          ? ":"
                                       : source == nullptr     ? ", and no Jump leads out of it."
                                       : source->is_fractran() ? "."
                                                               : ", and nothing leads out of it.");
  for (const auto& [at, says] : fixed) {
    const std::optional<std::size_t> call = urm::frame_at(listing, at);
    text +=
        fmt::format("\n  {}{} {}.",
                    !call ? ""
                          : fmt::format("in {}, called at line {}, ",
                                        input::printable(urm::subprogram_of(listing, call).name),
                                        listing.calls[*call].line),
                    numbered_line(listing, at), says);
  }
  return text + invariant_text(listing, cases_of(listing, endless));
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
  Json loop{{"lines", lines}, {"tests", Json::array()}};
  for (const auto& [at, says] : fixed_ways(listing, endless)) {
    loop["tests"].push_back({{"line", listing.origins[at].line},
                             {"place", urm::place_of(listing, at)},
                             {"says", says}});
  }
  for (const auto& [at, tests] : cases_of(listing, endless)) {
    loop["invariant"].push_back({{"line", listing.origins[at].line},
                                 {"place", urm::place_of(listing, at)},
                                 {"holds", tests}});
  }
  return loop;
}

}  // namespace cli
