// Which targets a source can reach by one path, or by two disjoint ones.
//
// By Menger's theorem two disjoint paths exist unless one node (or one arc) lies on all paths.
// Those nodes are the target's dominators, found for all targets at once by the iteration of
// Cooper, Harvey and Kennedy. An arc lies on all paths to its head exactly if it is the only one
// that enters the head from a node that the head does not dominate. Two paths that share a link in
// opposite directions can swap their ends, so arc-disjoint is as good as link-disjoint.
#pragma once

#include <utility>
#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

class Connectivity {
 public:
  Connectivity(const Graph& graph, Protection protection);

  /// Examines the arcs of finite cost.
  void examine(NodeId source, const double* cost);
  /// Whether the examined source has a route to `target`, wavelengths aside.
  [[nodiscard]] bool has_route(NodeId target) const;

 private:
  void find_dominators();
  [[nodiscard]] bool enters(ArcId arc) const;
  [[nodiscard]] bool has_two_entries(NodeId node) const;

  const Graph& graph_;
  Protection protection_;
  NodeId source_ = 0;
  const double* cost_ = nullptr;
  int reached_ = 0;
  std::vector<NodeId> order_, parent_;  // by rank in the breadth-first search
  std::vector<NodeId> dominator_;
  std::vector<int> rank_;
};

/// The pairs with demand that lack a route, in either direction, even in the empty network.
std::vector<std::pair<NodeId, NodeId>> hopeless_pairs(const Network& network,
                                                      Protection protection);

}  // namespace wdmsweep
