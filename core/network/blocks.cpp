// The flexible grid's part of NetworkState: block sizes, and blocks of adjacent slots.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "wdmsweep/state.hpp"

namespace wdmsweep {

void NetworkState::use_grid(const FlexibleGrid& grid) {
  flexible_ = true;
  guard_slots_ = grid.guard_slots;
  std::vector<Modulation> formats = grid.modulations;
  if (formats.empty()) formats.emplace_back();
  std::ranges::sort(formats, {}, [](const Modulation& m) { return std::pair(-m.bits, -m.km); });
  sizes_.clear();
  for (const Modulation& format : formats) {
    const std::int64_t metres = format.km < 1e15 ? std::llround(1000 * format.km) : INT64_MAX;
    if (!sizes_.empty() && metres <= sizes_.back().metres) continue;  // a denser one goes as far
    sizes_.push_back({metres, 1});
    gbps_per_slot_.push_back(format.bits * grid.slot_ghz);
  }
  const int wavelengths = network_->wavelengths();
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    for (int slot = 0; slot < wavelengths; ++slot) usage_[slot] += available(arc, slot);
  }
  if (network_->most_fibers() == 1) return;
  first_fiber_.assign(1, 0);
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    first_fiber_.push_back(first_fiber_.back() + network_->fibers(arc));
    for (int fiber = 0; fiber < network_->fibers(arc); ++fiber) {
      const WavelengthSet carried = network_->fiber_wavelengths(arc, fiber);
      fiber_slots_.insert(fiber_slots_.end(), carried.words.begin(),
                          carried.words.begin() + mask_words_);
    }
  }
  first_fiber_.push_back(first_fiber_.back());
}

void NetworkState::set_bit_rate(double gbps) {
  for (std::size_t i = 0; i < gbps_per_slot_.size(); ++i) {
    const double exact = std::min(gbps / gbps_per_slot_[i] - 1e-9, 2.0 * kMaxWavelengths);
    const int whole = static_cast<int>(exact);
    sizes_[i].slots = std::max(1, whole + static_cast<int>(whole < exact)) + guard_slots_;
  }
}

std::int64_t NetworkState::slot_usage(int slot) const {
  std::int64_t busy = usage_[slot];
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) busy -= available(arc, slot);
  return busy;
}

namespace {

/// Calls `visit` with the place of each word that a block touches, and with its bits there.
template <class Visit>
void for_each_word(int first, int slots, Visit visit) {
  for (int word = first >> 6, offset = first & 63; slots > 0; ++word, offset = 0) {
    const int here = std::min(slots, 64 - offset);
    visit(word, ~std::uint64_t{0} >> (64 - here) << offset);
    slots -= here;
  }
}

bool holds_block(const std::uint64_t* words, int first, int slots) {
  std::uint64_t missing = 0;
  for_each_word(first, slots,
                [&](int word, std::uint64_t bits) { missing |= bits & ~words[word]; });
  return missing == 0;
}

}  // namespace

/// Flips a block's bits and adds `change` to its counts.
inline void NetworkState::turn_block(ArcId arc, int fiber, int first, int slots, int change) {
  // Whole groups of counts are rewritten, which saves branches. The row of no_arc() is the margin.
  std::int16_t* counts = &counts_[cell(arc, first)];
  for (int left = slots; left > 0; left -= kRowBlock, counts += kRowBlock) {
    using Counts = std::int16_t __attribute__((vector_size(16), aligned(2), may_alias));
    const Counts lanes = Counts{0, 1, 2, 3, 4, 5, 6, 7} - static_cast<std::int16_t>(left);
    auto* group = reinterpret_cast<Counts*>(counts);
    group[0] += (lanes < 0) & static_cast<std::int16_t>(change);
    group[1] += (lanes < -8) & static_cast<std::int16_t>(change);
  }
  std::uint64_t* any = &mask_word(arc, 0);
  for_each_word(first, slots, [&](int word, std::uint64_t bits) {
    if (first_fiber_.empty()) {
      any[word] ^= bits;
      return;
    }
    std::uint64_t* column = &fiber_slots_[std::size_t{1} * first_fiber_[arc] * mask_words_ + word];
    column[fiber * mask_words_] ^= bits;
    any[word] = 0;
    for (int other = 0; other < network_->fibers(arc); ++other)
      any[word] |= column[other * mask_words_];
  });
  set_available(arc, available_[arc] + change * slots);
}

Channel NetworkState::occupy_block(ArcId arc, int first, int slots) {
  if (arc == graph_->no_arc() || first < 0 || first + slots > network_->wavelengths())
    throw_not_free(arc, first);
  const std::uint64_t* words =
      first_fiber_.empty() ? &mask_word(arc, 0)
                           : &fiber_slots_[std::size_t{1} * first_fiber_[arc] * mask_words_];
  int fiber = 0;
  for (; !holds_block(words, first, slots); words += mask_words_) {
    if (++fiber == network_->fibers(arc)) throw_not_free(arc, first);
  }
  turn_block(arc, fiber, first, slots, -1);
  return {arc, static_cast<std::int16_t>(first), static_cast<std::int16_t>(fiber)};
}

void NetworkState::release_block(Channel block, int slots) {
  ++releases_;
  turn_block(block.arc, block.fiber, block.wavelength, slots, 1);
}

WavelengthSet NetworkState::free_on_fiber(ArcId arc, int fiber) const {
  if (network_->most_fibers() == 1) return free_wavelengths(arc);
  WavelengthSet free;
  if (flexible_) {
    std::copy_n(&fiber_slots_[std::size_t{1} * (first_fiber_[arc] + fiber) * mask_words_],
                mask_words_, free.words.begin());
    return free;
  }
  for (int j = 0; j < network_->wavelengths(); ++j) {
    if ((fibers_[cell(arc, j) * fiber_words_ + fiber / 64] >> (fiber % 64) & 1U) != 0)
      free.insert(j);
  }
  return free;
}

void NetworkState::show_blocks(const NetworkState& real, ArcId arc, int slots) {
  if (arc == graph_->no_arc()) return;
  std::int16_t* counts = &counts_[cell(arc, 0)];
  std::fill_n(counts, row_, 0);
  WavelengthSet any;
  for (int fiber = 0; slots > 0 && fiber < network_->fibers(arc); ++fiber) {
    const WavelengthSet starts = real.free_on_fiber(arc, fiber).run_starts(slots);
    starts.for_each([&](int start) { ++counts[start]; });
    any |= starts;
  }
  std::copy_n(any.words.begin(), mask_words_, &mask_word(arc, 0));
  set_available(arc, real.available(arc));
}

void NetworkState::show_block_usage(const NetworkState& real, int slots) {
  const int wavelengths = network_->wavelengths();
  usage_ = real.usage_;
  for (ArcId arc = 0; arc < graph_->arcs(); ++arc) {
    const std::int16_t* free = real.free_fibers(arc);
    for (int slot = 0; slot < wavelengths; ++slot) usage_[slot] -= free[slot];
  }
  for (int slot = wavelengths - 1; slot-- > 0;) usage_[slot] += usage_[slot + 1];
  for (int slot = 0; slot + slots < wavelengths; ++slot) usage_[slot] -= usage_[slot + slots];
}

}  // namespace wdmsweep
