// The program and the machine that it runs on.
#pragma once

#include <string>

namespace wdmsweep {

const std::string& program_version();
const std::string& host_name();
const std::string& processor_name();

/// The least of the affinity mask, the control group's quota, and Slurm's allocation
/// (SLURM_CPUS_PER_TASK, else SLURM_CPUS_ON_NODE).
int usable_cores();

}  // namespace wdmsweep
