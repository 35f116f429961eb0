// The connections in progress under dynamic traffic.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "wdmsweep/state.hpp"

namespace wdmsweep {

struct Connection {
  std::int64_t id = 0;
  double departure = 0;
  std::span<const Channel> channels;
};

/// A calendar queue whose days last one mean interarrival time, so that a day holds about one
/// departure and each operation takes constant time. Departures between two arrivals come in no
/// set order, which no decision can see. Memory follows the connections in progress.
class Departures {
 public:
  explicit Departures(double load)
      : days_(std::bit_ceil(static_cast<std::size_t>(std::clamp(4 * load, 16.0, 0x1p20))), kNone),
        last_day_(days_.size() - 1) {}

  /// Where to keep the channels of the next connection. Its contents stay put until that departs.
  std::vector<Channel>& next_buffer() {
    if (unused_ == kNone) {
      unused_ = static_cast<int>(slots_.size());
      slots_.emplace_back();
    }
    return slots_[unused_].buffer;
  }

  /// Each call must follow one of next_buffer().
  void add(const Connection& connection) {
    const int index = unused_;
    Slot& slot = slots_[index];
    unused_ = slot.next;
    slot.connection = connection;
    int& first = day(static_cast<std::int64_t>(connection.departure));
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
    std::vector<Channel> buffer;
  };
  int& day(std::int64_t number) { return days_[static_cast<std::size_t>(number) & last_day_]; }

  std::vector<int> days_;
  std::size_t last_day_;
  std::vector<Slot> slots_;
  int unused_ = kNone;
  std::int64_t today_ = 0;
};

}  // namespace wdmsweep
