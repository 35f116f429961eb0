// The requests of a run. They depend on the seed and the demands, and on no decision.
#pragma once

#include <array>
#include <cmath>

#include "base/random.hpp"
#include "network/pair_sampler.hpp"
#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// Times are in the traffic's own unit. Incremental requests come at 0 and never depart.
struct Arrival {
  Request request;
  double time = 0;
  double departure = HUGE_VAL;
};

/// Its unit of time is the mean interarrival time, so the mean holding time equals the load.
class Traffic {
 public:
  Traffic(const Network& network, const RunSettings& settings)
      : sampler_(network.pair_sampler()),
        unidirectional_ratio_(settings.unidirectional_ratio),
        load_(settings.load.value_or(0)),
        holding_time_(settings.load.value_or(1)),
        pairs_(settings.seed, Stream::kPairs),
        directionality_(settings.seed, Stream::kDirectionality),
        arrivals_(settings.seed, Stream::kArrivals),
        holding_(settings.seed, Stream::kHolding) {}

  /// In Erlang; 0 if incremental.
  [[nodiscard]] double load() const { return load_; }
  /// The mean number of arrivals in a unit of time.
  [[nodiscard]] double pace() const { return pace_; }
  [[nodiscard]] double in_holding_times(double time) const { return time / holding_time_; }
  [[nodiscard]] double in_own_times(double time) const { return time * holding_time_; }

  /// Valid until the next call.
  const Arrival& next() {
    if (taken_ == batch_.size()) draw_batch();
    return batch_[taken_++];
  }

 private:
  /// Draws that follow each other overlap in the processor; between requests they could not.
  [[gnu::noinline]] void draw_batch() {
    const bool mixed = unidirectional_ratio_ > 0 && unidirectional_ratio_ < 1;
    for (Arrival& arrival : batch_) {
      const auto [source, target] = sampler_.draw(pairs_.bits());
      arrival.request = {source, target,
                         (mixed ? directionality_.uniform() : 0) >= unidirectional_ratio_};
    }
    taken_ = 0;
    if (load_ == 0) return;
    std::array<double, 2 * kBatch> draws;
    for (std::size_t i = 0; i < kBatch; ++i) {
      draws[i] = 1 - arrivals_.uniform();
      draws[kBatch + i] = 1 - holding_.uniform();
    }
    for (double& draw : draws) draw = -portable_log(draw);
    for (std::size_t i = 0; i < kBatch; ++i) {
      batch_[i].time = now_ += draws[i];
      batch_[i].departure = now_ + load_ * draws[kBatch + i];
    }
  }

  static constexpr std::size_t kBatch = 48;
  const PairSampler& sampler_;
  double unidirectional_ratio_, load_, holding_time_, pace_ = 1;
  double now_ = 0;
  Random pairs_, directionality_, arrivals_, holding_;
  std::array<Arrival, kBatch> batch_;
  std::size_t taken_ = kBatch;
};

}  // namespace wdmsweep
