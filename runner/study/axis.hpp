// The values that one parameter takes: one, a list, or ranges, which are never expanded.
#pragma once

#include <any>
#include <functional>
#include <vector>

#include "support/table.hpp"
#include "support/yaml_node.hpp"

namespace wdmsweep {

inline constexpr std::uint64_t kMaxRuns = 10'000'000;

struct NetworkChoice;
struct ConversionChoice;

inline constexpr std::size_t kMaxLabelBytes = 48;

/// A value that is more than a number or a word, such as a map or a file.
struct Compound {
  std::string label;     ///< What results show.
  std::string identity;  ///< Equal for equal values; part of run ids.
  std::any content;

  template <class Content>
  [[nodiscard]] const Content& as() const {
    return *std::any_cast<Content>(&content);
  }
};

/// A value as results show it. The parameters with more to them point to the rest.
struct Value {
  Cell cell;
  const NetworkChoice* network = nullptr;
  const ConversionChoice* conversion = nullptr;
  const Compound* compound = nullptr;
};

class Axis {
 public:
  using Parse = std::function<std::vector<Value>(const YamlNode&)>;

  /// `parse` reads and checks one value, the ends of a range too.
  Axis(const YamlNode& node, const std::string& name, CellType type, const Parse& parse);

  [[nodiscard]] const Location& where() const { return where_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] Value at(std::uint64_t index) const;
  [[nodiscard]] bool contains(const Value& value) const;

 private:
  /// `count` values from `first` on, `step` apart or each `factor` times the one before.
  struct Segment {
    std::uint64_t start = 0, count = 1;
    Value first;
    Cell step = {};
    double factor = 0;
    [[nodiscard]] Value at(std::uint64_t offset) const;
    [[nodiscard]] bool contains(const Value& value) const;
  };
  static Segment parse_range(const YamlNode& node, const std::string& name, CellType type,
                             const Parse& parse);

  Location where_;
  std::uint64_t size_ = 0;
  std::vector<Segment> segments_;
};

}  // namespace wdmsweep
