// A study file, parsed and checked value by value. Plan checks the combinations.
#pragma once

#include <memory>
#include <vector>

#include "study/parameters.hpp"

namespace wdmsweep {

/// Some parameters with their values: the matrix, an include applied to it, or an exclude.
struct ParameterGrid {
  struct Setting {
    std::size_t parameter;
    std::shared_ptr<const Axis> axis;
  };
  Location where;
  std::vector<Setting> settings;  ///< As written; the last varies fastest.

  /// The size of the product, or kMaxRuns + 1 if it is larger.
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] RunSpec run(std::uint64_t index) const;
  /// Whether the run uses each of these parameters, with one of these values.
  [[nodiscard]] bool matches(const RunSpec& spec) const;
};

struct Study {
  Study(const TextFile& file, InputSource source, Notices& notices);

  std::string name, text;
  Catalog catalog;
  std::vector<ParameterGrid> products;  ///< The matrix, then each include.
  std::vector<ParameterGrid> excludes;
};

}  // namespace wdmsweep
