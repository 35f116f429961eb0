#include <algorithm>

#include "support/naive.hpp"

namespace wdmsweep::testing {
namespace {

std::vector<int> least_loaded(const NaiveNetwork& network, const Nodes& path) {
  const std::vector<Ends> arcs = arcs_of(path);
  std::vector<Numbers> options = network.usable(path);
  const auto best_of = [&](const Numbers& wavelengths) {
    return std::ranges::max(wavelengths, {}, [&](int wavelength) {
      Numbers counts;
      for (const Ends& arc : arcs) counts.insert(network.available(arc, wavelength));
      return *counts.upper_bound(0);
    });
  };
  Numbers anywhere;
  for (const Numbers& usable : options) anywhere.insert(usable.begin(), usable.end());
  std::vector<int> chosen(arcs.size(), best_of(anywhere));
  std::set<std::pair<int, int>> anchors;
  for (int i = 0; i < std::ssize(arcs); ++i) {
    if (options[i].contains(chosen[i])) anchors.emplace(network.available(arcs[i], chosen[i]), i);
  }
  for (const int step : {1, -1}) {
    for (int i = anchors.begin()->second + step; i >= 0 && i < std::ssize(arcs); i += step) {
      const int neighbour = chosen[i - step];
      std::erase_if(options[i], [&](int j) {
        return step > 0 ? !network.passes(path[i], neighbour, j)
                        : !network.passes(path[i + 1], j, neighbour);
      });
      chosen[i] = options[i].contains(neighbour) ? neighbour : best_of(options[i]);
    }
  }
  return chosen;
}

std::vector<Nodes> potential_paths(const NaiveNetwork& network) {
  std::set<Ends> pairs;
  for (const Demand& demand : network.topology.demands)
    pairs.insert({{demand.a, demand.b}, {demand.b, demand.a}});
  std::vector<Nodes> paths;
  for (NodeId a = 0; a < std::ssize(network.topology.nodes); ++a) {
    for (NodeId b = 0; b < std::ssize(network.topology.nodes); ++b) {
      const std::vector<Nodes> all = a != b && (pairs.empty() || pairs.contains({a, b}))
                                         ? network.all_paths(a, b)
                                         : std::vector<Nodes>();
      if (!all.empty()) paths.push_back(std::ranges::min(all, {}, &Nodes::size));
    }
  }
  return paths;
}

/// The capacity of the potential paths before, less that after taking the wavelength on `taken`.
double capacity_loss(const NaiveNetwork& network, const std::vector<Ends>& taken, int wavelength,
                     bool relative) {
  double loss = 0;
  for (const Nodes& path : potential_paths(network)) {
    int before = 0;
    int after = 0;
    for (const auto& [j, fibers] : network.free.at({path[0], path[1]})) {
      Numbers now;
      Numbers then;
      for (const Ends& arc : arcs_of(path)) {
        now.insert(network.available(arc, j));
        then.insert(network.available(arc, j) -
                    static_cast<int>(j == wavelength && std::ranges::count(taken, arc) > 0));
      }
      before += *now.begin();
      after += *then.begin();
    }
    if (before > 0) loss += (before - after) / (relative ? static_cast<double>(before) : 1);
  }
  return loss;
}

double score(const NaiveNetwork& network, const std::string& rule, const std::vector<Ends>& kept_on,
             int wavelength) {
  if (rule == "max_sum" || rule == "rcl")
    return capacity_loss(network, kept_on, wavelength, rule == "rcl");
  if (rule == "last_fit") return -wavelength;
  if (!network.block_usage.empty())
    return (rule == "most_used" ? -1 : 1) * network.block_usage.at(wavelength);
  if (rule == "first_fit") return 0;
  double product = 1;
  for (const Ends& arc : kept_on) product *= network.busy(arc, wavelength);
  if (rule == "min_product") return product;
  int used = 0;
  for (const auto& [arc, fibers] : network.installed) used += network.busy(arc, wavelength);
  return rule == "most_used" ? -used : rule == "least_used" ? used : 0;
}

}  // namespace

std::vector<int> naive_wavelengths(const NaiveNetwork& network, const std::string& rule,
                                   const Nodes& path, const std::vector<int>& chosen) {
  if (network.bit_rate > 0) {
    NaiveNetwork blocks = network.blocks_along(path);
    for (int start = 0; rule.ends_with("_used") && start < network.topology.wavelengths; ++start) {
      for (const auto& [arc, fibers] : network.installed) {
        for (int slot = start; slot < start + network.slots(path); ++slot)
          blocks.block_usage[start] += network.busy(arc, slot);
      }
    }
    return naive_wavelengths(blocks, rule, path, chosen);
  }
  if (rule == "least_loaded") return least_loaded(network, path);
  const std::vector<Ends> arcs = arcs_of(path);
  const std::vector<Numbers> usable = network.usable(path);
  std::vector<int> wavelengths;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    if (i > 0 && usable[i].contains(wavelengths.back())) {
      wavelengths.push_back(wavelengths.back());
      continue;
    }
    int best = -1;
    double best_score = 1e18;
    Numbers candidates = usable[i];
    std::erase_if(candidates,
                  [&](int j) { return i > 0 && !network.passes(path[i], wavelengths.back(), j); });
    for (const int j : candidates) {
      std::vector<Ends> kept_on;
      for (std::size_t next = i; next < arcs.size() && usable[next].contains(j); ++next)
        kept_on.push_back(arcs[next]);
      const double value = rule == "random"      ? static_cast<double>(j != chosen[i])
                           : rule == "exact_fit" ? static_cast<double>(candidates.contains(j - 1) ||
                                                                       candidates.contains(j + 1))
                                                 : score(network, rule, kept_on, j);
      if (value < best_score - 1e-9) std::tie(best, best_score) = std::pair(j, value);
    }
    wavelengths.push_back(best);
  }
  return wavelengths;
}

}  // namespace wdmsweep::testing
