// The built-in wavelength assignment rules. simulation/policies.cpp registers them.
#pragma once

#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// A short cut for the rules that look at nothing but the arcs of their path.
class LocalRule {
 public:
  struct Wavelengths {
    int forward = -1, backward = -1;
  };
  /// The one wavelength that assign() would give every arc of a viable path, and the same for its
  /// reverse if `both_ways` (else 0). A negative one leaves the question to assign().
  virtual Wavelengths continuous(PathView path, bool both_ways) = 0;

 protected:
  ~LocalRule() = default;
};

AssignmentPolicy least_loaded_policy();
AssignmentPolicy first_fit_policy();
AssignmentPolicy last_fit_policy();
AssignmentPolicy exact_fit_policy();
AssignmentPolicy random_policy();
AssignmentPolicy most_used_policy();
AssignmentPolicy least_used_policy();
AssignmentPolicy min_product_policy();
AssignmentPolicy max_sum_policy();
AssignmentPolicy rcl_policy();

/// Whether a rule weighs what a choice leaves to others, which has no meaning for wider blocks.
inline bool weighs_other_paths(std::string_view rule) {
  return rule == "min_product" || rule == "max_sum" || rule == "rcl";
}

/// The policy that builds `Rule` from the run's context and these arguments.
template <class Rule, class... Arguments>
AssignmentPolicy policy_of(std::string name, Arguments... arguments) {
  return {std::move(name),
          [=](const RunContext& context) { return std::make_unique<Rule>(context, arguments...); }};
}

}  // namespace wdmsweep
