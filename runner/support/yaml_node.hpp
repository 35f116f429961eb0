// A YAML document as text, lists and maps, with accessors that explain a mistake.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "support/text.hpp"
#include "support/text_file.hpp"

namespace wdmsweep {

/// No scalar has a type until it is asked for, so `NO` and `010` stay as written. In the accessors,
/// `what` names the value for a message.
struct YamlNode {
  enum class Kind { kEmpty, kScalar, kList, kMap };
  using Pointer = std::shared_ptr<const YamlNode>;
  struct Entry {
    Pointer key, value;
  };

  Kind kind = Kind::kEmpty;
  Location where;
  std::string scalar = {};
  std::size_t offset = 0;  ///< In the file's text.
  bool plain = false;      ///< A scalar without quotes.
  std::vector<Pointer> items = {};
  std::vector<Entry> entries = {};  ///< No key twice, and `<<` applied.

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  /// Nothing written, `~` or `null`.
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] const std::string& text(std::string_view what) const;
  /// Text on one line, not empty and not too long for a column of names.
  [[nodiscard]] const std::string& name(std::string_view what) const;
  [[nodiscard]] double real(std::string_view what, double least, double most) const;
  [[nodiscard]] std::uint64_t whole(std::string_view what, std::uint64_t least,
                                    std::uint64_t most) const;
  [[nodiscard]] int integer(std::string_view what, int least, int most) const;
  /// The place of this keyword among `known`.
  [[nodiscard]] std::size_t choice(std::string_view what, const Words& known) const;
  /// The items of a list, none for null, or else the node alone.
  [[nodiscard]] std::vector<const YamlNode*> list() const;
};

inline constexpr std::size_t kMaxNameBytes = 200;

/// The entries of a map whose keys are keywords.
class Fields {
 public:
  /// Fails on anything but a map, and on an unknown or repeated key.
  Fields(const YamlNode& map, std::string_view what, const Words& known);

  [[nodiscard]] const YamlNode* find(const std::string& key) const;
  [[nodiscard]] const YamlNode& require(const std::string& key) const;

 private:
  const YamlNode& map_;
  std::string what_;
  std::map<std::string, const YamlNode*> values_;
};

/// Reads one document, within limits on nesting and on what aliases expand to.
YamlNode::Pointer parse_yaml(const TextFile& file);

/// A scalar that reads back as `text`, in a flow collection too.
std::string yaml_scalar(std::string_view text);

}  // namespace wdmsweep
