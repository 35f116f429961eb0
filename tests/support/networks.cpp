#include "support/networks.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <utility>

#include "base/random.hpp"

namespace wdmsweep::testing {
namespace {

using Rule = Placement::Rule;

/// The few wavelengths in use, next to each other and often across a word boundary.
struct Band {
  int first = 0, count = 1;
};

ConverterSpec random_converter(Random& random, Band band) {
  const int kind = random.below(3);
  if (kind == 0) return {};
  if (kind == 1) return {ConverterSpec::Kind::kRange, 1};
  ConverterSpec spec{ConverterSpec::Kind::kTable};
  for (int i = 0; i < band.count; ++i)
    spec.table[band.first + random.below(band.count)].push_back(band.first +
                                                                random.below(band.count));
  return spec;
}

Link random_link(Random& random, NodeId from, NodeId to, bool one_way, Band band, bool uneven) {
  Link link{from, to, one_way, 1 + random.below(uneven ? 3 : 1), {}, 1 + random.below(3)};
  if (!uneven && band.first == 0) return link;
  for (int fiber = std::exchange(link.fibers, 0); fiber > 0; --fiber) {
    WavelengthSet& carried = link.fiber_wavelengths.emplace_back();
    for (int j = 0; j < band.count; ++j) {
      if (!uneven || random.below(2) == 0 || (band.count > 5 && random.below(2) == 0))
        carried.insert(band.first + j);
    }
  }
  return link;
}

Placement random_placement(Random& random, int nodes, Band band) {
  const int kind = random.below(5);
  if (kind < 2) return {};
  if (kind == 2) return {Rule::kRandom, 1 + random.below(nodes), random_converter(random, band)};
  Placement placement{Rule::kListed};
  for (NodeId node = 0; node < nodes; ++node) {
    if (random.below(3) == 0)
      placement.listed.emplace_back(node,
                                    kind == 3 ? ConverterSpec() : random_converter(random, band));
  }
  return placement;
}

}  // namespace

Topology topology_of(int nodes, std::vector<Link> links, int wavelengths) {
  Topology topology;
  topology.name = "test";
  topology.wavelengths = wavelengths;
  topology.links = std::move(links);
  for (int node = 0; node < nodes; ++node) topology.nodes.push_back({std::to_string(node)});
  return topology;
}

WavelengthSet set_of(std::initializer_list<int> wavelengths) {
  WavelengthSet set;
  for (const int wavelength : wavelengths) set.insert(wavelength);
  return set;
}

Path path_through(const Graph& graph, const std::vector<NodeId>& nodes) {
  Path path;
  for (std::size_t i = 1; i < nodes.size(); ++i) path.push_back(graph.find(nodes[i - 1], nodes[i]));
  return path;
}

Topology mesh(int nodes, int wavelengths, std::uint64_t seed) {
  Random random(seed, Stream::kPlacement);
  std::vector<std::pair<double, double>> points(nodes);
  for (auto& point : points) point = {random.uniform(), random.uniform()};
  const auto distance = [](const auto& a, const auto& b) {
    return std::sqrt((a.first - b.first) * (a.first - b.first) +
                     (a.second - b.second) * (a.second - b.second));
  };
  for (bool shortened = true; std::exchange(shortened, false);) {  // 2-opt makes the ring short
    for (int i = 0; i + 2 < nodes; ++i) {
      for (int j = i + 2; j < nodes; ++j) {
        const auto& after = points[(j + 1) % nodes];
        if (distance(points[i], points[j]) + distance(points[i + 1], after) + 1e-12 >=
            distance(points[i], points[i + 1]) + distance(points[j], after))
          continue;
        std::reverse(points.begin() + i + 1, points.begin() + j + 1);
        shortened = true;
      }
    }
  }
  std::vector<Link> links;
  std::set<std::tuple<double, int, int>> chords;
  for (int a = 0; a < nodes; ++a) {
    links.push_back({a, (a + 1) % nodes});
    for (int b = a + 2; b < nodes - static_cast<int>(a == 0); ++b)
      chords.emplace(distance(points[a], points[b]), a, b);
  }
  std::vector<int> degree(nodes, 2);
  for (const int needed : {2, 3}) {  // first a third link for every node
    for (auto chord = chords.begin();
         chord != chords.end() && 4 * std::ssize(links) < 7L * nodes;) {
      const auto [length, a, b] = *chord;
      const bool wanted =
          std::min(degree[a], degree[b]) <= needed && std::max(degree[a], degree[b]) < 4;
      chord = wanted ? chords.erase(chord) : std::next(chord);
      if (!wanted) continue;
      links.push_back({a, b});
      ++degree[a];
      ++degree[b];
    }
  }
  return topology_of(nodes, links, wavelengths);
}

Topology gabriel_graph(int nodes, int wavelengths, std::uint64_t seed) {
  Random random(seed, Stream::kPlacement);
  std::vector<std::pair<double, double>> points(nodes);
  for (auto& point : points) point = {random.uniform(), random.uniform()};
  std::vector<Link> links;
  for (int a = 0; a < nodes; ++a) {
    for (int b = a + 1; b < nodes; ++b) {
      const auto is_between = [&](const std::pair<double, double>& c) {
        return (points[a].first - c.first) * (points[b].first - c.first) +
                   (points[a].second - c.second) * (points[b].second - c.second) <
               0;
      };
      if (std::ranges::none_of(points, is_between)) links.push_back({a, b});
    }
  }
  return topology_of(nodes, links, wavelengths);
}

Topology grid(int side, int wavelengths) {
  std::vector<Link> links;
  for (int node = 0; node < side * side; ++node) {
    if (node % side + 1 < side) links.push_back({node, node + 1});
    if (node + side < side * side) links.push_back({node, node + side});
  }
  return topology_of(side * side, links, wavelengths);
}

void Scenario::add_risks() {
  Random random(settings.seed, Stream::kCuts);
  for (int group = random.below(4); group > 0; --group) {
    RiskGroup& added = topology.risks.emplace_back(RiskGroup{std::to_string(group), {}});
    for (int links = 2 + random.below(2); links > 0; --links) {
      const Link& link = topology.links[random.below(static_cast<int>(topology.links.size()))];
      added.links.emplace_back(link.to, link.from);
    }
  }
}

Scenario::Scenario(std::uint64_t seed, int most_nodes, bool flexible) {
  Random random(seed, Stream::kPlacement);
  const int nodes = 3 + random.below(most_nodes - 2);
  const Band band{std::array{0, 0, 0, 0, 62, 126, 510}[random.below(7)],
                  (flexible ? 4 : 1) + random.below(5)};
  const bool uneven = random.below(3) > 0;
  const bool has_one_way = random.below(3) == 0;
  const double density = std::min(0.9, (2 + 1.8 * random.uniform()) / (nodes - 1));
  std::vector<Link> links;
  for (NodeId a = 0; a < nodes; ++a) {
    for (NodeId b = a + 1; b < nodes; ++b) {
      if (random.uniform() > density && !(links.empty() && a == nodes - 2)) continue;
      const int form = has_one_way ? random.below(6) : 5;  // 0: a to b, 1: b to a, 2: both, unequal
      if (form != 1) links.push_back(random_link(random, a, b, form < 3, band, uneven));
      if (form == 1 || form == 2) links.push_back(random_link(random, b, a, true, band, uneven));
    }
  }
  topology = topology_of(nodes, links, band.first + band.count);
  for (int i = random.below(3) == 0 ? 2 * nodes : 0; i > 0; --i) {
    const NodeId a = random.below(nodes);
    topology.demands.push_back(
        {a, (a + 1 + random.below(nodes - 1)) % nodes, 1 + random.uniform()});
  }
  settings.conversion = random_placement(random, nodes, band);
  settings.unidirectional_ratio = 0.5 * random.below(3);
  settings.seed = seed;
  settings.requests = 20;
  settings.k = 2 + random.below(3);
  settings.path_order = random.below(2) == 0 ? PathOrder::kHops : PathOrder::kKm;
  if (flexible) {
    settings.bit_rates = {{}, 5, 25};
    settings.grid = {{{"far", 1, random.below(2) == 0 ? 8 : HUGE_VAL},
                      {"near", 4, 3},
                      {"worse", 1.5, 4},
                      {"middle", 2, 5}},
                     10,
                     random.below(2)};
  }
  if (random.below(3) > 0) return;
  settings.load = 2 + random.below(12);
  settings.warmup = random.below(8);
}

std::string Scenario::text() const {
  std::ostringstream out;
  out << "seed " << settings.seed << ", " << settings.model << ", " << settings.assignment
      << ", protection " << static_cast<int>(settings.protection) << ", W " << topology.wavelengths
      << ", links:";
  for (const Link& link : topology.links) {
    out << ' ' << link.from << (link.one_way ? '>' : '-') << link.to << 'x' << link.fibers;
    for (const WavelengthSet& fiber : link.fiber_wavelengths) {
      out << '[';
      fiber.for_each([&](int wavelength) { out << wavelength << ' '; });
      out << ']';
    }
  }
  return out.str();
}

}  // namespace wdmsweep::testing
