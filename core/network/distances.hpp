// The shortest distances of a graph, in metres.
#pragma once

#include <queue>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

class Distances {
 public:
  /// Between nodes that no path joins; it leaves room to add any path's length.
  static constexpr std::int64_t kFar = std::int64_t{1} << 61;

  static const Distances& of(const Graph& graph) { return graph.shared<Distances>("distances"); }

  explicit Distances(const Graph& graph) : metres_(graph.nodes()) {
    using Entry = std::pair<std::int64_t, NodeId>;
    for (NodeId target = 0; target < graph.nodes(); ++target) {
      std::vector<std::int64_t>& metres = metres_[target];
      metres.assign(graph.nodes(), kFar);
      std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
      for (queue.emplace(metres[target] = 0, target); !queue.empty();) {
        const auto [reached, node] = queue.top();
        queue.pop();
        for (const ArcId arc : reached > metres[node] ? PathView() : graph.in(node)) {
          std::int64_t& known = metres[graph.tail(arc)];
          if (reached + graph.metres(arc) < known)
            queue.emplace(known = reached + graph.metres(arc), graph.tail(arc));
        }
      }
    }
  }

  /// By node.
  [[nodiscard]] const std::int64_t* to(NodeId target) const { return metres_[target].data(); }

 private:
  std::vector<std::vector<std::int64_t>> metres_;
};

}  // namespace wdmsweep
