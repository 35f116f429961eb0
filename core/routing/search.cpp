// `solver: search`. Most requests are settled by a Descent, and nearly all others by a few steps of
// branch and bound. One that is not goes, with the routes found so far, to a method that costs more
// to start and has no long tail: LabelSearch or PairSearch. Each is exact on its own.
#include <atomic>
#include <optional>

#include "network/disjoint_pairs.hpp"
#include "network/mask_width.hpp"
#include "routing/depth_first.hpp"
#include "routing/descent.hpp"
#include "routing/pair_bounds.hpp"
#include "routing/pair_search.hpp"

namespace wdmsweep {
namespace {

/// The fewest hops of a disjoint pair in the empty network, found when first asked for.
class PairHops {
 public:
  PairHops(const Graph& graph, Protection protection)
      : graph_(graph),
        protection_(protection),
        known_(std::size_t{1} * graph.nodes() * graph.nodes()) {}

  /// 0 if there is no pair.
  int between(NodeId source, NodeId target) const {
    std::atomic<std::int16_t>& known = known_[source * graph_.nodes() + target];
    if (known.load(std::memory_order_relaxed) == 0) {
      const int hops = FewestHopPairs(graph_, protection_).fewest_hops(source, target);
      known.store(static_cast<std::int16_t>(hops + 1), std::memory_order_relaxed);
    }
    return known.load(std::memory_order_relaxed) - 1;
  }

 private:
  const Graph& graph_;
  Protection protection_;
  mutable std::vector<std::atomic<std::int16_t>> known_;  // hops + 1
};

template <int Words>
class PathSolver final : public RouteSolver {
 public:
  explicit PathSolver(const RunContext& context)
      : graph_(context.state.graph()),
        bounds_(graph_),
        descent_(context.state, bounds_.plan()),
        depth_first_(context.state, Protection::kNone),
        labels_(context.state) {}

  void solve(const Query& query, Front& front, Budget& budget) override {
    const int fewest = graph_.hops_to(query.request.target)[query.request.source];
    if (fewest == Graph::kUnreachable) return;
    front.expect_hops(fewest);
    const Guide guide{.bound = bounds_.update(query, fewest)};
    if (descent_.settles(query, guide.bound.data(), fewest, front)) return;
    if (query.costs_only_rose)
      bounds_.tighten(query.request.target, query.cost, guide.bound.data());
    if (depth_first_.search_within(query, guide, front, budget, kQuickSteps + graph_.nodes() / 2))
      return;
    if (!found_) found_.emplace(front.weighs_hops());
    labels_.prepare(query);
    const bool complete = labels_.search(query.cost, guide.bound.data(), {&front}, *found_, budget);
    for (const Route& route : found_->routes()) front.offer(route);
    if (!complete) depth_first_.search_within(query, guide, front, budget, budget.left());
  }

 private:
  static constexpr int kQuickSteps = 24;
  const Graph& graph_;
  CostBounds bounds_;
  Descent<Words> descent_;
  DepthFirst<Words> depth_first_;
  LabelSearch<Words> labels_;
  std::optional<Front> found_;
};

template <int Words>
class PairSolver final : public RouteSolver {
 public:
  explicit PairSolver(const RunContext& context)
      : graph_(context.state.graph()),
        protection_(context.settings.protection),
        pair_hops_(graph_.shared<PairHops>(
            "pair hops " + std::to_string(static_cast<int>(protection_)), protection_)),
        bounds_(graph_),
        depth_first_(context.state, protection_),
        pair_bounds_(graph_, protection_, bounds_),
        labels_(context.state),
        pairs_(graph_, protection_, bounds_, labels_) {}

  void solve(const Query& query, Front& front, Budget& budget) override {
    const Request& request = query.request;
    const int fewest = pair_hops_.between(request.source, request.target);
    const std::optional<Guide> guide = fewest > 0 ? pair_bounds_.guide(query) : std::nullopt;
    if (!guide) return;
    front.expect_hops(fewest);
    if (depth_first_.search_within(query, *guide, front, budget, kQuickSteps)) return;
    labels_.prepare(query);
    if (!pairs_.search(query, front, budget))
      depth_first_.search_within(query, *guide, front, budget, budget.left());
  }

 private:
  static constexpr int kQuickSteps = 160;
  const Graph& graph_;
  Protection protection_;
  const PairHops& pair_hops_;
  CostBounds bounds_;
  DepthFirst<Words> depth_first_;
  PairBounds pair_bounds_;
  LabelSearch<Words> labels_;
  PairSearch<Words> pairs_;
};

}  // namespace

std::unique_ptr<RouteSolver> make_search(const RunContext& context) {
  return context.settings.protection == Protection::kNone
             ? make_for_width<RouteSolver, PathSolver>(context)
             : make_for_width<RouteSolver, PairSolver>(context);
}

}  // namespace wdmsweep
