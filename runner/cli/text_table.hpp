// A table for a terminal.
#pragma once

#include <string>
#include <vector>

#include "support/text.hpp"

namespace wdmsweep {

/// Each column is its heading and then its cells.
struct TextTable {
  std::vector<Words> keys, values;

  /// Moves keys into headings above their rows until the first value column fits into `width`.
  void make_room(std::size_t width);
  /// How many value columns from `first` on fit beside the keys; at least one.
  [[nodiscard]] std::size_t fitting(std::size_t first, std::size_t width) const;
  [[nodiscard]] std::string text(std::size_t first, std::size_t count, std::size_t width) const;

 private:
  std::vector<Words> headings_;
};

/// Breaks lines between words.
std::string wrapped(const std::string& text, std::size_t width);

/// That of the terminal on standard output, or else 120.
std::size_t output_width();

}  // namespace wdmsweep
