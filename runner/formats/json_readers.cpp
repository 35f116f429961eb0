// Node-link JSON (NetworkX, TopoHub), Flex Net Sim, the min-RWA benchmark and GNPy.
#include <set>
#include <utility>

#include "formats/headings.hpp"
#include "formats/json_document.hpp"
#include "formats/readers.hpp"

namespace wdmsweep {
namespace {

constexpr auto member = JsonDocument::member;
constexpr auto as_text = JsonDocument::text;

/// TopoHub: {source: {target: value}}.
void read_demand_matrix(const JsonDocument& document, const Json& matrix, NetworkBuilder& builder) {
  if (!matrix.is_object()) return;
  for (const auto& [source, row] : matrix.items()) {
    if (!row.is_object()) continue;
    const Location where = document.where(row);
    for (const auto& [target, value] : row.items()) {
      if (JsonDocument::is_internal(target)) continue;
      builder.add_demand(builder.node(source, where), builder.node(target, where),
                         number_in(as_text(value), "a demand", where), where);
    }
  }
}

/// A matrix, or a list of objects with two ends and perhaps an amount.
void read_demands(const JsonDocument& document, const Json& owner, NetworkBuilder& builder) {
  for (const char* key : {"demands", "traffics", "traffic"}) {
    const Json& demands = member(owner, key);
    read_demand_matrix(document, demands, builder);
    if (!demands.is_array()) continue;
    for (const Json& demand : demands) {
      const Location where = document.where(demand);
      std::map<std::string, std::string> values;
      static_cast<void>(document.attributes(demand));
      for (const auto& [name, value] : demand.items()) {
        const std::string meaning = names_traffic(name) ? "weight" : meaning_of(name);
        const bool read =
            meaning == "source" || meaning == "target" || meaning == "weight" || meaning == "id";
        if (!JsonDocument::is_internal(name) &&
            !(read && values.emplace(meaning, as_text(value)).second))
          builder.unread("demand", name);
      }
      builder.add_demand(
          builder.node(values["source"], where), builder.node(values["target"], where),
          values.contains("weight") ? number_in(values["weight"], "a demand", where) : 1, where);
    }
  }
}

/// The layouts of NetworkX lie within 1 of the origin.
bool is_drawing(const Json& nodes) {
  return std::ranges::all_of(nodes, [](const Json& node) {
    const Json& position = member(node, "pos");
    return !position.is_array() || std::ranges::all_of(position, [](const Json& value) {
      return value.is_number() && std::abs(value.get<double>()) <= 1.001;
    });
  });
}

/// {"graph": {"nodeNum": 14, "edges": [...]}, "traffics": [...]}
void read_min_rwa(const JsonDocument& document, NetworkBuilder& builder) {
  const Json& graph = member(document.root(), "graph");
  const Location where = document.where(graph);
  for (int node = 0,
           count = count_in(as_text(member(graph, "nodeNum")), "nodeNum", kMaxNodes, where);
       node < count; ++node)
    builder.node_or_new(std::to_string(node), where);
  for (const Json& link : document.array(graph, "edges")) {
    const Attributes attributes = document.attributes(link);
    attributes.add_as_link(
        builder, builder.node(attributes.require("source"), document.where(link)),
        builder.node(attributes.require("target"), document.where(link)), Direction::kEither);
  }
  read_demands(document, document.root(), builder);
}

void read_slots(const Json& links, NetworkBuilder& builder) {
  std::set<std::string> slots;
  for (const Json& link : links) slots.insert(as_text(member(link, "slots")));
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
  const bool drawing = is_drawing(document.array(root, "nodes"));
  if (drawing &&
      std::ranges::any_of(root["nodes"], [](const Json& n) { return n.contains("pos"); }))
    builder.notice(
        "the positions lie within 1 of the origin, so they are a drawing and give no lengths");
  for (int place = 0; const Json& node : document.array(root, "nodes")) {
    Attributes attributes = document.attributes(node);
    if (const Json& position = member(node, "pos");
        !drawing && position.is_array() && position.size() == 2) {
      attributes.set("lon", as_text(position[0]));
      attributes.set("lat", as_text(position[1]));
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
  read_demands(document, member(root, "graph"), builder);
  read_demands(document, root, builder);
}

/// The nodes are the ROADMs, and any transceiver that is not attached to one. A link is a chain of
/// fibers, amplifiers and joints from one node to another.
class GnpyReader {
 public:
  GnpyReader(const JsonDocument& document, const Json& topology, NetworkBuilder& builder)
      : document_(document), topology_(topology), builder_(builder) {}

  void read() {
    for (const Json& json : document_.array(topology_, "elements")) {
      const std::string uid = document_.attributes(json).require("uid");
      if (!elements_.emplace(uid, Element{&json, type_of(json)}).second) {
        document_.where(json).fail("element {} is listed twice; remove or rename one", quote(uid));
      }
      order_.push_back(uid);
    }
    for (const Json& connection : document_.array(topology_, "connections")) {
      Element& from = element(connection, "from_node");
      Element& to = element(connection, "to_node");
      from.next.push_back(&to);
    }
    for (auto& [uid, start] : elements_) attach_transceivers(start);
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

  /// The YANG form may put its module's name first.
  static std::string type_of(const Json& json) {
    const std::string type = keyword(as_text(member(json, "type")));
    return type.substr(type.find(':') + 1);
  }

  Element& element(const Json& connection, const std::string& end) {
    const std::string uid = document_.attributes(connection).require(end);
    if (!elements_.contains(uid))
      document_.where(connection)
          .fail("unknown element {}; {}", quote(uid), suggestion(uid, order_));
    return elements_.at(uid);
  }

  /// A transceiver belongs to a ROADM if no fiber lies between them.
  static void attach_transceivers(Element& start) {
    if (start.type != "roadm" && start.type != "transceiver") return;
    for (Element* end : start.next) {
      for (int step = 0; step < 8 &&
                         (end->type.ends_with("edfa") || end->type == "fused" ||
                          end->type == "multiband_amplifier") &&
                         end->next.size() == 1;
           ++step)
        end = end->next.front();
      start.attached = start.attached || end->type == "roadm";
      end->attached = end->attached || start.type == "roadm";
    }
  }

  void add_if_node(const std::string& uid, Element& element) {
    if (element.type != "roadm" && (element.type != "transceiver" || element.attached)) return;
    const Json& place = member(member(*element.json, "metadata"), "location");
    const auto lon = parse_real(as_text(member(place, "longitude")));
    const auto lat = parse_real(as_text(member(place, "latitude")));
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
           number_in(as_text(member(parameters, "length")), "a fiber's length", where) / per_km;
    }
    builder_.add_link(
        {from, *element->node, Direction::kDirected, all_measured ? km : std::nullopt},
        document_.where(*element->json));
  }

  const JsonDocument& document_;
  const Json& topology_;
  NetworkBuilder& builder_;
  std::map<std::string, Element> elements_;
  Words order_;
};

}  // namespace

bool read_json(const TextFile& file, NetworkBuilder& builder) {
  const JsonDocument document(file);
  const Json& root = document.root();
  const Json& links = member(root, "links");
  const Json& yang = member(root, "gnpy-network-topology:topology");
  if (root.contains("elements") || yang.is_object()) {
    builder.refuse_options("GNPy's format");
    GnpyReader(document, yang.is_object() ? yang : root, builder).read();
  } else if (member(root, "graph").contains("nodeNum")) {
    read_min_rwa(document, builder);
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
