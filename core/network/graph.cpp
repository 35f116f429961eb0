#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "wdmsweep/network.hpp"

namespace wdmsweep {
namespace {

void require_of_graph(bool holds, const std::string& otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

/// Gives the demands one form, so that the order in which they were listed changes no result.
std::vector<Demand> summed_per_pair(std::vector<Demand> demands, int nodes) {
  for (Demand& demand : demands) {
    require_of_graph(!(demand.back < 0 || demand.back > demand.weight) || demand.weight < 0,
                     "a demand's way back must be a part of its weight");
    if (demand.a > demand.b)
      demand = {demand.b, demand.a, demand.weight, demand.weight - demand.back};
    require_of_graph(demand.a >= 0 && demand.a < demand.b && demand.b < nodes,
                     "a demand must join two different nodes of the network");
    require_of_graph(std::isfinite(demand.weight) && demand.weight >= 0,
                     "a demand's weight must be 0 or more");
  }
  std::ranges::sort(demands, {},
                    [](const Demand& d) { return std::tie(d.a, d.b, d.weight, d.back); });
  std::vector<Demand> summed;
  for (const Demand& demand : demands) {
    if (!summed.empty() && summed.back().a == demand.a && summed.back().b == demand.b) {
      summed.back().weight += demand.weight;
      summed.back().back += demand.back;
    } else if (demand.weight > 0) {
      summed.push_back(demand);
    }
  }
  require_of_graph(demands.empty() || !summed.empty(),
                   "at least one demand must have a weight above 0");
  return summed;
}

}  // namespace

Graph::Graph(Topology topology)
    : topology_(std::move(topology)), nodes_(static_cast<int>(topology_.nodes.size())) {
  require_of_graph(nodes_ >= 2 && nodes_ <= kMaxNodes,
                   "a network must have 2 to " + std::to_string(kMaxNodes) + " nodes");
  require_of_graph(!topology_.links.empty(), "a network must have a link");
  topology_.demands = summed_per_pair(std::move(topology_.demands), nodes_);
  index_arcs();
  measure_hops();
  index_risks();
}

void Graph::index_risks() {
  if (!topology_.risks.empty()) groups_of_.resize(arcs_ + 1);
  for (const RiskGroup& group : topology_.risks) {
    Path arcs;
    for (const auto& [a, b] : group.links) {
      require_of_graph(std::min(a, b) >= 0 && std::max(a, b) < nodes_ &&
                           std::min(find(a, b), find(b, a)) != no_arc(),
                       "risk group " + group.name + " names a link that does not exist");
      arcs.insert(arcs.end(), {find(a, b), find(b, a)});
    }
    std::erase(arcs, no_arc());
    std::ranges::sort(arcs);
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    for (const ArcId arc : arcs) groups_of_[arc].push_back(static_cast<int>(group_arcs_.size()));
    group_arcs_.push_back(std::move(arcs));
  }
}

void Graph::index_arcs() {
  std::vector<std::tuple<NodeId, NodeId, int>> arcs;
  for (int index = 0; const Link& link : topology_.links) {
    require_of_graph(std::min(link.from, link.to) >= 0 && std::max(link.from, link.to) < nodes_ &&
                         link.from != link.to,
                     "a link must join two different nodes of the network");
    require_of_graph(!link.km || (*link.km >= 0 && *link.km <= 1e9),
                     "a length must be 0 to 1e9 km");
    arcs.emplace_back(link.from, link.to, index);
    if (!link.one_way) arcs.emplace_back(link.to, link.from, index);
    has_lengths_ = has_lengths_ && link.km.has_value();
    ++index;
  }
  require_of_graph(arcs.size() <= kMaxArcs,
                   "a network can have at most " + std::to_string(kMaxArcs) + " arcs");
  std::ranges::sort(arcs);
  arcs_ = static_cast<int>(arcs.size());
  first_out_.assign(nodes_ + 1, 0);
  first_in_.assign(nodes_ + 1, 0);
  for (const auto& [from, to, index] : arcs) {
    require_of_graph(tail_.empty() || tail_.back() != from || head_.back() != to,
                     "the arc from " + name(from) + " to " + name(to) + " is listed twice");
    tail_.push_back(from);
    head_.push_back(to);
    link_.push_back(index);
    ++first_out_[from + 1];
    ++first_in_[to + 1];
  }
  std::partial_sum(first_out_.begin(), first_out_.end(), first_out_.begin());
  std::partial_sum(first_in_.begin(), first_in_.end(), first_in_.begin());
  identity_.resize(arcs_);
  std::iota(identity_.begin(), identity_.end(), 0);
  in_ = identity_;
  std::ranges::stable_sort(in_, {}, [&](ArcId arc) { return head(arc); });
  for (const ArcId arc : identity_) {
    reverse_.push_back(find(head(arc), tail(arc)));
    two_way_ = two_way_ && reverse_.back() != no_arc();
  }
  reverse_.push_back(no_arc());
  metres_.resize(arcs_ + 1);
  for (const ArcId arc : identity_) {
    if (has_lengths_) metres_[arc] = std::llround(1000 * link(arc).km.value_or(0));
    if (reverse(arc) < arc && metres(arc) != metres(reverse(arc))) symmetric_lengths_ = false;
  }
}

void Graph::measure_hops() {
  hops_.assign(static_cast<std::size_t>(nodes_) * nodes_, kUnreachable);
  std::vector<NodeId> queue;
  for (NodeId target = 0; target < nodes_; ++target) {
    std::int16_t* hops = &hops_[static_cast<std::size_t>(target) * nodes_];
    hops[target] = 0;
    queue.assign(1, target);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const ArcId arc : in(queue[next])) {
        if (hops[tail(arc)] != kUnreachable) continue;
        hops[tail(arc)] = static_cast<std::int16_t>(hops[head(arc)] + 1);
        queue.push_back(tail(arc));
      }
    }
  }
}

ArcId Graph::find(NodeId from, NodeId to) const {
  const auto end = head_.begin() + end_out(from);
  const auto found = std::lower_bound(head_.begin() + first_out(from), end, to);
  return found != end && *found == to ? static_cast<ArcId>(found - head_.begin()) : no_arc();
}

std::vector<NodeId> Graph::nodes_of(PathView path) const {
  std::vector<NodeId> nodes{tail(path.front())};
  for (const ArcId arc : path) nodes.push_back(head(arc));
  return nodes;
}

}  // namespace wdmsweep
