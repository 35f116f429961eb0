// The dimensioned networks that runs share.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <tuple>

#include "study/parameters.hpp"

namespace wdmsweep {

/// Thread-safe. It holds a bounded number, since a study may sweep `lightpaths` over very many.
class NetworkCache {
 public:
  struct Entry {
    Network network;
    std::string key;  ///< The name of its group in the results file: safe characters and a hash.
  };

  /// By key: the fibers of each arc, as a results file has them.
  using KnownFibers = std::map<std::string, std::vector<int>>;
  explicit NetworkCache(KnownFibers known) : known_(std::move(known)) {}

  /// Throws std::invalid_argument as Network does.
  std::shared_ptr<const Entry> of(const RunSpec& spec);

 private:
  KnownFibers known_;
  std::mutex mutex_;
  std::map<std::tuple<const NetworkChoice*, int, int, double, bool, Protection, int, int, bool>,
           std::shared_ptr<const Entry>>
      entries_;
};

}  // namespace wdmsweep
