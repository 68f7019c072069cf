#include "cli/report/page.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "cli/report/drawing.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/numbers.hpp"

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
  const urm::Store& input;
  const Observation& seen;
  const Graph& graph;
  std::string picture{};     // An <svg> element, or nothing.
  std::string no_picture{};  // Why there is none.
};

std::string clipped(std::string_view text) {
  return markup_text(text.substr(0, kTextBytes)) + (text.size() > kTextBytes ? "…" : "");
}

std::string store_html(const urm::Store& store) {
  std::string text;
  std::size_t shown = 0;
  for (const auto& [holder, value] : store) {
    if (shown++ == kMostRegisters) {
      return fmt::format("{}and {} not shown", text, friendly(store.size() - kMostRegisters));
    }
    text += fmt::format("<code>R{} = {}</code> ", urm::number(holder), abridged(value, kDigits));
  }
  return text + (store.empty() ? "every register 0" : "and every other register 0");
}

std::string headline(const RunSummary& run) {
  switch (run.outcome.status) {
    case urm::Status::halted:
      return run.listing.result_is_steps
                 ? fmt::format("Halts after {} steps", abridged(run.result(), kDigits))
                 : fmt::format("Halts with R{} = {}", urm::number(run.listing.result),
                               abridged(run.result(), kDigits));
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
  const urm::Outcome& outcome = report.run.outcome;
  const urm::Listing& listing = report.run.listing;
  const unsigned first = listing.first_instruction;
  const std::string start =
      fmt::format("<p>This program, started with {}, ", store_html(report.input));
  const std::string steps = counted(outcome.steps, "step");
  const auto type = [](const std::string& text) {
    return fmt::format(
        "<p class=\"note\">The kernel checked <code>result : {}</code>, where P is the program "
        "with a clock.</p>",
        text);
  };
  if (outcome.status == urm::Status::halted) {
    return fmt::format("{}<strong>halts</strong> with {}, after {}.</p>{}", start,
                       store_html(outcome.registers), steps, type("eval P 0 input output"));
  }
  if (outcome.status != urm::Status::diverges) {
    return fmt::format(
        "{}<strong>reaches</strong> instruction {} after {}, with {}. That does not say whether it "
        "halts.</p>{}",
        start, outcome.instruction + first, steps, store_html(outcome.registers),
        type(fmt::format("step P 0 input {} output", 2 * outcome.instruction)));
  }
  std::string reasons;
  const std::span jumps(outcome.endless.jumps);
  for (const urm::Endless::Jump& jump : jumps.first(std::min(jumps.size(), kMostReasons))) {
    reasons += fmt::format(" Instruction {} {} jumps, because {}.", jump.instruction + first,
                           jump.taken ? "always" : "never", clipped(jump.why));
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
  add(endless ? "steps before the loop" : "steps", "", abridged(report.run.outcome.steps, kDigits));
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
    const unsigned first = listing.first_instruction;
    text +=
        fmt::format("\n<tr><td>{}<td>{}<td>{}<td>{}{}", edge.from + first,
                    edge.to == listing.program.size() ? "halt" : std::to_string(edge.to + first),
                    edge_test(edge, listing), abridged(edge.taken, kDigits),
                    graph.has_guesses ? "<td>" + friendly(edge.mispredicted) : "");
  }
  return text + "\n</table></div></details>";
}

// A row before each instruction at which a call begins or has ended.
std::string call_html(const urm::Listing& listing, std::size_t at) {
  const std::optional<std::size_t> call = listing.origins[at].call;
  if (call == (at == 0 ? std::nullopt : listing.origins[at - 1].call)) {
    return "";
  }
  const bool begins = call && listing.calls[*call].begin == at;
  return fmt::format("<tr class=\"call\"><td><td colspan=\"2\">{} {}</td></tr>\n",
                     begins ? "in" : "back in",
                     call ? clipped(urm::calls_around(listing, at)) : "the program");
}

std::string listing_html(const urm::Listing& listing) {
  const unsigned first = listing.first_instruction;
  std::string text;
  for (std::size_t at = 0; at < listing.program.size(); ++at) {
    if (text.size() > kListingBytes) {
      return fmt::format("{}<tr><td><td colspan=\"2\">and {} more", text,
                         friendly(listing.program.size() - at));
    }
    text += call_html(listing, at);
    text += fmt::format("<tr id=\"line-{}\"><td>{}<td>{}<td class=\"comment\">{}</td></tr>\n", at,
                        at + first, urm::to_string(listing.program[at], first),
                        clipped(listing.origins[at].comment));
  }
  return text;
}

// As the type Timeline of report.js. It holds numbers and instructions, and no text of the user's.
std::string timeline_json(const Report& report) {
  const urm::Listing& listing = report.run.listing;
  Json windows = Json::array();
  for (const ObservedWindow& window : report.seen.windows) {
    Json guesses = Json::array();
    for (const ObservedGuess& guess : window.guesses) {
      const urm::Instruction& jump = listing.program[guess.instruction];
      guesses.push_back({guess.instruction, std::to_string(urm::number(jump.first)),
                         std::to_string(urm::number(jump.second)),
                         std::to_string(jump.target + listing.first_instruction), guess.taken,
                         guess.left, guess.right, guess.omitted});
    }
    windows.push_back({{"number", window.number},
                       {"firstStep", window.first_step},
                       {"entry", window.entry},
                       {"steps", window.steps},
                       {"retired", window.retired},
                       {"squashed", window.squashed},
                       {"overlapped", window.overlapped},
                       {"wrong", window.wrong ? Json(*window.wrong) : Json()},
                       {"guesses", std::move(guesses)}});
  }
  return Json{{"first", listing.first_instruction},
              {"allWindows", report.seen.all_windows},
              {"windows", std::move(windows)}}
      .dump();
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

Page report_page(const RunSummary& run, const urm::Store& input) {
  const urm::Listing& listing = run.listing;
  const urm::Flow flow(listing.program, input);
  const Observation seen = observe(flow, run.options, run.outcome);
  const Graph graph = flow_graph(flow, seen, run.outcome, run.options.limits);
  Report report{run, input, seen, graph};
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
                      {"style", std::string(kStyle)},
                      {"script", std::string(kScript)}});
  return page;
}

}  // namespace cli
