#include "cli/debug/session.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "cli/base/output.hpp"
#include "cli/base/values.hpp"
#include "cli/running/endless_summary.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/numbers.hpp"
#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

using input::Error;
using input::Fault;

constexpr std::size_t kRegistersAtAGlance = 12;
constexpr std::uint64_t kListedAround = 10;

void require_nothing(std::string_view rest) {
  if (!rest.empty()) {
    throw Error(Fault::unreadable, fmt::format("{} was not expected here", input::quoted(rest)),
                "Type help for the commands.");
  }
}

}  // namespace

struct Session::Entry {
  std::string_view names;  // The first is the one that is shown.
  std::string_view operands;
  std::string_view purpose;
  void (Session::*action)(std::string_view);
};

std::span<const Session::Entry> Session::entries() {
  static constexpr std::array<Entry, 18> kEntries{{
      {"step s stepi si", "[N]", "take a step, or N", &Session::step},
      {"reverse-step rs back reverse-stepi", "[N]",
       "take one back, or N; also `back` and `step back`", &Session::back},
      {"next n", "[N]", "as step, but a whole call is one", &Session::next},
      {"reverse-next rn", "[N]", "the same, backwards", &Session::previous},
      {"finish fin", "", "run to the end of this call", &Session::finish},
      {"continue c cont", "", "run to a breakpoint or the end", &Session::go_on},
      {"reverse-continue rc", "", "run back to a breakpoint or the start", &Session::go_back},
      {"run r", "", "start again, and continue", &Session::run},
      {"start restart", "", "go back to the start", &Session::start},
      {"break b", "WHERE [if TEST]", "stop at a number or a label; in a subprogram, add:2",
       &Session::add_breakpoint},
      {"watch w", "Rn | TEST", "stop when Rn changes, or a test such as R1 >= 5 turns true",
       &Session::watch},
      {"delete d", "[N...]", "remove these breakpoints, or all", &Session::remove},
      {"print p", "[Rn... | TEST]", "show these registers, or all", &Session::show},
      {"info i", "registers|breakpoints", "show all of those", &Session::info},
      {"list l", "[WHERE]", "show the instructions around here, or there", &Session::list},
      {"where frame f backtrace bt", "", "show the step and the next instruction", &Session::where},
      {"help h ?", "", "show this list", &Session::help},
      {"quit q exit", "", "leave", &Session::quit},
  }};
  return kEntries;
}

Session::Session(const Job& job, const input::Limits& limits, const std::atomic<bool>& interrupt)
    : listing_(job.listing),
      limits_(limits),
      debugger_(job.listing.program, job.input, limits, interrupt, urm::clock_of(job.listing)) {
  debugger_.on_endless = [] {
    flush();
    tell("This run never halts, but it may yet meet a breakpoint. Ctrl-C stops it.");
  };
}

std::string Session::command_list() {
  std::string text;
  for (const Entry& entry : entries()) {
    std::string_view names = entry.names;
    const std::string_view name = take_word(names);
    const std::string_view brief = take_word(names);
    text += fmt::format(
        "  {:32}{}\n",
        fmt::format("{}{} {}", name, brief.size() <= 2 ? fmt::format(", {}", brief) : "",
                    entry.operands),
        entry.purpose);
  }
  return text;
}

void Session::execute(std::string_view line) {
  line = line.substr(0, line.find('#'));
  const std::string typed = input::lowered(take_word(line));
  if (typed.empty()) {
    return;
  }
  std::vector<std::string_view> known;
  for (const Entry& entry : entries()) {
    for (std::string_view names = entry.names; !names.empty();) {
      if (known.emplace_back(take_word(names)) == typed) {
        (this->*entry.action)(line);
        return;
      }
    }
  }
  throw Error(Fault::unreadable, fmt::format("there is no command {}", input::quoted(typed)),
              input::suggesting(typed, known, "Type help for the commands."));
}

urm::Value Session::count(std::string_view rest) const {
  return rest.empty() ? urm::Value(1) : urm::read_value(rest, limits_);
}

void Session::step(std::string_view rest) {
  if (std::string_view after = rest; take_word(after) == "back") {
    back(after);
  } else {
    show_stop(debugger_.forward(count(rest)));
  }
}

void Session::back(std::string_view rest) {
  show_stop(debugger_.backward(count(rest)));
}

const urm::Call* Session::present_call() const {
  const urm::Rewinder& now = debugger_.run();
  const auto call = now.halted() ? std::nullopt : listing_.origins[now.instruction()].call;
  return call ? &listing_.calls[*call] : nullptr;
}

urm::Stop Session::over_next() {
  const urm::Call* const call = present_call();
  return call != nullptr && call->begin == debugger_.run().instruction()
             ? debugger_.forward_to(call->end)
             : debugger_.forward(1);
}

