#include "routing/backup_search.hpp"

#include <cmath>
#include <cstring>

namespace wdmsweep {
namespace {

// Prices are whole numbers below 2^24, which a float holds exactly.
constexpr float kShared = 1, kFree = 4096 + kShared;
static_assert(2 * kMaxNodes < kFree && kMaxNodes * kFree < (1 << 24));
constexpr std::size_t kMostAnswers = 16;

/// By four bits of sharable wavelengths above four of free ones.
const std::array<Prices, 256>& price_table() {
  static const std::array<Prices, 256> kTable = [] {
    std::array<Prices, 256> table{};
    for (int bits = 0; bits < 256; ++bits) {
      for (int j = 0; j < 4; ++j)
        table[bits][j] = (bits >> (4 + j) & 1) != 0 ? kShared
                         : (bits >> j & 1) != 0     ? kFree
                                                    : kNoPrice;
    }
    return table;
  }();
  return kTable;
}

}  // namespace

BackupSearch::BackupSearch(const NetworkState& state, Reservations& reservations)
    : state_(state),
      graph_(state.graph()),
      reservations_(reservations),
      rows_(graph_.shared<ArcRows>("arc rows")),
      width_((state.network().wavelengths() + 3) / 4),
      crossed_(width_),
      lightpath_(graph_, state.conversion()),
      visited_(graph_.nodes()) {
  for (Direction& way : ways_) {
    way.price.assign(std::size_t{1} * (graph_.arcs() + 1) * width_, kNoPrices);
    way.leaving = way.arriving = way.spent =
        std::vector<Prices>(std::size_t{1} * (graph_.nodes() + 1) * width_);
  }
}

void BackupSearch::price_arc(ArcId lit, bool packed, Row prices) const {
  const Prices* table = price_table().data();
  const std::uint64_t* free = state_.free_words(lit);
  for (int first = 0; first < width_; first += 16) {
    const std::uint64_t sharable = reservations_.sharable(lit, first / 16);
    for (int i = 0; i < std::min(16, width_ - first); ++i)
      prices[first + i] = table[(sharable >> 4 * i & 15) << 4 | (free[first / 16] >> 4 * i & 15)];
  }
  if (packed) std::fill_n(prices, width_, Prices{} + least(prices, width_));
}

void BackupSearch::find_distances(Direction& direction, bool backward) {
  std::ranges::fill(direction.leaving, kNoPrices);
  std::ranges::fill(direction.arriving, kNoPrices);
  std::fill_n(row(direction.arriving, target_), width_, Prices{});
  for (bool changed = true; std::exchange(changed, false);) {
    rows_.for_each_row(target_, [&](const ArcRows::Row& arcs) {
      Row leaving = row(direction.leaving, arcs.node);
      decltype(kNoPrices < kNoPrices) lowered{};
      for (int i = 0; i < width_; ++i) {
        const auto via = [&](int k) {
          return row(direction.price, arcs.arcs[k])[i] + row(direction.arriving, arcs.heads[k])[i];
        };
        const Prices best = lesser(lesser(via(0), via(1)), lesser(via(2), via(3)));
        lowered |= best < leaving[i];
        leaving[i] = lesser(best, leaving[i]);
      }
      if ((lowered[0] | lowered[1] | lowered[2] | lowered[3]) == 0) return;
      convert(arcs.node, backward, leaving, row(direction.arriving, arcs.node));
      changed = true;
    });
  }
}

/// Returns the bound on the price of a backup.
double BackupSearch::measure(const Request& request, PathView working, bool packed) {
  reservations_.consider(working, target_ = request.target);
  directions_ = request.bidirectional ? 2 : 1;
  for (ArcId arc = 0; arc < graph_.arcs(); ++arc) {
    for (int way = 0; way < directions_; ++way) {
      const ArcId lit = way == 0 ? arc : graph_.reverse(arc);
      price_arc(reservations_.closed(arc) ? graph_.no_arc() : lit, packed,
                row(ways_[way].price, arc));
    }
    if (!packed || directions_ == 1) continue;
    // With wavelengths out of the way, one search serves both directions.
    const Prices both = *row(ways_[0].price, arc) + *row(ways_[1].price, arc);
    std::fill_n(row(ways_[0].price, arc), width_, both);
  }
  if (packed ||
      (state_.conversion().symmetric() && std::memcmp(ways_[0].price.data(), ways_[1].price.data(),
                                                      sizeof(Prices) * ways_[0].price.size()) == 0))
    directions_ = 1;
  double bound = 0;
  for (int way = 0; way < directions_ && bound < HUGE_VAL; ++way) {
    find_distances(ways_[way], way == 1);
    bound += least(row(ways_[way].leaving, request.source), width_);
  }
  return bound;
}

bool BackupSearch::may_exist(const Request& request, PathView beginning, bool packed) {
  return measure(request, beginning, packed) < HUGE_VAL;
}

PathView BackupSearch::best(const Request& request, PathView working, Budget& budget) {
  for (std::size_t i = 0; i < known_; ++i) {
    if (std::ranges::equal(answers_[i].first, working)) return answers_[i].second;
  }
  if (known_ == answers_.size()) answers_.emplace_back();
  auto& [asked, backup] = answers_[known_];
  asked.assign(working.begin(), working.end());
  backup.clear();
  if (may_exist(request, working, false)) {
    best_ = &backup;
    best_price_ = kAnyCost;
    for (Direction& way : ways_) std::fill_n(way.spent.begin(), width_, Prices{});
    extend(request.source, budget);
  }
  if (known_ < kMostAnswers || !backup.empty()) ++known_;
  return backup;
}

void BackupSearch::extend(NodeId node, Budget& budget) {
  // A first descent is always allowed, so that a request at the limit still gets its backup.
  if (!budget.spend(1) && (!best_->empty() || budget.left() < -graph_.arcs() || budget.stopped()))
    return;
  const int hops = static_cast<int>(path_.size());
  const std::size_t first = options_.size();
  visited_[node] = 1;
  for (const ArcId arc : graph_.out(node)) {
    if (visited_[graph_.head(arc)] != 0) continue;
    double bound = 0;
    for (Direction& way : std::span(ways_).first(directions_)) {
      Prices low = kNoPrices;
      for (int i = 0; i < width_; ++i)
        low = lesser(low, row(way.spent, hops)[i] + row(way.price, arc)[i] +
                              row(way.arriving, graph_.head(arc))[i]);
      bound += least(low);
    }
    if (bound <= best_price_) options_.push_back({bound, arc});
  }
  while (options_.size() > first) {
    std::iter_swap(options_.end() - 1,
                   std::ranges::min_element(
                       options_.begin() + static_cast<std::ptrdiff_t>(first), options_.end(), {},
                       [](const Option& o) { return std::pair(o.bound, o.arc); }));
    const auto [bound, arc] = options_.back();
    options_.pop_back();
    path_.push_back(arc);
    if (bound < best_price_ || (bound == best_price_ && path_ < *best_)) {
      if (graph_.head(arc) == target_) {
        *best_ = path_;
        best_price_ = bound;
      } else {
        for (int way = 0; way < directions_; ++way) {
          Direction& own = ways_[way];
          for (int i = 0; i < width_; ++i)
            crossed_[i] = row(own.spent, hops)[i] + row(own.price, arc)[i];
          convert(graph_.head(arc), way == 0, crossed_.data(), row(own.spent, hops + 1));
        }
        extend(graph_.head(arc), budget);
      }
    }
    path_.pop_back();
  }
  visited_[node] = 0;
}

float BackupSearch::price_path(PathView path, bool packed) {
  return lightpath_.measure(path, width_,
                            [&](ArcId arc, Row prices) { price_arc(arc, packed, prices); });
}

PathView BackupSearch::best_of(const Request& request, PathView working,
                               std::span<const Path> candidates, bool packed) {
  reservations_.consider(working, request.target);
  const Path* best = nullptr;
  double best_price = kAnyCost;
  for (const Path& path : candidates) {
    if (std::ranges::any_of(path, [&](ArcId arc) { return reservations_.closed(arc); })) continue;
    graph_.reverse_path(path, reversed_);
    double price = price_path(path, packed);
    if (request.bidirectional) price += price_path(reversed_, packed);
    if (price > best_price || (price == best_price && best != nullptr && *best < path)) continue;
    best = &path;
    best_price = price;
  }
  return best != nullptr ? *best : PathView();
}

bool BackupSearch::assign(PathView path, std::span<int> wavelengths) {
  if (price_path(path, false) == kNoPrice) return false;
  lightpath_.choose(wavelengths);
  return true;
}

}  // namespace wdmsweep
