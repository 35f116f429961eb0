// Builds YamlNodes from yaml-cpp's events. Its own node API accepts repeated keys, ignores `<<` and
// later documents, and follows aliases without end, so only its parser is used.
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "support/yaml_node.hpp"

namespace wdmsweep {
namespace {

using Kind = YamlNode::Kind;

constexpr std::size_t kMaxValues = 2'000'000;
constexpr std::size_t kMaxPunctuation = 3'000'000;
constexpr std::size_t kMaxExpandedBytes = 4 * kMaxTextBytes;

/// A finished node, and how large it is with its aliases expanded.
struct Measured {
  std::shared_ptr<YamlNode> node;
  std::size_t values = 1, bytes = 0;
  int depth = 1;
};

class Builder final : public YAML::EventHandler {
 public:
  explicit Builder(const TextFile& file) : file_(file) {}

  [[nodiscard]] YamlNode::Pointer root() const { return root_; }
  /// The line on which the latest quoted text of several lines began, or 0.
  [[nodiscard]] int long_quote_line() const { return long_quote_line_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (std::exchange(document_start_, mark.pos) == mark.pos)
      at(mark).fail("unexpected punctuation; remove the stray comma or bracket");
    second_document_ = root_ != nullptr;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (second_document_ && open_.empty()) return;
    // yaml-cpp hides these spellings, but a node may be named so.
    const std::string_view rest = text_at(mark);
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n,]}:"));
    const bool is_value = !open_.empty() && open_.back().key != nullptr;
    const bool spelt = (word == "~" || word == "null" || word == "Null" || word == "NULL") &&
                       !(is_value && rest.substr(word.size()).starts_with(':'));
    if (spelt) return OnScalar(mark, "?", anchor, std::string(word));
    Measured empty = start(Kind::kEmpty, mark);
    if (is_value) empty.node->where = open_.back().key->where;
    finish(empty, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      at(mark).fail("this alias is inside the value that it names; remove it");
    grow(found->second.values, found->second.bytes, mark);
    if (std::ssize(open_) + found->second.depth > kMaxNesting) too_deep(mark);
    finish(found->second, 0);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(mark, tag);
    check_quote(mark);
    if (value.find('\0') != std::string::npos || !is_utf8(value))
      at(mark).fail("this text has an escape that is not a character; remove it");
    Measured scalar = start(Kind::kScalar, mark);
    scalar.node->scalar = value;
    scalar.node->plain = tag == "?";
    scalar.bytes = value.size();
    finish(scalar, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::kList, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::kMap, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    apply_merges(*open_.back().measured.node);
    close();
  }

 private:
  struct Open {
    Measured measured;
    YAML::anchor_t anchor = 0;
    YamlNode::Pointer key = nullptr;  // of a map, while its value is awaited
  };

  [[nodiscard]] Location at(const YAML::Mark& mark) const { return file_.where.at(mark.line + 1); }
  [[nodiscard]] std::string_view text_at(const YAML::Mark& mark) const {
    return std::string_view(file_.text).substr(std::min<std::size_t>(mark.pos, file_.text.size()));
  }
  [[noreturn]] void too_deep(const YAML::Mark& mark) const {
    at(mark).fail("values are nested deeper than the limit of {}; check the brackets", kMaxNesting);
  }

  void check_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:"))
      at(mark).fail("the tag {} means nothing here; remove it, or put the text in quotes",
                    quote(tag));
  }

  void check_quote(const YAML::Mark& mark) {
    std::string_view rest = text_at(mark);
    while (rest.starts_with('&') || rest.starts_with('!'))
      rest = trimmed(rest.substr(std::min(rest.find_first_of(" \t\n"), rest.size())));
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return;
    for (std::size_t i = 1; i < rest.size(); ++i) {
      if (rest[i] == '\n') long_quote_line_ = mark.line + 1;
      if (rest[0] == '"' ? rest[i] == '\\' : rest.substr(i).starts_with("''")) {
        ++i;
      } else if (rest[i] == rest[0]) {
        return;
      }
    }
    at(mark).fail("this quote is never closed; add the closing {}", rest[0]);
  }

  void grow(std::size_t values, std::size_t bytes, const YAML::Mark& mark) {
    values_ += values;
    bytes_ += bytes;
    if (values_ > kMaxValues || bytes_ > kMaxExpandedBytes) {
      at(mark).fail(
          "with its aliases expanded, the file passes the limit of {} values or {} MB; use ranges, "
          "or fewer aliases",
          kMaxValues, kMaxExpandedBytes >> 20);
    }
  }

  Measured start(Kind kind, const YAML::Mark& mark) {
    if (second_document_)
      at(mark).fail("a second document starts here; remove the '---' line, or use two files");
    grow(1, 0, mark);
    return {std::make_shared<YamlNode>(
        YamlNode{.kind = kind, .where = at(mark), .offset = static_cast<std::size_t>(mark.pos)})};
  }

