// The load from which a link's fibers are dimensioned.
#pragma once

#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

/// By arc, the lightpaths on its link when the demands (uniform if none), scaled to sum to
/// `lightpaths`, are spread evenly over all their fewest-hop paths or, with protection, over their
/// first 1000 fewest-hop disjoint pairs. A demand without such a route adds nothing. Where one-way
/// arcs make the two directions differ, a link has the greater load.
std::vector<double> link_loads(const Graph& graph, std::span<const Demand> demands,
                               double lightpaths, Protection protection,
                               Provisioning::Parallel parallel = nullptr);

}  // namespace wdmsweep
