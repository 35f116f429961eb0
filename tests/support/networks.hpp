// Networks for tests and benchmarks. Generated ones depend on their seed alone.
#pragma once

#include <initializer_list>
#include <string>
#include <utility>

#include "wdmsweep/simulation.hpp"

namespace wdmsweep::testing {

/// How many of some seeded cases to try. Sanitizers slow the naive model tenfold, and get an
/// eighth.
constexpr int thinned(int cases) {
  return cases / WDMSWEEP_THINNING;
}

/// Nodes named 0 ... nodes - 1.
Topology topology_of(int nodes, std::vector<Link> links, int wavelengths);
WavelengthSet set_of(std::initializer_list<int> wavelengths);
Path path_through(const Graph& graph, const std::vector<NodeId>& nodes);

/// A ring through random points of a square, plus short chords up to a mean degree of 3.5 and
/// at most 4 links at a node. It is biconnected.
Topology mesh(int nodes, int wavelengths, std::uint64_t seed);
/// Random points of a square, two being linked if the circle between them holds no other.
Topology gabriel_graph(int nodes, int wavelengths, std::uint64_t seed);
Topology grid(int side, int wavelengths);

/// A small network with uneven fibers, one-way arcs and lengths that tie, and settings with any
/// kind of conversion, traffic and directionality. No arc has more than 24 channels.
struct Scenario {
  /// If `flexible`, requests have bit rates, and the formats' reaches matter.
  Scenario(std::uint64_t seed, int most_nodes, bool flexible = false);
  void add_risks();
  Topology topology;
  RunSettings settings;
  [[nodiscard]] std::string text() const;
};

}  // namespace wdmsweep::testing
