#include <algorithm>
#include <functional>
#include <utility>

#include "support/naive.hpp"

namespace wdmsweep::testing {

std::vector<Ends> arcs_of(const Nodes& path) {
  std::vector<Ends> arcs;
  for (std::size_t i = 1; i < path.size(); ++i) arcs.emplace_back(path[i - 1], path[i]);
  return arcs;
}

bool disjoint(const Nodes& one, const Nodes& other, Protection protection) {
  for (std::size_t i = 1; i < one.size(); ++i) {
    for (std::size_t j = 1; j < other.size(); ++j) {
      if (std::minmax(one[i - 1], one[i]) == std::minmax(other[j - 1], other[j])) return false;
      if (protection == Protection::kNodeDisjoint && one[i] == other[j] && i + 1 < one.size())
        return false;
    }
  }
  return true;
}

NaiveNetwork::NaiveNetwork(const Topology& source, const Placement& placement,
                           const std::vector<NodeId>& converter_nodes)
    : topology(source) {
  for (const Link& link : source.links) {
    std::map<int, Numbers> fibers;
    for (int j = 0; j < source.wavelengths; ++j) {
      for (int fiber = 0; fiber < std::max(1, link.fibers) && link.fiber_wavelengths.empty();
           ++fiber)
        fibers[j].insert(fiber);
      for (int fiber = 0; fiber < std::ssize(link.fiber_wavelengths); ++fiber) {
        if (link.fiber_wavelengths[fiber].contains(j)) fibers[j].insert(fiber);
      }
    }
    for (const Ends& arc : {Ends(link.from, link.to),
                            link.one_way ? Ends(link.from, link.to) : Ends(link.to, link.from)}) {
      free[arc] = installed[arc] = fibers;
      km[arc] = link.km.value_or(0);
    }
  }
  for (const NodeId node : converter_nodes) converters[node] = placement.converter;
  for (const auto& [node, converter] : placement.listed) converters[node] = converter;
}

int NaiveNetwork::available(Ends arc) const {
  if (!free.contains(arc)) return 0;
  std::size_t channels = 0;
  for (const auto& [wavelength, fibers] : free.at(arc)) channels += fibers.size();
  return static_cast<int>(channels);
}

int NaiveNetwork::available(Ends arc, int wavelength) const {
  return free.contains(arc) && free.at(arc).contains(wavelength)
             ? static_cast<int>(free.at(arc).at(wavelength).size())
             : 0;
}

int NaiveNetwork::busy(Ends arc, int wavelength) const {
  return installed.at(arc).contains(wavelength)
             ? static_cast<int>(installed.at(arc).at(wavelength).size()) -
                   available(arc, wavelength)
             : 0;
}

bool NaiveNetwork::passes(NodeId node, int in, int out) const {
  if (in == out || !converters.contains(node)) return in == out;
  const ConverterSpec& spec = converters.at(node);
  if (spec.kind == ConverterSpec::Kind::kTable)
    return spec.table.contains(in) && std::ranges::count(spec.table.at(in), out) > 0;
  return spec.kind == ConverterSpec::Kind::kFull || std::abs(in - out) <= spec.range;
}

/// Drops wavelengths without a partner on a neighbouring arc until none is left to drop.
std::vector<Numbers> NaiveNetwork::usable(const Nodes& path) const {
  std::vector<Numbers> sets;
  for (const Ends& arc : arcs_of(path)) {
    Numbers& set = sets.emplace_back();
    if (!free.contains(arc)) continue;
    for (const auto& [wavelength, fibers] : free.at(arc)) {
      if (!fibers.empty()) set.insert(wavelength);
    }
  }
  for (std::size_t dropped = 1; std::exchange(dropped, 0) > 0;) {
    for (std::size_t i = 1; i < sets.size(); ++i) {
      dropped += std::erase_if(sets[i], [&](int out) {
        return std::ranges::none_of(sets[i - 1], [&](int in) { return passes(path[i], in, out); });
      });
      dropped += std::erase_if(sets[i - 1], [&](int in) {
        return std::ranges::none_of(sets[i], [&](int out) { return passes(path[i], in, out); });
      });
    }
  }
  return sets;
}

bool NaiveNetwork::viable(const Nodes& path, bool both_ways) const {
  return !usable(path).front().empty() && (!both_ways || viable(reversed(path), false));
}

std::vector<Nodes> NaiveNetwork::all_paths(NodeId source, NodeId target) const {
  std::vector<Nodes> paths;
  Nodes path;
  const std::function<void(NodeId)> visit = [&](NodeId node) {
    path.push_back(node);
    if (node == target) paths.push_back(path);
    for (auto arc = free.lower_bound({node, 0});
         node != target && arc != free.end() && arc->first.first == node; ++arc) {
      if (std::ranges::count(path, arc->first.second) == 0) visit(arc->first.second);
    }
    path.pop_back();
  };
  visit(source);
  return paths;
}

}  // namespace wdmsweep::testing
