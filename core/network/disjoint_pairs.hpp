// Lists the disjoint pairs of paths with the fewest hops in total.
//
// A disjoint pair is a flow of two units, so a minimum-cost flow gives the fewest hops. By
// complementary slackness every optimal flow uses only arcs whose reduced cost is not positive,
// and these arcs form an acyclic graph. The listing walks that graph in node order and enters a
// branch only if another flow computation shows that an optimal pair lies behind it, so the time
// between two pairs is polynomial.
#pragma once

#include <functional>
#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

class FewestHopPairs {
 public:
  using Visit = std::function<void(PathView earlier, PathView later)>;

  FewestHopPairs(const Graph& graph, Protection protection);

  /// The fewest hops of a pair, or 0 if there is none.
  int fewest_hops(NodeId source, NodeId target);
  /// Visits the first `limit` pairs in node order and returns how many there were.
  int list(NodeId source, NodeId target, int limit, const Visit& visit);

 private:
  int flow_hops(NodeId first_start, NodeId second_start);
  int augment(NodeId start);
  void keep_tight_arcs();
  void occupy(ArcId arc, bool occupied);
  void extend_earlier(NodeId node);
  void complete_pair();
  void extend_later(NodeId node);
  [[nodiscard]] bool passable(ArcId arc) const {
    return open_[arc] != 0 && closed_node_[graph_.head(arc)] == 0;
  }

  const Graph& graph_;
  bool node_disjoint_;
  NodeId source_ = 0, target_ = 0;
  int fewest_ = 0, wanted_ = 0;
  const Visit* visit_ = nullptr;
  Path earlier_, later_;
  std::vector<char> open_, closed_node_, arc_flow_, queued_;
  // Node v is split into the vertices 2v (in) and 2v + 1 (out).
  std::vector<int> node_flow_, distance_, previous_, via_, queue_, remaining_;
};

}  // namespace wdmsweep
