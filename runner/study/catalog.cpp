#include "study/catalog.hpp"

#include <algorithm>

#include "formats/network_file.hpp"
#include "study/network_digest.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kMaxPlacements = 100'000;

const std::string& name_of(const NetworkChoice& network) {
  return network.graph->topology().name;
}

}  // namespace

Value Catalog::network(const YamlNode& node) {
  const std::string& reference = node.text("network");
  const auto value_of = [](const NetworkChoice& network) {
    return Value{name_of(network), &network};
  };
  if (const auto known = networks_.find(reference); known != networks_.end())
    return value_of(known->second);
  for (const auto& [other, network] : networks_) {
    if (selecting_ && name_of(network) == reference) return value_of(network);
  }
  NetworkChoice choice{read_network(source_(reference, node.where), notices_), {}};
  choice.identity = network_digest(*choice.graph).hex();
  choice.lacks_fibers = std::ranges::any_of(choice.graph->topology().links, [](const Link& link) {
    return link.fibers == 0 && link.fiber_wavelengths.empty();
  });
  for (const auto& [other, network] : networks_) {
    if (name_of(network) != name_of(choice) || network.identity == choice.identity) continue;
    node.where.fail(
        "{} and {} are different networks that are both named {}; give one another name, or rename "
        "its file",
        quote(other), quote(reference), quote(name_of(choice)));
  }
  return value_of(networks_[reference] = std::move(choice));
}

Value Catalog::compound(const std::string& parameter, const YamlNode& node,
                        const std::function<Compound()>& parse) {
  auto kept = selecting_ ? compounds_.find({parameter, node.scalar}) : compounds_.end();
  if (kept == compounds_.end()) {
    Compound parsed = parse();
    const std::string identity = parsed.identity;
    kept = compounds_.emplace(std::pair(parameter, parsed.label), std::move(parsed)).first;
    if (kept->second.identity != identity)
      node.where.fail("two different values of {} would both show as {}; rename one of them",
                      parameter, quote(kept->second.label));
  }
  return {kept->second.label, nullptr, nullptr, &kept->second};
}

std::vector<Value> Catalog::conversions(const YamlNode& node) {
  if (selecting_ && labels_.contains(node.scalar))
    return {{node.scalar, nullptr, labels_.at(node.scalar)}};
  std::vector<Value> values;
  for (ConversionChoice& parsed : parse_conversion(node)) {
    if (conversions_.size() == kMaxPlacements)
      node.where.fail("the study has more than the limit of {} placements; use fewer",
                      kMaxPlacements);
    const ConversionChoice& choice = conversions_.emplace_back(std::move(parsed));
    const ConversionChoice* labelled = labels_.emplace(choice.label, &choice).first->second;
    if (labelled->identity != choice.identity ||
        (choice.label == "none" && choice.identity != "none")) {
      node.where.fail("two different placements would both show as {}; give one another name",
                      quote(choice.label));
    }
    values.push_back({choice.label, nullptr, &choice});
  }
  return values;
}

}  // namespace wdmsweep
