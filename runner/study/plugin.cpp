#include "study/plugin.hpp"

#include "support/errors.hpp"

namespace wdmsweep {
namespace {

template <class Policy>
std::vector<std::pair<Policy, std::string>>& added() {
  static std::vector<std::pair<Policy, std::string>> policies;
  return policies;
}

template <class Policy>
std::string source_of(const std::string& name) {
  for (const auto& [policy, hash] : added<Policy>()) {
    if (policy.name == name) return hash;
  }
  return "";
}

Policies collect() try {
  Policies policies;
  for (const auto& [model, hash] : added<RoutingModel>()) policies.add(model);
  for (const auto& [assignment, hash] : added<AssignmentPolicy>()) policies.add(assignment);
  return policies;
} catch (const std::invalid_argument& error) {
  throw InputError(error.what());
}

}  // namespace

const Policies& program_policies() {
  static const Policies kPolicies = collect();
  return kPolicies;
}

std::string model_source(const std::string& name) {
  return source_of<RoutingModel>(name);
}
std::string assignment_source(const std::string& name) {
  return source_of<AssignmentPolicy>(name);
}

bool add_policy_from(const char* source_hash, RoutingModel model) {
  added<RoutingModel>().emplace_back(std::move(model), source_hash);
  return true;
}

bool add_policy_from(const char* source_hash, AssignmentPolicy assignment) {
  added<AssignmentPolicy>().emplace_back(std::move(assignment), source_hash);
  return true;
}

}  // namespace wdmsweep
