#include "bench/yardstick.hpp"

#include <lemon/dijkstra.h>
#include <lemon/smart_graph.h>
#include <lemon/suurballe.h>

#include <memory>

namespace wdmsweep::testing {
namespace {

using Digraph = lemon::SmartDigraph;
using Costs = Digraph::ArcMap<double>;

struct Solvers {
  Digraph graph;
  Costs cost{graph};
  lemon::Dijkstra<Digraph, Costs> dijkstra{graph, cost};
  lemon::Suurballe<Digraph, Costs> suurballe{graph, cost};
};

}  // namespace

std::function<int(int, int)> make_yardstick(int nodes, const std::vector<WeightedArc>& arcs,
                                            bool pair) {
  const auto solvers = std::make_shared<Solvers>();
  for (int node = 0; node < nodes; ++node) solvers->graph.addNode();
  for (const WeightedArc& arc : arcs) {
    solvers->cost[solvers->graph.addArc(Digraph::nodeFromId(arc.tail),
                                        Digraph::nodeFromId(arc.head))] = arc.cost;
  }
  return [solvers, pair](int source, int target) {
    const auto from = Digraph::nodeFromId(source);
    const auto to = Digraph::nodeFromId(target);
    return pair ? solvers->suurballe.run(from, to, 2)
                : static_cast<int>(solvers->dijkstra.run(from, to));
  };
}

}  // namespace wdmsweep::testing
