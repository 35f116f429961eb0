// Sets of wavelengths as bit masks.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace wdmsweep {

inline constexpr int kMaxWavelengths = 1024;

/// A subset of the wavelengths 0 ... 64 * Words - 1.
template <int Words>
struct Mask {
  std::array<std::uint64_t, Words> words{};

  /// The wavelengths 0 ... count - 1.
  static Mask first(int count) {
    Mask mask;
    for (int i = 0; i < Words && count > 0; ++i, count -= 64) {
      mask.words[i] = count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
    }
    return mask;
  }
  static Mask only(int wavelength) {
    Mask mask;
    mask.insert(wavelength);
    return mask;
  }
  /// The same set in another width; wavelengths that do not fit are dropped.
  template <int Other>
  [[nodiscard]] Mask<Other> resized() const {
    Mask<Other> mask;
    for (int i = 0; i < std::min(Words, Other); ++i) mask.words[i] = words[i];
    return mask;
  }

  void insert(int wavelength) { words[word(wavelength)] |= std::uint64_t{1} << (wavelength & 63); }
  [[nodiscard]] bool contains(int wavelength) const {
    return ((words[word(wavelength)] >> (wavelength & 63)) & 1U) != 0;
  }
  [[nodiscard]] bool any() const {
    std::uint64_t bits = 0;
    for (const std::uint64_t part : words) bits |= part;
    return bits != 0;
  }
  [[nodiscard]] int size() const {
    int count = 0;
    for (const std::uint64_t part : words) count += std::popcount(part);
    return count;
  }
  /// The lowest wavelength of a set that is not empty.
  [[nodiscard]] int lowest() const {
    int i = 0;
    while (i + 1 < Words && words[i] == 0) ++i;
    return 64 * i + std::countr_zero(words[i]);
  }
  /// The highest wavelength of a set that is not empty.
  [[nodiscard]] int highest() const {
    int i = Words - 1;
    while (i > 0 && words[i] == 0) --i;
    return 64 * i + 63 - std::countl_zero(words[i]);
  }
  /// Calls `visit` with each wavelength, lowest first.
  template <class Visit>
  void for_each(Visit visit) const {
    for (int i = 0; i < Words; ++i) {
      for (std::uint64_t rest = words[i]; rest != 0; rest &= rest - 1) {
        visit(64 * i + std::countr_zero(rest));
      }
    }
  }
  [[nodiscard]] Mask without(const Mask& other) const {
    Mask mask;
    for (int i = 0; i < Words; ++i) mask.words[i] = words[i] & ~other.words[i];
    return mask;
  }

  /// The set with each wavelength `steps` lower, for 1 to 63 steps.
  [[nodiscard]] Mask lowered(int steps) const {
    Mask mask;
    for (int i = 0; i + 1 < Words; ++i)
      mask.words[i] = words[i] >> steps | words[i + 1] << (64 - steps);
    mask.words[Words - 1] = words[Words - 1] >> steps;
    return mask;
  }
  /// The wavelengths at which a run of `length` members starts. Each step doubles the length.
  [[nodiscard]] Mask run_starts(int length) const {
    Mask starts = *this;
    for (int have = 1, step = 0; have < length; have += step) {
      step = std::min(std::min(have, length - have), 63);
      starts &= starts.lowered(step);
    }
    return starts;
  }

  Mask& operator&=(const Mask& other) {
    for (int i = 0; i < Words; ++i) words[i] &= other.words[i];
    return *this;
  }
  Mask& operator|=(const Mask& other) {
    for (int i = 0; i < Words; ++i) words[i] |= other.words[i];
    return *this;
  }
  friend Mask operator&(Mask left, const Mask& right) { return left &= right; }
  friend Mask operator|(Mask left, const Mask& right) { return left |= right; }
  friend bool operator==(const Mask& left, const Mask& right) {
    std::uint64_t differing = 0;
    for (int i = 0; i < Words; ++i) differing |= left.words[i] ^ right.words[i];
    return differing == 0;
  }

 private:
  static int word(int wavelength) { return Words == 1 ? 0 : wavelength >> 6; }
};

/// A mask wide enough for every network.
using WavelengthSet = Mask<kMaxWavelengths / 64>;

}  // namespace wdmsweep
