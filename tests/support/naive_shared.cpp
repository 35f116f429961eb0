#include <algorithm>

#include "support/naive.hpp"

namespace wdmsweep::testing {
namespace {

using Offer = std::pair<int, int>;  // free channels taken, and the fiber

std::map<int, Offer> offers_on(const NaiveNetwork& network, const NaiveRisks& working, Ends arc) {
  std::map<int, Offer> offers;
  if (!network.free.contains(arc)) return offers;
  for (const auto& [wavelength, fibers] : network.free.at(arc)) {
    if (!fibers.empty()) offers[wavelength] = {1, *fibers.begin()};
  }
  for (const auto& [channel, users] : network.reserved) {
    const auto& [own_arc, wavelength, fiber] = channel;
    bool sharable = own_arc == arc;
    for (const auto& [id, theirs] : users) {
      for (const Ends& risk : theirs) sharable = sharable && !working.contains(risk);
    }
    if (sharable && (!offers.contains(wavelength) || Offer(0, fiber) < offers[wavelength]))
      offers[wavelength] = {0, fiber};
  }
  return offers;
}

}  // namespace

std::optional<std::pair<int, std::vector<NaiveChannel>>> naive_shared_lightpath(
    const NaiveNetwork& network, const NaiveRisks& working, const Nodes& path) {
  using Way = std::pair<int, std::vector<NaiveChannel>>;
  std::vector<Way> ways(1);
  for (const Ends& arc : arcs_of(path)) {
    std::vector<Way> longer;
    for (const auto& [wavelength, offer] : offers_on(network, working, arc)) {
      std::vector<Way> options;
      for (Way way : ways) {
        if (!way.second.empty() && !network.packed &&
            !network.passes(arc.first, std::get<1>(way.second.back()), wavelength))
          continue;
        way.first += offer.first;
        way.second.emplace_back(arc, wavelength, offer.second);
        options.push_back(way);
      }
      if (!options.empty()) longer.push_back(std::ranges::min(options));
    }
    ways = longer;
  }
  return ways.empty() ? std::nullopt : std::optional(std::ranges::min(ways));
}

Nodes naive_shared_backup(const NaiveNetwork& network, Protection protection, bool both_ways,
                          const Nodes& working, const std::vector<Nodes>& candidates) {
  const NaiveRisks risks = network.risks(working, protection);
  std::set<std::tuple<int, std::size_t, Nodes>> ranked;
  for (const Nodes& path : candidates) {
    if (!network.disjoint(working, path, protection)) continue;
    const auto there = naive_shared_lightpath(network, risks, path);
    const auto back = both_ways ? naive_shared_lightpath(network, risks, reversed(path)) : there;
    if (there && back) ranked.emplace(there->first + back->first, path.size(), path);
  }
  return ranked.empty() ? Nodes() : std::get<2>(*ranked.begin());
}

}  // namespace wdmsweep::testing
