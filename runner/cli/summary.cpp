#include <deque>
#include <utility>

#include "cli/command.hpp"
#include "cli/statistics.hpp"
#include "store/results_reader.hpp"

namespace wdmsweep {
namespace {

/// The runs that differ in nothing but the seed.
struct Configuration {
  Row parameters;
  std::int64_t seeds = 0;
  std::vector<Estimate> estimates;  // by summarised_names()
};

/// The measures at the end, but for `offered`, which is `requests`; then the time of a whole run.
Words summarised_names() {
  Words names;
  for (const Measure& measure : std::span(measures()).subspan(1))
    names.push_back(measure.column.name);
  names.emplace_back("cpu_seconds");
  return names;
}

std::deque<Configuration> summarise(const StoredResults& stored, Notices& notices) {
  std::deque<Configuration> configurations;
  std::map<Digest, Configuration*> by_key;
  const std::size_t seed = parameter_index("seed");
  const std::size_t cpu_seconds = record_column("cpu_seconds");
  std::int64_t runs = 0;
  std::int64_t unproven = 0;
  const auto add = [&](const Record& record) {
    std::string key;
    for (std::size_t i = 0; i < parameters().size(); ++i)
      key.append(i == seed ? "" : cell_text(record.row[i])).append("\n");
    Configuration*& configuration = by_key[Digest::of(key)];
    if (configuration == nullptr) {
      configuration = &configurations.emplace_back(
          Configuration{{record.row.begin(), record.row.begin() + std::ssize(parameters())},
                        0,
                        std::vector<Estimate>(measures().size())});
    }
    ++configuration->seeds;
    for (std::size_t i = 1; i < measures().size(); ++i)
      configuration->estimates[i - 1].add(measures()[i].number(record.samples.back()));
    configuration->estimates.back().add(std::get<double>(record.row[cpu_seconds]));
    ++runs;
    unproven += record.samples.back().unproven;
  };
  stored.for_each(Part::kPlanned, false, add);
  stored.for_each_unpublished(add);
  if (runs < stored.header().planned_runs)
    notices.push_back(
        fmt::format("only {} of {} are done", runs, counted(stored.header().planned_runs, "run")));
  if (unproven > 0)
    notices.push_back(
        fmt::format("{} reached search_limit and count as unproven", counted(unproven, "request")));
  return configurations;
}

/// A spreadsheet runs a cell that starts with = + - or @, so such text gets an apostrophe first.
std::string csv_field(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return is_nan(cell) ? "" : cell_text(cell);
  const std::string_view start = trimmed(*text).substr(0, 1);
  std::string field = start.find_first_of("=+-@") == 0 ? "'" + *text : *text;
  if (field.find_first_of(",;\"") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

void print_csv(const std::deque<Configuration>& configurations) {
  const std::size_t seed = parameter_index("seed");
  Words header = parameter_names();
  header.erase(header.begin() + static_cast<std::ptrdiff_t>(seed));
  header.emplace_back("seeds");
  for (const std::string& name : summarised_names())
    header.insert(header.end(), {name + "_mean", name + "_ci95"});
  print(fmt::format("{}\n", fmt::join(header, ",")));
  for (const Configuration& configuration : configurations) {
    Words fields;
    for (std::size_t i = 0; i < parameters().size(); ++i) {
      if (i != seed) fields.push_back(csv_field(configuration.parameters[i]));
    }
    fields.push_back(std::to_string(configuration.seeds));
    for (const Estimate& estimate : configuration.estimates)
      fields.insert(fields.end(), {csv_field(estimate.mean()), csv_field(estimate.half_width())});
    print(fmt::format("{}\n", fmt::join(fields, ",")));
  }
}

std::string estimate_text(const Estimate& estimate, int decimals) {
  const double mean = estimate.mean();
  if (std::isnan(mean)) return "-";
  if (mean > 0)
    decimals = std::max(decimals,
                        1 - static_cast<int>(std::floor(std::log10(mean))));  // two digits at least
  const double half_width = estimate.half_width();
  return std::isnan(half_width)
             ? fmt::format("{:.{}f}", mean, decimals)
             : fmt::format("{:.{}f} ±{:.{}f}", mean, decimals, half_width, decimals);
}

/// Network, model, and each parameter that tells two rows apart that those before it do not.
std::vector<std::size_t> telling_parameters(const std::deque<Configuration>& configurations) {
  std::vector<std::size_t> order{parameter_index("network"), parameter_index("model"),
                                 parameter_index("load")};
  for (std::size_t i = 0; i < parameters().size(); ++i) {
    if (std::ranges::count(order, i) == 0 && i != parameter_index("seed")) order.push_back(i);
  }
  std::vector<std::size_t> shown;
  std::vector<std::size_t> group(configurations.size());
  std::size_t groups = 1;
  for (const std::size_t parameter : order) {
    std::map<std::pair<std::size_t, std::string>, std::size_t> finer;
    for (std::size_t row = 0; row < group.size(); ++row) {
      group[row] =
          finer
              .try_emplace({group[row], cell_text(configurations[row].parameters[parameter])},
                           finer.size())
              .first->second;
    }
    if (std::exchange(groups, finer.size()) < finer.size() || shown.size() < 2)
      shown.push_back(parameter);
  }
  return shown;
}

std::size_t characters(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

void print_table(const std::deque<Configuration>& configurations) {
  const Words names = summarised_names();
  std::vector<Words> columns;
  const auto add_column = [&](const std::string& heading,
                              const std::function<std::string(const Configuration&)>& cell) {
    Words column{heading};
    for (const Configuration& configuration : configurations) column.push_back(cell(configuration));
    if (std::ranges::count(column, "-") < std::ssize(configurations))
      columns.push_back(std::move(column));
  };
  for (const std::size_t i : telling_parameters(configurations)) {
    add_column(parameters()[i].column.name,
               [&](const Configuration& row) { return parameter_text(row.parameters[i]); });
  }
  const std::size_t left_aligned = columns.size();
  add_column("seeds", [](const Configuration& row) { return std::to_string(row.seeds); });
  for (const auto& [name, decimals] :
       std::vector<std::pair<std::string, int>>{{"accepted", 1},
                                                {"blocking", 4},
                                                {"used_bandwidth", 3},
                                                {"utilisation", 3},
                                                {"mean_hops", 3},
                                                {"congested_arcs", 1},
                                                {"non_optimal", 3}}) {
    const std::size_t index = std::ranges::find(names, name) - names.begin();
    add_column(name, [&, shown = decimals](const Configuration& row) {
      return estimate_text(row.estimates[index], shown);
    });
  }
  Words lines(configurations.size() + 1);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t width = characters(std::ranges::max(columns[i], {}, characters));
    for (std::size_t row = 0; row < lines.size(); ++row) {
      const std::string padding(width - characters(columns[i][row]), ' ');
      lines[row]
          .append(i > 0 ? "  " : "")
          .append(i < left_aligned ? columns[i][row] + padding : padding + columns[i][row]);
    }
  }
  print(
      fmt::format("{}\n\nMeans over seeds at the end of the runs, ± the half-width of the 95% "
                  "Student-t interval.\n",
                  fmt::join(lines, "\n")));
}

int show_summary(const Arguments& arguments) {
  Notices notices;
  const auto configurations =
      summarise(StoredResults::existing(arguments.operands.front()), notices);
  warn(notices);
  if (arguments.has("csv")) {
    print_csv(configurations);
  } else if (!configurations.empty()) {
    print_table(configurations);
  }
  return 0;
}

}  // namespace

Command summary_command() {
  return {
      .name = "summary",
      .usage = "RESULTS.h5 [--csv]",
      .summary = "Show the mean and 95% interval over seeds for each configuration",
      .options = {{"csv", "",
                   "every parameter, and NAME_mean and NAME_ci95 (half-width) of every measure"}},
      .details =
          "Examples:\n  wdmsweep summary study.h5\n  wdmsweep summary study.h5 --csv > study.csv\n",
      .run = show_summary};
}

}  // namespace wdmsweep
