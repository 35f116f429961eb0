// Writes a whole results file.
#pragma once

#include <array>
#include <functional>

#include "store/layout.hpp"
#include "support/file.hpp"

namespace wdmsweep {

/// The runs of one part of the file, which `record` gives one at a time and in order.
struct RunSource {
  std::uint64_t runs = 0, samples = 0;
  std::function<Record()> record;
};

struct ResultsContent {
  const StudyHeader& header;
  const StoredNetworks& networks;
  TextWidths widths;               ///< By record_columns().
  std::array<RunSource, 2> parts;  ///< By Part.
};

/// Writes a temporary file, syncs it and renames it to `path`, which is thus always whole. If
/// anything throws, `path` is as it was. `before_rename` is the last chance to throw.
void publish_results(const fs::path& path, const ResultsContent& content,
                     const std::function<void()>& before_rename);

}  // namespace wdmsweep
