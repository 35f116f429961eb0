// Computes the runs that a store lacks, on a oneTBB pipeline.
#pragma once

#include <atomic>

#include "sweep/stored_study.hpp"

namespace wdmsweep {

struct SweepOutcome {
  std::size_t computed = 0, failed = 0;
  std::size_t runs_with_unproven = 0;
  std::int64_t unproven = 0;
};

/// Long runs go first. A run that throws is reported and the others go on; a failed write stops the
/// sweep and is thrown. Once `stop` is true, runs in progress are dropped. The caller closes the
/// store.
SweepOutcome sweep(const Plan& plan, Store& store, int threads, std::atomic<bool>& stop);

}  // namespace wdmsweep
