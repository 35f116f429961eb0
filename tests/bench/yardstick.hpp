// LEMON's Dijkstra and Suurballe. LEMON 1.3 does not compile as C++20, so they live apart.
#pragma once

#include <functional>
#include <vector>

namespace wdmsweep::testing {

struct WeightedArc {
  int tail = 0, head = 0;
  double cost = 0;
};

/// One query from source to target, for a path or else a disjoint pair. It reuses its objects.
std::function<int(int source, int target)> make_yardstick(int nodes,
                                                          const std::vector<WeightedArc>& arcs,
                                                          bool pair);

}  // namespace wdmsweep::testing
