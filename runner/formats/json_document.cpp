#include "formats/json_document.hpp"

namespace wdmsweep {
namespace {

/// The member that every object gains before parsing. Text files cannot hold this character raw.
constexpr std::string_view kLineKey = "\x01";
constexpr int kMaxContainers = 2'000'000;

/// The library keeps no positions, so each object gets its line as a first member. The same pass
/// applies the limits and replaces what Python writes for numbers that are not finite.
class Annotator {
 public:
  explicit Annotator(const TextFile& file) : where_(file.where.at(1)), rest_(file.text) {}

  std::string run() {
    while (!rest_.empty()) {
      if (rest_[0] == '"') {
        copy_string();
      } else if (!replace("NaN") && !replace("Infinity") && !replace("-Infinity")) {
        copy_character();
      }
    }
    return std::move(result_);
  }

 private:
  void copy(std::size_t length) {
    result_ += rest_.substr(0, length);
    rest_.remove_prefix(std::min(length, rest_.size()));
  }

  void copy_string() {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
    copy(end + 1);
  }

  bool replace(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    result_ += "null";
    return true;
  }

  void copy_character() {
    const char c = rest_[0];
    copy(1);
    where_.line += static_cast<int>(c == '\n');
    depth_ -= static_cast<int>(c == '}' || c == ']');
    if (c != '{' && c != '[') return;
    if (++depth_ > kMaxNesting || ++containers_ > kMaxContainers) {
      where_.fail(
          "the file passes the limit of {} levels or {} lists and objects; is it the right one?",
          kMaxNesting, kMaxContainers);
    }
    if (c == '{' &&
        !trimmed(rest_.substr(0, rest_.find_first_not_of(" \t\n") + 1)).starts_with('}')) {
      result_ += fmt::format(R"("\u0001":{},)", where_.line);
    }
  }

  Location where_;
  std::string_view rest_;
  std::string result_;
  int depth_ = 0, containers_ = 0;
};

}  // namespace

JsonDocument::JsonDocument(const TextFile& file) : file_(file.where) {
  const TextFile annotated{file.where, Annotator(file).run()};
  try {
    root_ = Json::parse(annotated.text);
  } catch (const Json::parse_error& error) {
    const std::string_view message = error.what();
    const std::string_view cause = message.substr(message.find(": ") + 2);
    LineIndex(annotated)
        .at(error.byte - 1)
        .fail("not valid JSON: {}; check the commas, quotes and brackets",
              cause.substr(0, cause.find(';')));
  } catch (const Json::out_of_range&) {
    file_.fail("a number is too large; correct it");
  }
}

Location JsonDocument::where(const Json& value) const {
  const std::string key(kLineKey);
  const Json& line = member(value, key);
  return file_.at(line.is_number_unsigned() ? line.get<int>() : 0);
}

Attributes JsonDocument::attributes(const Json& object) const {
  if (!object.is_object())
    file_.fail("expected an object with named members, not {}; export the graph in node-link form",
               quote(text(object)));
  Attributes attributes(where(object));
  for (const auto& [key, value] : object.items()) {
    if (!value.is_object() && !is_internal(key)) attributes.set(key, text(value));
  }
  return attributes;
}

const Json& JsonDocument::array(const Json& object, const std::string& key) const {
  if (!member(object, key).is_array())
    where(object).fail("this object has no list '{}'; add one", key);
  return member(object, key);
}

const Json& JsonDocument::member(const Json& object, const std::string& key) {
  static const Json kNull;
  const auto found = object.find(key);
  return found != object.end() ? *found : kNull;
}

std::string JsonDocument::text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
}

bool JsonDocument::is_internal(const std::string& key) {
  return key == kLineKey;
}

}  // namespace wdmsweep
