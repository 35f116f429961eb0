#include "offline/relaxation.hpp"

#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <set>

#include "offline/cheapest_routes.hpp"

namespace wdmsweep::offline {
namespace {

constexpr double kHop = 1e-10, kLeastGain = 1e-8;

struct Commodity {
  Request request;
  double count = 0;
  std::set<std::vector<int>> routes = {};  // each as the rows of its column
};

/// The rows are the capacities, then the commodities. If `filling`, it maximises the flow;
/// otherwise it carries all, and minimises the first column, the wavelengths.
class Program {
 public:
  Program(const RunContext& context, std::span<const Request> requests, bool filling)
      : context_(context),
        graph_(context.state.graph()),
        filling_(filling),
        routes_(context, true),
        prices_(graph_.arcs()) {
    routes_.set_prices(prices_, 1);
    std::map<std::tuple<bool, NodeId, NodeId>, int> counts;
    for (const Request& r : requests) {
      const bool swapped = r.bidirectional && r.source > r.target;
      ++counts[{r.bidirectional, swapped ? r.source : r.target, swapped ? r.target : r.source}];
    }
    for (const auto& [key, count] : counts) {
      const Request request{std::get<2>(key), std::get<1>(key), std::get<0>(key)};
      if (routes_.find(request).price < HUGE_VAL)
        commodities_.push_back({request, static_cast<double>(count)});
    }
    number_rows(std::ranges::all_of(requests, &Request::bidirectional));
    declare_rows();
  }

  Relaxation solve() {
    if (commodities_.empty()) return {0, prices_};
    spread_first_routes();
    for (bool first = true;; first = false) {
      if (context_.stop != nullptr && *context_.stop) return {std::nan(""), prices_};
      add_columns();
      // initialSolve() would replace the handler of SIGINT, and races on a global.
      if (first)
        lp_.dual();
      else
        lp_.primal();
      if (!lp_.isProvenOptimal()) throw std::runtime_error("the LP solver did not find the bound");
      const double proven = price_routes();
      if (filling_ && costs_.empty())
        return {std::round(1e6 * -lp_.objectiveValue() + 0.25) / 1e6, prices_};
      const double whole = std::ceil(proven - 1e-6);
      if (!filling_ && (costs_.empty() || whole >= lp_.objectiveValue() - 1e-6))
        return {whole, prices_};
    }
  }

 private:
  /// Where every request goes both ways, the two arcs of a link share a row.
  void number_rows(bool mirrored) {
    const Network& network = context_.state.network();
    for (ArcId arc = 0; arc < graph_.arcs(); ++arc) {
      const double room = filling_ ? network.capacity(arc) : network.fibers(arc);
      const bool second = mirrored && graph_.reverse(arc) < arc;
      row_.push_back(second ? row_[graph_.reverse(arc)] : static_cast<int>(room_.size()));
      if (!second) room_.push_back(room);
      room_[row_.back()] = std::min(room_[row_.back()], room);
    }
    share_ = mirrored ? 0.5 : 1;
  }

  void declare_rows() {
    const int arcs = static_cast<int>(room_.size());
    lp_.setLogLevel(0);
    lp_.scaling(0);
    lp_.factorization()->setDenseThreshold(0);  // LAPACK's rounding depends on the processor
    lp_.resize(arcs + static_cast<int>(commodities_.size()), 0);
    for (int row = 0; row < arcs; ++row)
      lp_.setRowBounds(row, -COIN_DBL_MAX, filling_ ? room_[row] : 0);
    for (int row = arcs; const Commodity& commodity : commodities_)
      lp_.setRowBounds(row++, filling_ ? -COIN_DBL_MAX : commodity.count, commodity.count);
    if (filling_) return;
    for (int row = 0; row < arcs; ++row) {
      rows_.push_back(row);
      elements_.push_back(-room_[row]);
    }
    starts_.push_back(arcs);
    costs_.push_back(1);
  }

  [[nodiscard]] std::vector<int> rows_of(const Request& request, const PricedRoute& route) const {
    std::vector<int> rows;
    for (const PathView path : {route.earlier, route.later}) {
      for (const ArcId arc : path) {
        rows.push_back(row_[arc]);
        if (request.bidirectional && share_ == 1) rows.push_back(row_[graph_.reverse(arc)]);
      }
    }
    std::ranges::sort(rows);
    return rows;
  }

