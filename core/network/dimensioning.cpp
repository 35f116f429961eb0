#include "network/dimensioning.hpp"

#include <algorithm>
#include <numeric>

#include "network/disjoint_pairs.hpp"

namespace wdmsweep {
namespace {

using Demands = std::span<const Demand>;

constexpr int kMaxPairsPerDemand = 1000, kFewNodes = 64, kTasks = 64;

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

/// The demands are dealt out to a fixed number of tasks, so the sums do not depend on the threads.
void spread_over_pairs(const Graph& graph, Demands demands, Protection protection,
                       Provisioning::Parallel parallel, std::vector<double>& load) {
  const int tasks = graph.nodes() < kFewNodes ? 1 : kTasks;
  std::vector<std::vector<double>> loads(tasks, load);
  const auto spread_share = [&](int task) {
    FewestHopPairs pairs(graph, protection);
    const auto spread = [&](NodeId source, NodeId target, double weight) {
      pairs.spread(source, target, kMaxPairsPerDemand, [&](ArcId arc, double share) {
        loads[task][arc] += weight * share;
        if (graph.two_way()) loads[task][graph.reverse(arc)] += weight * share;
      });
    };
    for_each_demand(graph, demands, [&](const Demand& demand) {
      if (demand.a % tasks != task) return;
      spread(demand.a, demand.b, demand.weight);
      if (!graph.two_way()) spread(demand.b, demand.a, demand.weight);
    });
  };
  if (parallel != nullptr && tasks > 1) parallel(tasks, spread_share);
  for (int task = 0; task < tasks; ++task) {
    if (parallel == nullptr || tasks == 1) spread_share(task);
    std::ranges::transform(load, loads[task], load.begin(), std::plus());
  }
}

/// The link loads of one lightpath in all, which every W and every number of lightpaths share.
struct UnitLoads {
  UnitLoads(const Graph& graph, Demands demands, Protection protection,
            Provisioning::Parallel parallel) {
    std::vector<double> load(graph.arcs() + 1);
    if (protection == Protection::kNone) {
      spread_over_paths(graph, demands, load);
    } else {
      spread_over_pairs(graph, demands, protection, parallel, load);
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
                               Protection protection, Provisioning::Parallel parallel) {
  const std::string key = (demands.empty() ? "uniform loads " : "loads ") +
                          std::to_string(static_cast<int>(protection));
  std::vector<double> loads = graph.shared<UnitLoads>(key, demands, protection, parallel).by_arc;
  for (double& load : loads) load *= lightpaths;
  return loads;
}

}  // namespace wdmsweep
