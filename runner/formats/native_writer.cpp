#include "formats/network_file.hpp"
#include "formats/yaml_node.hpp"

namespace wdmsweep {
namespace {

/// What a link states beside its ends: `, fibers: 2, km: 80`.
std::string details_of(const Link& link) {
  std::string text = link.fibers > 0 ? fmt::format(", fibers: {}", link.fibers) : "";
  Words fibers;
  for (const WavelengthSet& fiber : link.fiber_wavelengths) {
    std::vector<int> wavelengths;
    fiber.for_each([&](int wavelength) { wavelengths.push_back(wavelength); });
    fibers.push_back(fmt::format("[{}]", fmt::join(wavelengths, ", ")));
  }
  if (!fibers.empty()) text += fmt::format(", fibers: [{}]", fmt::join(fibers, ", "));
  if (link.km) text += fmt::format(", km: {}", *link.km);
  return text;
}

}  // namespace

std::string network_yaml(const Graph& graph) {
  const Topology& topology = graph.topology();
  const auto name = [&](NodeId node) { return yaml_scalar(graph.name(node)); };
  std::string text = fmt::format("name: {}\n", yaml_scalar(topology.name));
  if (!topology.description.empty())
    text += fmt::format("description: {}\n", yaml_scalar(topology.description));
  text += fmt::format("wavelengths: {}\n", topology.wavelengths);
  if (topology.lightpaths > 0) text += fmt::format("lightpaths: {}\n", topology.lightpaths);
  text += "nodes:\n";
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    const auto& position = topology.nodes[node].position;
    text += position ? fmt::format("  - {{name: {}, lon: {}, lat: {}}}\n", name(node),
                                   position->lon, position->lat)
                     : fmt::format("  - {}\n", name(node));
  }
  text += "links:\n";
  for (const Link& link : topology.links) {
    const std::string ends = link.one_way
                                 ? fmt::format("from: {}, to: {}", name(link.from), name(link.to))
                                 : fmt::format("between: [{}, {}]", name(link.from), name(link.to));
    text += fmt::format("  - {{{}{}}}\n", ends, details_of(link));
  }
  if (!topology.demands.empty()) text += "demands:\n";
  for (const Demand& demand : topology.demands)
    text += fmt::format("  - [{}, {}, {}]\n", name(demand.a), name(demand.b), demand.weight);
  return text;
}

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
  return Digest::of(text);
}

}  // namespace wdmsweep
