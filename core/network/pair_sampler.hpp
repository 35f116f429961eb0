// Draws the ends of a request in constant time, from one 64-bit number.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/random.hpp"
#include "wdmsweep/network.hpp"

namespace wdmsweep {

/// Walker's alias method over the ordered pairs with demand; without demands, two uniform draws.
class PairSampler {
 public:
  PairSampler(const Graph& graph, std::span<const Demand> demands, bool directed);

  [[nodiscard]] std::pair<NodeId, NodeId> draw(std::uint64_t bits) const {
    if (cells_.empty()) {
      const auto [source, rest] = scale_draw(bits, nodes_);
      const int other = scale_draw(rest, nodes_ - 1).first;
      return {source, other + static_cast<int>(other >= source)};
    }
    const auto [index, rest] = scale_draw(bits, static_cast<int>(cells_.size()));
    const Cell& cell = cells_[index];
    return cell.pairs[static_cast<std::size_t>(rest >= cell.threshold)];
  }

 private:
  struct Cell {
    std::uint64_t threshold = 0;                     // below it the cell's own pair is drawn,
    std::array<std::pair<NodeId, NodeId>, 2> pairs;  // else its alias
  };
  int nodes_;
  std::vector<Cell> cells_;
};

}  // namespace wdmsweep
