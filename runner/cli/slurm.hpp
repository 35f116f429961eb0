// Slurm's commands. No shell sees their arguments.
#pragma once

#include <string>

#include "support/text.hpp"

namespace wdmsweep {

/// Runs `sbatch --parsable ...` and returns the job's id.
std::string submit_job(const Words& command);

/// Those of `jobs` that are waiting or running.
Words active_jobs(const Words& jobs);

/// Throws InputError if Slurm's commands are not on the PATH.
void require_slurm();

}  // namespace wdmsweep
