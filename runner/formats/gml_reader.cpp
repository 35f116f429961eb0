// GML: keys with values or [lists], as the Topology Zoo, NetworkX and TopoHub write it.
#include <pugixml.hpp>
#include <utility>

#include "formats/attributes.hpp"
#include "formats/readers.hpp"
#include "formats/tokens.hpp"

namespace wdmsweep {
namespace {

/// GML writes other characters as XML does (`&#227;`, `&amp;`).
std::string value_of(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string text(token.substr(1, token.size() - 2));
  if (text.find('&') == std::string::npos) return text;
  pugi::xml_document document;
  const bool parsed = document.load_string(fmt::format("<t a=\"{}\"/>", text).c_str());
  return parsed ? document.first_child().first_attribute().value() : text;
}

struct Edge {
  Attributes attributes;
  Location where;
};

Attributes read_attributes(Tokens& tokens) {
  Attributes attributes(tokens.where());
  while (!tokens.accept(']')) {
    const std::string_view key = tokens.word("a key");
    if (tokens.accept('[')) {
      tokens.skip_block();
    } else {
      attributes.set(key, value_of(tokens.word("a value")));
    }
  }
  return attributes;
}

void read_graph(Tokens& tokens, NetworkBuilder& builder) {
  Direction direction = Direction::kBothWays;
  std::vector<Edge> edges;  // they may come before their nodes, and before `directed`
  while (!tokens.accept(']')) {
    const Location where = tokens.where();
    const std::string key = keyword(tokens.word("a key"));
    if (!tokens.accept('[')) {
      const std::string value = value_of(tokens.word("a value"));
      if (key == "directed" && value == "1") direction = Direction::kDirected;
    } else if (key == "node") {
      const Attributes node = read_attributes(tokens);
      node.add_as_node(builder, node.require("id"));
    } else if (key == "edge") {
      if (edges.size() == std::size_t{10} * kMaxArcs)
        where.fail("the graph has more than the limit of {} edges; use a smaller one",
                   edges.size());
      edges.push_back({read_attributes(tokens), where});
    } else {
      tokens.skip_block();
    }
  }
  for (const auto& [edge, where] : edges) {
    edge.add_as_link(builder, builder.node(edge.require("source"), where),
                     builder.node(edge.require("target"), where), direction);
  }
}

}  // namespace

void read_gml(const TextFile& file, NetworkBuilder& builder) {
  Tokens tokens(file, file.text, '[', ']');
  for (bool seen_graph = false; !tokens.peek().empty();) {
    const Location where = tokens.where();
    const bool is_graph = keyword(tokens.word("a key")) == "graph";
    if (!tokens.accept('[')) {
      tokens.word("a value");
    } else if (!is_graph) {
      tokens.skip_block();
    } else {
      if (std::exchange(seen_graph, true))
        where.fail("a second graph starts here; keep one graph in a file");
      read_graph(tokens, builder);
    }
  }
}

}  // namespace wdmsweep
