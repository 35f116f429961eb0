// The front of disjoint pairs by branching on conflicts.
//
// A subproblem gives each of the two paths its own open arcs. Dropping disjointness splits it into
// two single-path problems, and every pair in it is matched or beaten by a combination of their
// fronts. If no combination would improve the front, the subproblem is done; a disjoint one is
// offered. Otherwise one shares a risk, which at least one path of every true pair
// avoids: that makes two subproblems. The earlier path's first arc is fixed at the root, so each
// pair is met in one order only.
#pragma once

#include <array>
#include <cmath>
#include <deque>
#include <vector>

#include "network/risks.hpp"
#include "routing/cost_bounds.hpp"
#include "routing/label_search.hpp"

namespace wdmsweep {

template <class Optics>
class PairSearch {
 public:
  PairSearch(const Graph& graph, Protection protection, const CostBounds& bounds,
             LabelSearch<Optics>& paths)
      : graph_(graph),
        protection_(protection),
        bounds_(bounds),
        paths_(paths),
        risks_(graph, protection),
        marked_(risks_.count()) {}

  /// Improves `front` to the exact one and returns true, unless LabelSearch gives up.
  bool search(const Query& query, Front& front, Budget& budget) {
    request_ = query.request;
    front_ = &front;
    budget_ = &budget;
    complete_ = true;
    used_ = 0;
    Side& earlier = new_side();
    Side& later = new_side();
    later.cost.assign(query.cost, query.cost + graph_.arcs() + 1);
    for (const ArcId first : graph_.out(request_.source)) {
      if (query.cost[first] > kAnyCost) continue;
      earlier.cost = later.cost;
      later.cost[first] = HUGE_VAL;
      for (ArcId arc = first + 1; arc < graph_.end_out(request_.source); ++arc)
        earlier.cost[arc] = HUGE_VAL;
      bounds_.measure(request_.target, later.cost.data(), later.bound);
      if (!solve(later, {&front})) continue;
      bounds_.measure(request_.target, earlier.cost.data(), earlier.bound);
      if (solve(earlier, ceiling_beside(later))) branch({&earlier, &later});
    }
    return complete_;
  }

 private:
  struct Side {
    std::vector<double> cost, bound;
    Front paths;
  };
  using Sides = std::array<Side*, 2>;

  Side& new_side() {
    if (used_ == sides_.size()) sides_.push_back({{}, {}, Front(front_->keeps())});
    return sides_[used_++];
  }

  /// Closing arcs only worsens a side, so this stays valid in all subproblems.
  [[nodiscard]] Ceiling ceiling_beside(const Side& other) const {
    const auto routes = other.paths.routes();
    return {front_, routes.back().cost, front_->weighs_hops() ? routes.front().hops : 0};
  }

  /// Returns whether the side has a path.
  bool solve(Side& side, const Ceiling& ceiling) {
    if (!complete_) return false;
    side.paths.clear();
    if (!ceiling.front->admits(side.bound[request_.source] + ceiling.cost,
                               graph_.hops_to(request_.target)[request_.source] + ceiling.hops)) {
      return false;
    }
    complete_ = paths_.search(side.cost.data(), side.bound.data(), ceiling, side.paths, *budget_);
    return complete_ && !side.paths.empty();
  }

  /// Appends what two paths with different first arcs share. A shared link implies a shared node.
  void list_conflicts(PathView one, PathView other) {
    const bool nodes = protection_ == Protection::kNodeDisjoint;
    risks_.along(one, request_.target, [&](int risk) { marked_[risk] = 1; });
    risks_.along(other, request_.target, [&](int risk) {
      if (std::exchange(marked_[risk], 0) != 0 && !(nodes && risk < graph_.arcs()))
        conflicts_.push_back(risk);
    });
    risks_.along(one, request_.target, [&](int risk) { marked_[risk] = 0; });
  }

  /// Offers the disjoint combinations. Returns whether another one would still improve the front,
  /// and appends its conflicts.
  bool open_conflicts(const Sides& sides) {
    const std::size_t before = conflicts_.size();
    for (const bool offering : {true, false}) {
      for (const Route& earlier : sides[0]->paths.routes()) {
        for (const Route& later : sides[1]->paths.routes()) {
          const Route pair{earlier.cost + later.cost, earlier.hops + later.hops, earlier.earlier,
                           later.earlier};
          if (!front_->improved_by(pair)) continue;
          list_conflicts(pair.earlier, pair.later);
          if (!offering && conflicts_.size() > before) return true;
          if (conflicts_.size() == before) front_->offer(pair);
          conflicts_.resize(before);
        }
      }
    }
    return false;
  }

  /// Side `which` without `risk`, or null if that leaves nothing of use.
  Side* without(const Sides& sides, int which, int risk) {
    Side& side = new_side();
    side.cost = sides[which]->cost;
    side.bound = sides[which]->bound;  // closing arcs leaves lower bounds valid
    risks_.for_each_arc(risk, [&](ArcId arc) { side.cost[arc] = HUGE_VAL; });
    bounds_.tighten(request_.target, side.cost.data(), side.bound.data());
    return solve(side, ceiling_beside(*sides[1 - which])) ? &side : nullptr;
  }

  /// Tries every conflict and takes the one whose cheaper subproblem costs most, or at once one
  /// that leaves no choice (strong branching).
  void branch(const Sides& sides) {
    const std::size_t first_conflict = conflicts_.size();
    if (!complete_ || !open_conflicts(sides)) return;
    const std::size_t used_before = used_;
    const auto least = [](const Side* one, const Side* other) {
      return one == nullptr ? HUGE_VAL
                            : one->paths.routes().back().cost + other->paths.routes().back().cost;
    };
    Sides best{};
    double best_score = -1;
    for (std::size_t i = first_conflict; i < conflicts_.size(); ++i) {
      const Sides children{without(sides, 0, conflicts_[i]), without(sides, 1, conflicts_[i])};
      const bool forced = children[0] == nullptr || children[1] == nullptr;
      const double score = std::min(least(children[0], sides[1]), least(children[1], sides[0]));
      if (forced || score > best_score) {
        best = children;
        best_score = score;
      }
      if (forced) break;
    }
    conflicts_.resize(first_conflict);
    const int cheaper = static_cast<int>(least(best[1], sides[0]) < least(best[0], sides[1]));
    for (const int which : {cheaper, 1 - cheaper}) {
      Sides child = sides;
      child[which] = best[which];
      if (child[which] != nullptr) branch(child);
    }
    used_ = used_before;
  }

  const Graph& graph_;
  Protection protection_;
  const CostBounds& bounds_;
  LabelSearch<Optics>& paths_;
  Risks risks_;
  Request request_;
  Front* front_ = nullptr;
  Budget* budget_ = nullptr;
  bool complete_ = true;
  std::deque<Side> sides_;  // a stack whose first used_ are alive
  std::size_t used_ = 0;
  std::vector<int> conflicts_;
  std::vector<char> marked_;
};

}  // namespace wdmsweep
