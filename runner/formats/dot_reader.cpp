// Graphviz DOT. Boost.Graph's reader is not used: it loses the order of the nodes and the lines of
// mistakes, and its shared library would bring 37 MB of ICU into the wheel.
#include <map>
#include <set>

#include "formats/attributes.hpp"
#include "formats/readers.hpp"

namespace wdmsweep {
namespace {

class DotTokens {
 public:
  explicit DotTokens(const TextFile& file) : file_(file), lines_(file), rest_(file.text) {
    advance();
  }

  [[nodiscard]] Location where() const { return lines_.at(start_); }
  [[nodiscard]] bool at_end() const { return token_.empty() && !quoted_; }
  /// Signs and keywords, which are in any case and never in quotes.
  [[nodiscard]] bool at(std::string_view word) const {
    return !quoted_ && (is_id_ ? keyword(token_) == word : token_ == word);
  }
  bool accept(std::string_view word) {
    if (!at(word)) return false;
    advance();
    return true;
  }
  void expect(std::string_view sign) {
    if (!accept(sign)) unexpected(quote(sign));
  }
  std::string id() {
    if (!is_id_) unexpected("a name");
    std::string name = token_;
    for (advance(); accept("+"); advance()) name += token_;
    return name;
  }

 private:
  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (at_end()) where().fail("the file ends where {} should follow; is it cut short?", wanted);
    where().fail("expected {}, not {}; check the DOT syntax here", wanted, quote(token_));
  }
  void skip(std::size_t count) { rest_.remove_prefix(std::min(count, rest_.size())); }

  void skip_comments() {
    for (skip(rest_.find_first_not_of(" \t\n"));; skip(rest_.find_first_not_of(" \t\n"))) {
      if (rest_.starts_with("//") || rest_.starts_with('#')) {
        skip(rest_.find('\n'));
      } else if (rest_.starts_with("/*")) {
        skip(std::min(rest_.find("*/", 2), rest_.size()) + 2);
      } else {
        return;
      }
    }
  }

  /// A "string" or an <HTML string>.
  void take_quoted() {
    const bool html = rest_.front() == '<';
    std::size_t i = 1;
    for (int depth = 1; i < rest_.size(); ++i) {
      const char c = rest_[i];
      depth += html ? static_cast<int>(c == '<') - static_cast<int>(c == '>')
                    : -static_cast<int>(c == '"');
      if (depth == 0) break;
      const char escaped = !html && c == '\\' && i + 1 < rest_.size() ? rest_[++i] : '\0';
      if (escaped != '"' && escaped != '\n') token_ += c;
      if (escaped != '\0' && escaped != '\n') token_ += escaped;
    }
    if (i >= rest_.size()) where().fail("this quote is never closed; add the closing one");
    skip(i + 1);
  }

  void advance() {
    skip_comments();
    start_ = file_.text.size() - rest_.size() - static_cast<std::size_t>(rest_.empty());
    token_.clear();
    is_id_ = quoted_ = rest_.starts_with('"') || rest_.starts_with('<');
    if (quoted_) return take_quoted();
    const bool is_arrow = rest_.starts_with("--") || rest_.starts_with("->");
    constexpr std::string_view kSigns = "{}[];,=:+-\"< \t\n/";
    is_id_ = !is_arrow && !rest_.empty() &&
             (rest_.front() == '-' || kSigns.find(rest_.front()) == kNowhere);
    token_ = rest_.substr(0, is_arrow ? 2 : is_id_ ? rest_.find_first_of(kSigns, 1) : 1);
    skip(token_.size());
  }

  const TextFile& file_;
  LineIndex lines_;
  std::string_view rest_;
  std::string token_;
  std::size_t start_ = 0;
  bool is_id_ = false, quoted_ = false;
};

using Values = std::map<std::string, std::string>;

class DotReader {
 public:
  DotReader(const TextFile& file, NetworkBuilder& builder) : tokens_(file), builder_(builder) {}

  void read() {
    strict_ = tokens_.accept("strict");
    directed_ = tokens_.accept("digraph");
    if (!directed_) tokens_.expect("graph");
    if (!tokens_.at("{")) tokens_.id();
    block({}, 0);
    if (!tokens_.at_end()) tokens_.where().fail("more follows the graph; keep one graph in a file");
    for (const Item& node : nodes_) attributes_of(node).add_as_node(builder_, node.from);
    builder_.weights_are_lengths();
    for (const Item& edge : edges_) {
      const auto both = edge.values.find("dir");
      const bool two_way = !directed_ || (both != edge.values.end() &&
                                          (both->second == "both" || both->second == "none"));
      attributes_of(edge).add_as_link(builder_, builder_.node(edge.from, edge.where),
                                      builder_.node(edge.to, edge.where),
                                      !two_way ? Direction::kDirected : Direction::kBothWays);
    }
  }

