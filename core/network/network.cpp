#include "wdmsweep/network.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "network/dimensioning.hpp"
#include "network/pair_sampler.hpp"

namespace wdmsweep {
namespace {

/// Bounds the state of one run to about 170 MB.
constexpr std::int64_t kMaxStateCells = std::int64_t{1} << 24;

std::string describe(const Graph& graph, ArcId arc) {
  return "the link from " + graph.name(graph.tail(arc)) + " to " + graph.name(graph.head(arc));
}

int stated_fibers(const Link& link) {
  return link.fiber_wavelengths.empty() ? link.fibers
                                        : static_cast<int>(link.fiber_wavelengths.size());
}

std::vector<int> count_fibers(const Network& network, const Provisioning& provisioning) {
  const Graph& graph = network.graph();
  const double lightpaths =
      provisioning.lightpaths > 0 ? provisioning.lightpaths : graph.topology().lightpaths;
  const int wavelengths = provisioning.dimension_wavelengths > 0
                              ? provisioning.dimension_wavelengths
                              : network.wavelengths();
  const Graph& loaded =
      provisioning.dimension_graph != nullptr ? *provisioning.dimension_graph : graph;
  const std::span<const Demand> demands = !provisioning.dimension_uniform ? network.demands()
                                          : *provisioning.dimension_uniform
                                              ? std::span<const Demand>()
                                              : loaded.topology().demands;
  std::vector<double> load;
  std::vector<int> counts;
  for (ArcId arc = 0; arc < graph.arcs(); ++arc) {
    double fibers = provisioning.fibers != 0 ? provisioning.fibers : stated_fibers(graph.link(arc));
    if (fibers == 0 && std::ssize(provisioning.known_fibers) == graph.arcs())
      fibers = provisioning.known_fibers[arc];
    if (fibers == 0 && lightpaths > 0) {
      if (load.empty())
        load =
            link_loads(loaded, demands, lightpaths, provisioning.protection, provisioning.parallel);
      // The margin keeps a load of exactly n * W from rounding up to n + 1 fibers.
      fibers = std::ceil(load[arc] / wavelengths - 1e-9);
    }
    if (!(fibers >= 0 && fibers <= kMaxFibers)) {
      throw std::invalid_argument(describe(graph, arc) + " needs more than the limit of " +
                                  std::to_string(kMaxFibers) +
                                  " fibers; lower lightpaths or fibers, or raise wavelengths");
    }
    counts.push_back(std::max(1, static_cast<int>(fibers)));
  }
  return counts;
}

int count_channels(const Network& network, ArcId arc) {
  if (network.uniform(arc)) return network.fibers(arc) * network.wavelengths();
  int channels = 0;
  for (const WavelengthSet& fiber : network.graph().link(arc).fiber_wavelengths) {
    const WavelengthSet beyond = fiber.without(WavelengthSet::first(network.wavelengths()));
    if (beyond.any()) {
      throw std::invalid_argument(describe(network.graph(), arc) + " carries wavelength " +
                                  std::to_string(beyond.lowest()) + ", but there are only " +
                                  std::to_string(network.wavelengths()) +
                                  ", counted from 0; raise wavelengths");
    }
    channels += fiber.size();
  }
  return channels;
}

}  // namespace

Network::Network(Topology topology, const Provisioning& provisioning)
    : Network(std::make_shared<const Graph>(std::move(topology)), provisioning) {}

Network::Network(std::shared_ptr<const Graph> graph, const Provisioning& provisioning)
    : graph_(std::move(graph)),
      wavelengths_(provisioning.wavelengths != 0 ? provisioning.wavelengths
                                                 : graph_->topology().wavelengths),
      overrides_fibers_(provisioning.fibers != 0),
      directed_demands_(provisioning.directed_demands),
      demands_(provisioning.uniform_demands ? std::span<const Demand>()
                                            : graph_->topology().demands),
      pair_sampler_(&graph_->shared<PairSampler>(demands_.empty()    ? "uniform pairs"
                                                 : directed_demands_ ? "directed pairs"
                                                                     : "pairs",
                                                 demands_, directed_demands_)) {
  if (wavelengths_ < 1 || wavelengths_ > kMaxWavelengths) {
    throw std::invalid_argument("wavelengths must be 1 to " + std::to_string(kMaxWavelengths));
  }
  fibers_ = count_fibers(*this, provisioning);
  most_fibers_ = *std::ranges::max_element(fibers_);
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    capacity_.push_back(count_channels(*this, arc));
    total_capacity_ += capacity_.back();
  }
  if (std::int64_t{graph_->arcs()} * wavelengths_ * ((most_fibers_ + 63) / 64) > kMaxStateCells) {
    throw std::invalid_argument(
        "arcs x wavelengths x ceil(most fibers / 64) is above the limit of " +
        std::to_string(kMaxStateCells) + "; use fewer wavelengths or fibers");
  }
}

WavelengthSet Network::fiber_wavelengths(ArcId arc, int fiber) const {
  return uniform(arc) ? WavelengthSet::first(wavelengths_)
                      : graph_->link(arc).fiber_wavelengths[fiber];
}

void Network::for_each_demand(const std::function<void(const Demand&)>& visit) const {
  wdmsweep::for_each_demand(*graph_, demands_, visit);
}

void for_each_demand(const Graph& graph, std::span<const Demand> demands,
                     const std::function<void(const Demand&)>& visit) {
  for (const Demand& demand : demands) visit(demand);
  if (!demands.empty()) return;
  for (NodeId a = 0; a < graph.nodes(); ++a) {
    for (NodeId b = a + 1; b < graph.nodes(); ++b) visit({a, b, 1});
  }
}

}  // namespace wdmsweep
