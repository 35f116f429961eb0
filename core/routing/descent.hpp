// The one path that settles most requests: always take the arc with the least bound.
//
// If that reaches the target, viable and in the fewest hops that the graph allows, no path has
// fewer hops. Every other path leaves it on some arc, and costs at least that arc's bound. So it is
// the ideal point, and the first in node order, if the arcs passed over are no cheaper and those
// before it in node order are dearer. The test has no branch that depends on the costs.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "routing/cost_bounds.hpp"
#include "routing/signal.hpp"

namespace wdmsweep {

template <int Words>
class Descent {
 public:
  Descent(const NetworkState& state, const SweepPlan& plan)
      : graph_(state.graph()), plan_(plan), optics_(state), arcs_(graph_.nodes()) {}

  /// Returns whether the path is proved best, and is then in `front`.
  bool settles(const Query& query, const double* bound, int fewest_hops, Front& front) {
    optics_.aim(query.request.bidirectional);
    Signal<Words> signal;
    NodeId node = query.request.source;
    double cost = 0;
    double passed_over = HUGE_VAL;
    double passed_over_earlier = HUGE_VAL;
    for (int hop = 0; hop < fewest_hops; ++hop) {
      const Fork fork = fork_at(node, query.cost, bound);
      if (!optics_.cross(signal, fork.arc)) return false;
      passed_over = std::min(passed_over, cost + fork.second);
      passed_over_earlier = std::min(passed_over_earlier, cost + fork.earlier);
      cost += query.cost[fork.arc];
      arcs_[hop] = fork.arc;
      node = graph_.head(fork.arc);
    }
    const bool proved = node == query.request.target && passed_over >= cost * (1 - kTie) &&
                        passed_over_earlier > cost * (1 + kTie) && front.admits(cost, fewest_hops);
    if (proved) front.settle(cost, PathView(arcs_).first(fewest_hops));
    return proved;
  }

 private:
  /// The first arc with the least bound, the least bound of the others, and of those before it.
  struct Fork {
    ArcId arc;
    double second, earlier;
  };

  [[nodiscard]] Fork fork_at(NodeId node, const double* cost, const double* bound) const {
    // Positive doubles compare as their bits do, and compilers select integers without branching.
    const auto far = std::bit_cast<std::int64_t>(HUGE_VAL);
    std::int64_t least = far;
    std::int64_t second = far;
    std::int64_t earlier = far;
    std::int64_t arc = graph_.no_arc();
    for (const SweepPlan::Row& row : plan_.rows_of(node)) {
      for (int i = 0; i < SweepPlan::kWidth; ++i) {
        const auto via = std::bit_cast<std::int64_t>(cost[row.arcs[i]] + bound[row.heads[i]]);
        const std::int64_t better = (via - least) >> 63;  // all ones or none
        arc ^= (arc ^ row.arcs[i]) & better;
        earlier ^= (earlier ^ least) & better;
        second = std::min(second, std::max(via, least));
        least = std::min(least, via);
      }
    }
    return {static_cast<ArcId>(arc), std::bit_cast<double>(second), std::bit_cast<double>(earlier)};
  }

  const Graph& graph_;
  const SweepPlan& plan_;
  Optics<Words> optics_;
  Path arcs_;
};

}  // namespace wdmsweep
