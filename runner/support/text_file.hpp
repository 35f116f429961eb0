// The one way in which text enters the program.
#pragma once

#include <string>
#include <string_view>

#include "support/errors.hpp"
#include "support/file.hpp"

namespace wdmsweep {

inline constexpr std::size_t kMaxTextBytes = std::size_t{32} << 20;
inline constexpr int kMaxNesting = 64;

/// Valid UTF-8 with `\n` line ends and no control character but the tab.
struct TextFile {
  Location where;
  std::string text;

  /// Takes UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and else Windows-1252.
  static TextFile decode(const std::string& name, std::string bytes);
  static TextFile read(const fs::path& path);
};

/// Finds the lines of offsets into a text.
class LineIndex {
 public:
  explicit LineIndex(const TextFile& file);
  [[nodiscard]] Location at(std::size_t offset) const;

 private:
  Location file_;
  std::vector<std::uint32_t> ends_;
};

/// Whether the bytes are well-formed UTF-8.
bool is_utf8(std::string_view bytes);

}  // namespace wdmsweep