  void propose(std::size_t commodity, std::vector<int> rows) {
    if (!commodities_[commodity].routes.insert(rows).second) return;
    rows.push_back(static_cast<int>(room_.size() + commodity));
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    elements_.resize(rows_.size(), 1);
    starts_.push_back(static_cast<CoinBigIndex>(rows_.size()));
    costs_.push_back(filling_ ? -1 : 0);
  }

  /// Routes target after target around the arcs that are loaded so far, a few times over. That
  /// starts the program near its optimum.
  void spread_first_routes() {
    constexpr int kPasses = 3;
    std::vector<double> load(room_.size());
    std::vector<std::vector<int>> taken(commodities_.size());
    for (int pass = 0; pass < kPasses; ++pass) {
      for (std::size_t i = 0; i < commodities_.size(); ++i) {
        const Commodity& commodity = commodities_[i];
        if (i == 0 || commodities_[i - 1].request.target != commodity.request.target)
          price_by_load(load);
        for (const int row : taken[i]) load[row] -= commodity.count;
        taken[i] = rows_of(commodity.request, routes_.find(commodity.request));
        for (const int row : taken[i]) load[row] += commodity.count;
        if (pass + 1 == kPasses) propose(i, taken[i]);
      }
    }
  }

  void price_by_load(const std::vector<double>& load) {
    double highest = 1e-9;
    for (std::size_t row = 0; row < load.size(); ++row)
      highest = std::max(highest, load[row] / std::max(1.0, room_[row]));
    for (ArcId arc = 0; arc < graph_.arcs(); ++arc) {
      const double share = load[row_[arc]] / std::max(1.0, room_[row_[arc]]) / highest;
      prices_[arc] = share * share * share * share;
    }
    routes_.set_prices(prices_, 0.5);
  }

  void add_columns() {
    const std::vector<double> lower(costs_.size(), 0);
    const std::vector<double> upper(costs_.size(), COIN_DBL_MAX);
    lp_.addColumns(static_cast<int>(costs_.size()), lower.data(), upper.data(), costs_.data(),
                   starts_.data(), rows_.data(), elements_.data());
    starts_.assign(1, 0);
    rows_.clear();
    elements_.clear();
    costs_.clear();
  }

  /// Proposes the routes that would gain. Returns the wavelengths that the prices alone prove: what
  /// all requests must pay, over what one wavelength holds.
  double price_routes() {
    const double* duals = lp_.dualRowSolution();
    const auto price_of = [&](int row) { return std::max(0.0, -duals[row]); };
    for (ArcId arc = 0; arc < graph_.arcs(); ++arc) prices_[arc] = share_ * price_of(row_[arc]);
    routes_.set_prices(prices_, kHop * std::max(1e-3, std::ranges::max(prices_)));
    double paid = 0;
    for (std::size_t i = 0; i < commodities_.size(); ++i) {
      const Commodity& commodity = commodities_[i];
      std::vector<int> rows = rows_of(commodity.request, routes_.find(commodity.request));
      double price = 0;
      for (const int row : rows) price += price_of(row);
      paid += commodity.count * price;
      if (price < (filling_ ? 1 : 0) + duals[room_.size() + i] - kLeastGain)
        propose(i, std::move(rows));
    }
    double held = 0;
    for (int row = 0; row < std::ssize(room_); ++row) held += price_of(row) * room_[row];
    return held > 0 ? paid / held : 0;
  }

  const RunContext& context_;
  const Graph& graph_;
  bool filling_;
  CheapestRoutes routes_;
  std::vector<Commodity> commodities_;
  std::vector<double> prices_, room_;  // by arc, and by row
  std::vector<int> row_;               // by arc
  double share_ = 1;                   // of its row's dual that an arc bears
  ClpSimplex lp_;
  // The proposed columns.
  std::vector<CoinBigIndex> starts_{0};
  std::vector<int> rows_;
  std::vector<double> elements_, costs_;
};

}  // namespace

Relaxation most_accepted(const RunContext& context, std::span<const Request> requests) {
  return Program(context, requests, true).solve();
}

Relaxation fewest_wavelengths(const RunContext& context, std::span<const Request> requests) {
  return Program(context, requests, false).solve();
}

}  // namespace wdmsweep::offline
