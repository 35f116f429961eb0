// A finished run, and the columns that it fills. Each measure is declared here once.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "study/parameters.hpp"

namespace wdmsweep {

inline constexpr int kFormatVersion = 1;

struct Measure {
  Column column;
  std::variant<std::int64_t Sample::*, double Sample::*> member;
  bool timing = false;

  [[nodiscard]] Cell of(const Sample& sample) const {
    return std::visit([&](auto field) { return Cell(sample.*field); }, member);
  }
  [[nodiscard]] double number(const Sample& sample) const {
    return std::visit([&](auto field) { return static_cast<double>(sample.*field); }, member);
  }
  void set(Sample& sample, const Cell& cell) const {
    std::visit(
        [&](auto field) {
          sample.*field = std::get<std::remove_reference_t<decltype(sample.*field)>>(cell);
        },
        member);
  }
};

/// `offered`, then the measures proper.
const std::vector<Measure>& measures();

/// The parameters, then what else is known about a whole run.
const Columns& record_columns();
std::size_t record_column(std::string_view name);

struct Record {
  RunId id;
  Row row;  ///< By record_columns().
  std::vector<Sample> samples;

  static Record of(const RunId& id, const RunSpec& spec, const std::string& network_key,
                   RunResult result);

  /// Little-endian: the id's halves, the cells (numbers in 8 bytes, text after a 4-byte length),
  /// the number of samples in 4 bytes, and each sample's measures.
  [[nodiscard]] std::string encode() const;
  /// None if the bytes are no record.
  static std::optional<Record> decode(std::string_view bytes);

  /// Whether everything but the timings is equal.
  [[nodiscard]] bool same_results(const Record& other) const;
};

}  // namespace wdmsweep
