#include "store/layout.hpp"

#include "formats/network_file.hpp"

namespace wdmsweep {
namespace {

constexpr auto kInteger = CellType::kInteger;
constexpr auto kReal = CellType::kReal;
constexpr auto kText = CellType::kText;

Columns joined(Columns before, const Columns& middle, const Columns& after) {
  before.insert(before.end(), middle.begin(), middle.end());
  for (const Measure& measure : measures()) before.push_back(measure.column);
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

}  // namespace

StudyHeader StudyHeader::of(const Plan& plan, const std::string& shard) {
  StudyHeader header{plan.study().name,
                     plan.study().text,
                     static_cast<std::int64_t>(plan.size()),
                     plan.digest(),
                     shard,
                     {}};
  for (const auto& [reference, network] : plan.study().catalog.networks())
    header.inputs[reference] = network_yaml(*network.graph);
  return header;
}

StoredNetwork StoredNetwork::of(const Network& network) {
  const Graph& graph = network.graph();
  const Topology& topology = graph.topology();
  StoredNetwork stored{{topology.name, topology.description, std::int64_t{network.wavelengths()},
                        network_yaml(graph)},
                       {},
                       {}};
  for (const Node& node : topology.nodes) {
    const Coordinates position = node.position.value_or(Coordinates{std::nan(""), std::nan("")});
    stored.nodes.push_back({node.name, position.lon, position.lat});
  }
  for (ArcId arc = 0; arc < graph.arcs(); ++arc) {
    stored.arcs.push_back({std::int64_t{graph.tail(arc)}, std::int64_t{graph.head(arc)},
                           std::int64_t{network.fibers(arc)}, std::int64_t{network.capacity(arc)},
                           graph.link(arc).km.value_or(std::nan(""))});
  }
  return stored;
}

const Columns& run_columns() {
  static const Columns kColumns =
      joined(record_columns(),
             {{"id", kText, "hash of the parameters, the network and the model's revision"},
              {"first_sample", kInteger, "the run's first row in the series table"},
              {"sample_count", kInteger, "the run's rows in the series table"}},
             {});
  return kColumns;
}

const Columns& series_columns() {
  static const Columns kColumns =
      joined({}, {}, {{"run", kInteger, "the run's row in the runs table"}});
  return kColumns;
}

const Columns& input_columns() {
  static const Columns kColumns{{"reference", kText, "how the study names a network"},
                                {"yaml", kText, "that network, in wdmsweep's format"}};
  return kColumns;
}

const Columns& network_columns() {
  static const Columns kColumns{{"name", kText, ""},
                                {"description", kText, ""},
                                {"wavelengths", kInteger, ""},
                                {"yaml", kText, ""}};
  return kColumns;
}

const Columns& node_columns() {
  static const Columns kColumns{{"name", kText, "the node's name"},
                                {"lon", kReal, "longitude; NaN if unknown", "degrees"},
                                {"lat", kReal, "latitude; NaN if unknown", "degrees"}};
  return kColumns;
}

const Columns& arc_columns() {
  static const Columns kColumns{{"source", kInteger, "the row of the node that the arc leaves"},
                                {"target", kInteger, "the row of the node that the arc enters"},
                                {"fibers", kInteger, "fibers of the arc", "fibers"},
                                {"channels", kInteger, "pairs of fiber and wavelength", "channels"},
                                {"km", kReal, "length; NaN if unknown", "km"}};
  return kColumns;
}

}  // namespace wdmsweep
