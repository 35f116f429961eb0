#include "wdmsweep/fixed_paths.hpp"

#include <algorithm>
#include <cmath>

#include "routing/shortest_paths.hpp"

namespace wdmsweep {

const FixedPaths& FixedPaths::of(const Graph& graph, const Kind& kind) {
  std::string key = "fixed paths";
  for (const int part : {kind.k, static_cast<int>(kind.order), static_cast<int>(kind.among),
                         static_cast<int>(kind.backups)}) {
    key.append(" ").append(std::to_string(part));
  }
  return graph.shared<FixedPaths>(key, kind);
}

FixedPaths::FixedPaths(const Graph& graph, const Kind& kind)
    : graph_(graph), nodes_(graph.nodes()), kind_(kind), known_(std::size_t{1} * nodes_ * nodes_) {}

/// The first k paths, disjoint from `protects` if that is not empty.
std::vector<Path> FixedPaths::rank(NodeId source, NodeId target, PathView protects) const {
  ShortestPaths finder(graph_, kind_.order);
  std::vector<Path> paths;
  const auto fill_up = [&](NodeId from, NodeId to) {
    finder.avoid_nothing();
    finder.avoid(protects, kind_.backups);
    if (kind_.among == Protection::kNone) {
      for (Path& path : finder.first(from, to, kind_.k)) {
        if (std::ssize(paths) < kind_.k && std::ranges::count(paths, path) == 0)
          paths.push_back(std::move(path));
      }
      return;
    }
    for (const Path& path : paths) finder.avoid(path, kind_.among);
    while (std::ssize(paths) < kind_.k) {
      const std::vector<Path> next = finder.first(from, to, 1);
      if (next.empty()) break;
      finder.avoid(paths.emplace_back(next.front()), kind_.among);
    }
  };
  fill_up(std::min(source, target), std::max(source, target));
  if (source < target) return paths;
  for (Path& path : paths) graph_.reverse_path(Path(path), path);
  std::erase_if(paths,
                [&](const Path& path) { return std::ranges::count(path, graph_.no_arc()) > 0; });
  if (!graph_.two_way()) fill_up(source, target);
  return paths;
}

const std::vector<FixedPath>& FixedPaths::find(NodeId source, NodeId target) const {
  std::vector<FixedPath> paths;
  for (const Path& path : rank(source, target, {})) {
    paths.push_back({path, kind_.backups == Protection::kNone ? std::vector<Path>()
                                                              : rank(source, target, path)});
  }
  const std::lock_guard lock(store_mutex_);
  const std::vector<FixedPath>& stored = store_.emplace_back(std::move(paths));
  known_[source * nodes_ + target].store(&stored, std::memory_order_release);
  return stored;
}

bool has_room(const NetworkState& state, PathView path, bool bidirectional) {
  return std::ranges::none_of(
      path, [&](ArcId arc) { return std::isinf(state.costs(bidirectional)[arc]); });
}

}  // namespace wdmsweep
