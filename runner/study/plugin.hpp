// The policies of this program. Files written against release 1.0 find add_policy() through here.
#pragma once

#include <string>

#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// The built-in policies and the added ones. Throws InputError if two share a name.
const Policies& program_policies();

/// Adds models that are written in Python, each with the hash of its code. Call it before a study
/// is read, and from one thread. What program_policies() gave before stays valid.
void add_external_models(const std::vector<std::pair<RoutingModel, std::string>>& models);
/// What the program knows of such a model: all but how to make it.
RoutingModel external_model(const std::string& name);

/// The hash of the file that added a policy, or nothing for a built-in one. It is part of run ids,
/// so results of an edited policy are never mixed with the old ones.
std::string model_source(const std::string& name);
std::string assignment_source(const std::string& name);

}  // namespace wdmsweep
