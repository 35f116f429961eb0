// The cells and columns of the results tables.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace wdmsweep {

/// In the order of Cell's alternatives.
enum class CellType { kInteger, kUnsigned, kReal, kText };
using Cell = std::variant<std::int64_t, std::uint64_t, double, std::string>;
using Row = std::vector<Cell>;

struct Column {
  std::string name;
  CellType type = CellType::kInteger;
  std::string meaning;
  std::string unit = {};
};
using Columns = std::vector<Column>;

/// 0, or an empty text.
inline Cell blank_cell(CellType type) {
  switch (type) {
    case CellType::kInteger:
      return std::int64_t{0};
    case CellType::kUnsigned:
      return std::uint64_t{0};
    case CellType::kReal:
      return 0.0;
    case CellType::kText:
      break;
  }
  return std::string();
}

inline bool is_nan(const Cell& cell) {
  return std::holds_alternative<double>(cell) && std::isnan(std::get<double>(cell));
}
inline bool same_cell(const Cell& one, const Cell& other) {
  return one == other || (is_nan(one) && is_nan(other));
}
inline std::string cell_text(const Cell& cell) {
  return std::visit([](const auto& value) { return fmt::to_string(value); }, cell);
}

/// The bytes of the longest text in each column.
class TextWidths {
 public:
  void note(std::size_t column, std::size_t bytes) {
    if (column >= widths_.size()) widths_.resize(column + 1);
    widths_[column] = std::max(widths_[column], bytes);
  }
  void note(const Row& row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (const auto* text = std::get_if<std::string>(&row[column])) note(column, text->size());
    }
  }
  void note(const TextWidths& other) {
    for (std::size_t column = 0; column < other.widths_.size(); ++column)
      note(column, other.widths_[column]);
  }
  [[nodiscard]] std::size_t of(std::size_t column) const {
    return column < widths_.size() ? widths_[column] : 0;
  }

 private:
  std::vector<std::size_t> widths_;
};

}  // namespace wdmsweep
