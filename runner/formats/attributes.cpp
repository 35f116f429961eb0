#include "formats/attributes.hpp"

#include "formats/headings.hpp"

namespace wdmsweep {

const Words& Attributes::length_names() {
  static const Words kNames{"km",     "length_km", "distance_km", "lengthinkm",
                            "length", "distance",  "dist"};
  return kNames;
}

const Words& Attributes::fiber_names() {
  static const Words kNames{"fibers", "fibres"};
  return kNames;
}

std::optional<std::string> Attributes::first(const Words& names) const {
  for (const std::string& name : names) {
    const auto found = values_.find(name);
    if (found != values_.end() && !trimmed(found->second).empty()) return found->second;
  }
  return std::nullopt;
}

std::string Attributes::require(const std::string& name) const {
  auto value = first({name});
  if (!value) where_.fail("this entry has no '{}'; add one", name);
  return std::move(*value);
}

void Attributes::report_unread(NetworkBuilder& builder, const std::string& owner,
                               const Words& read) const {
  for (const auto& [name, value] : values_) {
    if (std::ranges::count(read, name) == 0 && !trimmed(value).empty()) builder.unread(owner, name);
  }
}

void Attributes::add_as_node(NetworkBuilder& builder, const std::string& id) const {
  const auto lon = parse_real(first({"longitude", "lon", "lng", "long"}).value_or(""));
  const auto lat = parse_real(first({"latitude", "lat"}).value_or(""));
  report_unread(
      builder, "node",
      {"id", "label", "name", "longitude", "lon", "lng", "long", "latitude", "lat", "pos"});
  builder.add_node(id, first({"label", "name"}),
                   lon && lat ? std::optional(Coordinates{*lon, *lat}) : std::nullopt, where_);
}

void Attributes::add_as_link(NetworkBuilder& builder, NodeId from, NodeId to,
                             Direction direction) const {
  LinkEntry entry{from, to, direction};
  if (const auto km = first(length_names()))
    entry.km = number_in(*km, "a link's length in km", where_);
  if (const auto fibers = first(fiber_names()))
    entry.fibers = count_in(*fibers, "fibers", kMaxFibers, where_);
  entry.weight = parse_real(first({"weight"}).value_or(""));
  Words read{"id", "key", "source", "target", "src", "dst", "destination", "slots", "weight"};
  for (const Words* names : {&length_names(), &fiber_names()})
    read.insert(read.end(), names->begin(), names->end());
  for (const auto& [name, value] : values_) {  // such as length_m
    const std::string unit = unit_of_heading(name);
    if (entry.km || unit.empty() || meaning_of(name) != "km" || !parse_real(value)) continue;
    entry.km = in_km(*parse_real(value), builder.unit() == "km" ? unit : "km");
    read.push_back(name);
  }
  report_unread(builder, "link", read);
  builder.add_link(entry, where_);
}

}  // namespace wdmsweep
