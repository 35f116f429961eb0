// Means and Student-t intervals across seeds.
#pragma once

#include <cmath>
#include <cstdint>

namespace wdmsweep {

/// Welford's running mean. A NaN is no observation.
class Estimate {
 public:
  void add(double value) {
    if (std::isnan(value)) return;
    const double before = mean_;
    mean_ += (value - before) / static_cast<double>(++count_);
    squares_ += (value - before) * (value - mean_);
  }

  [[nodiscard]] std::int64_t count() const { return count_; }
  [[nodiscard]] double mean() const { return count_ > 0 ? mean_ : std::nan(""); }
  /// Of the 95% interval; NaN for fewer than two observations.
  [[nodiscard]] double half_width() const;

 private:
  std::int64_t count_ = 0;
  double mean_ = 0, squares_ = 0;
};

}  // namespace wdmsweep
