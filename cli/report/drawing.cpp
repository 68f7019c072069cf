#include "cli/report/drawing.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "cli/report/graphviz.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/numbers.hpp"

namespace cli {
namespace {

constexpr std::uint64_t kMostLines = 8;  // In a node.
constexpr std::size_t kLongestLine = 100;
constexpr long kLargestExact = 999'999'999;
constexpr double kInchesPerCharacter = 0.6 * 13 / 72;

// The size is stated, since the browser's monospace font need not be the one that Graphviz has.
// The graph names Courier, whose widths Graphviz knows even where it has no fonts.
std::string node_text(const Graph::Node& node, const urm::Listing& listing) {
  std::vector<std::string> lines;
  for (std::uint64_t at = node.first; at <= node.last; ++at) {
    const std::optional<std::size_t> call = urm::frame_at(listing, at);
    std::string line =
        (call ? urm::subprogram_of(listing, call).name + ' ' : "") + numbered_line(listing, at);
    if (urm::translation_of(listing) != nullptr) {
      const urm::Box& box = urm::translation_of(listing)->chart.boxes[listing.map->parts[at]];
      line = box.silent ? fmt::format("{} := {}", box.variable, urm::to_string(box.formula)) : line;
    }
    if (lines.empty() || lines.back() != line) {
      lines.push_back(std::move(line));
    }
  }
  if (lines.size() > kMostLines) {
    lines[kMostLines - 2] = fmt::format("({} more)", friendly(lines.size() - kMostLines + 1));
    lines.erase(lines.begin() + kMostLines - 1, lines.end() - 1);
  }
  std::string label;
  std::size_t longest = 0;
  for (const std::string& line : lines) {
    longest = std::max(longest, std::min(line.size(), kLongestLine));
    label += dot_text(line.substr(0, kLongestLine)) + "\\l";
  }
  return fmt::format("n{0} [id=\"node-{0}\" label=\"{1}\" width={2:.2f}]\n", node.first, label,
                     kInchesPerCharacter * static_cast<double>(longest) + 0.3);
}

// Long labels would stretch the picture. The page's table has the exact counts.
std::string count_text(const urm::Value& count) {
  if (count <= kLargestExact) {
    return friendly(count);
  }
  const std::string digits = count.get_str();
  return fmt::format("≈{}.{}e{} ", digits[0], digits[1], digits.size() - 1);
}

// All of an edge but the node that it leaves.
std::string edge_text(const Graph::Edge& edge, const std::string& to, const urm::Listing& listing) {
  const std::string test = edge_test(edge, listing);
  const std::string wrong = edge.mispredicted == 0
                                ? ""
                                : fmt::format("\\l  {} mispredicted", friendly(edge.mispredicted));
  const auto digits = static_cast<double>(mpz_sizeinbase(edge.taken.get_mpz_t(), 2)) / 3.3;
  return fmt::format(
      " -> {1} [id=\"edge-{0}-{2}\" class=\"{3}\" label=\"  {4}{5}×{6}\\l\" penwidth={7:.1f} "
      "weight={8}]\n",
      edge.from, to, edge.way == Graph::Way::equal ? 1 : 0,
      edge.taken == 0 && edge.mispredicted == 0 ? "unused"
      : edge.mispredicted > 0                   ? "missed"
                                                : "used",
      test.empty() ? "" : dot_text(test) + "\\l  ", count_text(edge.taken), wrong,
      std::min(1 + digits / 2, 3.0), edge.to == edge.from + 1 ? 8 : 1);
}

std::string graph_text(const Graph& graph, const urm::Listing& listing) {
  std::string text =
      "digraph flow {\n"
      "graph [bgcolor=transparent nodesep=0.35 ranksep=0.18 nslimit=8 mclimit=0.5]\n"
      "node [shape=box style=rounded fontname=Courier fontsize=13 margin=\"0.14,0.08\" "
      "height=0.3]\n"
      "edge [fontname=Courier fontsize=12 arrowsize=0.7]\n"
      "start [class=end shape=plain]\n";
  text += graph.nodes.empty() ? "" : "start -> n0 [class=used weight=8]\n";
  std::set<std::uint64_t> firsts;
  for (const Graph::Node& node : graph.nodes) {
    text += node_text(node, listing);
    firsts.insert(node.first);
  }
  std::set<std::string> ends;
  for (const Graph::Edge& edge : graph.edges) {
    const std::string to = firsts.contains(edge.to)            ? fmt::format("n{}", edge.to)
                           : edge.to == listing.program.size() ? *ends.insert("halt").first
                                                               : *ends.insert("elsewhere").first;
    text += fmt::format("n{}", *std::prev(firsts.upper_bound(edge.from))) +
            edge_text(edge, to, listing);
  }
  for (const std::string& end : ends) {
    text += end + " [class=end shape=plain]\n";
  }
  return text + "}\n";
}

}  // namespace

std::string draw(const Graph& graph, const urm::Listing& listing) {
  return lay_out(graph_text(graph, listing));
}

std::string register_at(const urm::Listing& listing, std::uint64_t instruction,
                        urm::Register holder) {
  const std::optional<std::size_t> call = urm::frame_at(listing, instruction);
  return fmt::format("R{}", urm::number(holder) - (call ? listing.calls[*call].offset : 0));
}

std::string edge_test(const Graph::Edge& edge, const urm::Listing& listing) {
  const bool holds = edge.way == Graph::Way::equal;
  const urm::Instruction& jump = listing.program[edge.from];
  if (edge.way == Graph::Way::onward) {
    return "";
  }
  if (const urm::Translation* const source = urm::translation_of(listing)) {
    const urm::Box& box = source->chart.boxes[listing.map->parts[edge.from]];
    return box.kind == urm::Box::Kind::take       ? box.variable + (holds ? " > 0" : " = 0")
           : box.kind == urm::Box::Kind::multiply ? (holds ? "fits" : "does not fit")
                                                  : (holds ? "yes" : "no");
  }
  return fmt::format("{} {} {}", register_at(listing, edge.from, jump.first), holds ? "=" : "≠",
                     register_at(listing, edge.from, jump.second));
}

}  // namespace cli
