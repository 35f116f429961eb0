// The table of live connections, and when each ends.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "wdmsweep/session.hpp"

namespace wdmsweep {

/// Departures wait in a calendar queue whose days last one mean interarrival time, so that a day
/// holds about one and each operation takes constant time. Those between two arrivals come in no
/// set order, which no decision can see. Memory follows the connections in progress.
class Connections {
 public:
  /// `load` connections are expected at once, of which `pace` arrive in a unit of time.
  Connections(double load, double pace, std::size_t expected)
      : days_(std::bit_ceil(static_cast<std::size_t>(std::clamp(4 * load, 16.0, 0x1p20))), kNone),
        last_day_(days_.size() - 1),
        pace_(pace),
        arena_(8 * sizeof(Channel) * (expected + 1)) {
    slots_.reserve(expected);
  }

  /// Room for the channels of the next connection, which stays put until that ends.
  Channel* room_for(int channels) {
    if (unused_ == kNone) {
      unused_ = static_cast<int>(slots_.size());
      slots_.emplace_back();
    }
    Slot& slot = slots_[unused_];
    if (slot.room < channels) {
      slot.room = std::max(channels, 2 * slot.room);
      slot.channels = std::pmr::polymorphic_allocator<Channel>(&arena_).allocate(slot.room);
    }
    return slot.channels;
  }

  /// Each call must follow one of room_for(). An infinite departure is never.
  void add(const Connection& connection, double departure) {
    const int index = unused_;
    Slot& slot = slots_[index];
    unused_ = slot.next;
    slot.connection = connection;
    slot.departure = departure;
    int& first = list_of(departure);
    slot.next = first;
    first = index;
  }

  /// Hands `end` every connection that departs by `now`, which must not go back, with its time.
  template <class End>
  void advance(double now, End end) {
    const std::int64_t last = day_of(now);
    for (today_ = std::max(today_, last - static_cast<std::int64_t>(last_day_));; ++today_) {
      for (int* link = &days_[today_ & last_day_]; *link != kNone;) {
        Slot& slot = slots_[*link];
        if (slot.departure > now) {
          link = &slot.next;
          continue;
        }
        end(slot.connection, slot.departure);
        unlink(*link);
      }
      if (today_ == last) return;
    }
  }

  /// Takes a connection out. Its channels are valid until the next is added; none if not live.
  Connection remove(std::int64_t id) {
    const auto slot = std::ranges::find(slots_, id, [](const Slot& s) { return s.connection.id; });
    if (id <= 0 || slot == slots_.end()) return {};
    const Connection connection = slot->connection;
    int* link = &list_of(slot->departure);
    while (*link != slot - slots_.begin()) link = &slots_[*link].next;
    unlink(*link);
    return connection;
  }

  /// In order of arrival.
  [[nodiscard]] std::vector<Connection> live() const {
    std::vector<Connection> all;
    for (const Slot& slot : slots_) {
      if (slot.connection.id > 0) all.push_back(slot.connection);
    }
    std::ranges::sort(all, {}, &Connection::id);
    return all;
  }

 private:
  static constexpr int kNone = -1;
  struct Slot {
    Connection connection;  // its id is 0 while the slot is unused
    double departure = 0;
    Channel* channels = nullptr;
    int room = 0, next = kNone;
  };

  [[nodiscard]] std::int64_t day_of(double time) const {
    return static_cast<std::int64_t>(std::min(time * pace_, 0x1p62));
  }
  int& list_of(double departure) {
    return departure < HUGE_VAL ? days_[day_of(departure) & last_day_] : staying_;
  }
  void unlink(int& link) {
    const int index = link;
    Slot& slot = slots_[index];
    link = slot.next;
    slot.connection.id = 0;
    slot.next = unused_;
    unused_ = index;
  }

  std::vector<int> days_;
  std::size_t last_day_;
  double pace_;
  std::pmr::monotonic_buffer_resource arena_;
  std::vector<Slot> slots_;
  int unused_ = kNone, staying_ = kNone;
  std::int64_t today_ = 0;
};

}  // namespace wdmsweep
