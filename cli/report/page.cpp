#include "cli/report/page.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "cli/charts/outline.hpp"
#include "cli/report/drawing.hpp"
#include "cli/running/endless_summary.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/numbers.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

constexpr std::string_view kFrame =
#include "report.html.inc"
    ;
constexpr std::string_view kStyle =
#include "report.css.inc"
#include "theme.css.inc"
    ;
constexpr std::string_view kScript =
#include "report.js.inc"
    ;

constexpr std::size_t kListingBytes = 350'000;
constexpr std::size_t kTextBytes = 2'000;  // Of a comment, or of one reason.
constexpr std::size_t kMostRegisters = 40;
constexpr std::size_t kMostReasons = 12;
constexpr std::size_t kDigits = 72;

struct Report {
  const RunSummary& run;
  const urm::Outcome end;  // Between two steps of the source.
  const Observation& seen;
  const Graph& graph;
  std::string picture{};     // An <svg> element, or nothing.
  std::string no_picture{};  // Why there is none.
};

std::string clipped(std::string_view text) {
  return markup_text(text.substr(0, kTextBytes)) + (text.size() > kTextBytes ? "…" : "");
}

std::string store_html(const urm::Listing& listing, std::uint64_t instruction,
                       const urm::Store& store) {
  if (const std::string whole = whole_number_text(listing, store); !whole.empty()) {
    return fmt::format("<code>n = {}</code>", clipped(whole));
  }
  const auto held = held_at(listing, instruction, store);
  std::string text;
  for (const auto& [name, value] : std::span(held).first(std::min(held.size(), kMostRegisters))) {
    text += fmt::format("<code>{} = {}</code> ", clipped(name), abridged(value, kDigits));
  }
  if (held.size() > kMostRegisters) {
    return fmt::format("{}and {} not shown", text, friendly(held.size() - kMostRegisters));
  }
  return fmt::format("{}{} {} 0", text, held.empty() ? "every" : "and every other",
                     urm::translation_of(listing) != nullptr ? "variable"
                     : listing.map                           ? "register of its own"
                                                             : "register");
}

std::string headline(const RunSummary& run) {
  const std::string name = urm::result_name(run.listing);
  const auto result = urm::result_in(run.listing, run.outcome.registers, run.outcome.steps);
  switch (run.outcome.status) {
    case urm::Status::halted:
      return name == urm::kSteps
                 ? fmt::format("Halts after {} steps", abridged(result.value(), kDigits))
                 : fmt::format("Halts with {} = {}", clipped(name),
                               result ? abridged(*result, kDigits) : clipped(run.result()));
    case urm::Status::diverges:
      return "Never halts";
    case urm::Status::step_limit:
      return "Stopped at the step limit";
    case urm::Status::timeout:
      return "Timed out";
    default:
      return "Interrupted";
  }
}

// certify::run has held the checked claim against this program, this input and this outcome.
std::string claim_html(const Report& report) {
  const urm::Outcome& outcome = report.end;
  const urm::Listing& listing = report.run.listing;
  const urm::Translation* const source = urm::translation_of(listing);
  const std::uint64_t size = listing.program.size();
  const std::string start = fmt::format("<p>This program, started with {}, ",
                                        store_html(listing, size, report.run.input));
  const std::string steps =
      counted(urm::steps_in(listing, outcome.registers, outcome.steps), "step");
  const auto type = [&](const std::string& text) {
    return fmt::format(
        "<p class=\"note\">The kernel checked <code>result : {}</code>, where P is the program "
        "with a clock.{}</p>",
        text,
        source == nullptr ? ""
                          : fmt::format(" It was read as {}, and translated for the URM.",
                                        markup_text(source->language->described)));
  };
  if (outcome.status == urm::Status::halted) {
    return fmt::format("{}<strong>halts</strong> with {}, after {}.</p>{}", start,
                       store_html(listing, size, outcome.registers), steps,
                       type("eval P 0 input output"));
  }
  if (outcome.status != urm::Status::diverges) {
    return fmt::format(
        "{}<strong>reaches</strong> {} after {}, with {}. That does not say whether it "
        "halts.</p>{}",
        start, clipped(place_text(listing, outcome.instruction)), steps,
        store_html(listing, outcome.instruction, outcome.registers),
        type(fmt::format("step P 0 input {} output", 2 * outcome.instruction)));
  }
  std::string reasons;
  const std::vector<Fixed> fixed = fixed_ways(listing, outcome.endless);
  for (const Fixed& each : std::span(fixed).first(std::min(fixed.size(), kMostReasons))) {
    reasons += ' ' + clipped(fixed_sentence(listing, each));
  }
  return fmt::format("{}<strong>never halts</strong>.{}</p>{}", start, reasons,
                     type("diverges P 0 input"));
}

