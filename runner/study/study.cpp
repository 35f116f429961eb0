#include "study/study.hpp"

#include <algorithm>

namespace wdmsweep {
namespace {

constexpr std::size_t kMaxEntries = 10'000;

/// The settings of `base`, replaced or followed by those of the map.
ParameterGrid parse_grid(const YamlNode& map, std::string_view what, ParameterGrid base,
                         Catalog& catalog) {
  const Fields checked(map, what, parameter_names());
  if (map.entries.empty())
    map.where.fail("{} is empty; name a parameter in it, or remove it", what);
  base.where = map.where;
  for (const auto& [key, value] : map.entries) {
    const std::size_t index = parameter_index(keyword(key->scalar));
    const Parameter& parameter = parameters()[index];
    auto axis = std::make_shared<const Axis>(
        *value, parameter.column.name, parameter.column.type,
        [&](const YamlNode& node) { return parameter.parse(node, catalog); });
    auto setting = std::ranges::find(base.settings, index, &ParameterGrid::Setting::parameter);
    if (setting == base.settings.end()) setting = base.settings.insert(setting, {index, nullptr});
    setting->axis = std::move(axis);
  }
  return base;
}

std::vector<const YamlNode*> entries_of(const YamlNode* list) {
  if (list == nullptr) return {};
  if (list->items.size() > kMaxEntries)
    list->where.fail(
        "this list has more than the limit of {} entries; join some, with lists as values",
        kMaxEntries);
  return list->list();
}

void refuse_misplaced_keys(const YamlNode& root) {
  for (const auto& [key, value] : root.entries) {
    const std::string word = keyword(key->scalar);
    if (word == "links")
      key->where.fail("this is a network file; name it under 'network:' in the matrix of a study");
    if (parameter_index(word) < parameters().size())
      key->where.fail("{} is a parameter; indent it under 'matrix:'", quote(key->scalar));
  }
}

}  // namespace

std::uint64_t ParameterGrid::size() const {
  std::uint64_t product = 1;
  for (const Setting& setting : settings)
    product = std::min(product * setting.axis->size(), kMaxRuns + 1);
  return product;
}

RunSpec ParameterGrid::run(std::uint64_t index) const {
  RunSpec spec;
  for (std::size_t i = settings.size(); i-- > 0;) {
    const auto& axis = *settings[i].axis;
    parameters()[settings[i].parameter].write(axis.at(index % axis.size()), spec);
    spec.given |= std::uint64_t{1} << settings[i].parameter;
    index /= axis.size();
  }
  spec.complete();
  return spec;
}

bool ParameterGrid::matches(const RunSpec& spec) const {
  return std::ranges::all_of(settings, [&](const Setting& setting) {
    const Parameter& parameter = parameters()[setting.parameter];
    return parameter.used_by(spec) && setting.axis->contains(parameter.read(spec));
  });
}

Study::Study(const TextFile& file, InputSource source, Notices& notices)
    : name(fs::path(*file.where.file).stem().string()),
      text(file.text),
      catalog(std::move(source), notices) {
  notices.insert(notices.end(), file.notices.begin(), file.notices.end());
  const YamlNode::Pointer root = parse_yaml(file);
  refuse_misplaced_keys(*root);
  const Fields fields(*root, "the study", {"name", "description", "matrix", "exclude", "include"});
  if (!is_utf8(name)) name = "study";
  if (const YamlNode* given = fields.find("name")) name = given->name("name");
  const ParameterGrid matrix = parse_grid(fields.require("matrix"), "the matrix", {}, catalog);
  if (std::ranges::count(matrix.settings, parameter_index("network"),
                         &ParameterGrid::Setting::parameter) == 0) {
    matrix.where.fail("the matrix names no network; add one, such as 'network: nsfnet'");
  }
  products.push_back(matrix);
  for (const YamlNode* entry : entries_of(fields.find("include")))
    products.push_back(parse_grid(*entry, "an include", matrix, catalog));
  catalog.start_selecting();
  for (const YamlNode* entry : entries_of(fields.find("exclude")))
    excludes.push_back(parse_grid(*entry, "an exclude", {}, catalog));
  std::uint64_t total = 0;
  for (const ParameterGrid& product : products) {
    total += product.size();
    if (total > kMaxRuns)
      product.where.fail(
          "the study has more than the limit of {} runs; split it, or use fewer values", kMaxRuns);
  }
}

}  // namespace wdmsweep
