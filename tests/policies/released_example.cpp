// The manual's example as release 1.0 had it, with its private includes. It must always build.
#include "routing/fixed_paths.hpp"
#include "study/plugin.hpp"

namespace {

using namespace wdmsweep;

/// Of k fixed paths, the viable one with the most wavelengths free on all its arcs.
class MostFreeWavelengths final : public Router {
 public:
  explicit MostFreeWavelengths(const RunContext& context)
      : state_(context.state),
        paths_(FixedPaths::of(state_.graph(), {context.settings.k, context.settings.path_order})) {}

  void route(const Request& request, Decision& decision) override {
    int most = -1;
    for (const FixedPath& path : paths_.between(request.source, request.target)) {
      WavelengthSet free = WavelengthSet::first(state_.network().wavelengths());
      for (const ArcId arc : path.arcs) free &= state_.free_wavelengths(arc);
      if (free.size() > most && state_.viable(path.arcs, request.bidirectional)) {
        most = free.size();
        decision.working = path.arcs;
      }
    }
  }

 private:
  const NetworkState& state_;
  const FixedPaths& paths_;
};

/// The highest wavelength with which the lightpath can be completed.
class LastFit final : public PickingRule {
 public:
  using PickingRule::PickingRule;

 private:
  int pick(const Choice& choice) override {
    return choice.least([](int wavelength) { return -wavelength; });
  }
};

const bool kModel = add_policy(RoutingModel{
    .name = "most_free",
    .make =
        [](const RunContext& context) { return std::make_unique<MostFreeWavelengths>(context); },
    .uses_fixed_paths = true});

const bool kRule = add_policy(AssignmentPolicy{
    "last_fit", [](const RunContext& context) { return std::make_unique<LastFit>(context); }});

}  // namespace
