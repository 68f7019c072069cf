#include "cli/report/graph.hpp"

#include <algorithm>

namespace cli {
namespace {

using urm::Operation;

constexpr std::size_t kMostNodes = 100;
constexpr std::chrono::seconds kTimeToCount{2};

std::vector<Graph::Node> cut_nodes(const urm::Flow& flow) {
  const std::vector<bool> targets = flow.jump_targets();
  std::vector<Graph::Node> nodes;
  for (std::size_t at = 0; at < targets.size(); ++at) {
    if (at == 0 || targets[at] || flow.code()[at - 1].operation >= Operation::jump) {
      nodes.push_back({at, at});
    }
    nodes.back().last = at;
  }
  return nodes;
}

void keep_busiest(std::vector<Graph::Node>& nodes, const Observation& seen) {
  const auto visits = [&](const Graph::Node& node) {
    return node.first == 0 ? UINT64_MAX : seen.left[node.first][0] + seen.left[node.first][1];
  };
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](const auto& one, const auto& other) { return visits(one) > visits(other); });
  nodes.resize(std::min(nodes.size(), kMostNodes));
  std::sort(nodes.begin(), nodes.end(),
            [](const auto& one, const auto& other) { return one.first < other.first; });
}

void add_edges(Graph& graph, std::span<const urm::Step> code, const Graph::Node& node,
               const Observation& seen, const urm::Outcome& certified) {
  const std::uint64_t at = node.last;
  const urm::Step& step = code[at];
  const auto add = [&](std::uint64_t to, Graph::Way way, std::size_t jumps) {
    graph.edges.push_back({at, std::min<std::uint64_t>(to, code.size()), way,
                           seen.left[at].at(jumps), seen.mispredicted[at].at(jumps)});
  };
  if (step.is_conditional()) {
    add(at + 1, Graph::Way::unequal, 0);
    add(step.target, Graph::Way::equal, 1);
  } else if (step.operation == Operation::jump) {
    add(step.target, Graph::Way::onward, 1);
  } else if (step.operation == Operation::halt) {
    add(code.size(), Graph::Way::onward, 0);
    const bool here = certified.status == urm::Status::halted && certified.instruction == at;
    graph.edges.back().taken = seen.whole && here ? 1 : 0;
  } else {
    add(at + 1, Graph::Way::onward, 0);
  }
}

// A run too long to watch can still be counted: each edge becomes a detour that adds 1 to a
// register of its own, and the engine leaps over those like any other.
bool count_by_leaping(Graph& graph, const urm::Flow& flow, const input::Limits& limits) {
  const auto code = flow.code();
  const auto counter = [&](std::size_t edge) { return urm::Register{flow.zero() + edge}; };
  // Each instruction takes two places, so that a node's last has room for its way on.
  const std::uint64_t detours = 2 * code.size();
  const std::uint64_t end = detours + 2 * graph.edges.size();
  const auto jump = [](std::uint64_t to) { return urm::Instruction{Operation::jump, {}, {}, to}; };
  urm::Program program;
  for (const urm::Step& step : code) {
    program.push_back({step.operation, urm::Register{step.first}, urm::Register{step.second}});
    program.push_back(jump(program.size() + 1));
  }
  for (std::size_t index = 0; index < graph.edges.size(); ++index) {
    const Graph::Edge& edge = graph.edges[index];
    urm::Instruction& last = program[2 * edge.from];
    if (last.operation == Operation::halt) {
      last = jump(0);
    }
    const bool jumps = last.operation == Operation::jump && edge.way != Graph::Way::unequal;
    program[2 * edge.from + (jumps ? 0 : 1)].target = program.size();
    program.push_back({Operation::successor, counter(index)});
    program.push_back(jump(edge.to == code.size() ? end : 2 * edge.to));
  }
  urm::Store input;
  for (urm::Cell cell = 0; cell < flow.zero(); ++cell) {
    input[urm::Register{cell}] = flow.input()[cell];
  }
  urm::Outcome counted =
      urm::run(program, input,
               {.engine = urm::Engine::sequential, .timeout = kTimeToCount, .limits = limits});
  if (counted.status != urm::Status::halted) {
    return false;
  }
  for (std::size_t index = 0; index < graph.edges.size(); ++index) {
    graph.edges[index].taken = counted.registers[counter(index)];
    graph.edges[index].mispredicted = 0;
  }
  graph.has_guesses = false;
  return true;
}

// The graph of the source, with the counts of `plain`, which has all its nodes.
Graph in_boxes(const Graph& plain, const urm::Listing& listing, const Observation& seen) {
  const urm::Translation& source = *urm::translation_of(listing);
  const std::vector<urm::Box>& boxes = source.chart.boxes;
  std::map<std::uint64_t, urm::Value> left;  // By the last instruction of each node.
  for (const Graph::Edge& edge : plain.edges) {
    left[edge.from] += edge.taken;
  }
  const auto times = [&](std::uint64_t at) { return left.lower_bound(at)->second; };
  const auto halts = [&](std::size_t box) {
    return box >= boxes.size() || boxes[box].kind == urm::Box::Kind::halt;
  };
  const auto entry = [&](std::size_t box) {
    return halts(box) ? listing.program.size() : source.placed[box].entry;
  };
  Graph graph{.nodes = {}, .edges = {}, .whole = plain.whole, .has_guesses = false};
  for (std::size_t box = 0; box < boxes.size(); ++box) {
    if (!halts(box)) {
      graph.nodes.push_back({entry(box), entry(box)});
    }
  }
  graph.all_nodes = graph.nodes.size();
  keep_busiest(graph.nodes, seen);
  for (const Graph::Node& node : graph.nodes) {
    const std::uint64_t box = listing.map->parts[node.first];
    const urm::Value onward = times(source.placed[box].ways[0].value_or(node.first));
    graph.edges.push_back({node.first, entry(boxes[box].next),
                           boxes[box].forks() ? Graph::Way::equal : Graph::Way::onward, onward, 0});
    if (boxes[box].forks()) {
      graph.edges.push_back({node.first, entry(boxes[box].otherwise), Graph::Way::unequal,
                             std::max<urm::Value>(times(node.first) - onward, 0), 0});
    }
  }
  return graph;
}

}  // namespace

Graph flow_graph(const urm::Listing& listing, const urm::Flow& flow, const Observation& seen,
                 const urm::Outcome& certified, const input::Limits& limits) {
  Graph graph{cut_nodes(flow), {}};
  graph.all_nodes = graph.nodes.size();
  const bool translated = urm::translation_of(listing) != nullptr;
  if (!translated) {
    keep_busiest(graph.nodes, seen);
  }
  for (const Graph::Node& node : graph.nodes) {
    add_edges(graph, flow.code(), node, seen, certified);
  }
  const bool countable =
      certified.status == urm::Status::halted && graph.nodes.size() == graph.all_nodes;
  graph.whole = seen.whole || (countable && count_by_leaping(graph, flow, limits));
  return translated ? in_boxes(graph, listing, seen) : graph;
}

}  // namespace cli
