#include "cli/report/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <set>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/base/output.hpp"

namespace cli {
namespace {

using input::Error;
using input::Fault;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

constexpr std::uint64_t kMostLines = 8;  // In a node.
constexpr long kLargestExact = 999'999'999;
constexpr std::size_t kMostBytes = 500'000;
constexpr std::chrono::seconds kTimeToDraw{15};
constexpr double kInchesPerCharacter = 0.6 * 13 / 72;

// The size is stated, since the browser's monospace font need not be the one that Graphviz has.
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
      "node [shape=box style=rounded fontname=monospace fontsize=13 margin=\"0.14,0.08\" "
      "height=0.3]\n"
      "edge [fontname=monospace fontsize=11 arrowsize=0.7]\n"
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

File scratch_file() {
  File file(std::tmpfile(), std::fclose);
  if (!file) {
    throw Error(Fault::unreadable,
                fmt::format("there is no temporary file for Graphviz: {}", std::strerror(errno)));
  }
  return file;
}

pid_t start_dot(std::FILE* in, std::FILE* out) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::string name = "dot";
  std::string format = "-Tsvg";
  const std::array<char*, 3> words{name.data(), format.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, name.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw Error(Fault::unreadable,
                fmt::format("Graphviz's dot cannot be run: {}", std::strerror(error)),
                "Install Graphviz, as with: sudo apt-get install graphviz");
  }
  return child;
}

void await_dot(pid_t child) {
  const auto deadline = std::chrono::steady_clock::now() + kTimeToDraw;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw Error(Fault::limit, "Graphviz took too long to lay out the graph");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (status != 0) {
    throw Error(Fault::unreadable, "Graphviz's dot failed", "Check that dot -Tsvg works.");
  }
}

std::string run_dot(const std::string& text) {
  const File in = scratch_file();
  const File out = scratch_file();
  if (std::fputs(text.c_str(), in.get()) < 0 || std::fseek(in.get(), 0, SEEK_SET) != 0) {
    throw Error(Fault::unreadable,
                fmt::format("the graph cannot be passed to Graphviz: {}", std::strerror(errno)));
  }
  await_dot(start_dot(in.get(), out.get()));
  std::string svg(kMostBytes, '\0');
  std::rewind(out.get());
  svg.resize(std::fread(svg.data(), 1, svg.size(), out.get()));
  return svg;
}

// Drops each stretch of `text` from `open` to `close`.
std::string without(std::string_view text, std::string_view open, std::string_view close) {
  std::string kept;
  for (std::size_t from = 0; (from = text.find(open)) != std::string_view::npos;) {
    kept += text.substr(0, from);
    const std::size_t to = text.find(close, from + open.size());
    text.remove_prefix(to == std::string_view::npos ? text.size() : to + close.size());
  }
  return kept.append(text);
}

}  // namespace

std::string draw(const Graph& graph, const urm::Listing& listing) {
  const std::string svg = run_dot(dot_text(graph, listing));
  const std::size_t start = svg.find("<svg");
  if (start == std::string::npos || svg.find("</svg>") == std::string::npos) {
    throw Error(Fault::limit, "Graphviz gave no picture that fits the page");
  }
  // Within HTML it needs no namespaces, and the titles are only Graphviz's names for things.
  const std::string bare =
      without(without(svg.substr(start), "<!--", "-->"), "<title>", "</title>");
  return without(without(bare, " xmlns=\"", "\""), " xmlns:xlink=\"", "\"");
}

std::string edge_test(const Graph::Edge& edge, const urm::Listing& listing) {
  const urm::Instruction& jump = listing.program[edge.from];
  return edge.way == Graph::Way::onward
             ? ""
             : fmt::format("R{} {} R{}", urm::number(jump.first),
                           edge.way == Graph::Way::equal ? "=" : "≠", urm::number(jump.second));
}

}  // namespace cli
