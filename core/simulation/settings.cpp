#include <cmath>
#include <stdexcept>

#include "wdmsweep/simulation.hpp"

namespace wdmsweep {

std::int64_t sample_interval(const RunSettings& settings) {
  return settings.sample_every > 0 ? settings.sample_every : (settings.requests + 11) / 12;
}

std::int64_t warmup_requests(const RunSettings& settings) {
  if (settings.traffic) return settings.warmup.value_or(settings.traffic->warmup);
  // The margin keeps 10 x 1.1 from rounding up to 12.
  return settings.warmup.value_or(
      static_cast<std::int64_t>(std::ceil(10 * settings.load.value_or(0) * (1 - 1e-12))));
}

void check_settings(const Graph& graph, const RunSettings& settings, const Policies& policies) {
  const auto require = [](bool holds, const char* otherwise) {
    if (!holds) throw std::invalid_argument(otherwise);
  };
  const RoutingModel& model = policies.model(settings.model);
  static_cast<void>(policies.assignment(settings.assignment));
  require(settings.requests >= 1, "requests must be 1 or more");
  require(settings.sample_every >= 0 && settings.warmup.value_or(0) >= 0,
          "sample_every and warmup must not be negative");
  require(settings.unidirectional_ratio >= 0 && settings.unidirectional_ratio <= 1,
          "unidirectional_ratio must be 0 to 1");
  require(settings.load.value_or(1) > 0 && settings.load.value_or(1) <= 1e9,
          "load must be above 0 and at most 1e9 Erlang");
  require(settings.search_limit >= 1 && settings.k >= 1, "search_limit and k must be 1 or more");
  require(
      !model.uses_fixed_paths || settings.path_order == PathOrder::kHops || graph.has_lengths(),
      "path_order km needs the length of every link; give each link its km, name the column of "
      "lengths with network: {file: ..., columns: [source, target, km]}, or use path_order hops");
  if (settings.traffic &&
      settings.requests > std::ssize(settings.traffic->requests) - warmup_requests(settings)) {
    throw std::invalid_argument("the list has only " +
                                std::to_string(settings.traffic->requests.size()) +
                                " requests; lower requests or warmup");
  }
  if (settings.protection != Protection::kNone && !model.protects) {
    throw std::invalid_argument("model " + model.name +
                                " cannot protect a connection; exclude this combination");
  }
  if (const std::string objection = model.objection ? model.objection(settings) : "";
      !objection.empty()) {
    throw std::invalid_argument(objection);
  }
}

}  // namespace wdmsweep