 private:
  struct Item {
    std::string from, to;
    Values values;
    Location where;
  };

  static Attributes attributes_of(const Item& item) {
    Attributes attributes(item.where);
    for (const auto& [name, value] : item.values) {
      if (value != "\\N" && name != "dir") attributes.set(name, value);
    }
    return attributes;
  }

  Values attribute_lists(Values values) {
    while (tokens_.accept("[")) {
      while (!tokens_.accept("]")) {
        const std::string name = tokens_.id();
        const std::string value = tokens_.accept("=") ? tokens_.id() : "true";
        if (values.size() < kMostAttributes)
          values[std::string(shortened(name, 40))] = shortened(value, 250);
        if (!tokens_.accept(",")) tokens_.accept(";");
      }
    }
    return values;
  }

  Item& node(const std::string& name) {
    const auto [place, is_new] = places_.try_emplace(name, nodes_.size());
    if (is_new && nodes_.size() == kMaxNodes)
      tokens_.where().fail("the network has more than the limit of {} nodes; use a smaller one",
                           kMaxNodes);
    if (is_new) nodes_.push_back({name, "", {}, tokens_.where()});
    return nodes_[place->second];
  }

  /// A node or a subgraph; or nothing, for `name = value`.
  Words end_of_edge(const Values& defaults, int depth) {
    if (tokens_.accept("subgraph") && !tokens_.at("{")) tokens_.id();
    if (tokens_.at("{")) return block(defaults, depth + 1);
    const std::string name = tokens_.id();
    if (name.size() > 1000) tokens_.where().fail("this name is too long; shorten it");
    if (tokens_.accept("=")) {
      tokens_.id();
      return {};
    }
    while (tokens_.accept(":")) tokens_.id();
    node(name);
    return {name};
  }

  void add_edge(const Item& edge) {
    if (edges_.size() == kMaxArcs * std::size_t{2})
      edge.where.fail("the graph has more than the limit of {} edges; use a smaller one",
                      edges_.size());
    const auto ends = directed_ || edge.from < edge.to ? std::pair(edge.from, edge.to)
                                                       : std::pair(edge.to, edge.from);
    if (++listed_ > 100 * kMaxArcs)
      edge.where.fail("the graph repeats its edges past the limit; list each once");
    if (!strict_ || seen_.insert(ends).second) edges_.push_back(edge);
  }

  /// Returns the nodes that it names.
  Words block(Values defaults, int depth) {
    if (depth > kMaxNesting)
      tokens_.where().fail("subgraphs are nested past the limit; flatten them");
    std::set<std::string> named;
    for (tokens_.expect("{"); !tokens_.accept("}");) {
      const Location where = tokens_.where();
      if (tokens_.accept(";") || tokens_.accept(",")) continue;
      if (tokens_.accept("edge")) {
        defaults = attribute_lists(defaults);
      } else if (tokens_.accept("node") || tokens_.accept("graph")) {
        attribute_lists({});
      } else {
        std::vector<Words> chain{end_of_edge(defaults, depth)};
        while (tokens_.accept("--") || tokens_.accept("->"))
          chain.push_back(end_of_edge(defaults, depth));
        statement(chain, attribute_lists(chain.size() > 1 ? defaults : Values()), where);
        for (const Words& ends : chain) named.insert(ends.begin(), ends.end());
      }
    }
    return {named.begin(), named.end()};
  }

  void statement(const std::vector<Words>& chain, const Values& values, const Location& where) {
    for (const std::string& name : chain.size() == 1 ? chain.front() : Words()) {
      for (const auto& [key, value] : values) node(name).values[key] = value;
    }
    for (std::size_t i = 1; i < chain.size(); ++i) {
      for (const std::string& from : chain[i - 1]) {
        for (const std::string& to : chain[i]) add_edge({from, to, values, where});
      }
    }
  }

  static constexpr std::size_t kMostAttributes = 24;
  DotTokens tokens_;
  NetworkBuilder& builder_;
  bool strict_ = false, directed_ = false;
  int listed_ = 0;
  std::vector<Item> nodes_, edges_;
  std::map<std::string, std::size_t> places_;
  std::set<std::pair<std::string, std::string>> seen_;
};

}  // namespace

void read_dot(const TextFile& file, NetworkBuilder& builder) {
  DotReader(file, builder).read();
}

}  // namespace wdmsweep
