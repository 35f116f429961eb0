// Computes the runs that a store lacks, on a oneTBB pipeline.
#pragma once

#include <atomic>

#include "sweep/stored_study.hpp"
#include "sweep/workers.hpp"

namespace wdmsweep {

struct SweepOutcome {
  std::size_t computed = 0, failed = 0;
  std::size_t runs_with_unproven = 0;
  std::int64_t unproven = 0;
  std::size_t unlit = 0;  ///< Runs of `fewest_wavelengths` that could not light every request.
};

/// Long runs go first. A run that throws is reported and the others go on; a failed write stops the
/// sweep and is thrown. Once `stop` is true, runs in progress are dropped. It adds to `outcome`,
/// and the caller closes the store.
void sweep(const Plan& plan, Store& store, int threads, Workers& workers, std::atomic<bool>& stop,
           SweepOutcome& outcome);

}  // namespace wdmsweep
