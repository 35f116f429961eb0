#include "simulation/validation.hpp"

#include <algorithm>
#include <stdexcept>

namespace wdmsweep {
namespace {

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::logic_error(otherwise);
}

bool visits(const Graph& graph, PathView path, NodeId node) {
  return std::ranges::any_of(path, [&](ArcId arc) { return graph.tail(arc) == node; });
}

void validate_path(const NetworkState& state, const Request& request, PathView path) {
  const Graph& graph = state.graph();
  NodeId node = request.source;
  for (std::size_t i = 0; i < path.size(); ++i) {
    require(path[i] >= 0 && path[i] < graph.arcs() && graph.tail(path[i]) == node,
            "the route's arcs do not form a path from the source");
    node = graph.head(path[i]);
    require(!visits(graph, path.first(i + 1), node), "the path visits a node twice");
  }
  require(node == request.target, "the path does not end at the target");
  require(state.viable(path, request.bidirectional), "the path is not viable");
}

}  // namespace

void validate_route(const NetworkState& state, Protection protection, const Request& request,
                    const Decision& decision) {
  const Graph& graph = state.graph();
  validate_path(state, request, decision.working);
  require(decision.backup.empty() == (protection == Protection::kNone),
          "a route must have a backup path with protection, and none without");
  if (protection == Protection::kNone) return;
  validate_path(state, request, decision.backup);
  for (const ArcId arc : decision.backup) {
    const bool shares_link = std::ranges::count(decision.working, arc) +
                                 std::ranges::count(decision.working, graph.reverse(arc)) >
                             0;
    const bool shares_node =
        protection == Protection::kNodeDisjoint && visits(graph, decision.working, graph.head(arc));
    require(!shares_link && !shares_node, "the two paths are not disjoint");
  }
}

void validate_wavelengths(const NetworkState& state, PathView path,
                          std::span<const int> wavelengths) {
  WavelengthSet possible = WavelengthSet::first(state.network().wavelengths());
  for (std::size_t i = 0; i < path.size(); ++i) {
    const int wavelength = wavelengths[i];
    require(wavelength >= 0 && wavelength < state.network().wavelengths() &&
                state.available(path[i], wavelength) > 0,
            "the chosen wavelength is not free");
    require(possible.contains(wavelength), "the wavelength changes where no converter allows it");
    possible =
        state.conversion().outputs(state.graph().head(path[i]), WavelengthSet::only(wavelength));
  }
}

}  // namespace wdmsweep
