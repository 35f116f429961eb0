#include "sweep/detail_tables.hpp"

namespace wdmsweep {
namespace {

const Details& details_of(const RunResult& result) {
  if (!result.details) throw std::logic_error("the run kept no details");
  return *result.details;
}

void fill_pairs(const Network& network, const RunResult& result, PackedTable& table) {
  const Graph& graph = network.graph();
  for (const auto& [ends, pair] : details_of(result).pairs) {
    const int hops = graph.hops_to(ends.second)[ends.first];
    table.add({graph.name(ends.first), graph.name(ends.second),
               std::int64_t{hops == Graph::kUnreachable ? 0 : hops}, pair.offered, pair.blocked});
  }
}

void fill_arcs(const Network& network, const RunResult& result, PackedTable& table) {
  const Graph& graph = network.graph();
  for (ArcId arc = 0; arc < graph.arcs(); ++arc)
    table.add({graph.name(graph.tail(arc)), graph.name(graph.head(arc)),
               details_of(result).utilisation[arc]});
}

void fill_nodes(const Network& network, const RunResult& result, PackedTable& table) {
  for (NodeId node = 0; node < network.graph().nodes(); ++node)
    table.add({network.graph().name(node), details_of(result).conversions[node]});
}

void fill_spectrum(const Network& network, const RunResult& result, PackedTable& table) {
  const Graph& graph = network.graph();
  for (ArcId arc = 0; const WavelengthSet& free : result.spectrum) {
    std::string digits;
    for (int first = 0; first < network.wavelengths(); first += 4) {
      int digit = 0;
      for (int slot = first; slot < first + 4; ++slot)
        digit = 2 * digit + static_cast<int>(free.contains(slot));
      digits += "0123456789abcdef"[digit];
    }
    table.add({graph.name(graph.tail(arc)), graph.name(graph.head(arc)), digits});
    ++arc;
  }
}

Column key(std::string name, std::string meaning) {
  return {std::move(name), CellType::kText, std::move(meaning), "", Role::kProvenance};
}
Column count(std::string name, std::string meaning, std::string unit) {
  return {std::move(name), CellType::kInteger, std::move(meaning), std::move(unit), Role::kMeasure};
}

}  // namespace

const std::vector<DetailTable>& detail_tables() {
  const auto tail = [] { return key("source", "the node that the arc leaves"); };
  const auto head = [] { return key("target", "the node that the arc enters"); };
  static const std::vector<DetailTable> kTables{
      {{"pairs",
        {key("source", "the requests' source"), key("target", "the requests' target"),
         count("hops", "the fewest hops between them; 0 if no path joins them", "hops"),
         count("offered", "measured requests; a pair without any has no row", "requests"),
         count("blocked", "those that were rejected", "requests")}},
       fill_pairs},
      {{"arcs",
        {tail(),
         head(),
         {"utilisation", CellType::kReal,
          "busy share of the arc's channels: the time average, or the final share under "
          "incremental traffic",
          "fraction", Role::kMeasure}}},
       fill_arcs},
      {{"nodes",
        {key("node", "the node's name"),
         count("conversions", "wavelength changes here, of measured requests", "changes")}},
       fill_nodes},
      {{"spectrum",
        {tail(), head(),
         key("free",
             "the free slots of the arc's first fiber at the end, in hexadecimal; the first "
             "digit's highest bit is slot 0")}},
       fill_spectrum,
       true}};
  return kTables;
}

}  // namespace wdmsweep
