// The connections in progress under dynamic traffic.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "wdmsweep/state.hpp"

namespace wdmsweep {

struct Connection {
  std::int64_t id = 0;
  double departure = 0;
  std::vector<Channel> channels;
};

/// A calendar queue whose days last one mean interarrival time, so that a day holds about one
/// departure and each operation takes constant time. Departures between two arrivals come in no
/// set order, which no decision can see. Memory follows the connections in progress.
class Departures {
 public:
  explicit Departures(double load)
      : days_(std::bit_ceil(static_cast<std::size_t>(std::clamp(4 * load, 16.0, 0x1p20))), kNone) {}

  /// Takes over `channels`, and leaves a used buffer in their place.
  void add(std::int64_t id, double departure, std::vector<Channel>& channels) {
    if (unused_ == kNone) {
      unused_ = static_cast<int>(slots_.size());
      slots_.emplace_back();
    }
    const int index = unused_;
    Slot& slot = slots_[index];
    unused_ = slot.next;
    slot.connection.id = id;
    slot.connection.departure = departure;
    slot.connection.channels.swap(channels);
    int& first = day(static_cast<std::int64_t>(departure));
    slot.next = first;
    first = index;
  }

  /// Hands `end` every connection that departs by `now`, which must not go back.
  template <class End>
  void advance(double now, End end) {
    for (const auto last = static_cast<std::int64_t>(now);; ++today_) {
      for (int* link = &day(today_); *link != kNone;) {
        const int index = *link;
        Slot& slot = slots_[index];
        if (slot.connection.departure > now) {
          link = &slot.next;
          continue;
        }
        end(slot.connection);
        *link = slot.next;
        slot.next = unused_;
        unused_ = index;
      }
      if (today_ == last) return;
    }
  }

 private:
  static constexpr int kNone = -1;
  struct Slot {
    Connection connection;
    int next = kNone;
  };
  int& day(std::int64_t number) {
    return days_[static_cast<std::size_t>(number) & (days_.size() - 1)];
  }

  std::vector<int> days_;
  std::vector<Slot> slots_;
  int unused_ = kNone;
  std::int64_t today_ = 0;
};

}  // namespace wdmsweep
