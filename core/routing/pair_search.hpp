// The front of disjoint pairs by branching on conflicts.
//
// A subproblem gives each of the two paths its own open arcs. Dropping disjointness splits it into
// two single-path problems, and every pair in it is matched or beaten by a combination of their
// fronts. If no combination would improve the front, the subproblem is done; a disjoint one is
// offered. Otherwise one shares a risk, which at least one path of every true pair avoids: that
// makes two subproblems. The earlier path's first arc is fixed at the root, so each pair is met in
// one order only.
//
// The subproblem with the best such combination goes first. In a nearly planar network many
// subproblems force the paths to cross, and going deep into one would find no pair at all.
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
  /// Once it holds `most_sides` single-path problems it goes depth first, which needs no more.
  PairSearch(const Graph& graph, Protection protection, const CostBounds& bounds,
             LabelSearch<Optics>& paths, std::size_t most_sides = 30'000)
      : graph_(graph),
        only_nodes_(protection == Protection::kNodeDisjoint && !graph.has_risks()),
        bounds_(bounds),
        paths_(paths),
        risks_(graph, protection),
        most_sides_(most_sides),
        marked_(risks_.count()) {}

  /// Improves `front` to the exact one and returns true, unless LabelSearch gives up.
  bool search(const Query& query, Front& front, Budget& budget) {
    query_ = &query;
    front_ = &front;
    budget_ = &budget;
    complete_ = true;
    used_ = 0;
    waiting_.clear();
    const ArcId end = graph_.end_out(query.request.source);
    for (ArcId first = graph_.first_out(query.request.source); first + 1 < end; ++first) {
      if (query.cost[first] > kAnyCost) continue;
      Side* later = leaving_on(first + 1, end, 1, nullptr);
      if (later == nullptr) break;
      wait(weigh({leaving_on(first, first + 1, 0, later), later}));
    }
    while (complete_ && !waiting_.empty()) {
      std::ranges::pop_heap(waiting_, std::greater(), &Subproblem::rank);
      const Subproblem before = waiting_.back();
      waiting_.pop_back();
      const Subproblem now = weigh(before.sides);  // the front may have improved since
      if (now.rank > before.rank) {
        wait(now);
      } else {
        branch(now);
      }
    }
    return complete_;
  }

 private:
  /// The problem of one path: that of `parent` without `risk` or, at a root, the query's with
  /// only the first arcs `first ... end - 1`.
  struct Side {
    Front paths;
    const Side* parent = nullptr;
    int risk = 0;
    ArcId first = 0, end = 0;
    /// By risk. A side stays on one line of subproblems, along which its partner only gets worse,
    /// so what was cut off from these stays useless.
    std::vector<std::pair<int, Side*>> children = {};
  };
  using Sides = std::array<Side*, 2>;  // the earlier path's and the later one's

  struct Subproblem {
    Sides sides{};
    /// The hops and the cost of the best combination that would improve the front, and its paths.
    std::pair<int, double> rank{INT32_MAX, 0};
    std::array<PathView, 2> paths{};
    double gap = 0;  // the most that a combination would gain

    [[nodiscard]] bool done() const { return paths[0].empty(); }
  };

  /// A side's open arcs, and its distances to the target.
  struct Arcs {
    const Side* of = nullptr;
    std::vector<double> cost, bound;
  };

  Side& new_side() {
    if (used_ == sides_.size()) sides_.push_back({Front(front_->keeps())});
    Side& side = sides_[used_++];
    side.children.clear();
    for (Arcs& arcs : open_) arcs.of = arcs.of == &side ? nullptr : arcs.of;
    return side;
  }

  void close(int risk, Arcs& arcs) const {
    risks_.for_each_arc(risk, [&](ArcId arc) { arcs.cost[arc] = HUGE_VAL; });
  }

  const Arcs& arcs_of(const Side& side, int which) {
    Arcs& arcs = open_[which];
    if (std::exchange(arcs.of, &side) == &side) return arcs;
    arcs.cost.assign(query_->cost, query_->cost + graph_.arcs() + 1);
    const Side* root = &side;
    for (; root->parent != nullptr; root = root->parent) close(root->risk, arcs);
    for (const ArcId arc : graph_.out(query_->request.source)) {
      if (arc < root->first || arc >= root->end) arcs.cost[arc] = HUGE_VAL;
    }
    bounds_.measure(query_->request.target, arcs.cost.data(), arcs.bound);
    return arcs;
  }

  /// Finds the paths of the newest side. Returns null if none is of use beside the partner's.
  Side* solve(const Arcs& arcs, const Side* partner, std::span<const Route> known = {}) {
    const Request& request = query_->request;
    Side& side = sides_[used_ - 1];
    ceiling_.set(*front_, partner != nullptr ? partner->paths.routes() : Ceiling::alone());
    if (complete_ && ceiling_.admits(arcs.bound[request.source],
                                     graph_.hops_to(request.target)[request.source])) {
      complete_ =
          paths_.search(arcs.cost.data(), arcs.bound.data(), ceiling_, known, side.paths, *budget_);
      if (complete_ && !side.paths.empty()) return &side;
    }
    --used_;
    return nullptr;
  }

  Side* leaving_on(ArcId first, ArcId end, int which, const Side* partner) {
    Side& side = new_side();
    side.parent = nullptr;
    side.first = first;
    side.end = end;
    return solve(arcs_of(side, which), partner);
  }

  Side* without(const Sides& sides, int which, int risk) {
    Side& parent = *sides[which];
    for (const auto& [closed, child] : parent.children) {
      if (closed == risk) return child;
    }
    const bool kept = used_ < most_sides_;
    Side& side = new_side();
    side.parent = &parent;
    side.risk = risk;
    trial_ = arcs_of(parent, which);  // closing arcs leaves lower bounds valid
    close(risk, trial_);
    bounds_.tighten(query_->request.target, trial_.cost.data(), trial_.bound.data());
    spared_.clear();
    for (const Route& route : parent.paths.routes()) {
      if (cost_of(route.earlier, trial_.cost.data()) <= kAnyCost) spared_.push_back(route);
    }
    Side* child = solve(trial_, sides[1 - which], spared_);
    if (kept) parent.children.emplace_back(risk, child);
    return child;
  }

  /// Calls `visit` with what two paths with different first arcs share.
  template <class Visit>
  void for_each_conflict(PathView one, PathView other, Visit visit) {
    const NodeId target = query_->request.target;
    const std::uint64_t mark = ++marks_;
    if (only_nodes_) {  // a shared link implies a shared node
      for (const ArcId arc : one.subspan(1)) marked_[graph_.tail(arc)] = mark;
      for (const ArcId arc : other.subspan(1)) {
        if (marked_[graph_.tail(arc)] == mark) visit(risks_.of_node(graph_.tail(arc)));
      }
      return;
    }
    risks_.along(one, target, [&](int risk) { marked_[risk] = mark; });
    risks_.along(other, target, [&](int risk) {
      if (std::exchange(marked_[risk], 0) == mark) visit(risk);
    });
  }

  template <class Visit>
  void for_each_improving(const Sides& sides, Visit visit) const {
    for (const Route& earlier : sides[0]->paths.routes()) {
      for (const Route& later : sides[1]->paths.routes()) {
        const Route pair{earlier.cost + later.cost, earlier.hops + later.hops, earlier.earlier,
                         later.earlier};
        if (front_->admits(pair.cost, pair.hops) && front_->improved_by(pair)) visit(pair);
      }
    }
  }

  /// Offers the disjoint combinations, and finds the best of the others.
  Subproblem weigh(const Sides& sides) {
    Subproblem problem{sides};
    if (sides[0] == nullptr || sides[1] == nullptr) return problem;
    for_each_improving(sides, [&](const Route& pair) {
      bool disjoint = true;
      for_each_conflict(pair.earlier, pair.later, [&](int /*risk*/) { disjoint = false; });
      if (disjoint) front_->offer(pair);
    });
    for_each_improving(sides, [&](const Route& pair) {
      const double limit = std::min(front_->limit(pair.hops), 4.0 * graph_.nodes());
      problem.gap = std::max(problem.gap, limit - pair.cost);
      const std::pair rank(front_->weighs_hops() ? pair.hops : 0, pair.cost);
      if (rank >= problem.rank) return;
      problem.rank = rank;
      problem.paths = {pair.earlier, pair.later};
    });
    return problem;
  }

  void wait(const Subproblem& problem) {
    if (problem.done()) return;
    waiting_.push_back(problem);
    std::ranges::push_heap(waiting_, std::greater(), &Subproblem::rank);
  }

  /// Tries the conflicts nearest to the two ends. Takes the one that leaves the least to gain, or
  /// at once one that leaves no choice (strong branching).
  std::array<Subproblem, 2> split(const Subproblem& problem) {
    const Sides& sides = problem.sides;
    conflicts_.clear();
    for_each_conflict(problem.paths[0], problem.paths[1],
                      [&](int risk) { conflicts_.push_back(risk); });
    std::array<Subproblem, 2> best;
    for (std::size_t i = 0; i < std::min(conflicts_.size(), kTrials); ++i) {
      const int risk = conflicts_[i % 2 == 0 ? i / 2 : conflicts_.size() - 1 - i / 2];
      const std::array parts{weigh({without(sides, 0, risk), sides[1]}),
                             weigh({sides[0], without(sides, 1, risk)})};
      if (parts[0].done() || parts[1].done()) return parts;
      if (i == 0 || parts[0].gap + parts[1].gap < best[0].gap + best[1].gap) best = parts;
    }
    return best;
  }

  void branch(const Subproblem& problem) {
    if (!complete_ || problem.done()) return;
    const std::size_t used_before = used_;
    std::array<Subproblem, 2> parts = split(problem);
    if (used_before < most_sides_) {
      for (const Subproblem& part : parts) wait(part);
      return;
    }
    if (parts[1].rank < parts[0].rank) std::swap(parts[0], parts[1]);
    for (const Subproblem& part : parts) branch(weigh(part.sides));
    used_ = used_before;
  }

  static constexpr std::size_t kTrials = 8;
  const Graph& graph_;
  bool only_nodes_;
  const CostBounds& bounds_;
  LabelSearch<Optics>& paths_;
  Risks risks_;
  std::size_t most_sides_;
  const Query* query_ = nullptr;
  Front* front_ = nullptr;
  Budget* budget_ = nullptr;
  bool complete_ = true;
  std::deque<Side> sides_;  // the first used_ are alive
  std::size_t used_ = 0;
  std::vector<Subproblem> waiting_;  // a heap
  std::array<Arcs, 2> open_;
  Arcs trial_;
  Ceiling ceiling_;
  std::vector<Route> spared_;
  std::vector<int> conflicts_;
  std::vector<std::uint64_t> marked_;
  std::uint64_t marks_ = 0;
};

}  // namespace wdmsweep
