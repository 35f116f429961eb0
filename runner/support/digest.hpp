// 128-bit XXH3 hashes: run ids, and the keys of networks and plans.
#pragma once

#include <fmt/format.h>
#include <xxhash.h>

#include <bit>
#include <charconv>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace wdmsweep {

struct Digest {
  std::uint64_t high = 0, low = 0;

  static Digest of(std::string_view bytes) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    return {hash.high64, hash.low64};
  }
  static std::optional<Digest> from_hex(std::string_view hex) {
    const auto half = [&](std::size_t first, std::uint64_t& value) {
      const char* end = hex.data() + first + 16;
      return std::from_chars(hex.data() + first, end, value, 16).ptr == end;
    };
    Digest digest;
    if (hex.size() != 32 || !half(0, digest.high) || !half(16, digest.low)) return std::nullopt;
    return digest;
  }
  [[nodiscard]] std::string hex() const { return fmt::format("{:016x}{:016x}", high, low); }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the generated comparisons
  auto operator<=>(const Digest&) const = default;
};

using RunId = Digest;

/// A number for hashing, in a form that no library's way of printing decimals can change.
inline std::string exact(double number) {
  return fmt::format("{:x}", std::bit_cast<std::uint64_t>(number));
}

}  // namespace wdmsweep
