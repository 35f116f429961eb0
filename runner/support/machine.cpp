#include "support/machine.hpp"

#include <sys/utsname.h>
#include <tbb/info.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "support/text.hpp"

namespace wdmsweep {
namespace {

utsname system_names() {
  utsname names{};
  uname(&names);
  return names;
}

std::string read_processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return system_names().machine;
}

}  // namespace

const std::string& program_version() {
  static const std::string kVersion = WDMSWEEP_VERSION;
  return kVersion;
}

const std::string& host_name() {
  static const std::string kName = system_names().nodename;
  return kName;
}

const std::string& processor_name() {
  static const std::string kName = read_processor_name();
  return kName;
}

int usable_cores() {
  double cores = tbb::info::default_concurrency();
  double quota = 0;
  double period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && quota > 0 && period > 0) {
    cores = std::min(cores, std::ceil(quota / period));
  }
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* value = std::getenv(name);
    const std::uint64_t allocated = value != nullptr ? parse_whole(value).value_or(0) : 0;
    if (allocated > 0) return static_cast<int>(std::min(cores, static_cast<double>(allocated)));
  }
  return static_cast<int>(cores);
}

}  // namespace wdmsweep
