#include "cli/report/drawing.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "cli/report/graphviz.hpp"
#include "cli/writing/numbers.hpp"

namespace cli {
namespace {

constexpr std::uint64_t kMostLines = 8;  // In a node.
constexpr long kLargestExact = 999'999'999;
constexpr double kInchesPerCharacter = 0.6 * 13 / 72;

// The size is stated, since the browser's monospace font need not be the one that Graphviz has.
// The graph names Courier, whose widths Graphviz knows even where it has no fonts.
std::string node_text(const Graph::Node& node, const urm::Listing& listing) {
  const unsigned first = listing.first_instruction;
  std::string label;
  std::size_t longest = 0;
  for (std::uint64_t at = node.first; at <= node.last; ++at) {
    std::string line =
        fmt::format("{}: {}", at + first, urm::to_string(listing.program[at], first));
    if (at - node.first == kMostLines - 2 && node.last - at > 1) {
      line = fmt::format("({} more)", friendly(node.last - at));
      at = node.last - 1;
    }
    longest = std::max(longest, line.size());
    label += line + "\\l";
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
      test.empty() ? "" : test + "\\l  ", count_text(edge.taken), wrong,
      std::min(1 + digits / 2, 3.0), edge.to == edge.from + 1 ? 8 : 1);
}

std::string dot_text(const Graph& graph, const urm::Listing& listing) {
  std::string text =
      "digraph flow {\n"
      "graph [bgcolor=transparent nodesep=0.35 ranksep=0.18 nslimit=8 mclimit=0.5]\n"
      "node [shape=box style=rounded fontname=Courier fontsize=13 margin=\"0.14,0.08\" "
      "height=0.3]\n"
      "edge [fontname=Courier fontsize=12 arrowsize=0.7]\n"
      "start [class=end shape=plain]\nstart -> n0 [class=used weight=8]\n";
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
  return lay_out(dot_text(graph, listing));
}

std::string edge_test(const Graph::Edge& edge, const urm::Listing& listing) {
  const urm::Instruction& jump = listing.program[edge.from];
  return edge.way == Graph::Way::onward
             ? ""
             : fmt::format("R{} {} R{}", urm::number(jump.first),
                           edge.way == Graph::Way::equal ? "=" : "≠", urm::number(jump.second));
}

}  // namespace cli
