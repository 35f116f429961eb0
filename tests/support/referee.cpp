#include "support/referee.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/naive.hpp"

namespace wdmsweep::testing {
namespace {

class Referee final : public Observer {
 public:
  Referee(const Scenario& scenario, const Network& network, Coverage& coverage)
      : settings_(scenario.settings),
        graph_(network.graph()),
        coverage_(coverage),
        naive_(scenario.topology, settings_.conversion,
               Conversion(network, settings_.conversion, settings_.seed).nodes()) {}

  void decided(std::int64_t id, const Request& request, const Decision& decision,
               std::span<const Channel> channels) override {
    if (::testing::Test::HasFailure()) return;
    SCOPED_TRACE("request " + std::to_string(id));
    const NaiveChoice expected = naive_route(naive_, settings_, request);
    NaiveRoute route;
    for (const PathView path : {decision.working, decision.backup}) {
      if (!path.empty()) route.push_back(graph_.nodes_of(path));
    }
    ASSERT_TRUE(decision.proven);
    ASSERT_EQ(route, expected.route);
    if (settings_.model == "bic") check_front(decision.front, expected);
    if (id > warmup_requests(settings_)) count(request, expected);
    std::span<const Channel> rest = channels;
    for (const Nodes& path : route) {
      check_lightpath(path, rest);
      if (request.bidirectional) check_lightpath(reversed(path), rest);
    }
    EXPECT_TRUE(rest.empty());
    for (const Channel& channel : channels) fibers_of(channel).erase(channel.fiber);
    held_[id].assign(channels.begin(), channels.end());
  }

  void released(std::int64_t id) override {
    ++coverage_.released;
    for (const Channel& channel : held_[id])
      EXPECT_TRUE(fibers_of(channel).insert(channel.fiber).second);
  }

  void check_measures(const Sample& sample) const {
    NaiveNetwork empty = naive_;
    empty.free = empty.installed;
    double capacity = 0;
    double free = 0;
    int congested = 0;
    for (const auto& [arc, fibers] : naive_.installed) {
      capacity += empty.available(arc);
      free += naive_.available(arc);
      congested += static_cast<int>(naive_.available(arc) < empty.available(arc) / 10.0);
    }
    const auto expect = [](double actual, double expected) {
      EXPECT_TRUE(std::isnan(expected) ? std::isnan(actual) : std::abs(actual - expected) < 1e-12)
          << actual << " for " << expected;
    };
    const auto offered = static_cast<double>(settings_.requests);
    EXPECT_EQ(sample.accepted, accepted_);
    EXPECT_EQ(sample.congested_arcs, congested);
    expect(sample.blocking, 1 - accepted_ / offered);
    expect(sample.used_bandwidth, 1 - free / capacity);
    expect(sample.mean_hops, hops_ / accepted_);
    expect(sample.non_optimal, settings_.model == "bic" ? several_points_ / offered : std::nan(""));
    expect(sample.blocking_continuity, continuity_ / offered);
    expect(sample.blocking_capacity, (offered - accepted_ - continuity_) / offered);
  }

 private:
  Numbers& fibers_of(const Channel& channel) {
    return naive_.free[{graph_.tail(channel.arc), graph_.head(channel.arc)}][channel.wavelength];
  }

  void check_front(std::span<const FrontPoint> front, const NaiveChoice& expected) {
    ASSERT_EQ(front.size(), expected.front.size());
    for (std::size_t i = 0; i < front.size(); ++i) {
      EXPECT_NEAR(front[i].c1, static_cast<double>(expected.front[i].first) / kCostScale, 1e-12);
      EXPECT_EQ(front[i].c2, expected.front[i].second);
    }
    coverage_.several_points += static_cast<int>(front.size() > 1);
  }

  void check_lightpath(const Nodes& path, std::span<const Channel>& rest) {
    ASSERT_GE(rest.size(), path.size() - 1);
    std::vector<int> wavelengths;
    for (const Ends& arc : arcs_of(path)) {
      const Channel& channel = rest.front();
      rest = rest.subspan(1);
      ASSERT_EQ(Ends(graph_.tail(channel.arc), graph_.head(channel.arc)), arc);
      ASSERT_FALSE(fibers_of(channel).empty());
      EXPECT_EQ(channel.fiber, *fibers_of(channel).begin());
      wavelengths.push_back(channel.wavelength);
    }
    EXPECT_EQ(wavelengths, naive_wavelengths(naive_, settings_.assignment, path, wavelengths));
    coverage_.converted += static_cast<int>(wavelengths.front() != wavelengths.back());
  }

  void count(const Request& request, const NaiveChoice& choice) {
    ++(choice.route.empty() ? coverage_.blocked : coverage_.accepted);
    accepted_ += static_cast<int>(!choice.route.empty());
    several_points_ += static_cast<int>(choice.front.size() > 1);
    for (const Nodes& path : choice.route) hops_ += static_cast<double>(path.size() - 1);
    if (!choice.route.empty()) return;
    NaiveNetwork converting = naive_;
    for (NodeId node = 0; node < graph_.nodes(); ++node) converting.converters[node] = {};
    continuity_ += static_cast<int>(!naive_route(converting, settings_, request).route.empty());
  }

  const RunSettings& settings_;
  const Graph& graph_;
  Coverage& coverage_;
  NaiveNetwork naive_;
  std::map<std::int64_t, std::vector<Channel>> held_;
  int accepted_ = 0, several_points_ = 0, continuity_ = 0;
  double hops_ = 0;
};

}  // namespace

void referee(const Scenario& scenario, Coverage& coverage) {
  SCOPED_TRACE(scenario.text());
  const Network network(scenario.topology);
  Referee observer(scenario, network, coverage);
  const RunResult result = simulate(network, scenario.settings, {.observer = &observer});
  if (!::testing::Test::HasFailure()) observer.check_measures(result.samples.back());
}

}  // namespace wdmsweep::testing
