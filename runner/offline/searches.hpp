// The two searches for a plan. Each is seeded, takes about `effort` steps at most, and stops at its
// bound. Neither is exact; the bound says how far from the best its plan can be.
#pragma once

#include "offline/packing.hpp"
#include "offline/relaxation.hpp"

namespace wdmsweep::offline {

Plan accept_most(const RunContext& context, std::span<const Request> requests,
                 const Relaxation& bound);

/// If the network's wavelengths are too few, it lights as many requests as it can.
Plan light_on_fewest(const RunContext& context, std::span<const Request> requests,
                     const Relaxation& bound);

inline bool has_time(const RunContext& context, const Packing& packing) {
  return packing.steps() < context.settings.effort && (context.stop == nullptr || !*context.stop);
}

}  // namespace wdmsweep::offline
