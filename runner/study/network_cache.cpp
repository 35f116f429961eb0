#include "study/network_cache.hpp"

#include <algorithm>
#include <atomic>
#include <future>

#include "study/network_digest.hpp"
#include "support/machine.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kCapacity = 256;

void on_all_cores(int count, const std::function<void(int)>& task) {
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int own = next++; own < count; own = next++) task(own);
  };
  std::vector<std::future<void>> helpers(std::min(count, usable_cores()) - 1);
  for (std::future<void>& helper : helpers) helper = std::async(std::launch::async, work);
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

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
  if (entry) return entry;
  const std::string key = key_of(choice, given);
  Provisioning helped = given;
  helped.parallel = on_all_cores;
  if (known_.contains(key)) helped.known_fibers = known_.at(key);
  return entry = std::make_shared<const Entry>(Entry{Network(choice.graph, helped), key});
}

}  // namespace wdmsweep
