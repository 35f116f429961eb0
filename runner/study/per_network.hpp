// What an input that names nodes means on each network.
#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "study/catalog.hpp"

namespace wdmsweep {

/// It is worked out when a run first needs it, so an excluded combination is never tried. A plan
/// asks for all that its runs need, and thus gets every error and notice.
template <class Bound>
class PerNetwork {
 public:
  using Bind = std::function<Bound(const NetworkChoice&)>;
  explicit PerNetwork(Bind bind) : shared_(std::make_shared<Shared>(std::move(bind))) {}

  [[nodiscard]] const Bound& on(const NetworkChoice& network) const {
    const std::lock_guard lock(shared_->mutex);
    auto found = shared_->bound.find(&network);
    if (found == shared_->bound.end())
      found = shared_->bound.emplace(&network, shared_->bind(network)).first;
    return found->second;
  }

 private:
  struct Shared {
    explicit Shared(Bind given) : bind(std::move(given)) {}
    Bind bind;
    std::mutex mutex;
    std::map<const NetworkChoice*, Bound> bound;
  };
  std::shared_ptr<Shared> shared_;
};

}  // namespace wdmsweep
