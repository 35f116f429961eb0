// The fragmentation of a state's fibers. Every sample of every run takes it, so it reads 16 slots
// at a time from a table.
#include <algorithm>
#include <array>
#include <bit>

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

/// Bit i of the result is bit `shift` of byte i.
unsigned column_of(std::uint64_t bytes, int shift) {
  return (bytes >> shift & 0x0101'0101'0101'0101) * 0x0102'0408'1020'4080 >> 56;
}

/// The sum over up to 64 fibers, given those that have each wavelength free, `stride` words apart.
/// Most fibers are full or empty and count 0. The others are transposed, eight at a time.
template <class Stride>
double sum_over_fibers(const std::uint64_t* free, Stride stride, int wavelengths,
                       const Runs* table) {
  std::uint64_t mixed = 0;
  for (int j = 0; j < wavelengths; ++j) mixed |= free[j * stride] ^ free[0];
  double sum = 0;
  while (mixed != 0) {
    const int lowest = std::countr_zero(mixed);
    std::array<std::array<std::uint64_t, 2>, kMaxWavelengths / 16> tiles;
    const int tile_count = (wavelengths + 15) / 16;
    for (int tile = 0; tile < tile_count; ++tile) {
      std::array<std::uint8_t, 16> bytes;
      for (int j = 0; j < 16; ++j)
        bytes[j] = static_cast<std::uint8_t>(free[(16 * tile + j) * stride] >> lowest);
      tiles[tile] = std::bit_cast<std::array<std::uint64_t, 2>>(bytes);
    }
    for (std::uint64_t these = mixed >> lowest & 0xFF; these != 0; these &= these - 1) {
      const int fiber = std::countr_zero(these);
      FiberRuns runs;
      for (int tile = 0; tile < tile_count; ++tile)
        runs.append(
            table[column_of(tiles[tile][0], fiber) | column_of(tiles[tile][1], fiber) << 8]);
      sum += runs.fragmentation();
    }
    mixed &= ~(std::uint64_t{0xFF} << lowest);
  }
  return sum;
}
static_assert(std::endian::native == std::endian::little && NetworkState::kRowBlock == 16);

}  // namespace

double NetworkState::fragmentation() const {
  const Runs* table = runs_of_16().data();
  const int wavelengths = network_->wavelengths();
  double sum = 0;
  int all_fibers = 0;
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    const int fibers = network_->fibers(arc);
    all_fibers += fibers;
    if (flexible_ || network_->most_fibers() == 1) {
      const std::uint64_t* words =
          first_fiber_.empty() ? &masks_[std::size_t{1} * arc * mask_words_]
                               : &fiber_slots_[std::size_t{1} * first_fiber_[arc] * mask_words_];
      for (int fiber = 0; fiber < fibers; ++fiber, words += mask_words_) {
        FiberRuns runs;
        for (int j = 0; j < row_; j += 16) runs.append(table[words[j >> 6] >> (j & 63) & 0xFFFF]);
        sum += runs.fragmentation();
      }
    } else if (fiber_words_ == 1) {
      sum += sum_over_fibers(&fibers_[cell(arc, 0)], std::integral_constant<int, 1>(), wavelengths,
                             table);
    } else {
      for (int word = 0; word < fiber_words_; ++word)
        sum += sum_over_fibers(&fibers_[cell(arc, 0) * fiber_words_ + word], fiber_words_,
                               wavelengths, table);
    }
  }
  return sum / all_fibers;
}

}  // namespace wdmsweep