std::string figures_html(const Report& report) {
  const urm::Speculation& guessed = report.seen.outcome.speculation;
  const bool endless = report.run.outcome.status == urm::Status::diverges;
  const std::string_view part = report.seen.whole ? "" : "*";
  std::string text;
  const auto add = [&](std::string_view name, std::string_view mark, const std::string& value) {
    text += fmt::format("<div><dt>{}{}</dt><dd>{}</dd></div>", name, mark, value);
  };
  add(endless ? "steps before the loop" : "steps", "",
      abridged(urm::steps_in(report.run.listing, report.end.registers, report.end.steps), kDigits));
  add("guesses", part, friendly(guessed.conditional));
  add("mispredicted", part, friendly(guessed.mispredicted));
  add("steps squashed", part, friendly(guessed.squashed_steps));
  add("predictor", "", markup_text(report.run.options.predictor));
  add("depth", "", friendly(report.run.options.depth));
  return text;
}

std::string scope_html(const Report& report) {
  if (report.seen.whole) {
    return "";
  }
  return fmt::format(
      "<p id=\"scope\" class=\"note\">* These, and the timeline, are about the first {} only.</p>",
      counted(report.seen.outcome.steps, "step"));
}

std::string legend_html(const Report& report) {
  const Graph& graph = report.graph;
  return fmt::format(
      "<ul id=\"key\" class=\"note\"><li class=\"used\">5×: taken 5 times {}"
      "<li class=\"unused\">not taken{}<li class=\"shown\">where the timeline stands</ul>",
      graph.whole ? "in the whole run"
                  : "in the first " + counted(report.seen.outcome.steps, "step"),
      graph.has_guesses
          ? "<li class=\"missed\">mispredicted: taken, though the guess was the other way"
          : "");
}

// As in "3", "add 3" or "halt".
std::string short_place(const urm::Listing& listing, std::uint64_t at) {
  const std::optional<std::size_t> call = urm::frame_at(listing, at);
  return at >= listing.program.size() ? "halt"
                                      : (call ? urm::subprogram_of(listing, call).name + ' ' : "") +
                                            urm::number_at(listing, at);
}

std::string graph_html(const Report& report) {
  const urm::Listing& listing = report.run.listing;
  const Graph& graph = report.graph;
  std::string text =
      report.picture.empty()
          ? fmt::format("<p class=\"note\">No picture: {}</p>", clipped(report.no_picture))
          : fmt::format(R"({}<div id="picture" role="img" aria-label="The flow graph">{}</div>)",
                        legend_html(report), report.picture);
  if (graph.nodes.size() < graph.all_nodes) {
    text += fmt::format("<p class=\"note\">These are the busiest {} of {}.</p>", graph.nodes.size(),
                        counted(graph.all_nodes, "block"));
  }
  text += fmt::format(
      "<details{}><summary>The edges as a table</summary><div class=\"scroll\"><table id=\"edges\">"
      "<tr><th>from<th>to<th>if<th>taken{}",
      report.picture.empty() ? " open" : "", graph.has_guesses ? "<th>mispredicted" : "");
  for (const Graph::Edge& edge : graph.edges) {
    text +=
        fmt::format("\n<tr><td>{}<td>{}<td>{}<td>{}{}", clipped(short_place(listing, edge.from)),
                    clipped(short_place(listing, edge.to)), clipped(edge_test(edge, listing)),
                    abridged(edge.taken, kDigits),
                    graph.has_guesses ? "<td>" + friendly(edge.mispredicted) : "");
  }
  return text + "\n</table></div></details>";
}

std::string listing_html(const urm::Listing& listing) {
  const std::vector<Outline> all = outlines_of(listing);
  std::size_t left = 0;
  std::string text;
  for (const Outline& block : all) {
    if (&block != all.data() && text.size() <= kListingBytes) {
      text += fmt::format("<tr class=\"call\"><td><td colspan=\"2\">{}</td></tr>\n",
                          clipped(block.name));
    }
    for (const auto& [key, number, code, comment] : block.rows) {
      if (text.size() > kListingBytes) {
        ++left;
      } else {
        text += fmt::format("<tr id=\"line-{}\"><td>{}<td>{}<td class=\"comment\">{}</td></tr>\n",
                            key, clipped(number), clipped(code), clipped(comment));
      }
    }
  }
  return left == 0 ? text
                   : fmt::format("{}<tr><td><td colspan=\"2\">and {} more", text, friendly(left));
}

