#include "wdmsweep/conversion.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "base/random.hpp"

namespace wdmsweep {
namespace {

std::vector<NodeId> all_nodes(const Graph& graph) {
  std::vector<NodeId> nodes(graph.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

struct CentralNodes {
  explicit CentralNodes(const Graph& graph) : order(all_nodes(graph)) {
    // Per node: how many others it cannot reach, and its total distance.
    std::vector<std::pair<int, int>> remoteness(graph.nodes());
    for (NodeId target = 0; target < graph.nodes(); ++target) {
      for (NodeId node = 0; node < graph.nodes(); ++node) {
        const int hops = graph.hops_to(target)[node];
        remoteness[node].first += static_cast<int>(hops == Graph::kUnreachable);
        remoteness[node].second += hops;
      }
    }
    std::ranges::stable_sort(order, {}, [&](NodeId node) { return remoteness[node]; });
  }
  std::vector<NodeId> order;
};

/// A Fisher-Yates shuffle, so that a larger placement of one seed contains the smaller ones.
std::vector<NodeId> shuffled(const Graph& graph, std::uint64_t seed) {
  std::vector<NodeId> nodes = all_nodes(graph);
  Random random(seed, Stream::kPlacement);
  for (int i = 0; i < graph.nodes(); ++i)
    std::swap(nodes[i], nodes[i + random.below(graph.nodes() - i)]);
  return nodes;
}

std::vector<NodeId> chosen_nodes(const Graph& graph, const Placement& placement,
                                 std::uint64_t seed) {
  using Rule = Placement::Rule;
  if (placement.rule == Rule::kAll) return all_nodes(graph);
  if (placement.count < 0 || placement.count > graph.nodes()) {
    throw std::invalid_argument("cannot place " + std::to_string(placement.count) +
                                " converters on " + std::to_string(graph.nodes()) +
                                " nodes; place fewer");
  }
  std::vector<NodeId> nodes = placement.rule == Rule::kCentral  ? by_centrality(graph)
                              : placement.rule == Rule::kDegree ? by_degree(graph)
                                                                : shuffled(graph, seed);
  nodes.resize(placement.count);
  return nodes;
}

}  // namespace

int degree(const Graph& graph, NodeId node) {
  const auto only_incoming = [&](ArcId arc) { return graph.reverse(arc) == graph.no_arc(); };
  return static_cast<int>(std::ssize(graph.out(node)) +
                          std::ranges::count_if(graph.in(node), only_incoming));
}

std::vector<NodeId> by_centrality(const Graph& graph) {
  return graph.shared<CentralNodes>("central nodes").order;
}

std::vector<NodeId> by_degree(const Graph& graph) {
  std::vector<NodeId> nodes = all_nodes(graph);
  std::ranges::stable_sort(nodes, {}, [&](NodeId node) { return -degree(graph, node); });
  return nodes;
}

Converter::Converter(const ConverterSpec& spec, int wavelengths)
    : all_(WavelengthSet::first(wavelengths)) {
  if (spec.kind == ConverterSpec::Kind::kFull) return;
  if (spec.range < 0) throw std::invalid_argument("a converter's range must be 0 or more");
  const int range =
      spec.kind == ConverterSpec::Kind::kRange ? std::min(spec.range, wavelengths) : 0;
  for (int j = 0; j < wavelengths; ++j) {
    outputs_.push_back(
        all_ & WavelengthSet::first(j + range + 1).without(WavelengthSet::first(j - range)));
  }
  inputs_ = outputs_;
  if (spec.kind != ConverterSpec::Kind::kTable) return;
  const auto checked = [&](int wavelength) {
    if (wavelength >= 0 && wavelength < wavelengths) return wavelength;
    throw std::invalid_argument("the conversion table names wavelength " +
                                std::to_string(wavelength) + ", but there are only " +
                                std::to_string(wavelengths) +
                                ", counted from 0; correct the table or raise wavelengths");
  };
  for (const auto& [input, outputs] : spec.table) {
    WavelengthSet& row = outputs_[checked(input)];
    for (const int output : outputs) {
      row.insert(checked(output));
      inputs_[output].insert(input);
    }
  }
}

Conversion::Conversion(const Network& network, const Placement& placement, std::uint64_t seed)
    : by_node_(network.graph().nodes()) {
  const auto build = [&](const ConverterSpec& spec) {
    const Converter* converter =
        converters_.emplace_back(std::make_shared<Converter>(spec, network.wavelengths())).get();
    symmetric_ = symmetric_ && converter->symmetric();
    all_full_ = all_full_ && converter->full();
    return converter;
  };
  if (placement.rule == Placement::Rule::kListed) {
    for (const auto& [node, spec] : placement.listed) {
      if (node < 0 || node >= network.graph().nodes()) {
        throw std::invalid_argument("a converter is placed on a node that does not exist");
      }
      by_node_[node] = build(spec);
    }
  } else if (placement.rule != Placement::Rule::kNone) {
    const Converter* converter = build(placement.converter);
    for (const NodeId node : chosen_nodes(network.graph(), placement, seed))
      by_node_[node] = converter;
  }
  for (NodeId node = 0; node < network.graph().nodes(); ++node) {
    if (at(node) != nullptr) nodes_.push_back(node);
  }
}

}  // namespace wdmsweep
