// A model that throws on even seeds, for the tests of failing runs.
#include <stdexcept>

#include "study/plugin.hpp"

namespace {

using namespace wdmsweep;

std::unique_ptr<Router> make_faulty(const RunContext& context) {
  if (context.settings.seed % 2 == 0) throw std::runtime_error("an even seed");
  return Policies().model("sp_c2").make(context);
}

const bool kAdded = add_policy(RoutingModel{.name = "faulty", .make = make_faulty});

}  // namespace
