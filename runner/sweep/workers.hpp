// The processes that compute the runs of Python policies. wdmsweep.run() starts them.
//
// Each has a socket. It is sent a run's id in hexadecimal, and answers with one byte (R for a
// record, E for an error's text), a length of eight bytes, and that many bytes.
#pragma once

#include <atomic>
#include <condition_variable>

#include "store/record.hpp"

namespace wdmsweep {

/// Thread-safe.
class Workers {
 public:
  explicit Workers(std::vector<int> sockets) : idle_(std::move(sockets)), any_(!idle_.empty()) {}

  /// None if it was stopped. Throws if the run failed.
  std::optional<Record> compute(const RunId& id, const Schema& schema,
                                const std::atomic<bool>& stop);

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  std::vector<int> idle_;
  bool any_;
};

}  // namespace wdmsweep
