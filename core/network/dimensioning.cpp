#include "network/dimensioning.hpp"

#include <algorithm>
#include <numeric>

#include "network/disjoint_pairs.hpp"

namespace wdmsweep {
namespace {

using Demands = std::span<const Demand>;

constexpr int kMaxPairsPerDemand = 1000;

/// Spreads `supply`, by source, over the fewest-hop paths to `target`. The traffic at a node
/// leaves on each arc in proportion to the paths that continue there, which gives every path of
/// one source an equal share without listing them.
void spread_to(const Graph& graph, NodeId target, std::vector<double> supply,
               std::vector<double>& load) {
  const std::int16_t* hops = graph.hops_to(target);
  const auto leads_closer = [&](ArcId arc) {
    return hops[graph.head(arc)] + 1 == hops[graph.tail(arc)];
  };
  std::vector<NodeId> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](NodeId node) { return hops[node]; });
  std::vector<double> paths(graph.nodes());
  paths[target] = 1;
  for (const NodeId node : order) {
    for (const ArcId arc : graph.out(node)) {
      if (leads_closer(arc)) paths[node] += paths[graph.head(arc)];
    }
  }
  std::ranges::reverse(order);
  for (const NodeId node : order) {
    for (const ArcId arc : graph.out(node)) {
      if (!leads_closer(arc)) continue;
      const double share = supply[node] * (paths[graph.head(arc)] / paths[node]);
      load[arc] += share;
      supply[graph.head(arc)] += share;
    }
  }
}

void spread_over_paths(const Graph& graph, Demands demands, std::vector<double>& load) {
  std::vector supply(graph.nodes(), std::vector<double>(graph.nodes()));
  for_each_demand(graph, demands, [&](const Demand& demand) {
    supply[demand.a][demand.b] = supply[demand.b][demand.a] = demand.weight;
  });
  for (NodeId target = 0; target < graph.nodes(); ++target) {
    spread_to(graph, target, std::move(supply[target]), load);
  }
}

void spread_over_pairs(const Graph& graph, Demands demands, Protection protection,
                       std::vector<double>& load) {
  FewestHopPairs pairs(graph, protection);
  std::vector<ArcId> used;
  const auto spread = [&](NodeId source, NodeId target, double weight) {
    used.clear();
    const int count = pairs.list(source, target, kMaxPairsPerDemand, [&](PathView p, PathView q) {
      used.insert(used.end(), p.begin(), p.end());
      used.insert(used.end(), q.begin(), q.end());
    });
    for (const ArcId arc : used) {
      load[arc] += weight / count;
      if (graph.two_way()) load[graph.reverse(arc)] += weight / count;
    }
  };
  for_each_demand(graph, demands, [&](const Demand& demand) {
    spread(demand.a, demand.b, demand.weight);
    if (!graph.two_way()) spread(demand.b, demand.a, demand.weight);
  });
}

/// The link loads of one lightpath in all, which every W and every number of lightpaths share.
struct UnitLoads {
  UnitLoads(const Graph& graph, Demands demands, Protection protection) {
    std::vector<double> load(graph.arcs() + 1);
    if (protection == Protection::kNone) {
      spread_over_paths(graph, demands, load);
    } else {
      spread_over_pairs(graph, demands, protection, load);
    }
    double total = 0;
    for_each_demand(graph, demands, [&](const Demand& demand) { total += demand.weight; });
    for (ArcId arc = 0; arc < graph.arcs(); ++arc) {
      by_arc.push_back(std::max(load[arc], load[graph.reverse(arc)]) / total);
    }
  }
  std::vector<double> by_arc;
};

}  // namespace

std::vector<double> link_loads(const Graph& graph, Demands demands, double lightpaths,
                               Protection protection) {
  const std::string key = (demands.empty() ? "uniform loads " : "loads ") +
                          std::to_string(static_cast<int>(protection));
  std::vector<double> loads = graph.shared<UnitLoads>(key, demands, protection).by_arc;
  for (double& load : loads) load *= lightpaths;
  return loads;
}

}  // namespace wdmsweep
