// max_sum and rcl: the rules that protect the capacity of the paths that traffic may want next,
// after Zang, Jue and Mukherjee (2000).
//
// Those paths are the first fewest-hop path, in node order, of each ordered pair with demand. A
// path's capacity on a wavelength is its least b(l, j). Taking a channel lowers that by one exactly
// if one of the arcs taken is at that least value, so only paths that share an arc can lose.
// max_sum picks the least total loss; rcl divides each path's loss by its capacity on all
// wavelengths.
#include <algorithm>
#include <climits>
#include <numeric>

#include "assignment/rules.hpp"

namespace wdmsweep {
namespace {

struct PotentialPaths {
  PotentialPaths(const Graph& graph, const Network* network) : through(graph.arcs()) {
    network->for_each_demand([&](const Demand& demand) {
      const bool either = !network->directed_demands() || network->demands().empty();
      if (either || demand.back < demand.weight) add(graph, demand.a, demand.b);
      if (either || demand.back > 0) add(graph, demand.b, demand.a);
    });
  }

  void add(const Graph& graph, NodeId source, NodeId target) {
    const std::int16_t* hops = graph.hops_to(target);
    if (hops[source] == Graph::kUnreachable) return;
    Path& path = paths.emplace_back();
    for (NodeId node = source; node != target; node = graph.head(path.back())) {
      const PathView out = graph.out(node);
      path.push_back(*std::ranges::find_if(
          out, [&](ArcId arc) { return hops[graph.head(arc)] < hops[node]; }));
      through[path.back()].push_back(static_cast<int>(paths.size()) - 1);
    }
  }

  std::vector<Path> paths;
  std::vector<std::vector<int>> through;  // by arc
};

class CapacityLoss final : public PickingRule {
 public:
  CapacityLoss(const RunContext& context, bool relative)
      : PickingRule(context),
        relative_(relative),
        wavelengths_(state().network().wavelengths()),
        potential_(state().graph().shared<PotentialPaths>(
            state().network().demands().empty()    ? "uniform potential paths"
            : state().network().directed_demands() ? "directed potential paths"
                                                   : "potential paths",
            &state().network())),
        measured_(potential_.paths.size()),
        counted_(measured_.size()),
        row_(measured_.size()) {}

 private:
  int pick(const Choice& choice) override {
    ++pick_;
    capacities_.clear();
    weights_.clear();
    return choice.least([&](int wavelength) {
      ++candidate_;
      double loss = 0;
      for (const ArcId arc : choice.stretch(wavelength)) {
        for (const int path : potential_.through[arc]) {
          if (measured_[path] != pick_) measure(path);
          const int capacity = capacities_[row_[path] * wavelengths_ + wavelength];
          if (capacity != state().available(arc, wavelength) || counted_[path] == candidate_)
            continue;
          counted_[path] = candidate_;
          loss += weights_[row_[path]];
        }
      }
      return loss;
    });
  }

  void measure(int path) {
    measured_[path] = pick_;
    row_[path] = weights_.size();
    capacities_.resize(capacities_.size() + wavelengths_, INT16_MAX);
    std::int16_t* capacity = &capacities_[row_[path] * wavelengths_];
    for (const ArcId arc : potential_.paths[path]) {
      const std::int16_t* free = state().free_fibers(arc);
      for (int j = 0; j < wavelengths_; ++j) capacity[j] = std::min(capacity[j], free[j]);
    }
    weights_.push_back(
        relative_ ? 1.0 / std::max(1, std::accumulate(capacity, capacity + wavelengths_, 0)) : 1);
  }

  bool relative_;
  int wavelengths_;
  const PotentialPaths& potential_;
  std::uint64_t pick_ = 0, candidate_ = 0;
  std::vector<std::uint64_t> measured_,
      counted_;                   // by path: in which pick, and for which candidate
  std::vector<std::size_t> row_;  // by path: its place in the next two
  std::vector<std::int16_t> capacities_;
  std::vector<double> weights_;
};

}  // namespace

AssignmentPolicy max_sum_policy() {
  return policy_of<CapacityLoss>("max_sum", false);
}
AssignmentPolicy rcl_policy() {
  return policy_of<CapacityLoss>("rcl", true);
}

}  // namespace wdmsweep
