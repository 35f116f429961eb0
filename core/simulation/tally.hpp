// The counts from which a run's measures follow.
#pragma once

#include <cstdint>

namespace wdmsweep {

struct Tally {
  std::int64_t offered = 0, accepted = 0, hops = 0, several_points = 0, unproven = 0,
               without_capacity = 0;
  std::int64_t conversions = 0, beyond_reach = 0;
  double metres = 0, offered_gbps = 0, rejected_gbps = 0;
  /// When measuring began. The integral of the busy channels since then is their number now times
  /// the time since, plus `channel_time`, which each change keeps up to date.
  double start = 0;
  double channel_time = 0;

  void busy_changed(std::int64_t channels, double time) {
    channel_time -= static_cast<double>(channels) * (time - start);
  }
};

}  // namespace wdmsweep
