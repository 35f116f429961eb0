// Node-link JSON (NetworkX, TopoHub), Flex Net Sim and GNPy.
#include <set>
#include <utility>

#include "formats/json_document.hpp"
#include "formats/readers.hpp"

namespace wdmsweep {
namespace {

constexpr auto member = JsonDocument::member;
constexpr auto text = JsonDocument::text;

/// TopoHub: {source: {target: value}}.
void read_demand_matrix(const JsonDocument& document, const Json& matrix, NetworkBuilder& builder) {
  if (!matrix.is_object()) return;
  for (const auto& [source, row] : matrix.items()) {
    if (!row.is_object()) continue;
    const Location where = document.where(row);
    for (const auto& [target, value] : row.items()) {
      if (JsonDocument::is_internal(target)) continue;
      builder.add_demand(builder.node(source, where), builder.node(target, where),
                         number_in(text(value), "a demand", where), where);
    }
  }
}

void read_slots(const Json& links, NetworkBuilder& builder) {
  std::set<std::string> slots;
  for (const Json& link : links) slots.insert(text(member(link, "slots")));
  const std::uint64_t count = slots.size() == 1 ? parse_whole(*slots.begin()).value_or(0) : 0;
  if (count >= 1 && count <= kMaxWavelengths) {
    builder.header().wavelengths = static_cast<int>(count);
    builder.notice(fmt::format("the {} slots of each link are read as wavelengths", count));
  } else if (slots != std::set<std::string>{""}) {
    builder.notice(
        "the links' slots differ or are too many, and are not used; set wavelengths in the study");
  }
}

void read_node_link(const JsonDocument& document, const std::string& links_key,
                    NetworkBuilder& builder) {
  const Json& root = document.root();
  for (int place = 0; const Json& node : document.array(root, "nodes")) {
    Attributes attributes = document.attributes(node);
    if (const Json& position = member(node, "pos"); position.is_array() && position.size() == 2) {
      attributes.set("lon", text(position[0]));
      attributes.set("lat", text(position[1]));
    }
    attributes.add_as_node(builder, attributes.first({"id"}).value_or(std::to_string(place++)));
  }
  const Json& links = document.array(root, links_key);
  const bool flex_net_sim = !links.empty() && links[0].contains("src");
  const Direction direction = flex_net_sim || member(root, "directed") == true
                                  ? Direction::kDirected
                              : root.contains("directed") ? Direction::kBothWays
                                                          : Direction::kEither;
  for (const Json& link : links) {
    const Attributes attributes = document.attributes(link);
    const auto end = [&](const char* name) {
      return builder.node(attributes.require(name), document.where(link));
    };
    attributes.add_as_link(builder, end(flex_net_sim ? "src" : "source"),
                           end(flex_net_sim ? "dst" : "target"), direction);
  }
  if (flex_net_sim) read_slots(links, builder);
  read_demand_matrix(document, member(member(root, "graph"), "demands"), builder);
}

/// The nodes are the ROADMs, and any transceiver that is not attached to one. A link is a chain of
/// fibers, amplifiers and joints from one node to another.
class GnpyReader {
 public:
  GnpyReader(const JsonDocument& document, NetworkBuilder& builder)
      : document_(document), builder_(builder) {}

  void read() {
    for (const Json& json : document_.array(document_.root(), "elements")) {
      const std::string uid = document_.attributes(json).require("uid");
      if (!elements_.emplace(uid, Element{&json, keyword(text(member(json, "type")))}).second) {
        document_.where(json).fail("element {} is listed twice; remove or rename one", quote(uid));
      }
      order_.push_back(uid);
    }
    for (const Json& connection : document_.array(document_.root(), "connections")) {
      Element& from = element(connection, "from_node");
      Element& to = element(connection, "to_node");
      from.next.push_back(&to);
      from.attached = from.attached || to.type == "roadm";
      to.attached = to.attached || from.type == "roadm";
    }
    for (const std::string& uid : order_) add_if_node(uid, elements_.at(uid));
    for (const std::string& uid : order_) {
      const Element& start = elements_.at(uid);
      for (Element* next : start.node ? start.next : std::vector<Element*>())
        follow(*start.node, next);
    }
  }

 private:
  struct Element {
    const Json* json;
    std::string type;
    std::vector<Element*> next = {};
    bool attached = false, followed = false;
    std::optional<NodeId> node = {};
  };

  Element& element(const Json& connection, const std::string& end) {
    const std::string uid = document_.attributes(connection).require(end);
    if (!elements_.contains(uid))
      document_.where(connection)
          .fail("unknown element {}; {}", quote(uid), suggestion(uid, order_));
    return elements_.at(uid);
  }

  void add_if_node(const std::string& uid, Element& element) {
    if (element.type != "roadm" && (element.type != "transceiver" || element.attached)) return;
    const Json& place = member(member(*element.json, "metadata"), "location");
    const auto lon = parse_real(text(member(place, "longitude")));
    const auto lat = parse_real(text(member(place, "latitude")));
    const std::string label = keyword(uid).starts_with("roadm_") ? uid.substr(6) : uid;
    element.node = builder_.add_node(
        uid, label, lon && lat ? std::optional(Coordinates{*lon, *lat}) : std::nullopt,
        document_.where(*element.json));
  }

  void follow(NodeId from, Element* element) {
    std::optional<double> km;
    bool all_measured = true;
    for (; !element->node; element = element->next.front()) {
      if (element->type == "transceiver" || element->next.empty()) return;
      const Location where = document_.where(*element->json);
      if (element->next.size() > 1 || std::exchange(element->followed, true))
        where.fail("lines split or join at this element; put a Roadm there");
      const Json& parameters = member(*element->json, "params");
      if (!element->type.ends_with("fiber")) continue;
      if (member(parameters, "length").is_null()) {
        all_measured = false;
        continue;
      }
      const double per_km = member(parameters, "length_units") == "m" ? 1000 : 1;
      km = km.value_or(0) +
           number_in(text(member(parameters, "length")), "a fiber's length", where) / per_km;
    }
    builder_.add_link(
        {from, *element->node, Direction::kDirected, all_measured ? km : std::nullopt},
        document_.where(*element->json));
  }

  const JsonDocument& document_;
  NetworkBuilder& builder_;
  std::map<std::string, Element> elements_;
  Words order_;
};

}  // namespace

bool read_json(const TextFile& file, NetworkBuilder& builder) {
  const JsonDocument document(file);
  const Json& root = document.root();
  const Json& links = member(root, "links");
  if (root.contains("elements")) {
    GnpyReader(document, builder).read();
  } else if (root.contains("edges")) {
    read_node_link(document, "edges", builder);
  } else if (links.is_array() && !links.empty() &&
             (links[0].contains("source") || links[0].contains("src"))) {
    read_node_link(document, "links", builder);
  } else {
    return false;
  }
  return true;
}

}  // namespace wdmsweep
