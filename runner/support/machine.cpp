#include "support/machine.hpp"

#include <sched.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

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

double allowed_processors() {
  std::vector<cpu_set_t> mask(16);
  const std::size_t bytes = mask.size() * sizeof(cpu_set_t);
  if (sched_getaffinity(0, bytes, mask.data()) == 0) return CPU_COUNT_S(bytes, mask.data());
  return std::max(1U, std::thread::hardware_concurrency());
}

/// The least quota, in cores, of the process's control group and of those above it.
double group_quota() {
  double cores = HUGE_VAL;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const Words fields = split_at(line, ':');  // number, controllers, path
    if (fields.size() < 3 ||
        !(fields[1].empty() || std::ranges::count(split_at(fields[1], ','), "cpu") > 0))
      continue;
    const std::filesystem::path root = std::filesystem::path("/sys/fs/cgroup") / fields[1];
    auto group =
        std::filesystem::path(line.substr(line.find(':', line.find(':') + 1) + 1)).relative_path();
    for (bool above_root = false; !above_root; group = group.parent_path()) {
      above_root = group.empty();
      double quota = 0;
      double period = 0;
      const bool stated = fields[1].empty()
                              ? !(std::ifstream(root / group / "cpu.max") >> quota >> period).fail()
                              : std::ifstream(root / group / "cpu.cfs_quota_us") >> quota &&
                                    std::ifstream(root / group / "cpu.cfs_period_us") >> period;
      if (stated && quota > 0 && period > 0) cores = std::min(cores, std::ceil(quota / period));
    }
  }
  return cores;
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
  double cores = std::min(allowed_processors(), group_quota());
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* value = std::getenv(name);
    const std::uint64_t allocated = value != nullptr ? parse_whole(value).value_or(0) : 0;
    if (allocated > 0) return static_cast<int>(std::min(cores, static_cast<double>(allocated)));
  }
  return static_cast<int>(cores);
}

}  // namespace wdmsweep
