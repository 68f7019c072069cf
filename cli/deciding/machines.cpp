#include "cli/deciding/machines.hpp"

#include "input/unicode.hpp"
#include "urm/languages/reading.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

// A list may hold lists, as in [[3, 2], [5, 3]].
std::string_view without_remark(std::string_view line) {
  std::size_t depth = 0;
  for (std::size_t at = 0; line.starts_with('[') && at < line.size(); ++at) {
    depth += line[at] == '[' ? 1U : 0U;
    if (line[at] == ']' && --depth == 0) {
      return line.substr(0, at + 1);
    }
  }
  return input::trimmed(line.substr(0, line.find_first_of("\t#")));
}

}  // namespace

// Of a line that is too long to be a program, it keeps just enough to show that.
std::optional<std::string> MachineList::next_line() {
  std::string line;
  while (true) {
    if (at_ == piece_.size()) {
      piece_ = source_.next();
      at_ = 0;
      if (piece_.empty()) {
        return line.empty() ? std::nullopt : std::optional(line);
      }
    }
    const char each = piece_[at_++];
    if (std::exchange(after_return_, each == '\r') && each == '\n') {
      continue;
    }
    if (each == '\r' || each == '\n') {
      return line;
    }
    line.append(line.size() <= most_bytes_ ? 1 : 0, each);
  }
}

std::optional<Machine> MachineList::next() {
  while (const std::optional<std::string> line = next_line()) {
    ++line_;
    if (const std::string_view text = without_remark(input::trimmed(*line)); !text.empty()) {
      return Machine{std::string(text), line_};
    }
  }
  return std::nullopt;
}

Json Decision::json(const Machine& machine) const {
  Json object{{"machine", machine.text},
              {"status", status},
              {"steps", steps ? Json(*steps) : Json()},
              {"certified", is_settled()},
              {"line", machine.line}};
  if (!error.empty()) {
    object["error"] = error;
  }
  return object;
}

Decision decide(const Machine& machine, const urm::Conventions& conventions,
                certify::Options options) {
  const input::Limits& limits = options.run.limits;
  urm::Listing listing;
  urm::Store start;
  try {
    listing =
        urm::read_for(urm::Purpose::run, input::Source::memory("the machine", machine.text, limits),
                      conventions, limits);
    const urm::Translation* const source = urm::translation_of(listing);
    const bool from_two = source != nullptr && source->is_fractran() && source->chart.start.empty();
    start = urm::read_inputs(listing, std::vector<std::string>(from_two ? 1 : 0, "2"), limits);
  } catch (const input::Error& error) {
    return {"unreadable", {}, error.cause()};
  }
  bool writing = false;
  if (options.certificate) {
    options.certificate = [&writing, sink = options.certificate](std::string_view text) {
      writing = true;
      sink(text);
      writing = false;
    };
  }
  try {
    const urm::Outcome outcome = certify::run(listing.program, start, options);
    Decision decision{std::string(urm::to_string(outcome.status))};
    if (outcome.status == urm::Status::halted) {
      decision.steps = urm::steps_in(listing, outcome.registers, outcome.steps).get_str();
    }
    return decision;
  } catch (const input::Error& error) {
    if (writing) {
      throw;
    }
    return {"error", {}, error.cause()};
  }
}

}  // namespace cli