urm::Stop Session::over_previous() {
  const urm::Stop stop = debugger_.backward(1);
  const urm::Call* const call = present_call();
  return !stop.breakpoint && call != nullptr && call->end == debugger_.run().instruction() + 1
             ? debugger_.backward_to(call->begin)
             : stop;
}

void Session::repeat(std::string_view rest, bool forwards) {
  const urm::Rewinder& now = debugger_.run();
  urm::Stop stop;
  for (urm::Value left = count(rest); left > 0 && (forwards ? !now.halted() : now.steps() > 0) &&
                                      !stop.breakpoint && !stop.endless && !now.interrupted();
       --left) {
    stop = forwards ? over_next() : over_previous();
  }
  show_stop(stop);
}

// Without calls these are steps, of which many can be leapt at once.
void Session::next(std::string_view rest) {
  listing_.calls.empty() ? step(rest) : repeat(rest, true);
}

void Session::previous(std::string_view rest) {
  listing_.calls.empty() ? back(rest) : repeat(rest, false);
}

void Session::finish(std::string_view rest) {
  require_nothing(rest);
  const urm::Call* const call = present_call();
  if (call == nullptr) {
    throw Error(Fault::unreadable, "the run is not in a call", "Type continue to run to the end.");
  }
  show_stop(debugger_.forward_to(call->end));
}

void Session::go_on(std::string_view rest) {
  require_nothing(rest);
  show_stop(debugger_.forward(std::nullopt));
}

void Session::go_back(std::string_view rest) {
  require_nothing(rest);
  show_stop(debugger_.backward(std::nullopt));
}

void Session::run(std::string_view rest) {
  require_nothing(rest);
  const urm::Stop first = debugger_.restart();
  show_stop(first.breakpoint ? first : debugger_.forward(std::nullopt));
}

void Session::start(std::string_view rest) {
  require_nothing(rest);
  debugger_.restart();
  show_position();
}

void Session::add(const Stopping& stopping) {
  auto& [described, parts] = breakpoints_[++last_number_];
  described = stopping.described;
  for (const urm::Breakpoint& part : stopping.parts) {
    parts.push_back(debugger_.add(part));
  }
  print(fmt::format("Breakpoint {} {}.\n", last_number_, described));
}

void Session::add_breakpoint(std::string_view rest) {
  add(scope().breakpoint(rest, false));
}

void Session::watch(std::string_view rest) {
  add(scope().breakpoint(rest, !compares(rest)));
}

void Session::remove(std::string_view rest) {
  std::vector<unsigned> numbers;
  if (rest.empty()) {
    for (const auto& [number, each] : breakpoints_) {
      numbers.push_back(number);
    }
  }
  while (!rest.empty()) {
    numbers.push_back(
        static_cast<unsigned>(read_count(std::string(take_word(rest)), 1, UINT32_MAX)));
    if (!breakpoints_.contains(numbers.back())) {
      throw Error(Fault::unreadable, fmt::format("there is no breakpoint {}", numbers.back()),
                  "Type info breakpoints for their numbers.");
    }
  }
  for (const unsigned number : numbers) {
    if (const auto found = breakpoints_.extract(number)) {
      std::ranges::for_each(found.mapped().second, [&](unsigned part) { debugger_.remove(part); });
      print(fmt::format("Deleted breakpoint {}.\n", number));
    }
  }
}

void Session::show(std::string_view rest) {
  if (compares(rest)) {
    print(debugger_.holds(scope().condition(rest).first) ? "true\n" : "false\n");
    return;
  }
  std::vector<urm::Variable> variables =
      rest.empty()
          ? variables_of_run(listing_, debugger_.run().flow(), debugger_.run().instruction())
          : std::vector<urm::Variable>();
  while (!rest.empty()) {
    variables.push_back(scope().variable(take_word(rest)));
  }
  for (const urm::Variable& each : variables) {
    print(fmt::format("{} = {}{}\n", each.name, debugger_.value(each.gap).get_str(),
                      each.meaning.empty() ? "" : ", " + each.meaning));
  }
}

void Session::info(std::string_view rest) {
  const std::string_view topic = take_word(rest);
  const auto is = [&](std::string_view name) { return !topic.empty() && name.starts_with(topic); };
  if (is("registers")) {
    show(rest);
    return;
  }
  if (!is("breakpoints") && !is("watchpoints")) {
    throw Error(Fault::unreadable, "info shows registers or breakpoints",
                input::suggesting(topic, {"registers", "breakpoints"}));
  }
  for (const auto& [number, each] : breakpoints_) {
    print(fmt::format("Breakpoint {} {}.\n", number, each.first));
  }
  print(breakpoints_.empty() ? "No breakpoints.\n" : "");
}

