#include "network/disjoint_pairs.hpp"

#include <algorithm>
#include <utility>

namespace wdmsweep {
namespace {

constexpr int kFar = 1'000'000;

int entry_of(NodeId node) {
  return 2 * node;
}
int exit_of(NodeId node) {
  return 2 * node + 1;
}

}  // namespace

FewestHopPairs::FewestHopPairs(const Graph& graph, Protection protection)
    : graph_(graph),
      node_disjoint_(protection == Protection::kNodeDisjoint),
      open_(graph.arcs(), 1),
      closed_node_(graph.nodes()),
      arc_flow_(graph.arcs()),
      node_flow_(graph.nodes()),
      distance_(entry_of(graph.nodes()), kFar),
      remaining_(graph.nodes()),
      onward_(remaining_),
      arriving_(remaining_),
      uses_(graph.arcs()) {}

int FewestHopPairs::fewest_hops(NodeId source, NodeId target) {
  source_ = source;
  target_ = target;
  std::ranges::fill(open_, 1);
  for (const ArcId arc : graph_.in(source)) open_[arc] = 0;
  for (const ArcId arc : graph_.out(target)) open_[arc] = 0;
  const std::int16_t* hops = graph_.hops_to(target);
  if (hops[source] == Graph::kUnreachable) return 0;
  remaining_.assign(hops, hops + graph_.nodes());
  const int both = flow_hops(source, source);
  return both < kFar ? both : 0;
}

int FewestHopPairs::spread(NodeId source, NodeId target, int limit, const Visit& visit) {
  wanted_ = limit;
  fewest_ = fewest_hops(source, target);
  if (fewest_ == 0) return 0;
  keep_tight_arcs();
  for (const ArcId arc : graph_.out(source)) {
    if (open_[arc] == 0 || wanted_ == 0) continue;
    occupy(arc, true);
    extend_earlier(graph_.head(arc));
    occupy(arc, false);
    open_[arc] = 0;  // the later path starts on a later arc
  }
  for (const ArcId arc : tight_) {
    if (uses_[arc] > 0)
      visit(arc, static_cast<double>(std::exchange(uses_[arc], 0)) / (limit - wanted_));
  }
  return limit - wanted_;
}

/// remaining_ must hold the hops to the target over the passable arcs, for every node that has any.
int FewestHopPairs::flow_hops(NodeId first_start, NodeId second_start) {
  if (remaining_[first_start] >= Graph::kUnreachable ||
      remaining_[second_start] >= Graph::kUnreachable)
    return kFar;
  first_.clear();
  for (NodeId node = first_start; node != target_; node = graph_.head(first_.back())) {
    ArcId arc = graph_.first_out(node);
    while (!passable(arc) || remaining_[graph_.head(arc)] + 1 != remaining_[node]) ++arc;
    first_.push_back(arc);
    arc_flow_[arc] = 1;
    node_flow_[graph_.head(arc)] = static_cast<char>(graph_.head(arc) != target_);
  }
  const int detour = find_detour(second_start);
  for (const ArcId arc : first_) arc_flow_[arc] = node_flow_[graph_.head(arc)] = 0;
  return remaining_[first_start] + remaining_[second_start] + detour;
}

/// How many hops more than remaining_ says a second unit needs, by Dial's algorithm on the residual
/// graph with remaining_ as potentials. It settles every vertex that needs no more than the target.
int FewestHopPairs::find_detour(NodeId start) {
  for (const int vertex : seen_) distance_[vertex] = kFar;
  seen_.clear();
  std::size_t levels = 0;
  const auto reach = [&](int vertex, int detour) __attribute__((always_inline)) {
    if (detour >= distance_[vertex]) return;
    if (std::exchange(distance_[vertex], detour) == kFar) seen_.push_back(vertex);
    for (; std::cmp_less_equal(levels, detour); ++levels) {
      if (levels == buckets_.size()) buckets_.emplace_back();
      buckets_[levels].clear();
    }
    buckets_[detour].push_back(vertex);
  };
  reach(exit_of(start), 0);
  for (int detour = 0; std::cmp_less(detour, levels) && detour <= distance_[entry_of(target_)];
       ++detour) {
    while (!buckets_[detour].empty()) {
      const int from = buckets_[detour].back();
      buckets_[detour].pop_back();
      if (distance_[from] < detour) continue;
      const NodeId node = from / 2;
      const bool on_first = node_flow_[node] != 0;
      if (from == entry_of(node)) {
        if (!node_disjoint_ || !on_first) reach(exit_of(node), detour);
        for (const ArcId arc : on_first || node == target_ ? graph_.in(node) : PathView()) {
          if (arc_flow_[arc] != 0) reach(exit_of(graph_.tail(arc)), detour);
        }
        continue;
      }
      if (on_first) reach(entry_of(node), detour);
      for (const ArcId arc : graph_.out(node)) {
        const int onward = remaining_[graph_.head(arc)];
        if (passable(arc) && arc_flow_[arc] == 0 && onward < Graph::kUnreachable)
          reach(entry_of(graph_.head(arc)), detour + 1 + onward - remaining_[node]);
      }
    }
  }
  return distance_[entry_of(target_)];
}

/// Leaves open the arcs that the last distances make tight and that lead on to the target.
void FewestHopPairs::keep_tight_arcs() {
  const int most = distance_[entry_of(target_)];
  const auto level = [&](int vertex) { return distance_[vertex] - remaining_[vertex / 2]; };
  std::vector<ArcId> tight;
  region_.assign(1, target_);
  closed_node_[target_] = 1;  // marks the region for now
  for (std::size_t next = 0; next < region_.size(); ++next) {
    for (const ArcId arc : graph_.in(region_[next])) {
      const NodeId tail = graph_.tail(arc);
      if (open_[arc] == 0 || distance_[exit_of(tail)] > most ||
          level(exit_of(tail)) >= level(entry_of(graph_.head(arc))))
        continue;
      tight.push_back(arc);
      if (std::exchange(closed_node_[tail], 1) == 0) region_.push_back(tail);
    }
  }
  for (const NodeId node : region_) closed_node_[node] = 0;
  std::ranges::fill(open_, 0);
  for (const ArcId arc : tight) open_[arc] = 1;
  // Each arc then comes after all that leave its head.
  tight_ = std::move(tight);
  std::ranges::sort(tight_, {}, [&](ArcId arc) { return -level(exit_of(graph_.tail(arc))); });
}

void FewestHopPairs::measure_remaining() {
  for (const NodeId node : region_) remaining_[node] = Graph::kUnreachable;
  remaining_[target_] = 0;
  for (const ArcId arc : tight_) {
    int& own = remaining_[graph_.tail(arc)];
    own = std::min(own, passable(arc) ? remaining_[graph_.head(arc)] + 1 : own);
  }
}

void FewestHopPairs::occupy(ArcId arc, bool occupied) {
  open_[arc] = static_cast<char>(!occupied);
  if (node_disjoint_ && graph_.head(arc) != target_)
    closed_node_[graph_.head(arc)] = static_cast<char>(occupied);
  if (occupied) {
    earlier_.push_back(arc);
  } else {
    earlier_.pop_back();
  }
}

void FewestHopPairs::extend_earlier(NodeId node) {
  if (node == target_) return count_partners();
  const int wanted_before = wanted_;
  for (int tried = 0; const ArcId arc : graph_.out(node)) {
    if (!passable(arc) || wanted_ == 0) continue;
    if (tried++ == 1 && wanted_ == wanted_before) {
      measure_remaining();
      if (std::ssize(earlier_) + flow_hops(node, source_) > fewest_) return;
    }
    occupy(arc, true);
    extend_earlier(graph_.head(arc));
    occupy(arc, false);
  }
}

/// The partners of the earlier path are the fewest-hop paths in what it leaves open. They are
/// counted forwards and backwards, and not listed.
void FewestHopPairs::count_partners() {
  measure_remaining();
  if (std::ssize(earlier_) + remaining_[source_] != fewest_) return;
  const auto leads_on = [&](ArcId arc) {
    return passable(arc) && remaining_[graph_.head(arc)] + 1 == remaining_[graph_.tail(arc)];
  };
  for (const NodeId node : region_) onward_[node] = arriving_[node] = 0;
  onward_[target_] = 1;
  onward_arcs_.clear();
  for (const ArcId arc : tight_) {
    if (!leads_on(arc)) continue;
    onward_arcs_.push_back(arc);
    onward_[graph_.tail(arc)] =
        std::min(wanted_ + 1, onward_[graph_.tail(arc)] + onward_[graph_.head(arc)]);
  }
  int left = std::min(wanted_, onward_[source_]);
  wanted_ -= left;
  for (const ArcId arc : earlier_) uses_[arc] += left;
  // The first `left` in node order: all behind the earlier arcs of a node, and some behind the
  // next.
  for (ArcId arc = graph_.first_out(source_); left > 0; ++arc) {
    if (!leads_on(arc)) continue;
    const NodeId head = graph_.head(arc);
    uses_[arc] += std::min(left, onward_[head]);
    if (onward_[head] > left) {
      arc = graph_.first_out(head) - 1;
    } else {
      left -= onward_[head];
      ++arriving_[head];
    }
  }
  for (std::size_t i = onward_arcs_.size(); i-- > 0;) {
    const ArcId arc = onward_arcs_[i];
    uses_[arc] += arriving_[graph_.tail(arc)] * onward_[graph_.head(arc)];
    arriving_[graph_.head(arc)] += arriving_[graph_.tail(arc)];
  }
}

}  // namespace wdmsweep
