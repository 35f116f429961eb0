// Protected connections on a ring, with the installed library alone.
#include <iostream>
#include <wdmsweep/simulation.hpp>

int main() {
  constexpr int kNodes = 6;
  wdmsweep::Topology ring;
  ring.wavelengths = 8;
  for (int node = 0; node < kNodes; ++node) {
    ring.nodes.push_back({std::to_string(node)});
    ring.links.push_back({.from = node, .to = (node + 1) % kNodes, .fibers = 2});
  }
  wdmsweep::RunSettings settings;
  settings.protection = wdmsweep::Protection::kNodeDisjoint;
  settings.conversion.rule = wdmsweep::Placement::Rule::kAll;
  settings.requests = 100;
  const wdmsweep::RunResult result = wdmsweep::simulate(wdmsweep::Network(ring), settings);
  std::cout << result.samples.back().accepted << " of 100 requests accepted\n";
}
