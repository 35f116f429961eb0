#include "wdmsweep/simulation.hpp"

#include <algorithm>
#include <utility>

#include "routing/refusals.hpp"
#include "simulation/lightpaths.hpp"
#include "simulation/tally.hpp"
#include "simulation/timing.hpp"
#include "traffic/departures.hpp"
#include "traffic/traffic.hpp"

namespace wdmsweep {
namespace {

class Run {
 public:
  Run(const Network& network, const RunSettings& settings, const Policies& policies,
      const RunOptions& options)
      : settings_(settings),
        observer_(options.observer),
        conversion_(network, settings.conversion, settings.seed),
        state_(network, conversion_),
        context_{state_, settings, options.stop},
        model_(policies.model(settings.model)),
        router_(model_.make(context_)),
        lightpaths_(state_, settings.protection,
                    policies.assignment(settings.assignment).make(context_),
                    policies.built_in(settings)),
        traffic_(network, settings),
        departures_(settings.load.value_or(0)) {}

  RunResult complete() {
    RunResult result;
    result.converters = conversion_.nodes();
    if (observer_ != nullptr) observer_->started(state_);
    result.stopped = !serve_until(warmup_requests(settings_));
    result.unproven_in_warmup = tally_.unproven;
    tally_ = {.start = now_};
    latencies_ = {};
    double cpu = thread_cpu_seconds();
    while (tally_.offered < settings_.requests && !result.stopped) {
      const std::int64_t count =
          std::min(sample_interval(settings_), settings_.requests - tally_.offered);
      result.stopped = !serve_until(tally_.offered + count);
      Sample& sample = result.samples.emplace_back(tally_.sample(state_, now_, model_.has_front));
      const double before = std::exchange(cpu, thread_cpu_seconds());
      sample.cpu_per_request = (cpu - before) / static_cast<double>(count);
    }
    latencies_.report(result);
    return result;
  }

 private:
  /// Returns false if the run was stopped. A search that saw the stop may have been cut short, so
  /// the flag is read after the last request too.
  bool serve_until(std::int64_t offered) {
    const auto stopped = [&] {
      return context_.stop != nullptr && context_.stop->load(std::memory_order_relaxed);
    };
    latencies_.restart();
    while (tally_.offered < offered && !stopped()) {
      serve(traffic_.next());
      latencies_.lap();
    }
    return !stopped();
  }

  void serve(const Arrival& arrival) {
    const Request& request = arrival.request;
    now_ = arrival.time;
    if (settings_.load)
      departures_.advance(now_, [&](const Connection& connection) { release(connection); });
    Decision decision;
    router_->route(request, decision);
    ++id_;
    ++tally_.offered;
    tally_.several_points += static_cast<int>(decision.front.size() > 1);
    tally_.unproven += static_cast<int>(!decision.proven);
    std::span<const Channel> channels;
    if (decision.working.empty()) {
      tally_.without_capacity += static_cast<int>(!has_capacity(request));
    } else {
      channels = lightpaths_.light(request, decision, departures_.next_buffer());
      ++tally_.accepted;
      tally_.hops += std::ssize(decision.working) + std::ssize(decision.backup);
      tally_.busy_changed(std::ssize(channels), now_);
      if (settings_.load) departures_.add({id_, arrival.departure, channels});
    }
    if (observer_ != nullptr) observer_->decided(id_, request, decision, channels);
  }

  void release(const Connection& connection) {
    for (const Channel channel : connection.channels) state_.release(channel);
    tally_.busy_changed(-std::ssize(connection.channels), connection.departure);
    if (observer_ != nullptr) observer_->released(connection.id);
  }

  bool has_capacity(const Request& request) {
    if (const std::optional<bool> answer = router_->has_capacity(request)) return *answer;
    if (!refusals_) refusals_.emplace(context_);
    return refusals_->has_capacity(request);
  }

  const RunSettings& settings_;
  Observer* observer_;
  Conversion conversion_;
  NetworkState state_;
  RunContext context_;
  const RoutingModel& model_;
  std::unique_ptr<Router> router_;
  Lightpaths lightpaths_;
  std::optional<Refusals> refusals_;
  Traffic traffic_;
  Departures departures_;
  Tally tally_;
  Latencies latencies_;
  std::int64_t id_ = 0;
  double now_ = 0;
};

}  // namespace

RunResult simulate(const Network& network, const RunSettings& settings, const RunOptions& options) {
  static const Policies kBuiltIn;
  const Policies& policies = options.policies != nullptr ? *options.policies : kBuiltIn;
  check_settings(network.graph(), settings, policies);
  const double start = thread_cpu_seconds();
  RunResult result = Run(network, settings, policies, options).complete();
  result.cpu_seconds = thread_cpu_seconds() - start;
  return result;
}

}  // namespace wdmsweep
