// The built-in wavelength assignment rules. simulation/policies.cpp registers them.
#pragma once

#include "wdmsweep/policy.hpp"

namespace wdmsweep {

AssignmentPolicy least_loaded_policy();
AssignmentPolicy first_fit_policy();
AssignmentPolicy random_policy();
AssignmentPolicy most_used_policy();
AssignmentPolicy least_used_policy();
AssignmentPolicy min_product_policy();
AssignmentPolicy max_sum_policy();
AssignmentPolicy rcl_policy();

/// The policy that builds `Rule` from the run's context and these arguments.
template <class Rule, class... Arguments>
AssignmentPolicy policy_of(std::string name, Arguments... arguments) {
  return {std::move(name),
          [=](const RunContext& context) { return std::make_unique<Rule>(context, arguments...); }};
}

}  // namespace wdmsweep