// As the type Jump of report.js.
Json jump_json(const urm::Listing& listing, std::uint64_t at) {
  constexpr std::size_t kLongest = 100;
  const urm::Instruction& jump = listing.program[at];
  const urm::Translation* const source = urm::translation_of(listing);
  const auto way = [&](std::uint64_t to, bool taken) {
    std::string edge = fmt::format("edge-{}-{}", at, taken ? 1 : 0);
    if (source != nullptr) {
      const auto& [entry, tick, ways] = source->placed[listing.map->parts[at]];
      edge = to == ways[0] || to == ways[1]
                 ? fmt::format("edge-{}-{}", entry, to == ways[0] ? 1 : 0)
                 : "";
    }
    const bool plain = !listing.map || source != nullptr;
    return Json{{"to", plain ? std::to_string(to + listing.first_instruction)
                             : short_place(listing, to).substr(0, kLongest)},
                {"edge", edge}};
  };
  const std::string text =
      source != nullptr
          ? fmt::format("{}: {} for {}", at + 1, urm::to_string(jump), urm::place_of(listing, at))
          : fmt::format("{}: {}", short_place(listing, at), urm::written_at(listing, at));
  return {
      {"text", text.substr(0, kLongest)},
      {"row", "line-" + row_of(listing, at)},
      {"registers", {register_at(listing, at, jump.first), register_at(listing, at, jump.second)}},
      {"ways", {way(at + 1, false), way(jump.target, true)}}};
}

std::string registers_html(const urm::Listing& listing) {
  const urm::Translation* const source = urm::translation_of(listing);
  if (source == nullptr) {
    return "Registers and instructions have the program's own numbers here.";
  }
  std::string text =
      "The guesses are about the Jumps of the URM program that this one becomes. There";
  for (const urm::Variable& each :
       std::span(source->variables).first(std::min(source->variables.size(), kMostRegisters))) {
    text += fmt::format("{} {} is R{}{}", &each == source->variables.data() ? "" : ",",
                        clipped(each.name), urm::number(each.gap.high),
                        each.gap.low ? fmt::format(" − R{}", urm::number(*each.gap.low)) : "");
  }
  return text + '.';
}

// As the type Timeline of report.js. It stands in a script element, which a < could end.
std::string timeline_json(const Report& report) {
  const urm::Listing& listing = report.run.listing;
  Json jumps = Json::object();
  Json windows = Json::array();
  for (const ObservedWindow& window : report.seen.windows) {
    Json guesses = Json::array();
    for (const ObservedGuess& guess : window.guesses) {
      if (const std::string key = std::to_string(guess.instruction); !jumps.contains(key)) {
        jumps[key] = jump_json(listing, guess.instruction);
      }
      guesses.push_back({guess.instruction, guess.taken, guess.left, guess.right, guess.omitted});
    }
    windows.push_back(
        {{"number", window.number},
         {"firstStep", window.first_step},
         {"entry", urm::translation_of(listing) != nullptr ? std::to_string(window.entry + 1)
                                                           : short_place(listing, window.entry)},
         {"steps", window.steps},
         {"retired", window.retired},
         {"squashed", window.squashed},
         {"overlapped", window.overlapped},
         {"wrong", window.wrong ? Json(*window.wrong) : Json()},
         {"guesses", std::move(guesses)}});
  }
  std::string text;
  for (const char each : json_line({{"jumps", std::move(jumps)},
                                    {"allWindows", report.seen.all_windows},
                                    {"windows", std::move(windows)}})) {
    text += each == '<' ? "\\u003c" : std::string{each};
  }
  return text;
}

// Replaces each {{name}} of the frame. What is put in is never searched again.
std::string filled(const std::map<std::string_view, std::string>& parts) {
  std::string text;
  std::string_view frame = kFrame;
  for (std::size_t open = 0; (open = frame.find("{{")) != std::string_view::npos;) {
    const std::size_t close = frame.find("}}", open);
    text.append(frame.substr(0, open)).append(parts.at(frame.substr(open + 2, close - open - 2)));
    frame.remove_prefix(close + 2);
  }
  return text.append(frame);
}

}  // namespace

Page report_page(const RunSummary& run) {
  const urm::Listing& listing = run.listing;
  const urm::Flow flow(listing.program, run.input);
  const Observation seen = observe(flow, run.options, run.outcome);
  const Graph graph = flow_graph(listing, flow, seen, run.outcome, run.options.limits);
  Report report{run, between_steps(listing, run.outcome, run.options.limits), seen, graph};
  Page page;
  try {
    report.picture = draw(graph, listing);
  } catch (const input::Error& error) {
    report.no_picture = fmt::format("{}. {}", error.cause(), error.advice());
    page.no_picture = error;
  }
  page.html = filled({{"name", clipped(std::filesystem::path(listing.name).filename().string())},
                      {"status", std::string(urm::to_string(report.run.outcome.status))},
                      {"headline", headline(report.run)},
                      {"figures", figures_html(report)},
                      {"scope", scope_html(report)},
                      {"claim", claim_html(report)},
                      {"graph", graph_html(report)},
                      {"listing", listing_html(listing)},
                      {"timeline", timeline_json(report)},
                      {"registers", registers_html(listing)},
                      {"style", std::string(kStyle)},
                      {"script", std::string(kScript)}});
  return page;
}

}  // namespace cli
