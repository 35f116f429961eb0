// Replays a run against the naive model: every route, wavelength, fiber and measure.
#pragma once

#include "support/networks.hpp"

namespace wdmsweep::testing {

/// What a batch of runs contained, to show that the comparison had something to bite on.
struct Coverage {
  int accepted = 0, blocked = 0, several_points = 0, converted = 0, released = 0;
  int shared = 0, beyond_reach = 0, switched = 0, restored = 0, lost = 0;
};

/// Reports a difference as a test failure, with the scenario.
void referee(const Scenario& scenario, Coverage& coverage);

}  // namespace wdmsweep::testing
