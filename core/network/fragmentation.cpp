// The fragmentation of a state's fibers. Every sample of every run takes it, so it reads 16 slots
// at a time from a table.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "wdmsweep/state.hpp"

namespace wdmsweep {
namespace {

/// The free slots of a stretch: all, the longest run, and the runs at its two ends.
struct Runs {
  std::uint8_t free, longest, first, last;
};

const std::vector<Runs>& runs_of_16() {
  static const std::vector<Runs> kTable = [] {
    std::vector<Runs> table(1 << 16);
    for (unsigned bits = 1; bits < table.size(); ++bits) {
      const auto narrow = static_cast<std::uint16_t>(bits);
      table[bits] = {static_cast<std::uint8_t>(table[bits >> 1].free + (bits & 1U)),
                     static_cast<std::uint8_t>(table[bits & bits >> 1].longest + 1),
                     static_cast<std::uint8_t>(std::countr_one(narrow)),
                     static_cast<std::uint8_t>(std::countl_one(narrow))};
    }
    return table;
  }();
  return kTable;
}

class FiberRuns {
 public:
  void append(Runs next) {
    free_ += next.free;
    longest_ = std::max(std::max<int>(longest_, next.longest), open_ + next.first);
    open_ = next.free == 16 ? open_ + 16 : next.last;
  }
  [[nodiscard]] double fragmentation() const {
    return static_cast<double>(free_ - longest_) / std::max(free_, 1);
  }

 private:
  int free_ = 0, longest_ = 0, open_ = 0;
};

/// The fixed grid keeps the fibers of each wavelength. This gathers up to 64 fibers, of any arcs,
/// side by side in one word for each wavelength, and transposes those 16 at a time.
class FiberBatch {
 public:
  explicit FiberBatch(int wavelengths)
      : wavelengths_(wavelengths), tiles_((wavelengths + 15) / 16) {
    clear();
  }

  /// `free` has a word for each wavelength, `stride` apart, padded with zeros to whole tiles.
  template <class Stride>
  void add(const std::uint64_t* free, Stride stride, int fibers) {
    if (fibers <= 8 && tiles_ == 1) {
      make_room(fibers);
      for (int j = 0; j < 16; ++j) words_[j] |= free[j * stride] << used_;
      used_ += fibers;
      return;
    }
    std::uint64_t mixed = 0;  // the others are full or empty, and count 0
    for (int j = 0; j < wavelengths_; ++j) mixed |= free[j * stride] ^ free[0];
    if (mixed == 0) return;
    const int first = std::countr_zero(mixed);
    const int count = static_cast<int>(std::bit_width(mixed)) - first;
    make_room(count);
    for (int j = 0; j < wavelengths_; ++j)
      words_[j] |= (free[j * stride] & mixed) >> first << used_;
    used_ += count;
  }

  [[nodiscard]] double sum() {
    make_room(64);
    return sum_;
  }

 private:
  void clear() {
    std::fill_n(words_.begin(), 16 * tiles_, 0);
    used_ = 0;
  }

  /// Swaps the off-diagonal blocks of one size in each of a tile's four squares of bits.
  template <int Size>
  static void swap_blocks(std::uint64_t* tile) {
    constexpr std::uint64_t kLowHalves = ~std::uint64_t{0} / ((1 << Size) + 1);
    for (int block = 0; block < 16; block += 2 * Size) {
      for (int j = block; j < block + Size; ++j) {
        const std::uint64_t differing = (tile[j] >> Size ^ tile[j + Size]) & kLowHalves;
        tile[j] ^= differing << Size;
        tile[j + Size] ^= differing;
      }
    }
  }

  void make_room(int fibers) {
    if (used_ + fibers > 64) measure();
  }

  [[gnu::noinline]] void measure() {
    for (std::uint64_t* tile = words_.data(); tile < &words_[0] + 16 * tiles_; tile += 16) {
      swap_blocks<8>(tile);
      swap_blocks<4>(tile);
      swap_blocks<2>(tile);
      swap_blocks<1>(tile);
    }
    const Runs* table = runs_of_16().data();
    std::array<std::uint16_t, 4 * kMaxWavelengths> slots;  // 64 fibers for each tile, in one order
    std::memcpy(slots.data(), words_.data(), std::size_t{128} * tiles_);
    double sum = 0;
    for (int fiber = 0; fiber < 64 && tiles_ == 1; ++fiber) {
      const Runs& runs = table[slots[fiber]];
      sum += kShares[runs.free][runs.longest];
    }
    for (int fiber = 0; fiber < 64 && tiles_ > 1; ++fiber) {
      FiberRuns runs;
      for (int tile = 0; tile < tiles_; ++tile) runs.append(table[slots[64 * tile + fiber]]);
      sum += runs.fragmentation();
    }
    sum_ += sum;
    clear();
  }

  static constexpr auto kShares = [] {  // by free slots and longest run
    std::array<std::array<double, 32>, 17> shares{};
    for (int free = 1; free <= 16; ++free) {
      for (int longest = 1; longest <= free; ++longest)
        shares[free][longest] = static_cast<double>(free - longest) / free;
    }
    return shares;
  }();

  int wavelengths_, tiles_, used_ = 0;
  double sum_ = 0;
  std::array<std::uint64_t, kMaxWavelengths> words_;
};
static_assert(NetworkState::kRowBlock == 16);

}  // namespace

double NetworkState::fragmentation() const {
  int all_fibers = 0;
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) all_fibers += network_->fibers(arc);
  if (flexible_ || network_->most_fibers() == 1) {
    const Runs* table = runs_of_16().data();
    const std::uint64_t* words = first_fiber_.empty() ? masks_.data() : fiber_slots_.data();
    double sum = 0;
    for (int fiber = 0; fiber < all_fibers; ++fiber, words += mask_words_) {
      FiberRuns runs;
      for (int j = 0; j < row_; j += 16) runs.append(table[words[j >> 6] >> (j & 63) & 0xFFFF]);
      sum += runs.fragmentation();
    }
    return sum / all_fibers;
  }
  FiberBatch batch(network_->wavelengths());
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    const std::uint64_t* free = &fibers_[cell(arc, 0) * fiber_words_];
    if (fiber_words_ == 1) {
      batch.add(free, std::integral_constant<int, 1>(), network_->fibers(arc));
    } else {
      for (int word = 0; word < fiber_words_; ++word) batch.add(free + word, fiber_words_, 64);
    }
  }
  return batch.sum() / all_fibers;
}

}  // namespace wdmsweep
