#include "formats/network_file.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "formats/readers.hpp"
#include "support/text.hpp"

namespace wdmsweep {
namespace {

enum class Format { kNative, kSndlib, kGml, kXml, kJson, kEdgeList };

bool starts_like_yaml(std::string_view line) {
  const std::size_t colon = line.find(':');
  const bool has_key = colon != std::string_view::npos &&
                       line.substr(0, colon).find_first_of(",;\t") == std::string_view::npos;
  static const Words kKeys{"name",  "description", "wavelengths", "lightpaths",
                           "nodes", "links",       "demands",     "matrix"};
  std::string key = keyword(line.substr(0, colon));
  std::erase_if(key, [](char c) { return c == '"' || c == '\''; });
  return line.starts_with("---") || line.starts_with("%YAML") ||
         (has_key && (line.ends_with(':') || std::ranges::count(kKeys, key) > 0));
}

/// The first line that is not a comment decides for the formats that start in a set way. For the
/// others, a telling line may come later.
Format format_of(const TextFile& file) {
  std::istringstream lines(file.text);
  bool first = true;
  std::string previous;
  for (std::string whole; std::getline(lines, whole);) {
    const std::string_view line = trimmed(whole);
    if (line.empty() || line.starts_with('#')) continue;
    if (std::exchange(first, false)) {
      if (line.starts_with('<')) return Format::kXml;
      if (line.starts_with('{')) return Format::kJson;
    }
    std::string word = keyword(line.substr(0, 40));
    std::erase_if(word, [](char c) { return c == '_' || c == '\t'; });
    if (word.starts_with("?sndlib") || word.starts_with("nodes(")) return Format::kSndlib;
    if (word.starts_with("graph[") || (previous == "graph" && word.starts_with('[')))
      return Format::kGml;
    if (starts_like_yaml(line)) return Format::kNative;
    previous = word;
  }
  const std::string extension = keyword(fs::path(*file.where.file).extension().string());
  return first || extension == ".yaml" || extension == ".yml" ? Format::kNative : Format::kEdgeList;
}

/// JSON quotes its keys; a YAML flow map need not.
bool is_json(const TextFile& file) {
  return trimmed(file.text).starts_with('{') &&
         trimmed(trimmed(file.text).substr(1)).starts_with('"');
}

void read_any(const TextFile& file, NetworkBuilder& builder) {
  switch (format_of(file)) {
    case Format::kSndlib:
      return read_sndlib_native(file, builder);
    case Format::kGml:
      return read_gml(file, builder);
    case Format::kXml:
      return read_xml(file, builder);
    case Format::kEdgeList:
      return read_edge_list(file, builder);
    case Format::kJson:
      if (is_json(file) && read_json(file, builder)) return;
      break;
    case Format::kNative:
      break;
  }
  read_native(file, builder);
}

}  // namespace

std::shared_ptr<const Graph> read_network(const TextFile& file, Notices& notices) {
  NetworkBuilder builder(file.where, notices);
  builder.header().name = fs::path(*file.where.file).stem().string();
  read_any(file, builder);
  auto graph = std::make_shared<const Graph>(builder.finish());
  std::size_t apart = 0;
  for (NodeId target = 0; target < graph->nodes(); ++target) {
    apart += std::count(graph->hops_to(target), graph->hops_to(target) + graph->nodes(),
                        Graph::kUnreachable);
  }
  if (apart > 0)
    builder.notice(fmt::format(
        "the network is disconnected: no path joins {} of nodes, whose requests are blocked",
        counted(apart, "ordered pair")));
  return graph;
}

TextFile find_network(const std::string& reference, const fs::path& folder,
                      const Location& mentioned) {
  Words names;
  for (const BuiltInNetwork& network : built_in_networks()) {
    if (keyword(reference) == network.name)
      return TextFile::decode(std::string(network.name), std::string(network.text));
    names.emplace_back(network.name);
  }
  std::error_code ignored;
  std::string with_slashes = reference;  // as written on Windows
  std::ranges::replace(with_slashes, '\\', '/');
  for (const fs::path& path : {folder / reference, folder / with_slashes}) {
    if (fs::exists(path, ignored)) return TextFile::read(path);
  }
  if (reference.find_first_of("./") == std::string::npos)
    mentioned.fail("{} is neither a built-in network nor a file; {}", quote(reference),
                   suggestion(reference, names));
  mentioned.fail("there is no network file {}; a relative path starts from {}",
                 quote((folder / reference).string()),
                 folder.empty() ? "the current folder" : "the study's folder");
}

}  // namespace wdmsweep
