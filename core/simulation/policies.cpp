#include <algorithm>
#include <stdexcept>

#include "assignment/rules.hpp"
#include "routing/models.hpp"

namespace wdmsweep {
namespace {

template <class Policy>
auto position(const std::vector<Policy>& policies, std::string_view name) {
  return std::ranges::find(policies, name, &Policy::name) - policies.begin();
}

template <class Policy>
const Policy& named(const std::vector<Policy>& policies, std::string_view name,
                    const std::string& kind) {
  const auto index = position(policies, name);
  if (index < std::ssize(policies)) return policies[index];
  std::string message = "unknown " + kind + " '" + std::string(name) + "'; use one of";
  for (const Policy& policy : policies) message += " " + policy.name;
  throw std::invalid_argument(message);
}

template <class Policy>
void append(std::vector<Policy>& policies, Policy policy) {
  if (position(policies, policy.name) < std::ssize(policies)) {
    throw std::invalid_argument("there already is a policy named '" + policy.name +
                                "'; choose another name");
  }
  policies.push_back(std::move(policy));
}

}  // namespace

Policies::Policies()
    : models_{bic_model(),  sp_c1_model(), sp_c2_model(), ksp_model(),
              lcsh_model(), shlc_model(),  wlcr_model()},
      assignments_{least_loaded_policy(), first_fit_policy(),  random_policy(),
                   most_used_policy(),    least_used_policy(), min_product_policy(),
                   max_sum_policy(),      rcl_policy()},
      built_in_models_(std::ssize(models_)),
      built_in_assignments_(std::ssize(assignments_)) {}

void Policies::add(RoutingModel model) {
  append(models_, std::move(model));
}
void Policies::add(AssignmentPolicy assignment) {
  append(assignments_, std::move(assignment));
}

const RoutingModel& Policies::model(std::string_view name) const {
  return named(models_, name, "model");
}

const AssignmentPolicy& Policies::assignment(std::string_view name) const {
  return named(assignments_, name, "assignment");
}

bool Policies::built_in(const RunSettings& settings) const {
  return position(models_, settings.model) < built_in_models_ &&
         position(assignments_, settings.assignment) < built_in_assignments_;
}

}  // namespace wdmsweep
