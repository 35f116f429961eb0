// The attribute names that graph files (GML, GraphML, node-link JSON) and tables use.
#pragma once

#include <map>
#include <string>

#include "formats/network_builder.hpp"
#include "support/text.hpp"

namespace wdmsweep {

/// The attributes of one node or edge, by keyword().
class Attributes {
 public:
  explicit Attributes(Location where) : where_(std::move(where)) {}

  void set(std::string_view name, std::string value) { values_[keyword(name)] = std::move(value); }
  /// The first of `names` that has a value.
  [[nodiscard]] std::optional<std::string> first(const Words& names) const;
  [[nodiscard]] std::string require(const std::string& name) const;

  void add_as_node(NetworkBuilder& builder, const std::string& id) const;
  void add_as_link(NetworkBuilder& builder, NodeId from, NodeId to, Direction direction) const;

  static const Words& length_names();
  static const Words& fiber_names();

 private:
  void report_unread(NetworkBuilder& builder, const std::string& owner, const Words& read) const;

  Location where_;
  std::map<std::string, std::string> values_;
};

}  // namespace wdmsweep
