// What stands for a network in run ids.
#pragma once

#include "support/digest.hpp"
#include "wdmsweep/network.hpp"

namespace wdmsweep {

/// A hash of the name and of everything that can change a result.
Digest network_digest(const Graph& graph);

}  // namespace wdmsweep
