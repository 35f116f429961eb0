// The best routes found so far for one request.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "wdmsweep/network.hpp"

namespace wdmsweep {

/// Two costs within this relative distance are equal.
inline constexpr double kTie = 1e-12;
/// Above every finite cost and below that of a full arc.
inline constexpr double kAnyCost = std::numeric_limits<double>::max();

/// A path, or a disjoint pair in node order. `hops` counts one direction.
struct Route {
  double cost = 0;
  int hops = 0;
  Path earlier, later;
};

/// A route that is not stored yet.
struct Candidate {
  double cost = 0;
  int hops = 0;
  PathView earlier, later = {};
};

inline double cost_of(PathView path, const double* cost) {
  double sum = 0;
  for (const ArcId arc : path) sum += cost[arc];
  return sum;
}

/// Keeps the non-dominated (cost, hops) points or, if blind to hops, the least cost alone. Each
/// point holds its first route in node order, so the order of the offers does not matter.
class Front {
 public:
  explicit Front(bool weighs_hops) : weighs_hops_(weighs_hops), limits_(1, kAnyCost), routes_(1) {}

  [[nodiscard]] bool weighs_hops() const { return weighs_hops_; }
  /// Forgets all routes. From now on, those that cost more than `ceiling` are not wanted.
  void clear(double ceiling = kAnyCost) {
    size_ = top_ = fewest_ = 0;
    limits_[0] = ceiling_ = ceiling;
  }
  /// Tells an empty front that no route has fewer hops, which sharpens admits().
  void expect_hops(int fewest) { fewest_ = fewest; }

  /// False only if no route with at least this cost and these hops can change the front.
  [[nodiscard]] bool admits(double cost, int hops) const {
    return cost <= limits_[std::max(0, std::min(hops - fewest_, top_))];
  }
  /// Whether offer() would change the front.
  [[nodiscard]] bool improved_by(const Candidate& candidate) const;
  void offer(const Candidate& candidate);
  /// Gives an empty front the one path that it is known to end with. No offer may follow.
  void settle(double cost, PathView path) {
    Route& route = routes_.front();
    route.cost = cost;
    route.hops = static_cast<int>(path.size());
    route.earlier.assign(path.begin(), path.end());
    size_ = 1;
  }

  /// Fewest hops first.
  [[nodiscard]] std::span<const Route> routes() const {
    return {routes_.data(), routes_.data() + size_};
  }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 private:
  [[nodiscard]] int level(int hops) const { return weighs_hops_ ? hops : 0; }
  void set_limits();

  bool weighs_hops_;
  int size_ = 0, fewest_ = 0, top_ = 0;
  double ceiling_ = kAnyCost;
  std::vector<double> limits_;  // the greatest cost admitted at fewest_ + i hops, for i up to top_
  std::vector<Route> routes_;   // those past size_ only lend their buffers
};

}  // namespace wdmsweep
