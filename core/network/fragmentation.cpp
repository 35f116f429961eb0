// The fragmentation of a state's fibers. Every sample of every run takes it, so it reads 16 slots
// at a time from a table.
#include <array>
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

/// Bit i of the result is bit `shift` of byte i.
unsigned column_of(std::uint64_t bytes, int shift) {
  return (bytes >> shift & 0x0101'0101'0101'0101) * 0x0102'0408'1020'4080 >> 56;
}

}  // namespace

double NetworkState::fragmentation() const {
  const Runs* table = runs_of_16().data();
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
      continue;
    }
    // The fixed grid keeps the fibers of each wavelength, so eight fibers at a time are transposed.
    for (int first = 0; first < fibers; first += 8) {
      std::array<std::uint64_t, kMaxWavelengths / 8> tiles;
      const std::uint64_t* word = &fibers_[cell(arc, 0) * fiber_words_ + first / 64];
      for (int tile = 0; tile < row_ / 8; ++tile) {
        std::uint64_t bytes = 0;
        for (int j = 0; j < 8; ++j, word += fiber_words_)
          bytes |= (*word >> first % 64 & 0xFF) << 8 * j;
        tiles[tile] = bytes;
      }
      for (int fiber = 0; fiber < std::min(8, fibers - first); ++fiber) {
        FiberRuns runs;
        for (int tile = 0; tile < row_ / 8; tile += 2)
          runs.append(
              table[column_of(tiles[tile], fiber) | column_of(tiles[tile + 1], fiber) << 8]);
        sum += runs.fragmentation();
      }
    }
  }
  return sum / all_fibers;
}

}  // namespace wdmsweep
