// Turns a route into occupied channels.
#pragma once

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <vector>

#include "assignment/rules.hpp"
#include "simulation/validation.hpp"

namespace wdmsweep {

class Lightpaths {
 public:
  /// Unless `trusted`, each wavelength of the rule is checked.
  Lightpaths(NetworkState& state, std::unique_ptr<AssignmentRule> rule, bool trusted)
      : state_(state),
        graph_(state.graph()),
        rule_(std::move(rule)),
        trusted_(trusted),
        local_(trusted ? dynamic_cast<LocalRule*>(rule_.get()) : nullptr),
        arcs_(std::size_t{4} * graph_.nodes()),
        wavelengths_(arcs_.size()) {}

  /// Lights a viable route on the `given` wavelengths, or without them on the rule's, and writes
  /// its channels in the order of Observer::decided(). If it throws, nothing is lit.
  std::span<const Channel> light(const Request& request, const Decision& decision,
                                 std::span<const int> given, Channel* channels) {
    const bool both_ways = request.bidirectional;
    const std::size_t working = decision.working.size() << static_cast<int>(both_ways);
    const std::size_t count = working + (decision.backup.size() << static_cast<int>(both_ways));
    if (local_ == nullptr || !given.empty()) {
      light_together(decision.working, decision.backup, both_ways, given, channels);
    } else {
      light_alone(decision.working, both_ways, channels);
      if (count > working) light_alone(decision.backup, both_ways, channels + working);
    }
    return {channels, count};
  }

 private:
  /// The lightpaths of a request share no arc, so a local rule cannot see in which order they are
  /// lit.
  void light_alone(PathView path, bool both_ways, Channel* channels) {
    const auto [forward, backward] = local_->continuous(path, both_ways);
    if (forward < 0 || backward < 0) return light_together(path, {}, both_ways, {}, channels);
    Channel* reverse = channels + 2 * path.size();
    for (const ArcId arc : path) {
      *channels++ = state_.occupy(arc, forward);
      if (both_ways) *--reverse = state_.occupy(graph_.reverse(arc), backward);
    }
  }

  /// Assigns every lightpath before it lights any.
  [[gnu::noinline]] void light_together(PathView working, PathView backup, bool both_ways,
                                        std::span<const int> given, Channel* channels) {
    if (!given.empty() && given.size() != (working.size() + backup.size()) * (both_ways ? 2 : 1))
      throw std::logic_error("there must be one wavelength for each arc of each lightpath");
    std::ranges::copy(given, wavelengths_.begin());
    std::size_t count = 0;
    const auto assign = [&](std::size_t hops) {
      const PathView path(&arcs_[count], hops);
      const std::span<int> wavelengths(&wavelengths_[count], hops);
      if (given.empty()) rule_->assign(path, wavelengths);
      if (!trusted_ || !given.empty()) validate_wavelengths(state_, path, wavelengths);
      count += hops;
    };
    for (const PathView path : {working, backup}) {
      if (path.empty()) break;
      for (std::size_t i = 0; i < path.size(); ++i) {
        arcs_[count + i] = path[i];
        arcs_[count + 2 * path.size() - 1 - i] = graph_.reverse(path[i]);
      }
      assign(path.size());
      if (both_ways) assign(path.size());
    }
    for (std::size_t i = 0; i < count; ++i) channels[i] = state_.occupy(arcs_[i], wavelengths_[i]);
  }

  NetworkState& state_;
  const Graph& graph_;
  std::unique_ptr<AssignmentRule> rule_;
  bool trusted_;
  LocalRule* local_;
  Path arcs_;
  std::vector<int> wavelengths_;
};

}  // namespace wdmsweep
