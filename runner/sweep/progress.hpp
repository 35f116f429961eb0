// A sweep's progress on standard error: a bar on a terminal, occasional lines elsewhere.
#pragma once

#include <cstddef>
#include <mutex>
#include <string>

#include "support/ticker.hpp"

namespace wdmsweep {

/// Thread-safe.
class Progress {
 public:
  /// `work` is the estimate for the runs still to do.
  Progress(std::size_t done, std::size_t planned, double work);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void finished(double work);
  void show();
  /// Prints a line that the bar does not overwrite.
  void say(const std::string& line);

 private:
  std::mutex mutex_;
  bool terminal_;
  std::size_t before_, done_, planned_;
  double work_, work_done_ = 0;
  Clock::time_point start_ = Clock::now();
  double next_line_ = 5;
};

/// `4.2 s`, `3 min 05 s`, `2 h 10 min`.
std::string duration_text(double seconds);

/// Writes to standard error, and ignores a failure.
void tell(const std::string& text);

}  // namespace wdmsweep
