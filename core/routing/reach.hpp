// The wavelengths with which a target can still be reached from each node.
//
// These are the least sets that are closed under stepping back over an arc. They count walks as
// well as paths, so they can hold too much but never too little: a signal that has nothing in
// common with them is hopeless.
#pragma once

#include <vector>

#include "routing/cost_bounds.hpp"
#include "routing/signal.hpp"

namespace wdmsweep {

template <int Words>
class Reach {
 public:
  explicit Reach(const NetworkState& state) : state_(state), graph_(state.graph()) {}

  /// Considers the arcs of finite cost.
  void examine(const SweepPlan& plan, NodeId target, const double* cost, bool both_ways) {
    both_ways_ = both_ways;
    spread<false>(plan, target, cost, forward_);
    if (both_ways) spread<true>(plan, target, cost, backward_);
  }

  /// Drops the hopeless wavelengths of a signal that leaves `node`. Returns whether it is alive.
  bool narrow(Signal<Words>& signal, NodeId node) const {
    signal.forward &= forward_.leaving[node];
    if (both_ways_) signal.backward &= backward_.leaving[node];
    return signal.alive();
  }

 private:
  /// By node, on the target's side of its converter and on the source's side.
  struct Sets {
    std::vector<Mask<Words>> leaving, arriving;
  };

  template <bool Backward>
  void spread(const SweepPlan& plan, NodeId target, const double* cost, Sets& sets) {
    const Conversion& conversion = state_.conversion();
    free_.resize(graph_.arcs() + 1);
    for (ArcId arc = 0; arc < graph_.arcs(); ++arc) {
      const ArcId lit = Backward ? graph_.reverse(arc) : arc;
      free_[arc] = state_.free_mask<Words>(cost[arc] <= kAnyCost ? lit : graph_.no_arc());
    }
    sets.leaving.assign(graph_.nodes() + 1, {});
    if (conversion.any()) sets.arriving = sets.leaving;
    Mask<Words>* leaving = sets.leaving.data();
    Mask<Words>* arriving = conversion.any() ? sets.arriving.data() : leaving;
    leaving[target] = arriving[target] = Signal<Words>().forward;
    for (bool grew = true; grew;) {
      Mask<Words> gained;
      plan.for_each_row(target, [&](const SweepPlan::Row& row) {
        Mask<Words> set = leaving[row.node];
        for (int i = 0; i < SweepPlan::kWidth; ++i)
          set |= free_[row.arcs[i]] & arriving[row.heads[i]];
        gained |= set.without(leaving[row.node]);
        leaving[row.node] = set;
        if (arriving == leaving) return;
        arriving[row.node] =
            Backward ? conversion.outputs(row.node, set) : conversion.inputs(row.node, set);
      });
      grew = gained.any();
    }
  }

  const NetworkState& state_;
  const Graph& graph_;
  bool both_ways_ = false;
  Sets forward_, backward_;
  std::vector<Mask<Words>> free_;
};

}  // namespace wdmsweep
