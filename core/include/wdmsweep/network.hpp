// A network in three steps: the Topology that a file states, its Graph, and the Network that
// results from giving every arc its fibers. Graph and Network are immutable and thread-safe.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "wdmsweep/wavelengths.hpp"

namespace wdmsweep {

using NodeId = int;
using ArcId = int;
using Path = std::vector<ArcId>;
using PathView = std::span<const ArcId>;

inline constexpr int kMaxNodes = 2000;
inline constexpr int kMaxArcs = 40000;
inline constexpr int kMaxFibers = 1000;
inline constexpr int kDefaultWavelengths = 16;

enum class Protection { kNone, kNodeDisjoint, kLinkDisjoint };

struct Coordinates {
  double lon = 0;
  double lat = 0;
};

struct Node {
  std::string name;
  std::optional<Coordinates> position = {};
};

/// Two opposite arcs, or one if `one_way`.
struct Link {
  NodeId from = 0;
  NodeId to = 0;
  bool one_way = false;
  int fibers = 0;  ///< Fibers that carry every wavelength; 0 if not stated.
  std::vector<WavelengthSet> fiber_wavelengths = {};  ///< In place of `fibers`: a set per fiber.
  std::optional<double> km = {};
};

/// The relative weight of a pair of nodes.
struct Demand {
  NodeId a = 0;
  NodeId b = 0;
  double weight = 1;
  double back = 0;  ///< The part of the weight that is from b to a.
};

/// Links that fail together, each given by its ends.
struct RiskGroup {
  std::string name;
  std::vector<std::pair<NodeId, NodeId>> links;
};

struct Topology {
  std::string name;
  std::string description;
  int wavelengths = kDefaultWavelengths;
  double lightpaths = 0;  ///< What to dimension for; 0 if not stated.
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Demand> demands;  ///< Empty for uniform traffic.
  std::vector<RiskGroup> risks = {};
};

/// The arcs of a topology, numbered by (tail, head). Comparing two paths from one source by their
/// arc numbers is therefore comparing them in node order.
class Graph {
 public:
  /// The hop distance between nodes that no path joins.
  static constexpr int kUnreachable = 4 * kMaxNodes;

  /// Throws std::invalid_argument for loops, repeated arcs, unknown nodes or a size past the
  /// limits.
  explicit Graph(Topology topology);

  /// The topology, with its demands summed per pair and in node order.
  [[nodiscard]] const Topology& topology() const { return topology_; }
  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] int arcs() const { return arcs_; }
  [[nodiscard]] const std::string& name(NodeId node) const { return topology_.nodes[node].name; }
  [[nodiscard]] NodeId tail(ArcId arc) const { return tail_[arc]; }
  [[nodiscard]] NodeId head(ArcId arc) const { return head_[arc]; }
  /// The opposite arc, or no_arc().
  [[nodiscard]] ArcId reverse(ArcId arc) const { return reverse_[arc]; }
  /// Stands for an arc that does not exist. A NetworkState reports it as full.
  [[nodiscard]] ArcId no_arc() const { return arcs_; }
  /// The arc between two nodes, or no_arc().
  [[nodiscard]] ArcId find(NodeId from, NodeId to) const;
  [[nodiscard]] const Link& link(ArcId arc) const { return topology_.links[link_[arc]]; }
  [[nodiscard]] ArcId first_out(NodeId node) const { return first_out_[node]; }
  [[nodiscard]] ArcId end_out(NodeId node) const { return first_out_[node + 1]; }
  [[nodiscard]] PathView out(NodeId node) const {
    return {identity_.data() + first_out(node), identity_.data() + end_out(node)};
  }
  [[nodiscard]] PathView in(NodeId node) const {
    return {in_.data() + first_in_[node], in_.data() + first_in_[node + 1]};
  }
  /// The fewest hops to `target`, by node.
  [[nodiscard]] const std::int16_t* hops_to(NodeId target) const {
    return hops_.data() + static_cast<std::ptrdiff_t>(target) * nodes_;
  }
  /// Whether every arc has an opposite one.
  [[nodiscard]] bool two_way() const { return two_way_; }
  /// Whether every link has a length.
  [[nodiscard]] bool has_lengths() const { return has_lengths_; }
  /// In whole metres, so that equal sums are exactly equal; 0 unless has_lengths().
  [[nodiscard]] std::int64_t metres(ArcId arc) const { return metres_[arc]; }
  [[nodiscard]] std::int64_t metres(PathView path) const {
    std::int64_t sum = 0;
    for (const ArcId arc : path) sum += metres_[arc];
    return sum;
  }
  /// Whether all opposite arcs are equally long.
  [[nodiscard]] bool symmetric_lengths() const { return symmetric_lengths_; }
  /// The risk groups that hold an arc's link, and the arcs of a group in both directions.
  [[nodiscard]] bool has_risks() const { return !group_arcs_.empty(); }
  [[nodiscard]] std::span<const int> groups_of(ArcId arc) const {
    return has_risks() ? groups_of_[arc] : std::span<const int>();
  }
  [[nodiscard]] PathView group_arcs(int group) const { return group_arcs_[group]; }
  /// The nodes along a path that is not empty.
  [[nodiscard]] std::vector<NodeId> nodes_of(PathView path) const;
  /// The same path from its other end, with no_arc() where an arc has no opposite.
  void reverse_path(PathView path, Path& reversed) const {
    reversed.clear();
    for (std::size_t i = path.size(); i-- > 0;) reversed.push_back(reverse(path[i]));
  }

