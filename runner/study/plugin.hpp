// Adds a researcher's own routing model or assignment rule to the program; see docs/extending.md.
//
//   const bool kAdded = wdmsweep::add_policy(wdmsweep::RoutingModel{.name = "mine", .make = ...});
#pragma once

#include <string>

#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// The built-in policies and the added ones. Throws InputError if two share a name.
const Policies& program_policies();

/// The hash of the file that added a policy, or nothing for a built-in one. It is part of run ids,
/// so results of an edited policy are never mixed with the old ones.
std::string model_source(const std::string& name);
std::string assignment_source(const std::string& name);

bool add_policy_from(const char* source_hash, RoutingModel model);
bool add_policy_from(const char* source_hash, AssignmentPolicy assignment);

#ifdef WDMSWEEP_POLICY_HASH  // the build defines it for each file of policies
template <class Policy>
static bool add_policy(Policy policy) {
  return add_policy_from(WDMSWEEP_POLICY_HASH, std::move(policy));
}
#endif

}  // namespace wdmsweep
