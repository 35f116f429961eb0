// The shards of a results file that no writer holds.
#pragma once

#include <algorithm>

#include "cli/command.hpp"
#include "store/writer_lock.hpp"

namespace wdmsweep {

class IdleParts {
 public:
  explicit IdleParts(const fs::path& results) {
    for (const fs::path& part : shard_files(results)) {
      try {
        const WriterLock trial(part);
        idle_.push_back(part);
      } catch (const InputError&) {
        busy_.push_back(part);
      }
      stamps_.push_back(stamp_of(part));
    }
  }

  [[nodiscard]] const std::vector<fs::path>& idle() const { return idle_; }
  [[nodiscard]] const std::vector<fs::path>& busy() const { return busy_; }

  /// Removes each that is still idle and as it was. There may be thousands, so each is locked in
  /// turn.
  void remove() const {
    for (const fs::path& part : idle_) {
      try {
        const WriterLock lock(part);
        if (std::ranges::count(stamps_, stamp_of(part)) == 0) continue;
        for (const char* suffix : {".journal", ".tmp", ""}) fs::remove(with_suffix(part, suffix));
      } catch (const InputError&) {
        continue;  // a task was requeued meanwhile
      }
    }
  }

 private:
  using Stamp = std::tuple<fs::path, fs::file_time_type, std::uintmax_t>;
  static Stamp stamp_of(const fs::path& part) {
    std::error_code absent;
    return {part, fs::last_write_time(part, absent),
            fs::file_size(with_suffix(part, ".journal"), absent)};
  }

  std::vector<fs::path> idle_, busy_;
  std::vector<Stamp> stamps_;
};

}  // namespace wdmsweep
