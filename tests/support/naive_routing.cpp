#include <algorithm>
#include <boost/rational.hpp>
#include <functional>

#include "support/naive.hpp"

namespace wdmsweep::testing {
namespace {

using Point = std::pair<std::int64_t, int>;

struct Rated {
  NaiveRoute route;
  std::int64_t c1 = 0;
  int c2 = 0, width = 1000, spectrum = 0;
};

std::vector<Rated> viable_routes(const NaiveNetwork& network, const RunSettings& settings,
                                 const Request& request) {
  const Protection protection = settings.protection;
  std::vector<Rated> paths;
  const std::vector<Nodes> all = network.all_paths(request.source, request.target);
  for (const Nodes& path : all) {
    if (!network.viable(path, request.bidirectional)) continue;
    const Nodes backup =
        settings.shares_backups()
            ? naive_shared_backup(network, protection, request.bidirectional, path, all)
            : Nodes();
    if (settings.shares_backups() && backup.empty()) continue;
    Rated& rated = paths.emplace_back(Rated{{path}});
    std::vector<Ends> arcs = arcs_of(path);
    if (request.bidirectional) std::ranges::copy(arcs_of(reversed(path)), std::back_inserter(arcs));
    for (const Ends& arc : arcs)
      rated = {rated.route, rated.c1 + kCostScale / network.available(arc), rated.c2 + 1,
               std::min(rated.width, network.available(arc))};
    rated.spectrum =
        (network.slots(path) + (request.bidirectional ? network.slots(reversed(path)) : 0)) *
        static_cast<int>(path.size() - 1);
    if (!backup.empty()) rated.route.push_back(backup);
  }
  if (protection == Protection::kNone || settings.shares_backups()) return paths;
  std::vector<Rated> pairs;
  for (auto p = paths.begin(); p != paths.end(); ++p) {
    for (auto q = p + 1; q != paths.end(); ++q) {
      if (network.disjoint(p->route[0], q->route[0], protection))
        pairs.push_back({{p->route[0], q->route[0]},
                         p->c1 + q->c1,
                         p->c2 + q->c2,
                         std::min(p->width, q->width),
                         p->spectrum + q->spectrum});
    }
  }
  return pairs;
}

std::vector<Point> front_of(const std::vector<Rated>& routes) {
  std::set<Point> points;
  for (const Rated& rated : routes) points.emplace(rated.c1, rated.c2);
  std::vector<Point> front;
  for (const Point& point : points) {
    const auto dominates = [&](const Point& other) {
      return other != point && other.first <= point.first && other.second <= point.second;
    };
    if (std::ranges::none_of(points, dominates)) front.insert(front.begin(), point);
  }
  return front;
}

/// Both sides of a region are multiplied through, so all stays whole; c1 counts in halves.
Point compromise(const std::vector<Point>& front) {
  if (front.size() == 1) return front[0];
  const std::int64_t side = front.front().first - front.back().first;
  const int fewest = front.front().second;
  const int hop_side = (front.back().second - fewest + 1) / 2;
  std::set<std::tuple<bool, std::int64_t, int, std::int64_t>> ranked;
  for (const auto& [c1, c2] : front) {
    const std::int64_t above = 2 * (c1 - front.back().first);
    const bool outside_a = above > side;
    if (c2 - fewest <= hop_side)
      ranked.emplace(outside_a,
                     std::max((outside_a ? above - side : above) * hop_side, (c2 - fewest) * side),
                     c2, c1);
  }
  return {std::get<3>(*ranked.begin()), std::get<2>(*ranked.begin())};
}

NaiveChoice adaptive_route(const NaiveNetwork& network, const RunSettings& settings,
                           const Request& request) {
  const std::vector<Rated> routes = viable_routes(network, settings, request);
  if (routes.empty()) return {};
  NaiveChoice choice{{}, front_of(routes)};
  const Point best = compromise(choice.front);
  choice.route = std::ranges::min(routes, {}, [&](const Rated& r) -> Point {
                   if (settings.model == "sp_c1") return {r.c1, 0};
                   if (settings.model == "sp_c2") return {r.c2, 0};
                   if (settings.model == "least_spectrum")
                     return {r.spectrum * 100 * kCostScale + r.c1, 0};
                   if (settings.model == "lcsh") return {r.c2, -r.width};
                   if (settings.model == "shlc") return {-r.width, r.c2};
                   return {Point(r.c1, r.c2) == best ? 0 : 1, 0};
                 }).route;
  if (!settings.shares_backups()) std::ranges::stable_sort(choice.route, {}, &Nodes::size);
  return choice;
}

/// The first k paths that `fits` beside those already taken.
std::vector<Nodes> fixed_paths(
    const NaiveNetwork& network, const RunSettings& settings, const Request& request,
    const std::function<bool(const Nodes&, const std::vector<Nodes>&)>& fits) {
  std::vector<Nodes> taken;
  const auto take_from = [&](NodeId source, NodeId target) {
    std::vector<Nodes> paths = network.all_paths(source, target);
    std::ranges::stable_sort(paths, {}, [&](const Nodes& path) {
      double km = 0;
      for (const Ends& arc : arcs_of(path)) km += network.km.at(arc);
      const auto hops = static_cast<double>(path.size());
      return settings.path_order == PathOrder::kHops ? std::pair(hops, km) : std::pair(km, hops);
    });
    for (const Nodes& path : paths) {
      if (std::ssize(taken) < settings.k && std::ranges::count(taken, path) == 0 &&
          fits(path, taken))
        taken.push_back(path);
    }
  };
  take_from(std::min(request.source, request.target), std::max(request.source, request.target));
  if (request.source < request.target) return taken;
  for (Nodes& path : taken) path = reversed(path);
  std::erase_if(taken, [&](const Nodes& path) {
    return std::ranges::any_of(arcs_of(path),
                               [&](const Ends& arc) { return !network.free.contains(arc); });
  });
  take_from(request.source, request.target);
  return taken;
}

NaiveRoute ksp_route(const NaiveNetwork& network, const RunSettings& settings,
                     const Request& request) {
  for (const Nodes& working :
       fixed_paths(network, settings, request, [](const auto&, const auto&) { return true; })) {
    if (!network.viable(working, request.bidirectional)) continue;
    if (settings.protection == Protection::kNone) return {working};
    const auto avoids = [&](const Nodes& path, const auto&) {
      return network.disjoint(path, path[0] == working[0] ? working : reversed(working),
                              settings.protection);
    };
    const std::vector<Nodes> backups = fixed_paths(network, settings, request, avoids);
    if (settings.shares_backups()) {
      const Nodes backup = naive_shared_backup(network, settings.protection, request.bidirectional,
                                               working, backups);
      if (backup.empty()) continue;
      return {working, backup};
    }
    for (const Nodes& backup : backups) {
      if (network.viable(backup, request.bidirectional)) return {working, backup};
    }
  }
  return {};
}

/// The most lightpaths along a path, as the least cut: the cheapest set of (arc, wavelength) that
/// meets every lightpath. `alive` are the wavelengths that can arrive at arc `i` uncut.
int least_cut(const NaiveNetwork& network, const Nodes& path, const std::vector<Numbers>& usable,
              std::size_t i, const std::vector<int>& alive) {
  int least = 1000;
  for (unsigned kept = 0; kept < (i + 1 < usable.size() ? 1U << alive.size() : 1); ++kept) {
    int cut = 0;
    Numbers next;
    for (std::size_t j = 0; j < alive.size(); ++j) {
      if ((kept >> j & 1U) == 0) {
        cut += network.available({path[i], path[i + 1]}, alive[j]);
      } else {
        std::ranges::copy_if(usable[i + 1], std::inserter(next, next.end()),
                             [&](int out) { return network.passes(path[i + 1], alive[j], out); });
      }
    }
    if (cut < least)
      least = std::min(least, cut + (next.empty() ? 0
                                                  : least_cut(network, path, usable, i + 1,
                                                              {next.begin(), next.end()})));
  }
  return least;
}

int free_channels(const NaiveNetwork& real, const Nodes& path) {
  if (real.packed) return 1;
  const NaiveNetwork network = real.blocks_along(path);
  const std::vector<Numbers> usable = network.usable(path);
  return least_cut(network, path, usable, 0, {usable[0].begin(), usable[0].end()});
}

NaiveRoute wlcr_route(const NaiveNetwork& network, const RunSettings& settings,
                      const Request& request) {
  std::vector<Nodes> paths = fixed_paths(
      network, settings, request, [&](const Nodes& path, const std::vector<Nodes>& taken) {
        return std::ranges::all_of(taken, [&](const Nodes& other) {
          return network.disjoint(path, other, settings.protection);
        });
      });
  const auto backup_of = [&, all = paths](const Nodes& path) {
    return naive_shared_backup(network, settings.protection, request.bidirectional, path, all);
  };
  std::erase_if(paths, [&](const Nodes& path) {
    return !network.viable(path, request.bidirectional) ||
           (settings.shares_backups() && backup_of(path).empty());
  });
  std::map<Nodes, boost::rational<int>> squared_weight;
  for (const Nodes& path : paths) {
    const int channels =
        std::min(free_channels(network, path),
                 request.bidirectional ? free_channels(network, reversed(path)) : 1000);
    squared_weight[path] = {channels * channels, static_cast<int>(path.size()) - 1};
  }
  std::stable_sort(paths.begin(), paths.end(), [&](const Nodes& a, const Nodes& b) {
    return squared_weight[a] > squared_weight[b];
  });
  if (settings.shares_backups() && !paths.empty()) return {paths[0], backup_of(paths[0])};
  const std::size_t needed = settings.protection == Protection::kNone ? 1 : 2;
  paths.resize(paths.size() < needed ? 0 : needed);
  return paths;
}

}  // namespace

NaiveChoice naive_route(const NaiveNetwork& network, const RunSettings& settings,
                        const Request& request) {
  if (settings.model == "ksp") return {ksp_route(network, settings, request)};
  if (settings.model == "wlcr") return {wlcr_route(network, settings, request)};
  return adaptive_route(network, settings, request);
}

}  // namespace wdmsweep::testing
