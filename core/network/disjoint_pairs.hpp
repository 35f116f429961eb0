// Spreads a demand over its disjoint pairs of paths with the fewest hops in total.
//
// A disjoint pair is a flow of two units, so a minimum-cost flow gives the fewest hops. By
// complementary slackness every optimal flow uses only arcs whose reduced cost is not positive, and
// these arcs form an acyclic graph. The earlier path of a pair walks that graph in node order.
// After a branch without a pair it goes on only if another flow computation shows one ahead, so the
// time between two pairs is polynomial.
#pragma once

#include <functional>
#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

class FewestHopPairs {
 public:
  using Visit = std::function<void(ArcId arc, double share)>;

  FewestHopPairs(const Graph& graph, Protection protection);

  /// The fewest hops of a pair, or 0 if there is none.
  int fewest_hops(NodeId source, NodeId target);
  /// Visits each arc with the share of the first `limit` pairs in node order that use it, and
  /// returns how many pairs there were.
  int spread(NodeId source, NodeId target, int limit, const Visit& visit);

 private:
  int flow_hops(NodeId first_start, NodeId second_start);
  int find_detour(NodeId start);
  void measure_remaining();
  void keep_tight_arcs();
  void occupy(ArcId arc, bool occupied);
  void extend_earlier(NodeId node);
  void count_partners();
  [[nodiscard]] bool passable(ArcId arc) const {
    return open_[arc] != 0 && closed_node_[graph_.head(arc)] == 0;
  }

  const Graph& graph_;
  bool node_disjoint_;
  NodeId source_ = 0, target_ = 0;
  int fewest_ = 0, wanted_ = 0;
  Path earlier_, onward_arcs_;
  Path first_, tight_;
  std::vector<NodeId> region_;  // the nodes of the tight arcs
  std::vector<char> open_, closed_node_, arc_flow_, node_flow_;
  // Node v is split into the vertices 2v (in) and 2v + 1 (out).
  std::vector<int> distance_, remaining_, seen_;
  std::vector<int> onward_, arriving_;  // by node: the partners from it, and those to it
  std::vector<int> uses_;               // by arc
  std::vector<std::vector<int>> buckets_;
};

}  // namespace wdmsweep
