#include "cli/serve/reasons.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/proving/answer_summary.hpp"
#include "cli/running/endless_summary.hpp"
#include "cli/serve/typeset.hpp"

namespace cli {
namespace {

Json set_apart(const std::string& text) {
  return Json::array({"math", typeset_text(text)});
}

// The last Jump back into the instructions from `head` on.
std::uint64_t end_of_loop(const urm::Program& program, std::uint64_t head) {
  std::uint64_t end = head;
  for (std::uint64_t at = head; at < program.size(); ++at) {
    const urm::Instruction& each = program[at];
    if (each.operation == urm::Operation::jump && each.target >= head && each.target <= end) {
      end = at;
    }
  }
  return end;
}

// `says` follows `subject`, and the call that `last` is in. A loop may begin with a call, but ends
// with a Jump of its own.
Json reason(const urm::Listing& listing, std::uint64_t first, std::uint64_t last,
            const std::string& subject, Json says, const std::vector<std::string>& facts = {}) {
  const std::string call = urm::calls_around(listing, last);
  says.insert(says.begin(), {"row", subject + (call.empty() ? "" : " in " + call)});
  Json set = Json::array();
  for (const std::string& fact : facts) {
    set.push_back(set_apart(fact));
  }
  const std::uint64_t line = editor_line(listing, first);
  return {{"line", line},
          {"last", std::max(line, editor_line(listing, last))},
          {"says", std::move(says)},
          {"facts", std::move(set)}};
}

}  // namespace

std::uint64_t editor_line(const urm::Listing& listing, std::uint64_t instruction) {
  const urm::Origin& origin = listing.origins.at(instruction);
  std::uint64_t line = origin.line;
  for (auto call = origin.call; call && !listing.used.empty(); call = listing.calls[*call].within) {
    line = listing.calls[*call].line;
  }
  return line;
}

Json reasons_json(const urm::Listing& listing, const std::vector<loops::LoopReason>& loops) {
  Json all = Json::array();
  for (const loops::LoopReason& loop : loops) {
    Json says = Json::array();
    if (!loop.where.empty()) {
      says.insert(says.end(), {", where ", set_apart(loop.where), ","});
    }
    if (loop.measure.empty() || loop.measure == "0") {
      says.push_back(loop.measure.empty() ? " never ends." : " ends in its first round.");
    } else {
      says.insert(says.end(), {" ends, as ", set_apart(loop.measure), " falls each round."});
    }
    says.push_back(loop.invariants.empty() ? "" : " It keeps:");
    all.push_back(reason(listing, loop.instruction, end_of_loop(listing.program, loop.instruction),
                         "This loop", std::move(says), loop.invariants));
    const std::vector<std::string> meanings = glossary(listing, loop);
    all.back()["here"] = meanings.empty() ? "" : fmt::format("Here {}.", fmt::join(meanings, "; "));
  }
  return all;
}

Json reasons_json(const urm::Listing& listing, const urm::Endless& endless) {
  Json all = Json::array();
  if (!endless.instructions.empty()) {
    all.push_back(
        reason(listing, endless.instructions.front(), endless.instructions.back(), "This loop",
               Json::array({endless.jumps.empty() && endless.invariant.empty() ? " has no way out."
                                                                               : " never ends."})));
  }
  for (const auto& [at, says] : fixed_ways(listing, endless)) {
    all.push_back(reason(listing, at, at,
                         urm::translation_of(listing) != nullptr ? "This step" : "This Jump",
                         Json::array({fmt::format(" {}.", says)})));
  }
  std::map<std::uint64_t, std::vector<std::string>> cases;
  for (const auto& [at, tests] : cases_of(listing, endless)) {
    cases[at].push_back(tests.empty() ? "any values" : tests);
  }
  for (const auto& [at, tests] : cases) {
    all.push_back(reason(
        listing, at, at, "Whenever the run is here",
        Json::array({tests.size() == 1 ? ", this holds:" : ", one of these holds:"}), tests));
  }
  return all;
}

}  // namespace cli
