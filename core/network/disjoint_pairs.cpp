#include "network/disjoint_pairs.hpp"

#include <algorithm>
#include <utility>

namespace wdmsweep {
namespace {

constexpr int kFar = 1'000'000;
constexpr int kThroughNode = -1;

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
      closed_node_(graph.nodes()),
      queued_(entry_of(graph.nodes())),
      previous_(queued_.size()),
      via_(queued_.size()) {}

int FewestHopPairs::fewest_hops(NodeId source, NodeId target) {
  source_ = source;
  target_ = target;
  open_.assign(graph_.arcs(), 1);
  for (const ArcId arc : graph_.in(source)) open_[arc] = 0;
  for (const ArcId arc : graph_.out(target)) open_[arc] = 0;
  const int hops = flow_hops(source, source);
  return hops < kFar ? hops : 0;
}

int FewestHopPairs::list(NodeId source, NodeId target, int limit, const Visit& visit) {
  visit_ = &visit;
  wanted_ = limit;
  fewest_ = fewest_hops(source, target);
  if (fewest_ == 0) return 0;
  keep_tight_arcs();
  for (const ArcId arc : graph_.out(source)) {
    if (open_[arc] == 0) continue;
    occupy(arc, true);
    extend_earlier(graph_.head(arc));
    occupy(arc, false);
    open_[arc] = 0;  // the later path starts on a later arc
  }
  return limit - wanted_;
}

int FewestHopPairs::flow_hops(NodeId first_start, NodeId second_start) {
  arc_flow_.assign(graph_.arcs(), 0);
  node_flow_.assign(graph_.nodes(), 0);
  const int first = augment(first_start);
  return first >= kFar ? kFar : first + augment(second_start);
}

/// Sends one unit along a shortest residual path (Bellman-Ford) and returns its length.
int FewestHopPairs::augment(NodeId start) {
  distance_.assign(queued_.size(), kFar);
  distance_[exit_of(start)] = 0;
  queue_.assign(1, exit_of(start));
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int from = queue_[next];
    const NodeId node = from / 2;
    queued_[from] = 0;
    const auto relax = [&](int to, int length, int via) {
      if (distance_[from] + length >= distance_[to]) return;
      distance_[to] = distance_[from] + length;
      previous_[to] = from;
      via_[to] = via;
      if (std::exchange(queued_[to], 1) == 0) queue_.push_back(to);
    };
    if (from == exit_of(node)) {
      if (node_flow_[node] > 0) relax(entry_of(node), 0, kThroughNode);
      for (const ArcId arc : graph_.out(node)) {
        if (passable(arc) && arc_flow_[arc] == 0) relax(entry_of(graph_.head(arc)), 1, arc);
      }
    } else {
      if (!node_disjoint_ || node_flow_[node] == 0) relax(exit_of(node), 0, kThroughNode);
      for (const ArcId arc : graph_.in(node)) {
        if (arc_flow_[arc] != 0) relax(exit_of(graph_.tail(arc)), -1, arc);
      }
    }
  }
  if (distance_[entry_of(target_)] == kFar) return kFar;
  for (int at = entry_of(target_); at != exit_of(start); at = previous_[at]) {
    if (via_[at] == kThroughNode) {
      node_flow_[at / 2] += at % 2 == 1 ? 1 : -1;
    } else {
      arc_flow_[via_[at]] ^= 1;
    }
  }
  return distance_[entry_of(target_)];
}

/// Leaves open the arcs that the last distances make tight and that lead on to the target.
void FewestHopPairs::keep_tight_arcs() {
  std::vector<char> tight(graph_.arcs());
  std::vector<char> reached(graph_.nodes());
  queue_.assign(1, target_);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    for (const ArcId arc : graph_.in(queue_[next])) {
      const NodeId tail = graph_.tail(arc);
      if (open_[arc] == 0 || distance_[exit_of(tail)] >= distance_[entry_of(graph_.head(arc))])
        continue;
      tight[arc] = 1;
      if (std::exchange(reached[tail], 1) == 0) queue_.push_back(tail);
    }
  }
  open_ = std::move(tight);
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
  if (wanted_ == 0) return;
  if (node == target_) return complete_pair();
  const auto ways =
      std::ranges::count_if(graph_.out(node), [&](ArcId arc) { return passable(arc); });
  if (ways > 1 && std::ssize(earlier_) + flow_hops(node, source_) > fewest_) return;
  for (const ArcId arc : graph_.out(node)) {
    if (!passable(arc)) continue;
    occupy(arc, true);
    extend_earlier(graph_.head(arc));
    occupy(arc, false);
  }
}

/// The partners of the earlier path are the fewest-hop paths in what it leaves open.
void FewestHopPairs::complete_pair() {
  remaining_.assign(graph_.nodes(), kFar);
  remaining_[target_] = 0;
  queue_.assign(1, target_);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    for (const ArcId arc : graph_.in(queue_[next])) {
      if (!passable(arc) || remaining_[graph_.tail(arc)] != kFar) continue;
      remaining_[graph_.tail(arc)] = remaining_[graph_.head(arc)] + 1;
      queue_.push_back(graph_.tail(arc));
    }
  }
  if (std::ssize(earlier_) + remaining_[source_] == fewest_) extend_later(source_);
}

void FewestHopPairs::extend_later(NodeId node) {
  if (wanted_ == 0) return;
  if (node == target_) {
    --wanted_;
    return (*visit_)(earlier_, later_);
  }
  for (const ArcId arc : graph_.out(node)) {
    if (!passable(arc) || remaining_[graph_.head(arc)] + 1 != remaining_[node]) continue;
    later_.push_back(arc);
    extend_later(graph_.head(arc));
    later_.pop_back();
  }
}

}  // namespace wdmsweep
