// The requests of a run. They depend on the seed and the demands, and on no decision.
#pragma once

#include "traffic/pair_sampler.hpp"
#include "traffic/random.hpp"
#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// Times are in mean interarrival times, so the mean holding time equals the load in Erlang. Both
/// are 0 for incremental traffic.
struct Arrival {
  Request request;
  double time = 0;
  double departure = 0;
};

class Traffic {
 public:
  Traffic(const Network& network, const RunSettings& settings)
      : sampler_(network.pair_sampler()),
        unidirectional_ratio_(settings.unidirectional_ratio),
        load_(settings.load.value_or(0)),
        pairs_(settings.seed, Stream::kPairs),
        directionality_(settings.seed, Stream::kDirectionality),
        arrivals_(settings.seed, Stream::kArrivals),
        holding_(settings.seed, Stream::kHolding) {}

  Arrival next() {
    const auto [source, target] = sampler_.draw(pairs_.bits());
    Arrival arrival{{source, target, directionality_.uniform() >= unidirectional_ratio_}};
    if (load_ > 0) {
      arrival.time = now_ += arrivals_.exponential();
      arrival.departure = now_ + load_ * holding_.exponential();
    }
    return arrival;
  }

 private:
  const PairSampler& sampler_;
  double unidirectional_ratio_, load_;
  double now_ = 0;
  Random pairs_, directionality_, arrivals_, holding_;
};

}  // namespace wdmsweep
