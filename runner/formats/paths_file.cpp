#include "formats/paths_file.hpp"

#include <set>

#include "formats/input_table.hpp"
#include "formats/node_names.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kMaxPaths = 2'000'000;

Path path_in(const InputTable& table, std::size_t row, const Graph& graph, const NodeNames& names) {
  const Location where = table.where(row);
  std::vector<NodeId> nodes;
  Path path;
  for (const std::string& name : table.words(row)) {
    if (name.starts_with('#') && !names.has(name)) break;
    const NodeId node = names.named(name, where);
    if (std::ranges::count(nodes, node) > 0)
      where.fail("this path visits {} twice; remove the loop", quote(name));
    if (!nodes.empty() && path.emplace_back(graph.find(nodes.back(), node)) == graph.no_arc())
      where.fail(
          "this is no path, since network {} has no link from {} to {}; list every node along the "
          "path",
          quote(graph.topology().name), quote(graph.name(nodes.back())), quote(name));
    nodes.push_back(node);
  }
  if (path.empty()) where.fail("a path needs two nodes or more; list them with spaces between");
  return path;
}

}  // namespace

PathLists read_paths(const TextFile& file, const Graph& graph, Notices& notices) {
  notices.insert(notices.end(), file.notices.begin(), file.notices.end());
  TextFile bare{file.where, {}};  // a comment's commas must not pass for separators
  for_each_line(file.text, [&](std::string_view line, int) {
    bare.text.append(line.substr(0, std::min(line.find(" # "), line.find("\t#")))).push_back('\n');
  });
  const InputTable table(bare, kMaxPaths);
  const NodeNames names(graph);
  PathLists lists;
  std::size_t repeats = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Path path = path_in(table, row, graph, names);
    std::vector<Path>& paths = lists[{graph.tail(path.front()), graph.head(path.back())}];
    repeats += static_cast<std::size_t>(paths.size() < 100 && std::ranges::count(paths, path) > 0);
    paths.push_back(std::move(path));
  }
  if (lists.empty())
    file.where.fail("the file has no path; give one a line, as node names with spaces between");
  if (repeats > 0)
    notices.push_back(file.where.say(fmt::format(
        "{} listed again, and each time counts among the k", counted(repeats, "path"))));
  std::size_t without = 0;
  std::string example;
  for_each_demand(graph, {}, [&](const Demand& pair) {
    if (lists.contains({pair.a, pair.b}) || lists.contains({pair.b, pair.a}) || without++ > 0)
      return;
    example = fmt::format("{} and {}", quote(graph.name(pair.a)), quote(graph.name(pair.b)));
  });
  if (without > 0)
    notices.push_back(file.where.say(
        fmt::format("no path is listed for {} of nodes, such as {}; their requests will be blocked",
                    counted(without, "pair"), example)));
  return lists;
}

}  // namespace wdmsweep
