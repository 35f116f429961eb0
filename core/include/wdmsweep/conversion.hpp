// Wavelength converters and where they stand.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

/// What one converter can do. A wavelength can always pass unchanged.
struct ConverterSpec {
  enum class Kind { kFull, kRange, kTable };
  Kind kind = Kind::kFull;
  int range = 0;                               ///< j becomes j - range ... j + range.
  std::map<int, std::vector<int>> table = {};  ///< The outputs of each input.
};

/// Which nodes have converters.
struct Placement {
  enum class Rule { kNone, kAll, kCentral, kDegree, kRandom, kListed };
  Rule rule = Rule::kNone;
  int count = 0;                 ///< For kCentral, kDegree and kRandom.
  ConverterSpec converter = {};  ///< For every rule but kListed.
  std::vector<std::pair<NodeId, ConverterSpec>> listed = {};
};

/// The conversion table of one node.
class Converter {
 public:
  /// Throws std::invalid_argument if the table names a wavelength that does not exist.
  Converter(const ConverterSpec& spec, int wavelengths);

  [[nodiscard]] bool full() const { return outputs_.empty(); }
  /// Whether every change can also be made in the opposite sense.
  [[nodiscard]] bool symmetric() const { return outputs_ == inputs_; }
  /// The wavelengths that can leave when one of `arriving` comes in.
  template <int Words>
  [[nodiscard]] Mask<Words> outputs(const Mask<Words>& arriving) const {
    return apply(outputs_, arriving);
  }
  /// The wavelengths that can come in so that one of `leaving` goes out.
  template <int Words>
  [[nodiscard]] Mask<Words> inputs(const Mask<Words>& leaving) const {
    return apply(inputs_, leaving);
  }

 private:
  template <int Words>
  [[nodiscard]] Mask<Words> apply(const std::vector<WavelengthSet>& rows, Mask<Words> set) const {
    const auto all = all_.resized<Words>();
    if (full()) return set.any() ? all : set;
    Mask<Words> result;
    (set & all).for_each(
        [&](int wavelength) { result |= rows[wavelength].template resized<Words>(); });
    return result;
  }

  WavelengthSet all_;
  std::vector<WavelengthSet> outputs_, inputs_;
};

/// The converters of one run.
class Conversion {
 public:
  /// `seed` matters to a random placement only. Throws std::invalid_argument if the placement does
  /// not fit the network.
  explicit Conversion(const Network& network, const Placement& placement = {},
                      std::uint64_t seed = 1);

  /// The converter of a node, or null.
  [[nodiscard]] const Converter* at(NodeId node) const { return by_node_[node]; }
  /// The nodes with a converter, in node order.
  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  [[nodiscard]] bool any() const { return !nodes_.empty(); }
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  [[nodiscard]] bool all_full() const { return all_full_; }

  /// Converter::outputs() and inputs() for any node, with or without a converter.
  template <int Words>
  [[nodiscard]] Mask<Words> outputs(NodeId node, const Mask<Words>& arriving) const {
    return at(node) != nullptr ? at(node)->outputs(arriving) : arriving;
  }
  template <int Words>
  [[nodiscard]] Mask<Words> inputs(NodeId node, const Mask<Words>& leaving) const {
    return at(node) != nullptr ? at(node)->inputs(leaving) : leaving;
  }

 private:
  std::vector<std::shared_ptr<const Converter>> converters_;
  std::vector<const Converter*> by_node_;
  std::vector<NodeId> nodes_;
  bool symmetric_ = true;
  bool all_full_ = true;
};

/// All nodes, by least total hop distance to the others and then in node order. A node that
/// cannot be reached counts as farther than any that can.
std::vector<NodeId> by_centrality(const Graph& graph);

/// All nodes, by most neighbours and then in node order.
std::vector<NodeId> by_degree(const Graph& graph);

/// The number of nodes that an arc in either direction joins to `node`.
int degree(const Graph& graph, NodeId node);

}  // namespace wdmsweep
