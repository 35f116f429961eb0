#include "network/pair_sampler.hpp"

#include <algorithm>

namespace wdmsweep {

PairSampler::PairSampler(const Graph& graph, std::span<const Demand> demands, bool directed)
    : nodes_(graph.nodes()) {
  double total = 0;
  for (const Demand& demand : demands) total += demand.weight;
  std::vector<double> height;  // of each cell's own pair; the mean is 1
  std::vector<std::size_t> low;
  std::vector<std::size_t> high;
  for (const Demand& demand : demands) {
    for (const auto& pair : {std::pair(demand.a, demand.b), std::pair(demand.b, demand.a)}) {
      const double weight =
          !directed ? demand.weight
                    : 2 * (pair.first == demand.a ? demand.weight - demand.back : demand.back);
      height.push_back(weight / total * static_cast<double>(demands.size()));
      (height.back() < 1 ? low : high).push_back(cells_.size());
      cells_.push_back({0, {pair, pair}});
    }
  }
  while (!low.empty() && !high.empty()) {
    const std::size_t filled = low.back();
    const std::size_t donor = high.back();
    low.pop_back();
    cells_[filled].threshold = static_cast<std::uint64_t>(std::max(0.0, height[filled]) * 0x1p64);
    cells_[filled].pairs[1] = cells_[donor].pairs[0];
    height[donor] -= 1 - height[filled];
    if (height[donor] < 1) {
      high.pop_back();
      low.push_back(donor);
    }
  }
}

}  // namespace wdmsweep
