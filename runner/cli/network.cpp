#include "cli/command.hpp"
#include "formats/network_file.hpp"
#include "formats/network_summary.hpp"

namespace wdmsweep {
namespace {

std::shared_ptr<const Graph> load(const std::string& reference) {
  Notices notices;
  auto graph = read_network(find_network(reference, {}, Location::of("network")), notices);
  warn(notices);
  return graph;
}

void list_built_in(bool as_json) {
  Words entries;
  for (const BuiltInNetwork& network : built_in_networks()) {
    const auto graph = load(std::string(network.name));
    const Topology& topology = graph->topology();
    entries.push_back(as_json ? network_json(graph)
                              : fmt::format("{}: {} nodes, {} links\n  {}\n", network.name,
                                            topology.nodes.size(), topology.links.size(),
                                            trimmed(topology.description)));
  }
  print(as_json ? fmt::format("[{}]\n", fmt::join(entries, ","))
                : fmt::to_string(fmt::join(entries, "")));
}

int show_network(const Arguments& arguments) {
  if (arguments.has("json") && arguments.has("yaml"))
    throw InputError("--json and --yaml exclude each other; choose one");
  if (arguments.operands.empty()) {
    if (arguments.has("yaml")) throw InputError("--yaml needs a network; give a name or a file");
    list_built_in(arguments.has("json"));
    return 0;
  }
  const auto graph = load(arguments.operands.front());
  try {
    print(arguments.has("yaml")   ? network_yaml(*graph)
          : arguments.has("json") ? network_json(graph)
                                  : network_text(graph));
  } catch (const std::invalid_argument& error) {
    Location::of(arguments.operands.front()).fail("{}", error.what());
  }
  return 0;
}

}  // namespace

Command network_command() {
  return {
      .name = "network",
      .usage = "[NAME or FILE] [--json or --yaml]",
      .summary = "List the built-in networks, or describe or convert a network",
      .least_operands = 0,
      .options = {{"json", "", "describe it in JSON"},
                  {"yaml", "", "write it in wdmsweep's own format"}},
      .details =
          R"(Formats, recognised by content: wdmsweep YAML; SNDlib native and XML; GML; GraphML; node-link JSON;
Net2Plan; Flex Net Sim; GNPy; edge lists ('a b km' on each line, as text or CSV).

Examples:
  wdmsweep network
  wdmsweep network nsfnet
  wdmsweep network germany50.xml --yaml > germany50.yaml
)",
      .run = show_network};
}

}  // namespace wdmsweep
