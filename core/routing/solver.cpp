// Chooses a run's solver, and restricts it to the paths that have a shared backup.
//
// If every route of the unrestricted front has a backup, that is the restricted front too. A part
// of a path whose risks alone leave no backup rules out every path through it: more risks close
// more arcs, and make fewer channels sharable. So such arcs are closed, and the front is found
// again. Where no single arc is to blame, a branch and bound lists paths, and drops such
// beginnings.
#include "routing/solver.hpp"

#include "network/block_optics.hpp"
#include "network/mask_width.hpp"
#include "routing/backup_search.hpp"
#include "routing/depth_first.hpp"

namespace wdmsweep {
namespace {

template <class Optics>
class WithBackup final : public RouteSolver {
 public:
  WithBackup(const RunContext& context, std::unique_ptr<RouteSolver> unrestricted)
      : unrestricted_(std::move(unrestricted)),
        backups_(*context.backups),
        graph_(context.state.graph()),
        bounds_(graph_),
        optics_(context.state),
        depth_first_(graph_, optics_, Protection::kNone, {this}) {}

  void solve(const Query& query, Front& front, Budget& budget) override {
    query_ = &query;
    budget_ = &budget;
    const auto is_whole = [&] {
      return std::ranges::all_of(front.routes(),
                                 [&](const Route& r) { return has_backup(r.earlier); });
    };
    unrestricted_->solve(query, front, budget);
    if (is_whole()) return;
    cost_.assign(query.cost, query.cost + graph_.arcs() + 1);
    tried_.assign(cost_.size(), 0);
    const Query narrowed{query.request, cost_.data(), false, query.packed};
    while (!budget.exhausted() && close_hopeless_arcs(front)) {
      front.clear(front.ceiling());
      unrestricted_->solve(narrowed, front, budget);
      if (is_whole()) return;
    }
    front.clear(front.ceiling());
    optics_.start(query.probe(front));
    bounds_.measure(query.request.target, narrowed.cost, distance_);
    if (depth_first_.search_within(narrowed, {.bound = distance_}, front, budget,
                                   graph_.arcs() / 2))
      return;
    for (ArcId arc = 0; arc < graph_.arcs(); ++arc) close_if_hopeless(arc);
    bounds_.measure(query.request.target, narrowed.cost, distance_);
    depth_first_.search_within(narrowed, {.bound = distance_}, front, budget, budget.left());
  }

 private:
  struct Filter {
    WithBackup* solver = nullptr;
    bool operator()(PathView path) const {
      return !solver->budget_->exhausted() && solver->has_backup(path);
    }
  };

  bool close_if_hopeless(ArcId arc) {
    if (cost_[arc] > kAnyCost || std::exchange(tried_[arc], 1) != 0) return false;
    budget_->spend(1);
    if (graph_.head(arc) != query_->request.source &&
        backups_.may_exist(query_->request, {&arc, 1}, query_->packed))
      return false;
    cost_[arc] = HUGE_VAL;
    return true;
  }

  bool close_hopeless_arcs(const Front& front) {
    bool any = false;
    for (const Route& route : front.routes()) {
      for (const ArcId arc : route.earlier) any = close_if_hopeless(arc) || any;
    }
    return any;
  }

  bool has_backup(PathView path) {
    const Request& request = query_->request;
    if (query_->packed || graph_.head(path.back()) != request.target) {
      budget_->spend(1);
      return backups_.may_exist(request, path, query_->packed);
    }
    return !backups_.best(request, path, *budget_).empty();
  }

  std::unique_ptr<RouteSolver> unrestricted_;
  BackupSearch& backups_;
  const Graph& graph_;
  CostBounds bounds_;
  std::vector<double> cost_, distance_;
  std::vector<char> tried_;  // by arc
  Optics optics_;
  DepthFirst<Optics, Filter> depth_first_;
  const Query* query_ = nullptr;
  Budget* budget_ = nullptr;
};

}  // namespace

std::unique_ptr<RouteSolver> make_solver(const RunContext& context, Solver method) {
  const Protection protection =
      context.backups != nullptr ? Protection::kNone : context.settings.protection;
  auto solver = method == Solver::kRanking ? make_ranking(context, protection)
                : context.state.flexible() ? make_block_search(context, protection, false)
                                           : make_search(context, protection);
  if (context.backups == nullptr) return solver;
  return with_mask_words(
      context.state.network().wavelengths(), [&](auto words) -> std::unique_ptr<RouteSolver> {
        return std::make_unique<WithBackup<Optics<words()>>>(context, std::move(solver));
      });
}

std::unique_ptr<RouteSolver> make_capacity_search(const RunContext& context) {
  if (context.backups == nullptr)
    return make_block_search(context, context.settings.protection, true);
  return std::make_unique<WithBackup<BlockOptics<1>>>(
      context, make_block_search(context, Protection::kNone, true));
}

}  // namespace wdmsweep
