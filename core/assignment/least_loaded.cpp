// least_loaded: equations 21 and 22 of Simões et al. (2010).
//
// The bottleneck of a wavelength is its least non-zero b(l, j) on the path. The usable wavelength
// with the greatest one is fixed where it is scarcest, and the choice spreads from that arc.
// Without a converter on the way, the usable wavelengths are those whose least b(l, j) is not zero,
// so the rule is the greatest minimum over the arcs' rows, which vector instructions find.
#include <algorithm>
#include <climits>
#include <cstring>

#include "assignment/rules.hpp"
#include "network/mask_width.hpp"
#include "network/viability.hpp"

namespace wdmsweep {
namespace {

/// Eight counts; the compiler maps this to the processor's base vector instructions.
using Counts = std::int16_t __attribute__((vector_size(16)));
static_assert(NetworkState::kRowBlock == 16 && kMaxFibers < 1024);

Counts load(const std::int16_t* from) {
  Counts counts;
  std::memcpy(&counts, from, sizeof counts);
  return counts;
}
Counts lesser(Counts a, Counts b) {
  return a < b ? a : b;
}
Counts greater(Counts a, Counts b) {
  return a > b ? a : b;
}

/// The lowest wavelength with the greatest least b(l, j), where full arcs do not count if
/// `SkipFull`.
template <bool SkipFull>
int widest_wavelength(const NetworkState& state, PathView path) {
  // Turning 0 into 1023 and b into b - 1 takes the zeros out of the minimum; a path of zeros wraps
  // back.
  const auto key = [](Counts counts) { return SkipFull ? (counts - 1) & 1023 : counts; };
  const auto value = [](Counts keys) { return SkipFull ? (keys + 1) & 1023 : keys; };
  int best_count = -1;
  int best = 0;
  for (int block = 0; block < state.network().wavelengths(); block += NetworkState::kRowBlock) {
    Counts low = Counts{} + 1023;
    Counts high = low;
    for (const ArcId arc : path) {
      low = lesser(low, key(load(state.free_fibers(arc) + block)));
      high = lesser(high, key(load(state.free_fibers(arc) + block + 8)));
    }
    // The count goes above the lane number, which falls as the wavelength rises.
    Counts top = greater(value(low) << 4 | Counts{15, 14, 13, 12, 11, 10, 9, 8},
                         value(high) << 4 | Counts{7, 6, 5, 4, 3, 2, 1, 0});
    top = greater(top, __builtin_shufflevector(top, top, 4, 5, 6, 7, 0, 1, 2, 3));
    top = greater(top, __builtin_shufflevector(top, top, 2, 3, 0, 1, 6, 7, 4, 5));
    top = greater(top, __builtin_shufflevector(top, top, 1, 0, 3, 2, 4, 5, 6, 7));
    best = top[0] >> 4 > best_count ? block + 15 - (top[0] & 15) : best;
    best_count = std::max(best_count, top[0] >> 4);
  }
  return best;
}

template <int Words>
class LeastLoaded final : public AssignmentRule {
 public:
  explicit LeastLoaded(const RunContext& context)
      : state_(context.state), graph_(state_.graph()), conversion_(state_.conversion()) {}

  void assign(PathView path, std::span<int> wavelengths) override {
    if (!conversion_.any())
      return void(std::ranges::fill(wavelengths, widest_wavelength<false>(state_, path)));
    // A wavelength that beats all others and is free throughout is usable and kept on every arc.
    const int widest = widest_wavelength<true>(state_, path);
    if (continuous_wavelengths<Words>(state_, path).contains(widest))
      return void(std::ranges::fill(wavelengths, widest));
    assign_with_conversion(path, wavelengths);
  }

 private:
  void assign_with_conversion(PathView path, std::span<int> wavelengths) {
    find_usable<Words>(state_, path, usable_);
    Mask<Words> anywhere;
    for (std::size_t i = 0; i < path.size(); ++i) anywhere |= usable_[i];
    const int best = widest_of(anywhere, path);
    std::size_t anchor = 0;
    int scarcest = INT_MAX;
    for (std::size_t i = 0; i < path.size(); ++i) {
      if (!usable_[i].contains(best) || state_.available(path[i], best) >= scarcest) continue;
      anchor = i;
      scarcest = state_.available(path[i], best);
    }
    wavelengths[anchor] = best;
    for (std::size_t i = anchor + 1; i < path.size(); ++i) {
      const int before = wavelengths[i - 1];
      wavelengths[i] = usable_[i].contains(before)
                           ? before
                           : widest_of(usable_[i] & conversion_.outputs(graph_.tail(path[i]),
                                                                        Mask<Words>::only(before)),
                                       path);
    }
    for (std::size_t i = anchor; i-- > 0;) {
      const int after = wavelengths[i + 1];
      wavelengths[i] = usable_[i].contains(after)
                           ? after
                           : widest_of(usable_[i] & conversion_.inputs(graph_.head(path[i]),
                                                                       Mask<Words>::only(after)),
                                       path);
    }
  }

  [[nodiscard]] int widest_of(const Mask<Words>& options, PathView path) const {
    int best = 0;
    unsigned best_rank = 0;
    options.for_each([&](int wavelength) {
      unsigned least = UINT_MAX;  // of b - 1, which wraps round for a full arc
      for (const ArcId arc : path)
        least = std::min(least, static_cast<unsigned>(state_.available(arc, wavelength) - 1));
      best = least + 1 > best_rank ? wavelength : best;
      best_rank = std::max(best_rank, least + 1);
    });
    return best;
  }

  const NetworkState& state_;
  const Graph& graph_;
  const Conversion& conversion_;
  std::vector<Mask<Words>> usable_;
};

}  // namespace

AssignmentPolicy least_loaded_policy() {
  return {"least_loaded", [](const RunContext& context) {
            return make_for_width<AssignmentRule, LeastLoaded>(context);
          }};
}

}  // namespace wdmsweep