  /// A table that all runs on this graph share. The first caller with `key` builds it; a key must
  /// always name the same type.
  template <class Table, class... Arguments>
  const Table& shared(const std::string& key, const Arguments&... arguments) const {
    const std::lock_guard lock(tables_mutex_);
    auto& table = tables_[key];
    if (!table) table = std::make_shared<const Table>(*this, arguments...);
    return *static_cast<const Table*>(table.get());
  }

 private:
  void index_arcs();
  void measure_hops();
  void index_risks();

  Topology topology_;
  int nodes_ = 0;
  int arcs_ = 0;
  bool two_way_ = true;
  bool has_lengths_ = true;
  bool symmetric_lengths_ = true;
  std::vector<std::int64_t> metres_;
  std::vector<std::vector<int>> groups_of_;
  std::vector<Path> group_arcs_;
  std::vector<NodeId> tail_, head_;
  std::vector<ArcId> reverse_, first_out_, identity_, in_;
  std::vector<int> link_, first_in_;
  std::vector<std::int16_t> hops_;
  mutable std::recursive_mutex tables_mutex_;
  mutable std::map<std::string, std::shared_ptr<const void>> tables_;
};

/// How to equip a graph. A zero leaves the matter to the topology.
struct Provisioning {
  int wavelengths = 0;
  int fibers = 0;
  double lightpaths = 0;
  bool uniform_demands = false;
  Protection protection = Protection::kNone;  ///< What to dimension for.
  /// The wavelengths and the demands to dimension for, if not the network's own.
  int dimension_wavelengths = 0;
  std::optional<bool> dimension_uniform = {};
  /// The same graph with the demands that `dimension_uniform = false` means; null for its own.
  const Graph* dimension_graph = nullptr;
  /// Whether requests go the way that the demands give, and not either way with equal chance.
  bool directed_demands = false;
  /// Calls `task` with 0 ... count - 1, on any threads. It changes no result.
  using Parallel = void (*)(int count, const std::function<void(int)>& task);
  Parallel parallel = nullptr;
  /// By arc, the fibers that these settings gave before; dimensioning is then not repeated.
  std::span<const int> known_fibers = {};
};

/// Calls `visit` for each of `demands` or, if there are none, for each pair with a weight of 1.
void for_each_demand(const Graph& graph, std::span<const Demand> demands,
                     const std::function<void(const Demand&)>& visit);

class PairSampler;

/// A graph with wavelengths, fibers and demands.
class Network {
 public:
  /// Dimensions the links that state no fibers. Throws std::invalid_argument past a limit.
  explicit Network(std::shared_ptr<const Graph> graph, const Provisioning& provisioning = {});
  explicit Network(Topology topology, const Provisioning& provisioning = {});

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  [[nodiscard]] int wavelengths() const { return wavelengths_; }
  [[nodiscard]] int fibers(ArcId arc) const { return fibers_[arc]; }
  [[nodiscard]] int most_fibers() const { return most_fibers_; }
  /// Whether all fibers of the arc carry all wavelengths.
  [[nodiscard]] bool uniform(ArcId arc) const {
    return overrides_fibers_ || graph_->link(arc).fiber_wavelengths.empty();
  }
  [[nodiscard]] WavelengthSet fiber_wavelengths(ArcId arc, int fiber) const;
  /// The channels (fiber, wavelength) of an arc, and of all arcs.
  [[nodiscard]] int capacity(ArcId arc) const { return capacity_[arc]; }
  [[nodiscard]] std::int64_t capacity() const { return total_capacity_; }
  /// Empty for uniform traffic.
  [[nodiscard]] std::span<const Demand> demands() const { return demands_; }
  [[nodiscard]] bool directed_demands() const { return directed_demands_; }
  /// Calls `visit` for each pair with demand, uniform ones included, in node order.
  void for_each_demand(const std::function<void(const Demand&)>& visit) const;
  [[nodiscard]] const PairSampler& pair_sampler() const { return *pair_sampler_; }

 private:
  std::shared_ptr<const Graph> graph_;
  int wavelengths_;
  bool overrides_fibers_, directed_demands_;
  int most_fibers_ = 1;
  std::int64_t total_capacity_ = 0;
  std::vector<int> fibers_, capacity_;
  std::span<const Demand> demands_;
  const PairSampler* pair_sampler_;
};

}  // namespace wdmsweep
