// The columns that records have. The store knows them only through these declarations.
#pragma once

#include <bit>
#include <string>
#include <vector>

#include "support/table.hpp"

namespace wdmsweep {

/// Format 2 finds columns by name, so new columns need no new format.
inline constexpr int kFormatVersion = 2;

/// A measure that a run's release did not take. It is the NaN that R reads as NA.
inline constexpr std::uint64_t kMissingBits = 0x7FF8'0000'0000'07A2;
inline constexpr double kMissing = std::bit_cast<double>(kMissingBits);
inline bool is_missing(double value) {
  return std::bit_cast<std::uint64_t>(value) == kMissingBits;
}

struct TableSchema {
  std::string name;
  Columns columns;
};

struct Schema {
  Columns run;                           ///< One cell for each run.
  Columns sample;                        ///< One number for each sample.
  std::vector<TableSchema> tables = {};  ///< What a run may carry besides.
  int format = kFormatVersion;
};

/// The place of a column, or the number of columns.
inline std::size_t place_of(const Columns& columns, std::string_view name) {
  return std::ranges::find(columns, name, &Column::name) - columns.begin();
}

}  // namespace wdmsweep
