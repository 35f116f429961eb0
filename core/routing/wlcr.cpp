// wlcr, weighted least-congestion routing: of k fixed disjoint paths, the one with the greatest
// (free channels end to end) / sqrt(hops), the earlier on a tie. With protection, the two best.
#include <algorithm>
#include <array>

#include "routing/free_channels.hpp"
#include "routing/models.hpp"
#include "wdmsweep/fixed_paths.hpp"

namespace wdmsweep {
namespace {

class WlcrRouter final : public Router {
 public:
  explicit WlcrRouter(const RunContext& context)
      : state_(context.state),
        needed_(context.settings.protection == Protection::kNone ? 1 : 2),
        paths_(FixedPaths::of(
            state_.graph(),
            {.k = context.settings.k,
             .order = context.settings.path_order,
             .among = needed_ == 1 ? Protection::kLinkDisjoint : context.settings.protection})),
        channels_(state_) {}

  void route(const Request& request, Decision& decision) override {
    std::array<Rated, 2> best{};
    for (const FixedPath& path : paths_.between(request.source, request.target)) {
      Rated rated{path.arcs, channels_.along(path.arcs), std::ssize(path.arcs)};
      if (request.bidirectional) {
        state_.graph().reverse_path(path.arcs, reversed_);
        rated.channels = std::min<std::int64_t>(rated.channels, channels_.along(reversed_));
      }
      if (rated.beats(best[1])) best[1] = rated;
      if (best[1].beats(best[0])) std::swap(best[0], best[1]);
    }
    if (best[needed_ - 1].channels == 0) return;
    decision.working = best[0].path;
    if (needed_ == 2) decision.backup = best[1].path;
  }

  std::optional<bool> has_capacity(const Request& request) override {
    return needed_ <=
           std::ranges::count_if(paths_.between(request.source, request.target),
                                 [&](const FixedPath& path) {
                                   return has_room(state_, path.arcs, request.bidirectional);
                                 });
  }

 private:
  struct Rated {
    PathView path;
    std::int64_t channels = 0;
    std::int64_t hops = 1;
    /// Compares the squared weights in integers, so that a tie is a tie.
    [[nodiscard]] bool beats(const Rated& other) const {
      return channels * channels * other.hops > other.channels * other.channels * hops;
    }
  };

  const NetworkState& state_;
  int needed_;
  const FixedPaths& paths_;
  FreeChannels channels_;
  Path reversed_;
};

}  // namespace

RoutingModel wlcr_model() {
  return {.name = "wlcr",
          .make = [](const RunContext& context) { return std::make_unique<WlcrRouter>(context); },
          .protects = true,
          .uses_fixed_paths = true,
          .objection = [](const RunSettings& settings) -> std::string {
            if (settings.protection == Protection::kNone || settings.k > 1) return "";
            return "wlcr needs two fixed paths for protection; set k to 2 or more";
          }};
}

}  // namespace wdmsweep
