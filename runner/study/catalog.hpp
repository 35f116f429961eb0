// The networks and converter placements that a study names. Each is read once, and each name in the
// results stands for one thing.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "study/axis.hpp"
#include "study/conversion_choice.hpp"

namespace wdmsweep {

struct NetworkChoice {
  std::shared_ptr<const Graph> graph;
  std::string identity;       ///< network_digest()
  bool lacks_fibers = false;  ///< Whether some link is left to dimensioning.
};

/// Gives the text of the network that a study mentions at some place.
using NetworkSource =
    std::function<TextFile(const std::string& reference, const Location& mentioned)>;

class Catalog {
 public:
  Catalog(NetworkSource source, Notices& notices) : source_(std::move(source)), notices_(notices) {}

  Value network(const YamlNode& node);
  std::vector<Value> conversions(const YamlNode& node);
  /// Keeps what `parse` gives for a parameter's value.
  Value compound(const std::string& parameter, const YamlNode& node,
                 const std::function<Compound()>& parse);
  /// From now on, values only select among runs: the names that results show are understood too.
  void start_selecting() { selecting_ = true; }

  /// By the reference in the study.
  [[nodiscard]] const std::map<std::string, NetworkChoice>& networks() const { return networks_; }

 private:
  NetworkSource source_;
  Notices& notices_;
  bool selecting_ = false;
  std::map<std::string, NetworkChoice> networks_;
  std::deque<ConversionChoice> conversions_;
  std::map<std::string, const ConversionChoice*> labels_;
  std::map<std::pair<std::string, std::string>, Compound> compounds_;  // by parameter and label
};

}  // namespace wdmsweep
