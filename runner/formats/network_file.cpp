#include "formats/network_file.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "formats/readers.hpp"
#include "support/text.hpp"

namespace wdmsweep {
namespace {

enum class Format { kNative, kSndlib, kGml, kXml, kJson, kDot, kPajek, kTgf, kTable };

bool starts_like_yaml(std::string_view line) {
  const std::size_t colon = line.find(':');
  const bool has_key = colon != std::string_view::npos &&
                       line.substr(0, colon).find_first_of(",;\t") == std::string_view::npos;
  static const Words kKeys{"name",  "description", "wavelengths", "lightpaths", "nodes",
                           "links", "demands",     "matrix",      "risks"};
  std::string key = keyword(line.substr(0, colon));
  std::erase_if(key, [](char c) { return c == '"' || c == '\''; });
  return line.starts_with("---") || line.starts_with("%YAML") ||
         (has_key && (line.ends_with(':') || std::ranges::count(kKeys, key) > 0));
}

/// `graph name {`, on one line or two. The words have no blanks.
bool starts_dot(const std::string& word, const std::string& previous, std::string_view line) {
  const auto opens = [](const std::string& text) {
    return text.starts_with("graph") || text.starts_with("digraph") ||
           text.starts_with("strictgraph") || text.starts_with("strictdigraph");
  };
  return (opens(word) && line.find('{') != std::string_view::npos &&
          line.find("{'") == std::string_view::npos && !line.ends_with("{}")) ||
         (opens(previous) && line.starts_with('{'));
}

/// The first line that is not a comment decides for the formats that start in a set way. For the
/// others, a telling line may come later.
Format format_of(const TextFile& file) {
  std::istringstream lines(file.text);
  bool first = true;
  std::string previous;
  for (std::string whole; std::getline(lines, whole);) {
    const std::string_view line = trimmed(whole);
    if (line.empty() || line.starts_with('#') || line.starts_with("//")) continue;
    if (std::exchange(first, false)) {
      if (line.starts_with('<')) return Format::kXml;
      if (line.starts_with('{')) return Format::kJson;
    }
    std::string word = keyword(line.substr(0, 40));
    std::erase_if(word, [](char c) { return c == '_' || c == '\t'; });
    if (word.starts_with("?sndlib") || word.starts_with("nodes(")) return Format::kSndlib;
    if (word.starts_with("graph[") || (previous == "graph" && word.starts_with('[')))
      return Format::kGml;
    if (word.starts_with("*vertices")) return Format::kPajek;
    if (starts_dot(word, previous, line)) return Format::kDot;
    if (starts_like_yaml(line)) return Format::kNative;
    previous = word;
  }
  const std::string extension = keyword(fs::path(*file.where.file).extension().string());
  if (first || extension == ".yaml" || extension == ".yml") return Format::kNative;
  return is_tgf(file) ? Format::kTgf : Format::kTable;
}

/// JSON quotes its keys; a YAML flow map need not.
bool is_json(const TextFile& file) {
  return trimmed(file.text).starts_with('{') &&
         trimmed(trimmed(file.text).substr(1)).starts_with('"');
}

void read_table(const TextFile& file, NetworkBuilder& builder) {
  const InputTable table(file, std::size_t{10} * kMaxArcs);
  const ReadOptions& options = builder.options();
  if (options.format == "matrix") return read_matrix(table, Matrix::require(table), builder);
  const auto matrix =
      options.format.empty() && options.columns.empty() ? Matrix::find(table) : std::nullopt;
  if (matrix && is_network_matrix(*matrix)) return read_matrix(table, *matrix, builder);
  if (matrix && matrix->has_empty_diagonal())
    builder.notice("the rows are read as links, but could be a matrix; if so, say format: matrix");
  read_edge_list(table, builder);
}

/// A graph file has no columns, but the same words say whether its weights are lengths.
void check_graph_options(const ReadOptions& options, const Location& where) {
  if (!options.columns.empty() && options.columns != Words{"source", "target"} &&
      options.columns != Words{"source", "target", "km"}) {
    where.fail(
        "this is a graph file, and no table; columns can only be [source, target, km], which "
        "reads its weights as lengths, or [source, target]");
  }
}

void read_any(const TextFile& file, NetworkBuilder& builder) {
  const ReadOptions& options = builder.options();
  if (file.is_workbook) {
    const std::vector<Sheet> sheets = read_workbook(file);
    if (options.sheet.empty() && read_gnpy_workbook(sheets, builder)) return;
    return read_table(choose_sheet(sheets, options.sheet, {"links", "edges"}, builder.notices()),
                      builder);
  }
  if (!options.sheet.empty()) file.where.fail("this is no workbook; remove the sheet");
  const Format format = options.format.empty() ? format_of(file) : Format::kTable;
  if (format != Format::kTable) check_graph_options(options, file.where);
  switch (format) {
    case Format::kSndlib:
      builder.refuse_options("SNDlib's format");
      return read_sndlib_native(file, builder);
    case Format::kGml:
      return read_gml(file, builder);
    case Format::kXml:
      return read_xml(file, builder);
    case Format::kDot:
      return read_dot(file, builder);
    case Format::kPajek:
      return read_pajek(file, builder);
    case Format::kTgf:
      return read_tgf(file, builder);
    case Format::kTable:
      return read_table(file, builder);
    case Format::kJson:
      if (is_json(file) && read_json(file, builder)) return;
      break;
    case Format::kNative:
      break;
  }
  builder.refuse_options("wdmsweep's own format");
  read_native(file, builder);
}

}  // namespace

std::shared_ptr<const Graph> read_network(const TextFile& file, Notices& notices,
                                          const ReadOptions& options) {
  notices.insert(notices.end(), file.notices.begin(), file.notices.end());
  NetworkBuilder builder(file.where, options, notices);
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
    // A network that came after release 1.0 gives way to a user's file of the same name.
    const bool original = std::ranges::count(Words{"nsfnet", "cost266bt", "cost266tt", "kl", "isp"},
                                             network.name) > 0;
    if (std::error_code absent; keyword(reference) == network.name &&
                                (original || !fs::is_regular_file(folder / reference, absent)))
      return TextFile::decode(std::string(network.name), std::string(network.text));
    names.emplace_back(network.name);
  }
  if (std::error_code absent; reference.find_first_of("./\\") == std::string::npos &&
                              !fs::exists(folder / reference, absent))
    mentioned.fail("{} is neither a built-in network nor a file; {}", quote(reference),
                   suggestion(reference, names));
  return TextFile::read(find_file(reference, folder, "network", mentioned), true);
}

fs::path find_file(const std::string& reference, const fs::path& folder, std::string_view kind,
                   const Location& mentioned) {
  std::error_code ignored;
  std::string with_slashes = reference;  // as written on Windows
  std::ranges::replace(with_slashes, '\\', '/');
  for (const fs::path& path : {folder / reference, folder / with_slashes}) {
    if (fs::exists(path, ignored)) return path;
  }
  mentioned.fail("there is no {} file {}; a relative path starts from {}", kind,
                 quote((folder / reference).string()),
                 folder.empty() ? "the current folder" : "the study's folder");
}

}  // namespace wdmsweep
