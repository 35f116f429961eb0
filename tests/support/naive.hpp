// The model restated as plainly as possible: lists of nodes, sets of numbers, exact costs, and
// every path enumerated. It shares no algorithm with the library.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "wdmsweep/simulation.hpp"

namespace wdmsweep::testing {

using Nodes = std::vector<NodeId>;
using Numbers = std::set<int>;
using Ends = std::pair<NodeId, NodeId>;
/// One path, or a pair.
using NaiveRoute = std::vector<Nodes>;

/// The least common multiple of 1 ... 24, in whose parts every c1 is a whole number.
inline constexpr std::int64_t kCostScale = 5'354'228'880;

inline Nodes reversed(const Nodes& path) {
  return {path.rbegin(), path.rend()};
}
std::vector<Ends> arcs_of(const Nodes& path);
bool disjoint(const Nodes& one, const Nodes& other, Protection protection);

/// An arc, a wavelength and a fiber.
using NaiveChannel = std::tuple<Ends, int, int>;
/// A link as its two nodes, a node as (-1, node), or a group as (-2, its place).
using NaiveRisks = std::set<Ends>;

struct NaiveNetwork {
  NaiveNetwork(const Topology& source, const Placement& placement,
               const std::vector<NodeId>& converter_nodes);

  Topology topology;
  std::map<Ends, std::map<int, Numbers>> free, installed;  // arc, wavelength, fibers
  std::map<Ends, double> km;
  std::map<NodeId, ConverterSpec> converters;
  FlexibleGrid grid;
  double bit_rate = 0;             ///< Of the request at hand.
  bool packed = false;             ///< Whether any free slots will do.
  std::map<int, int> block_usage;  ///< Of a view of blocks.
  /// The working paths' risks that each reserved channel protects, by request.
  std::map<NaiveChannel, std::map<std::int64_t, NaiveRisks>> reserved;

  /// 0 beyond every reach.
  [[nodiscard]] int slots(const Nodes& path) const;
  /// A fixed grid whose wavelength j is this path's block from slot j on.
  [[nodiscard]] NaiveNetwork blocks_along(const Nodes& path) const;
  [[nodiscard]] NaiveRisks risks(const Nodes& path, Protection protection) const;
  /// Without protection, only links count.
  [[nodiscard]] bool disjoint(const Nodes& one, const Nodes& other, Protection protection) const;

  [[nodiscard]] int available(Ends arc) const;
  [[nodiscard]] int available(Ends arc, int wavelength) const;
  [[nodiscard]] int busy(Ends arc, int wavelength) const;
  [[nodiscard]] bool passes(NodeId node, int in, int out) const;
  /// By arc, the wavelengths that some lightpath along the path uses.
  [[nodiscard]] std::vector<Numbers> usable(const Nodes& path) const;
  [[nodiscard]] bool viable(const Nodes& path, bool both_ways) const;
  /// In node order.
  [[nodiscard]] std::vector<Nodes> all_paths(NodeId source, NodeId target) const;
};

/// One direction of a shared backup: the free channels that it takes, and all its channels.
std::optional<std::pair<int, std::vector<NaiveChannel>>> naive_shared_lightpath(
    const NaiveNetwork& network, const NaiveRisks& working, const Nodes& path);
/// The best of some paths as the shared backup of `working`; empty if none will do.
Nodes naive_shared_backup(const NaiveNetwork& network, Protection protection, bool both_ways,
                          const Nodes& working, const std::vector<Nodes>& candidates);

struct NaiveChoice {
  NaiveRoute route;  ///< The working path first; empty if blocked.
  std::vector<std::pair<std::int64_t, int>> front = {};
};

NaiveChoice naive_route(const NaiveNetwork& network, const RunSettings& settings,
                        const Request& request);

/// For `random`, it follows `chosen` wherever that is a candidate.
std::vector<int> naive_wavelengths(const NaiveNetwork& network, const std::string& rule,
                                   const Nodes& path, const std::vector<int>& chosen);

}  // namespace wdmsweep::testing
