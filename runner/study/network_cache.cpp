#include "study/network_cache.hpp"

#include <algorithm>

#include "study/network_digest.hpp"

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
  if (given.dimension_graph != nullptr) content += network_digest(*given.dimension_graph).hex();
  if (given.directed_demands) content += choice.directions;
  return fmt::format("{}-{}", name, Digest::of(content).hex().substr(0, 16));
}

}  // namespace

std::shared_ptr<const NetworkCache::Entry> NetworkCache::of(const RunSpec& spec) {
  const Provisioning& given = spec.provisioning;
  const NetworkChoice& choice = spec.demanded();
  const std::lock_guard lock(mutex_);
  if (entries_.size() > kCapacity) entries_.clear();
  auto& entry = entries_[{&choice, given.wavelengths, given.fibers, given.lightpaths,
                          given.uniform_demands, given.protection, given.dimension_wavelengths,
                          given.dimension_uniform ? static_cast<int>(*given.dimension_uniform) : -1,
                          given.directed_demands}];
  if (!entry)
    entry =
        std::make_shared<const Entry>(Entry{Network(choice.graph, given), key_of(choice, given)});
  return entry;
}

}  // namespace wdmsweep
