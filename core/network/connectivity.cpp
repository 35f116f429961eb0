#include "network/connectivity.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wdmsweep {
namespace {
constexpr int kUnseen = -1;
}

Connectivity::Connectivity(const Graph& graph, Protection protection)
    : graph_(graph),
      protection_(protection),
      order_(graph.nodes() + 1),
      parent_(order_),
      dominator_(graph.nodes()),
      rank_(graph.nodes()) {}

void Connectivity::examine(NodeId source, const double* cost) {
  source_ = source;
  cost_ = cost;
  std::ranges::fill(rank_, kUnseen);
  rank_[source] = 0;
  order_[0] = source;
  reached_ = 1;
  for (int next = 0; next < reached_; ++next) {
    const NodeId node = order_[next];
    for (ArcId arc = graph_.first_out(node), end = graph_.end_out(node); arc < end; ++arc) {
      const NodeId head = graph_.head(arc);
      const int is_new =
          static_cast<int>(rank_[head] == kUnseen) & static_cast<int>(cost[arc] < HUGE_VAL);
      order_[reached_] = head;  // kept only if new, which saves a branch that is hard to predict
      parent_[reached_] = node;
      rank_[head] += (reached_ - kUnseen) & -is_new;
      reached_ += is_new;
    }
  }
  if (protection_ != Protection::kNone) find_dominators();
}

/// Starts from the search tree and lifts each node to the common ancestor of its predecessors.
void Connectivity::find_dominators() {
  for (int rank = 1; rank < reached_; ++rank) dominator_[order_[rank]] = parent_[rank];
  for (bool changed = true; changed;) {
    changed = false;
    for (const NodeId node : std::span(order_).subspan(1, reached_ - 1)) {
      NodeId common = dominator_[node];
      for (const ArcId arc : graph_.in(node)) {
        if (!enters(arc)) continue;
        for (NodeId other = graph_.tail(arc); other != common;) {
          NodeId& deeper = rank_[other] > rank_[common] ? other : common;
          deeper = dominator_[deeper];
        }
      }
      changed = std::exchange(dominator_[node], common) != common || changed;
    }
  }
}

bool Connectivity::enters(ArcId arc) const {
  return rank_[graph_.tail(arc)] != kUnseen && !std::isinf(cost_[arc]);
}

bool Connectivity::has_two_entries(NodeId node) const {
  return 2 <= std::ranges::count_if(graph_.in(node), [&](ArcId arc) {
           if (!enters(arc)) return false;
           NodeId above = graph_.tail(arc);
           while (rank_[above] > rank_[node]) above = dominator_[above];
           return above != node;
         });
}

bool Connectivity::has_route(NodeId target) const {
  if (rank_[target] == kUnseen) return false;
  if (protection_ == Protection::kNone) return true;
  if (protection_ == Protection::kNodeDisjoint && dominator_[target] != source_) return false;
  for (NodeId node = target; node != source_; node = dominator_[node]) {
    if (!has_two_entries(node)) return false;
  }
  return true;
}

std::vector<std::pair<NodeId, NodeId>> hopeless_pairs(const Network& network,
                                                      Protection protection) {
  const Graph& graph = network.graph();
  std::vector<double> cost;
  cost.reserve(graph.arcs());
  for (ArcId arc = 0; arc < graph.arcs(); ++arc)
    cost.push_back(network.capacity(arc) > 0 ? 1 : HUGE_VAL);
  Connectivity connectivity(graph, protection);
  std::vector routed(graph.nodes(), std::vector<bool>(graph.nodes()));
  for (NodeId source = 0; source < graph.nodes(); ++source) {
    connectivity.examine(source, cost.data());
    for (NodeId target = 0; target < graph.nodes(); ++target) {
      routed[source][target] = target == source || connectivity.has_route(target);
    }
  }
  std::vector<std::pair<NodeId, NodeId>> pairs;
  network.for_each_demand([&](const Demand& demand) {
    if (!routed[demand.a][demand.b] || !routed[demand.b][demand.a])
      pairs.emplace_back(demand.a, demand.b);
  });
  return pairs;
}

}  // namespace wdmsweep
