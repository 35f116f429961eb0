// The parameter `dimension_for`, which keeps the fibers the same along an axis.
#pragma once

#include <optional>

#include "study/axis.hpp"
#include "wdmsweep/network.hpp"

namespace wdmsweep {

struct RunSpec;

/// What is not given follows the run.
struct DimensionFor {
  std::optional<Protection> protection;
  int wavelengths = 0;
  std::optional<bool> uniform_demands;

  static Compound parse(const YamlNode& node);
  /// Sets only what differs from the run's own, so that equal networks have one key.
  void apply(RunSpec& spec) const;
};

/// In the order of Protection.
const Words& protection_names();

class Plan;

/// A sentence for each axis of the plan that changes some network's fibers.
Words dimensioning_notes(const Plan& plan);

}  // namespace wdmsweep
