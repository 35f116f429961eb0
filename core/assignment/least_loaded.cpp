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

/// The least b(l, j) of 16 wavelengths along a path, where full arcs do not count if `SkipFull`.
template <bool SkipFull>
[[gnu::always_inline]] inline std::array<Counts, 2> bottlenecks(const NetworkState& state,
                                                                PathView path, int block) {
  // Turning 0 into 1023 and b into b - 1 takes the zeros out of the minimum; all zeros wrap back.
  const auto key = [](Counts counts) { return SkipFull ? (counts - 1) & 1023 : counts; };
  const auto value = [](Counts keys) { return SkipFull ? (keys + 1) & 1023 : keys; };
  Counts low = Counts{} + 1023;
  Counts high = low;
  for (const ArcId arc : path) {
    low = lesser(low, key(load(state.free_fibers(arc) + block)));
    high = lesser(high, key(load(state.free_fibers(arc) + block + 8)));
  }
  return {value(low), value(high)};
}

/// The lowest wavelength with the greatest bottleneck.
template <bool SkipFull>
[[gnu::always_inline]] inline int widest_wavelength(const NetworkState& state, PathView path,
                                                    int wavelengths) {
  int best_count = -1;
  int best = 0;
  for (int block = 0; block < wavelengths; block += NetworkState::kRowBlock) {
    const auto [low, high] = bottlenecks<SkipFull>(state, path, block);
    // The count goes above the lane number, which falls as the wavelength rises.
    Counts top = greater(low << 4 | Counts{15, 14, 13, 12, 11, 10, 9, 8},
                         high << 4 | Counts{7, 6, 5, 4, 3, 2, 1, 0});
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
      : state_(context.state),
        graph_(state_.graph()),
        conversion_(state_.conversion()),
        wavelengths_(state_.network().wavelengths()),
        converts_(conversion_.any()) {}

  void assign(PathView path, std::span<int> wavelengths) override {
    const int widest = converts_ ? widest_wavelength<true>(state_, path, wavelengths_)
                                 : widest_wavelength<false>(state_, path, wavelengths_);
    // A wavelength that beats all others and is free throughout is usable and kept on every arc.
    int least = INT_MAX;
    for (std::size_t i = 0; i < path.size(); ++i) {
      wavelengths[i] = widest;
      least = std::min(least, state_.available(path[i], widest));
    }
    if (least == 0) assign_with_conversion(path, wavelengths);
  }

 private:
  [[gnu::noinline]] void assign_with_conversion(PathView path, std::span<int> wavelengths) {
    find_usable<Words>(state_, path, usable_);
    for (int block = 0; block < wavelengths_; block += NetworkState::kRowBlock) {
      std::memcpy(&bottleneck_[block], bottlenecks<true>(state_, path, block).data(),
                  2 * sizeof(Counts));
    }
    Mask<Words> anywhere;
    for (std::size_t i = 0; i < path.size(); ++i) anywhere |= usable_[i];
    const int best = widest_of(anywhere);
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
                                                                        Mask<Words>::only(before)));
    }
    for (std::size_t i = anchor; i-- > 0;) {
      const int after = wavelengths[i + 1];
      wavelengths[i] = usable_[i].contains(after)
                           ? after
                           : widest_of(usable_[i] & conversion_.inputs(graph_.head(path[i]),
                                                                       Mask<Words>::only(after)));
    }
  }

  [[nodiscard]] int widest_of(const Mask<Words>& options) const {
    int best = 0;  // the bottleneck, above the wavelength counted down
    options.for_each(
        [&](int j) { best = std::max(best, (bottleneck_[j] + 1) * kMaxWavelengths - 1 - j); });
    return kMaxWavelengths - 1 - best % kMaxWavelengths;
  }

  const NetworkState& state_;
  const Graph& graph_;
  const Conversion& conversion_;
  int wavelengths_;
  bool converts_;
  std::vector<Mask<Words>> usable_;
  std::array<std::int16_t, std::size_t{64} * Words> bottleneck_{};
};

}  // namespace

AssignmentPolicy least_loaded_policy() {
  return {"least_loaded", [](const RunContext& context) {
            return make_for_width<AssignmentRule, LeastLoaded>(context);
          }};
}

}  // namespace wdmsweep
