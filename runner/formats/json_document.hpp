// A JSON file whose objects know their lines.
#pragma once

#include <nlohmann/json.hpp>

#include "formats/attributes.hpp"
#include "support/text_file.hpp"

namespace wdmsweep {

using Json = nlohmann::json;

class JsonDocument {
 public:
  /// Takes Python's NaN and Infinity as null.
  explicit JsonDocument(const TextFile& file);

  [[nodiscard]] const Json& root() const { return root_; }
  /// Where an object starts; the whole file for anything else.
  [[nodiscard]] Location where(const Json& value) const;
  /// The members of an object that are not objects themselves, as text.
  [[nodiscard]] Attributes attributes(const Json& object) const;
  /// The array under `key`.
  [[nodiscard]] const Json& array(const Json& object, const std::string& key) const;

  /// Null if `object` is no object or lacks the key.
  static const Json& member(const Json& object, const std::string& key);
  /// A string as it is, null as nothing, and anything else in JSON.
  static std::string text(const Json& value);
  /// Whether a key is the document's own bookkeeping.
  static bool is_internal(const std::string& key);

 private:
  Location file_;
  Json root_;
};

}  // namespace wdmsweep
