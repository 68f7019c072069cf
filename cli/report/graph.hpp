// A program's flow graph, with how often a run took each edge. A node is a stretch of instructions
// that is entered only at the top and left only at the bottom.
#pragma once

#include <vector>

#include "cli/report/observation.hpp"
#include "urm/source_map.hpp"

namespace cli {

struct Graph {
  struct Node {
    std::uint64_t first;
    std::uint64_t last;
  };
  enum class Way { onward, unequal, equal };
  struct Edge {
    std::uint64_t from;  // The instruction that it leaves.
    std::uint64_t to;    // The program's length, if it halts.
    Way way;
    urm::Value taken;
    std::uint64_t mispredicted;
  };

  std::vector<Node> nodes;  // The busiest, if the program has too many to draw.
  std::vector<Edge> edges;  // Those that leave these nodes.
  std::size_t all_nodes = 0;
  bool whole = false;  // `taken` counts the whole run, even if only a part was observed.
  // Then `mispredicted` would count other steps than `taken`, and so is left at 0.
  bool has_guesses = true;
};

// That of a translated program has a node for each of its own steps, at its first instruction. The
// way `equal` is then the one where its test holds.
Graph flow_graph(const urm::Listing& listing, const urm::Flow& flow, const Observation& seen,
                 const urm::Outcome& certified, const input::Limits& limits);

}  // namespace cli
