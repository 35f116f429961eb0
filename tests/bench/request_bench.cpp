// The time of a whole request beside its yardstick, and the table of the speed targets.
//
// Each case is one Google Benchmark in which our runs and the yardstick's queries take turns, so a
// noisy machine slows both alike.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "base/random.hpp"
#include "bench/yardstick.hpp"
#include "simulation/timing.hpp"
#include "support/built_in.hpp"
#include "support/networks.hpp"

namespace wdmsweep::testing {
namespace {

/// One s-t query on a random pair, with reused objects and the costs 1/b of the empty network.
class Yardstick {
 public:
  Yardstick(const Network& network, bool pair) : nodes_(network.graph().nodes()) {
    const Graph& graph = network.graph();
    std::vector<WeightedArc> arcs;
    arcs.reserve(graph.arcs());
    for (ArcId arc = 0; arc < graph.arcs(); ++arc)
      arcs.push_back({graph.tail(arc), graph.head(arc), 1.0 / network.capacity(arc)});
    query_ = make_yardstick(nodes_, arcs, pair);
  }

  /// Seconds per query.
  double time(int queries) {
    const double start = thread_cpu_seconds();
    for (int i = 0; i < queries; ++i) {
      const int source = random_.below(nodes_);
      const int other = random_.below(nodes_ - 1);
      benchmark::DoNotOptimize(query_(source, other + static_cast<int>(other >= source)));
    }
    return (thread_cpu_seconds() - start) / queries;
  }

 private:
  int nodes_;
  std::function<int(int, int)> query_;
  Random random_{1, Stream::kPairs};
};

struct Case {
  std::string name;
  std::function<Network()> network;
  RunSettings settings;
  double target = 0;  // on the ratio; 0 for none
  int seeds = 100;
  bool fill = false;  // offer requests until a tenth of all are blocked
  bool built_in = false;
};

std::int64_t requests_to_fill(const Network& network, RunSettings settings) {
  settings.sample_every = 10;
  for (settings.requests = 250;; settings.requests += settings.requests / 4) {
    for (const Sample& sample : simulate(network, settings).samples) {
      if (sample.blocking >= 0.1) return sample.offered;
    }
  }
}

double seconds_per_request(const RunResult& result, const RunSettings& settings) {
  return result.cpu_seconds / static_cast<double>(settings.requests + warmup_requests(settings));
}

std::vector<std::string>& table() {
  static std::vector<std::string> rows;
  return rows;
}

void measure(benchmark::State& state, const Case& test) {
  constexpr int kRepeats = 3;
  const Network network = test.network();
  RunSettings settings = test.settings;
  if (test.fill) settings.requests = requests_to_fill(network, settings);
  Yardstick yardstick(network, settings.protection != Protection::kNone);
  double ours = 0;
  double theirs = 0;
  double unproven = 0;
  std::vector<double> slowest(test.seeds, HUGE_VAL);
  for ([[maybe_unused]] const auto iteration : state) {
    for (int run = 0; run < kRepeats * test.seeds; ++run) {
      settings.seed = 1 + run % test.seeds;
      const RunResult result = simulate(network, settings);
      ours += seconds_per_request(result, settings) / (kRepeats * test.seeds);
      theirs += yardstick.time(static_cast<int>(settings.requests)) / (kRepeats * test.seeds);
      unproven += static_cast<double>(result.samples.back().unproven) /
                  static_cast<double>(settings.requests * kRepeats * test.seeds);
      slowest[run % test.seeds] = std::min(slowest[run % test.seeds], result.latency_max);
    }
    state.SetIterationTime(ours);
  }
  double ranking = 0;
  constexpr int kRankingSeeds = 10;
  for (int seed = 1; test.built_in && seed <= kRankingSeeds; ++seed) {
    settings.seed = seed;
    settings.solver = Solver::kRanking;
    ranking += seconds_per_request(simulate(network, settings), settings) / kRankingSeeds;
  }
  const double tail = std::ranges::max(slowest) / theirs;
  const auto mark = [](bool met) { return met ? "" : " (missed)"; };
  state.counters["ratio"] = ours / theirs;
  table().push_back(fmt::format(
      "| {} | {:.3f} | {:.3f} | {:.2f} | {} | {:.0f}{} | {} | {:.3g}% |", test.name, 1e6 * ours,
      1e6 * theirs, ours / theirs,
      test.target > 0 ? fmt::format("{}{}", test.target, mark(ours / theirs <= test.target)) : "-",
      tail, mark(!test.built_in || tail <= 2000),
      test.built_in ? fmt::format("{:.1f}", ranking / ours) : "-", 100 * unproven));
}

std::vector<Case> cases() {
  std::vector<Case> all;
  const auto both = {Protection::kNone, Protection::kNodeDisjoint};
  const auto suffix = [](Protection protection) {
    return protection == Protection::kNone ? "" : ", protected";
  };
  for (const Protection protection : both) {
    for (const BuiltInNetwork& built_in : built_in_networks()) {
      for (const int converters : {0, 5}) {
        all.push_back(
            {.name = fmt::format("{}{}{}", built_in.name, converters > 0 ? ", 5 converters" : "",
                                 suffix(protection)),
             .network =
                 [=] {
                   return Network(graph_named(std::string(built_in.name)),
                                  {.protection = protection});
                 },
             .settings = {.protection = protection,
                          .conversion = {Placement::Rule::kCentral, converters}},
             .target = protection == Protection::kNone ? 1.0 : 2.0,
             .built_in = true});
      }
    }
  }
  for (const auto& [width, load, target] : {std::tuple(16, 180, 0.5), std::tuple(80, 1100, 0.75)}) {
    all.push_back({.name = fmt::format("ksp, W = {}, {} Erlang", width, load),
                   .network =
                       [wavelengths = width] {
                         return Network(graph_named("nsfnet_km.txt"), {.wavelengths = wavelengths});
                       },
                   .settings = {.model = "ksp",
                                .unidirectional_ratio = 1,
                                .requests = 100'000,
                                .assignment = "first_fit",
                                .load = load},
                   .target = target,
                   .seeds = 10});
  }
  for (const Protection protection : both) {
    for (const int nodes : {50, 200, 500}) {
      const bool stated_only = protection != Protection::kNone && nodes > 50;
      all.push_back({.name = fmt::format("mesh of {}{}", nodes, suffix(protection)),
                     .network = [=] { return Network(mesh(nodes, 80, 1)); },
                     .settings = {.protection = protection},
                     .target = stated_only                       ? 0.0
                               : protection == Protection::kNone ? 3.0
                                                                 : 10.0,
                     .seeds = stated_only ? 2 : 10,
                     .fill = true});
    }
  }
  return all;
}

}  // namespace
}  // namespace wdmsweep::testing

int main(int count, char** words) {
  using namespace wdmsweep::testing;
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  for (const Case& test : cases()) {
    benchmark::RegisterBenchmark(test.name.c_str(), measure, test)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond);
  }
  benchmark::RunSpecifiedBenchmarks();
  fmt::print(
      "\n| Case | Request, µs | Yardstick, µs | Ratio | Target | Slowest / yardstick | `ranking` / "
      "`search` | Unproven |\n"
      "| --- | --: | --: | --: | --: | --: | --: | --: |\n{}\n",
      fmt::join(table(), "\n"));
}
