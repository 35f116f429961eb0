#include "study/run_checker.hpp"

#include <algorithm>

#include "formats/network_summary.hpp"
#include "study/plan.hpp"
#include "study/plugin.hpp"

namespace wdmsweep {
namespace {

/// The line of the first of these parameters that the grid sets, or else its own.
Location line_of(const ParameterGrid& grid, const Words& names) {
  for (const std::string& name : names) {
    const auto setting =
        std::ranges::find(grid.settings, parameter_index(name), &ParameterGrid::Setting::parameter);
    if (setting != grid.settings.end()) return setting->axis->where();
  }
  return grid.where;
}

}  // namespace

std::shared_ptr<const NetworkCache::Entry> RunChecker::check(const RunSpec& spec,
                                                             const ParameterGrid& origin) {
  const Graph& graph = *spec.network->graph;
  const auto blaming = [&](auto suspects, auto action) {
    try {
      return action();
    } catch (const std::invalid_argument& error) {
      line_of(origin, Words(suspects.begin(), suspects.end()))
          .fail("on network {}: {}", quote(graph.topology().name), error.what());
    }
  };
  const bool by_km = spec.model->uses_fixed_paths && spec.settings.path_order == PathOrder::kKm &&
                     !graph.has_lengths();
  blaming(std::array{by_km ? "path_order" : "protection", "model"},
          [&] { check_settings(graph, spec.settings, program_policies()); });
  if (sample_count(spec.settings) > kMaxSamplesPerRun) {
    line_of(origin, {"sample_every"})
        .fail("a run would have more than the limit of {} samples; raise sample_every",
              kMaxSamplesPerRun);
  }
  auto entry = blaming(std::array{"lightpaths", "wavelengths", "fibers", "network"},
                       [&] { return networks_.of(spec); });
  if (conversions_.emplace(spec.network, spec.conversion, spec.provisioning.wavelengths).second) {
    blaming(std::array{"conversion"},
            [&] { return Conversion(entry->network, spec.conversion->on(graph)); });
  }
  warn_of_hopeless_pairs(spec, entry->network, origin);
  for (std::size_t i = 0; i < used_.size(); ++i)
    used_[i] = used_[i] || parameters()[i].used_by(spec);
  return entry;
}

void RunChecker::warn_of_hopeless_pairs(const RunSpec& spec, const Network& network,
                                        const ParameterGrid& origin) {
  const Protection protection = spec.settings.protection;
  if (protection == Protection::kNone ||
      !protections_.emplace(spec.network, protection, spec.provisioning.uniform_demands).second)
    return;
  const NamedPairs pairs = unprotectable_pairs(network, protection, 10);
  if (pairs.count == 0) return;
  const Cell kind = parameters()[parameter_index("protection")].read(spec).cell;
  notices_.push_back(
      line_of(origin, {"protection"})
          .say(fmt::format(
              "on network {}, {} of nodes can never be protected ({}) and will be blocked: {}",
              quote(network.graph().topology().name), counted(pairs.count, "pair"), cell_text(kind),
              pairs.text())));
}

void RunChecker::report_unused(const Study& study) const {
  for (std::size_t i = 0; i < used_.size(); ++i) {
    const auto sets_it = [&](const ParameterGrid& grid) {
      return std::ranges::count(grid.settings, i, &ParameterGrid::Setting::parameter) > 0;
    };
    const auto grid = std::ranges::find_if(study.products, sets_it);
    if (used_[i] || grid == study.products.end()) continue;
    const Column& column = parameters()[i].column;
    notices_.push_back(
        line_of(*grid, {column.name})
            .say(fmt::format("{} has no effect, since no run of this study uses it ({})",
                             column.name, column.meaning)));
  }
}

}  // namespace wdmsweep
