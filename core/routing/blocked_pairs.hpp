// Why requests are blocked. Until a channel is released, a pair without a route stays without one,
// so these answers are remembered.
#pragma once

#include <cstdint>
#include <vector>

#include "network/connectivity.hpp"
#include "wdmsweep/policy.hpp"

namespace wdmsweep {

class BlockedPairs {
 public:
  explicit BlockedPairs(const RunContext& context)
      : state_(context.state),
        nodes_(state_.graph().nodes()),
        connectivity_(state_.graph(), context.settings.protection) {}

  /// Whether the request is known to have no route.
  [[nodiscard]] bool hopeless(const Request& request) const { return recall(request) != kUnknown; }
  void remember_hopeless(const Request& request) { remember(request, kNoRoute); }

  /// Whether the arcs that are not full hold a route, wavelengths aside.
  bool has_capacity(const Request& request) {
    if (recall(request) == kNoCapacity) return false;
    connectivity_.examine(request.source, state_.costs(request.bidirectional));
    if (connectivity_.has_route(request.target)) return true;
    for (NodeId target = 0; state_.releases() == 0 && target < nodes_; ++target) {
      if (!connectivity_.has_route(target))
        remember({request.source, target, request.bidirectional}, kNoCapacity);
    }
    return false;
  }

 private:
  enum Verdict : std::uint8_t { kUnknown, kNoRoute, kNoCapacity };

  [[nodiscard]] std::size_t place(const Request& request) const {
    const bool swapped = request.bidirectional && request.source > request.target;
    const std::size_t pair = swapped ? request.target * nodes_ + request.source
                                     : request.source * nodes_ + request.target;
    return 2 * pair + static_cast<std::size_t>(request.bidirectional);
  }
  [[nodiscard]] Verdict recall(const Request& request) const {
    return verdicts_.empty() || state_.releases() > 0 ? kUnknown : verdicts_[place(request)];
  }
  void remember(const Request& request, Verdict verdict) {
    if (state_.releases() > 0) return;
    verdicts_.resize(std::size_t{2} * nodes_ * nodes_);
    verdicts_[place(request)] = verdict;
  }

  const NetworkState& state_;
  int nodes_;
  Connectivity connectivity_;
  std::vector<Verdict> verdicts_;
};

}  // namespace wdmsweep
