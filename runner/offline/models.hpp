// The models that see a run's whole request list in advance.
#pragma once

#include "wdmsweep/policy.hpp"

namespace wdmsweep::offline {

/// `offline` and `fewest_wavelengths`.
std::vector<RoutingModel> models();

}  // namespace wdmsweep::offline
