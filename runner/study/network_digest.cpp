#include "study/network_digest.hpp"

#include <fmt/ranges.h>

namespace wdmsweep {

/// The hashed text is fixed for good, like the run ids. Numbers go in as their exact bits.
Digest network_digest(const Graph& graph) {
  const Topology& topology = graph.topology();
  std::string text =
      fmt::format("{}\n{} {}\n", topology.name, topology.wavelengths, exact(topology.lightpaths));
  for (const Node& node : topology.nodes) text += fmt::format("node {}\n", node.name);
  for (ArcId arc = 0; arc < graph.arcs(); ++arc) {
    const Link& link = graph.link(arc);
    text += fmt::format("arc {} {} {} {}", graph.tail(arc), graph.head(arc), link.fibers,
                        exact(link.km.value_or(-1)));
    for (const WavelengthSet& fiber : link.fiber_wavelengths) {
      text += " fiber";
      fiber.for_each([&](int wavelength) { text += fmt::format(" {}", wavelength); });
    }
    text += '\n';
  }
  for (const Demand& demand : topology.demands)
    text += fmt::format("demand {} {} {}\n", demand.a, demand.b, exact(demand.weight));
  for (int group = 0; group < std::ssize(topology.risks); ++group)
    text += fmt::format("risk {}\n", fmt::join(graph.group_arcs(group), " "));
  return Digest::of(text);
}

}  // namespace wdmsweep
