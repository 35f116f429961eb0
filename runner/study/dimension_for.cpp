#include "study/dimension_for.hpp"

#include <set>

#include "study/plan.hpp"

namespace wdmsweep {

const Words& protection_names() {
  static const Words kNames{"none", "node_disjoint", "link_disjoint"};
  return kNames;
}

Compound DimensionFor::parse(const YamlNode& node) {
  const Fields fields(node, "dimension_for", {"protection", "wavelengths", "demands"});
  DimensionFor parsed;
  Words parts;
  if (const YamlNode* given = fields.find("protection")) {
    const std::size_t index = given->choice("protection", protection_names());
    parsed.protection = static_cast<Protection>(index);
    parts.push_back("protection:" + protection_names()[index]);
  }
  if (const YamlNode* given = fields.find("wavelengths")) {
    parsed.wavelengths = given->integer("wavelengths", 1, kMaxWavelengths);
    parts.push_back(fmt::format("wavelengths:{}", parsed.wavelengths));
  }
  if (const YamlNode* given = fields.find("demands")) {
    parsed.uniform_demands = given->choice("demands", {"network", "uniform"}) == 1;
    parts.emplace_back(*parsed.uniform_demands ? "demands:uniform" : "demands:network");
  }
  const std::string label = parts.empty() ? "run" : fmt::to_string(fmt::join(parts, ","));
  return {label, label, parsed};
}

void DimensionFor::apply(RunSpec& spec) const {
  Provisioning& provisioning = spec.provisioning;
  provisioning.protection = protection.value_or(provisioning.protection);
  if (wavelengths != provisioning.wavelengths) provisioning.dimension_wavelengths = wavelengths;
  if (!uniform_demands) return;
  if (spec.demands != nullptr) provisioning.dimension_graph = spec.network->graph.get();
  if (spec.demands != nullptr || (!spec.network->graph->topology().demands.empty() &&
                                  uniform_demands != provisioning.uniform_demands))
    provisioning.dimension_uniform = uniform_demands;
}

Words dimensioning_notes(const Plan& plan) {
  Words notes;
  for (const std::string axis : {"protection", "wavelengths", "demands"}) {
    using Group = std::tuple<const NetworkChoice*, double, const Compound*>;
    std::map<Group, std::pair<std::set<std::string>, std::set<std::vector<int>>>> groups;
    for (const auto& [key, spec] : plan.network_examples()) {
      const bool fixed = spec.dimension_for != nullptr &&
                         spec.dimension_for->label.find(axis) != std::string::npos;
      if (spec.provisioning.lightpaths == 0 || fixed) continue;
      auto& [values, fibers] =
          groups[{spec.network, spec.provisioning.lightpaths, spec.dimension_for}];
      values.insert(cell_text(parameters()[parameter_index(axis)].read(spec).cell));
      const auto entry = plan.networks().of(spec);
      std::vector<int> counts(entry->network.graph().arcs());
      for (ArcId arc = 0; int& count : counts) count = entry->network.fibers(arc++);
      fibers.insert(std::move(counts));
    }
    std::set<std::string> networks;
    std::string example;
    for (const auto& [group, seen] : groups) {
      if (seen.first.size() < 2 || seen.second.size() < 2) continue;
      networks.insert(std::get<0>(group)->graph->topology().name);
      example = axis == "wavelengths" ? *seen.first.begin()
                : axis == "demands"   ? "uniform"
                                      : "none";
    }
    if (networks.empty()) continue;
    notes.push_back(fmt::format(
        "{0} also changes the fibers of {1}, which are dimensioned anew for each value; to compare "
        "on the same fibers, add dimension_for: {{{0}: {2}}}",
        axis, fmt::join(networks, ", "), example));
  }
  return notes;
}

}  // namespace wdmsweep
