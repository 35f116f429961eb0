#include <algorithm>
#include <cmath>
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

int NaiveNetwork::slots(const Nodes& path) const {
  if (bit_rate == 0) return 1;
  double length = 0;
  for (const Ends& arc : arcs_of(path)) length += km.contains(arc) ? km.at(arc) : 0;
  double bits = grid.modulations.empty() ? 1 : 0;
  for (const Modulation& format : grid.modulations)
    bits = std::max(bits, format.km >= length ? format.bits : 0);
  return bits > 0 ? static_cast<int>(std::ceil(bit_rate / (bits * grid.slot_ghz) - 1e-9)) +
                        grid.guard_slots
                  : 0;
}

NaiveNetwork NaiveNetwork::blocks_along(const Nodes& path) const {
  if (bit_rate == 0) return *this;
  NaiveNetwork view({}, {}, {});
  view.converters = converters;
  const int width = slots(path);
  for (const Ends& arc : arcs_of(path)) {
    if (!free.contains(arc) || width == 0) continue;
    for (auto [start, fibers] : free.at(arc)) {
      if (fibers.empty()) continue;
      for (int slot = start; slot < start + width; ++slot) {
        std::erase_if(fibers, [&](int fiber) {
          return available(arc, slot) == 0 || !free.at(arc).at(slot).contains(fiber);
        });
      }
      view.free[arc][start] = fibers;
    }
  }
  return view;
}

NaiveRisks NaiveNetwork::risks(const Nodes& path, Protection protection) const {
  NaiveRisks found;
  for (const auto& [a, b] : arcs_of(path)) {
    found.insert(std::minmax(a, b));
    if (protection == Protection::kNodeDisjoint && b != path.back()) found.emplace(-1, b);
    for (int group = 0; protection != Protection::kNone && group < std::ssize(topology.risks);
         ++group) {
      for (const Ends& link : topology.risks[group].links) {
        if (link == Ends(a, b) || link == Ends(b, a)) found.emplace(-2, group);
      }
    }
  }
  return found;
}

bool NaiveNetwork::disjoint(const Nodes& one, const Nodes& other, Protection protection) const {
  if (!testing::disjoint(one, other, protection)) return false;
  const NaiveRisks own = risks(one, protection);
  return std::ranges::none_of(risks(other, protection),
                              [&](const Ends& risk) { return own.contains(risk); });
}

bool NaiveNetwork::viable(const Nodes& path, bool both_ways) const {
  if (both_ways) return viable(path, false) && viable(reversed(path), false);
  if (!packed)
    return !(bit_rate > 0 ? blocks_along(path).usable(path) : usable(path)).front().empty();
  const int width = slots(path);
  return width > 0 && width <= topology.wavelengths &&
         std::ranges::all_of(arcs_of(path),
                             [&](const Ends& arc) { return available(arc) >= width; });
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
