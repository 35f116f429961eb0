// The counts from which a run's measures follow.
#pragma once

#include <cmath>
#include <cstdint>

#include "wdmsweep/simulation.hpp"

namespace wdmsweep {

struct Tally {
  std::int64_t offered = 0, accepted = 0, hops = 0, several_points = 0, unproven = 0,
               without_capacity = 0;
  /// When measuring began. The integral of the busy channels since then is their number now times
  /// the time since, plus `channel_time`, which each change keeps up to date.
  double start = 0;
  double channel_time = 0;

  void busy_changed(std::int64_t channels, double time) {
    channel_time -= static_cast<double>(channels) * (time - start);
  }

  /// All measures but the CPU time.
  [[nodiscard]] Sample sample(const NetworkState& state, double now, bool has_front) const {
    const auto share = [](std::int64_t part, std::int64_t whole) {
      return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : std::nan("");
    };
    const Network& network = state.network();
    Sample sample{.offered = offered,
                  .accepted = accepted,
                  .blocking = share(offered - accepted, offered),
                  .used_bandwidth = share(state.usage(), network.capacity()),
                  .mean_hops = share(hops, accepted),
                  .non_optimal = has_front ? share(several_points, offered) : std::nan(""),
                  .unproven = unproven,
                  .utilisation = std::nan(""),
                  .blocking_capacity = share(without_capacity, offered),
                  .blocking_continuity = share(offered - accepted - without_capacity, offered)};
    for (ArcId arc = 0; arc < network.graph().arcs(); ++arc) {
      sample.congested_arcs += static_cast<int>(10 * state.available(arc) < network.capacity(arc));
    }
    if (now > start) {
      sample.utilisation = sample.used_bandwidth +
                           channel_time / (now - start) / static_cast<double>(network.capacity());
    }
    return sample;
  }
};

}  // namespace wdmsweep
