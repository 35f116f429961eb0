#include "simulation/timing.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numeric>
#include <utility>

namespace wdmsweep {

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double CpuClock::lap() {
  const auto before = std::exchange(last_, std::chrono::steady_clock::now());
  double seconds = std::chrono::duration<double>(last_ - before).count();
  if (seconds > kShortLap) {
    const double uncounted = total() - counted_;
    if (uncounted > 0) seconds = uncounted;
  }
  counted_ += seconds;
  return seconds;
}

double Latencies::quantile(double share, std::int64_t laps) const {
  auto rank = static_cast<std::int64_t>(std::ceil(share * static_cast<double>(laps)));
  std::uint64_t bin = 0;
  while ((rank -= bins_[bin]) > 0) ++bin;
  const std::uint64_t shift = std::max<std::uint64_t>(bin / kBinsPerOctave, 1) - 1;
  const double middle =
      std::ldexp(static_cast<double>(bin - shift * kBinsPerOctave) + 0.5, static_cast<int>(shift));
  return std::min(middle, static_cast<double>(longest_));
}

void Latencies::report(RunResult& result) const {
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - wall_start_;
  const double tick =
      wall.count() / static_cast<double>(std::max<std::uint64_t>(ticks() - first_, 1));
  const auto laps = std::reduce(bins_.data(), bins_.data() + bin_of(longest_) + 1);
  result.latency_p50 = quantile(0.5, laps) * tick;
  result.latency_p99 = quantile(0.99, laps) * tick;
  result.latency_max = static_cast<double>(longest_) * tick;
}

}  // namespace wdmsweep
