// The wavelengths that survive along a growing path.
#pragma once

#include <vector>

#include "wdmsweep/state.hpp"

namespace wdmsweep {

/// At the end of a path: the wavelengths on which light from the source can go on, and those on
/// which light for the source can come in. The path is viable while both sets hold one.
template <int Words>
struct Signal {
  Mask<Words> forward = Mask<Words>::first(64 * Words);
  Mask<Words> backward = Mask<Words>::first(64 * Words);

  [[nodiscard]] bool alive() const { return forward.any() && backward.any(); }
};

/// Carries signals across the arcs of a state.
template <int Words>
class Optics {
 public:
  explicit Optics(const NetworkState& state)
      : state_(state),
        graph_(state.graph()),
        conversion_(state.conversion()),
        limited_(!conversion_.all_full()),
        regained_(graph_.nodes()) {
    for (const NodeId node : conversion_.nodes()) regained_[node] = Signal<Words>().forward;
  }

  /// Unless `both_ways`, the backward set is left whole.
  void set_both_ways(bool both_ways) { both_ways_ = both_ways; }
  [[nodiscard]] bool both_ways() const { return both_ways_; }

  /// Crosses an arc and the converter at its head. Returns whether the signal is still alive.
  [[gnu::always_inline]] bool cross(Signal<Words>& signal, ArcId arc) const {
    signal.forward &= state_.free_mask<Words>(arc);
    if (both_ways_) signal.backward &= state_.free_mask<Words>(graph_.reverse(arc));
    if (!signal.alive()) return false;
    const NodeId head = graph_.head(arc);
    if (limited_) {
      signal.forward = conversion_.outputs(head, signal.forward);
      if (both_ways_) signal.backward = conversion_.inputs(head, signal.backward);
    } else {
      signal.forward |= regained_[head];
      signal.backward |= regained_[head];
    }
    return true;
  }

 private:
  const NetworkState& state_;
  const Graph& graph_;
  const Conversion& conversion_;
  bool limited_;
  bool both_ways_ = true;
  std::vector<Mask<Words>> regained_;  // everything at a full converter, else nothing
};

}  // namespace wdmsweep