// The lines of one block, each by its first instruction.
void Session::list(std::string_view rest) {
  const std::uint64_t size = listing_.program.size();
  const std::uint64_t next = debugger_.run().instruction();
  const std::uint64_t centre =
      rest.empty() ? std::min(next, size - 1) : scope().location(rest).instructions.at(0);
  const std::optional<std::size_t> frame = urm::frame_at(listing_, centre);
  const auto line_of = [&](std::uint64_t at) {
    return std::pair(urm::number_at(listing_, at), urm::written_at(listing_, at));
  };
  std::vector<std::pair<std::uint64_t, std::uint64_t>> lines;  // From one instruction to another.
  for (std::uint64_t at = 0; at < size; ++at) {
    if (urm::frame_at(listing_, at) == frame && !urm::written_at(listing_, at).empty()) {
      if (lines.empty() || line_of(lines.back().first) != line_of(at)) {
        lines.emplace_back(at, at);
      }
      lines.back().second = at;
    }
  }
  const auto middle = static_cast<std::uint64_t>(
      std::ranges::count_if(lines, [&](const auto& line) { return line.second < centre; }));
  print(call_text(centre));
  for (std::uint64_t at = middle - std::min(middle, kListedAround);
       at < lines.size() && at <= middle + kListedAround; ++at) {
    const auto has = [&](std::uint64_t index) {
      return lines[at].first <= index && index <= lines[at].second;
    };
    const bool marked = std::ranges::any_of(debugger_.breakpoints(), [&](const auto& each) {
      const std::optional<std::uint64_t> index = each.second.instruction;
      return index && has(*index) && urm::frame_at(listing_, *index) == frame;
    });
    print(fmt::format("{}{} {}\n", has(next) ? "=>" : "  ",
                      marked ? painted("*", Colour::red) : " ", instruction_text(lines[at].first)));
  }
}

void Session::where(std::string_view rest) {
  require_nothing(rest);
  show_position();
}

void Session::help(std::string_view /*rest*/) {
  print(command_list());
}

void Session::quit(std::string_view /*rest*/) {
  over_ = true;
}

// A line that names the calls around an instruction, if there are any.
std::string Session::call_text(std::uint64_t index) const {
  std::string text;
  for (auto call = urm::frame_at(listing_, index); call; call = listing_.calls[*call].within) {
    text += fmt::format("{} {}, called at line {}", text.empty() ? "In" : " in",
                        input::printable(listing_.calls[*call].text), listing_.calls[*call].line);
  }
  return text.empty() ? "" : text + ":\n";
}

std::string Session::instruction_text(std::uint64_t index) const {
  const std::string code = numbered_line(listing_, index);
  const std::string& comment = listing_.origins[index].comment;
  return comment.empty() ? code
                         : fmt::format("{:14} {}", code,
                                       painted("# " + input::printable(comment), Colour::faint));
}

void Session::show_position() const {
  const urm::Rewinder& now = debugger_.run();
  const std::vector<urm::Variable> all = variables_of_run(listing_, now.flow(), now.instruction());
  std::string registers;
  for (const urm::Variable& each :
       std::span(all).first(std::min(all.size(), kRegistersAtAGlance))) {
    registers += fmt::format("  {}={}", each.name, friendly(debugger_.value(each.gap)));
  }
  if (all.size() > kRegistersAtAGlance) {
    registers += fmt::format("  and {} more", friendly(all.size() - kRegistersAtAGlance));
  }
  const std::string whole = whole_number_text(listing_, now.store());
  print(fmt::format("Step {}:{}{}\n", friendly(now.steps()), whole.empty() ? "" : "  n=" + whole,
                    registers));
  if (now.halted()) {
    print(halted_text(listing_, now.store(), now.plain_steps()) + '\n');
  } else {
    const std::string passing = passing_text(listing_, now.instruction());
    print(call_text(now.instruction()));
    print(fmt::format("{} {}{}\n", painted("=>", Colour::green),
                      instruction_text(now.instruction()),
                      passing.empty() ? "" : "  (" + passing + ')'));
  }
}

void Session::show_stop(const urm::Stop& stop) const {
  if (stop.breakpoint) {
    const auto met = std::ranges::find_if(breakpoints_, [&](const auto& each) {
      return std::ranges::count(each.second.second, *stop.breakpoint) > 0;
    });
    print(painted(fmt::format("Stopped by breakpoint {}, {}.", met->first, met->second.first),
                  Colour::yellow) +
          '\n');
  } else if (stop.endless) {
    print(painted("Never halts: it cannot leave the loop that starts here.", Colour::red) + '\n');
    for (const Fixed& each : fixed_ways(listing_, *stop.endless)) {
      print(fmt::format("  {}\n", fixed_sentence(listing_, each)));
    }
  } else if (debugger_.run().interrupted()) {
    print("Interrupted.\n");
  }
  show_position();
}

}  // namespace cli
