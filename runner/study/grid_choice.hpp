// The values of the flexible grid's parameters that are maps or files.
#pragma once

#include "study/per_network.hpp"
#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// The content is BitRates. A range gives several values.
std::vector<Value> parse_bit_rates(const YamlNode& node, Catalog& catalog);
/// The content is a vector of Modulation.
Compound parse_modulations(const YamlNode& node, Catalog& catalog);
/// The content is the limit of a holding time.
Compound parse_holding(const YamlNode& node, Catalog& catalog);

struct BoundPaths {
  std::shared_ptr<const PathLists> lists;
  std::string identity;
};
using PathsChoice = PerNetwork<BoundPaths>;
Compound parse_paths(const YamlNode& node, Catalog& catalog);

}  // namespace wdmsweep