  void open(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    check_tag(mark, tag);
    if (std::ssize(open_) >= kMaxNesting) too_deep(mark);
    open_.push_back({start(kind, mark), anchor});
  }

  void close() {
    const Open closed = std::move(open_.back());
    open_.pop_back();
    finish(closed.measured, closed.anchor);
  }

  void finish(const Measured& done, YAML::anchor_t anchor) {
    if (anchor != 0) anchors_[anchor] = done;
    if (open_.empty()) {
      root_ = done.node;
      return;
    }
    Open& parent = open_.back();
    parent.measured.values += done.values;
    parent.measured.bytes += done.bytes;
    parent.measured.depth = std::max(parent.measured.depth, done.depth + 1);
    if (parent.measured.node->is(Kind::kList)) {
      parent.measured.node->items.push_back(done.node);
    } else if (parent.key != nullptr) {
      parent.measured.node->entries.push_back({std::exchange(parent.key, nullptr), done.node});
    } else {
      if (!done.node->is(Kind::kScalar))
        done.node->where.fail(
            "a key is missing or is not plain text; check the commas, colons and brackets");
      parent.key = done.node;
    }
  }

  /// Merged entries take the place of their `<<`. The map's own keys win, then the earlier merge.
  static void apply_merges(YamlNode& map) {
    const auto is_merge = [](const YamlNode::Entry& entry) {
      return entry.key->plain && entry.key->scalar == "<<";
    };
    std::map<std::string_view, int> lines;
    for (const auto& [key, value] : map.entries) {
      const auto [first, is_new] = lines.emplace(key->scalar, key->where.line);
      if (!is_new)
        key->where.fail(
            "key {} is repeated from line {}; keep one, with a [list] for several values",
            quote(key->scalar), first->second);
    }
    if (std::ranges::none_of(map.entries, is_merge)) return;
    std::vector<YamlNode::Entry> merged;
    for (const YamlNode::Entry& entry : map.entries) {
      if (!is_merge(entry)) merged.push_back(entry);
      for (const YamlNode* source :
           is_merge(entry) ? entry.value->list() : std::vector<const YamlNode*>()) {
        if (!source->is(Kind::kMap))
          entry.key->where.fail("'<<' merges maps only; give it the alias of a map");
        for (const YamlNode::Entry& inherited : source->entries) {
          if (lines.emplace(inherited.key->scalar, 0).second) merged.push_back(inherited);
        }
      }
    }
    map.entries = std::move(merged);
  }

  const TextFile& file_;
  YamlNode::Pointer root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Measured> anchors_;
  std::size_t values_ = 0, bytes_ = 0;
  int document_start_ = -1, long_quote_line_ = 0;
  bool second_document_ = false;
};

/// yaml-cpp holds every token of a flow collection at once, before any event could refuse it.
void check_punctuation(const TextFile& file) {
  const auto structural = [](char c) {
    return std::string_view(",[]{}:?&*!").find(c) != std::string_view::npos;
  };
  if (static_cast<std::size_t>(std::ranges::count_if(file.text, structural)) > kMaxPunctuation) {
    file.where.fail(
        "the file has more than the limit of {} brackets, commas and colons; use ranges",
        kMaxPunctuation);
  }
}

/// The first line that is indented with a tab, outside a block of text; else 0.
int line_with_tab(const TextFile& file) {
  std::istringstream lines(file.text);
  std::size_t block_indent = std::string::npos;
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::string_view content = trimmed(line);
    const std::size_t indent = line.find_first_not_of(' ');
    if (content.empty() || content.starts_with('#') ||
        (block_indent != std::string::npos && indent > block_indent))
      continue;
    if (line[indent] == '\t') return number;
    const bool opens_block =
        content.find(": |") != std::string::npos || content.find(": >") != std::string::npos;
    block_indent = opens_block ? indent : std::string::npos;
  }
  return 0;
}

}  // namespace

YamlNode::Pointer parse_yaml(const TextFile& file) {
  check_punctuation(file);
  // JSON is YAML too, and is often indented with tabs.
  if (const int line = trimmed(file.text).starts_with('{') ? 0 : line_with_tab(file); line > 0) {
    file.where.at(line).fail("this line is indented with a tab, which YAML forbids; use spaces");
  }
  Builder builder(file);
  try {
    std::istringstream stream(file.text + "\n");
    for (YAML::Parser parser(stream); parser.HandleNextDocument(builder);) {
    }
  } catch (const YAML::Exception& error) {
    const Location where = file.where.at(
        std::min(error.mark.line + 1, LineIndex(file).at(file.text.find_last_not_of('\n')).line));
    if (builder.long_quote_line() > 0)
      where.fail("not valid YAML: {}; is the quote on line {} closed?", error.msg,
                 builder.long_quote_line());
    where.fail("not valid YAML: {}; check the indentation, brackets and quotes here and just above",
               error.msg);
  }
  if (builder.root() == nullptr || builder.root()->is(Kind::kEmpty))
    file.where.at(1).fail("the file is empty; see the examples in the manual");
  return builder.root();
}

}  // namespace wdmsweep
