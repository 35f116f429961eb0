#include "study/network_cache.hpp"

#include <algorithm>

namespace wdmsweep {
namespace {

constexpr std::size_t kCapacity = 256;

std::string key_of(const NetworkChoice& choice, const Provisioning& given) {
  const Topology& topology = choice.graph->topology();
  std::string name = topology.name.substr(0, 40);
  const auto unsafe = [](char c) {
    return !((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9'));
  };
  std::ranges::replace_if(name, unsafe, '_');
  std::string content =
      fmt::format("{} {} {} {} {:d} {}", choice.identity, given.wavelengths, given.fibers,
                  exact(given.lightpaths), given.uniform_demands || topology.demands.empty(),
                  static_cast<int>(given.protection));
  if (given.dimension_wavelengths > 0) content += fmt::format(" W{}", given.dimension_wavelengths);
  if (given.dimension_uniform) content += *given.dimension_uniform ? " uniform" : " own";
  return fmt::format("{}-{}", name, Digest::of(content).hex().substr(0, 16));
}

}  // namespace

std::shared_ptr<const NetworkCache::Entry> NetworkCache::of(const RunSpec& spec) {
  const Provisioning& given = spec.provisioning;
  const std::lock_guard lock(mutex_);
  if (entries_.size() > kCapacity) entries_.clear();
  auto& entry =
      entries_[{spec.network, given.wavelengths, given.fibers, given.lightpaths,
                given.uniform_demands, given.protection, given.dimension_wavelengths,
                given.dimension_uniform ? static_cast<int>(*given.dimension_uniform) : -1}];
  if (!entry)
    entry = std::make_shared<const Entry>(
        Entry{Network(spec.network->graph, given), key_of(*spec.network, given)});
  return entry;
}

}  // namespace wdmsweep
