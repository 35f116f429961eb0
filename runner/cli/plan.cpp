#include "cli/command.hpp"
#include "cli/text_table.hpp"
#include "study/dimension_for.hpp"
#include "sweep/stored_study.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kValuesShown = 8;
// Measured on results files of the report's study.
constexpr double kBytesPerRun = 100, kBytesPerSample = 62, kBytesPerNetwork = 35e3,
                 kBytesPerFile = 150e3;

std::string axis_text(const Axis& axis) {
  Words values;
  const bool cut = axis.size() > kValuesShown;
  for (std::uint64_t i = 0; i < (cut ? 3 : axis.size()); ++i)
    values.push_back(parameter_text(axis.at(i).cell));
  if (cut)
    values.push_back(fmt::format("... {} ({} values)",
                                 parameter_text(axis.at(axis.size() - 1).cell), axis.size()));
  return fmt::to_string(fmt::join(values, ", "));
}

void print_axes(const Study& study) {
  const ParameterGrid& matrix = study.products.front();
  for (const ParameterGrid& product : study.products) {
    print(&product == &matrix ? "matrix:\n"
                              : fmt::format("include (line {}):\n", product.where.line));
    for (const auto& [parameter, axis] : product.settings) {
      const bool inherited =
          &product != &matrix &&
          std::ranges::count(matrix.settings, axis, &ParameterGrid::Setting::axis) > 0;
      if (!inherited)
        print(fmt::format("  {:<22}{}\n", parameters()[parameter].column.name, axis_text(*axis)));
    }
  }
  if (!study.excludes.empty())
    print(fmt::format("exclude: {}\n", counted(study.excludes.size(), "rule")));
}

int show_plan(const Arguments& arguments) {
  const auto plan = plan_with_warnings(arguments.operands.front());
  const fs::path output = output_of(arguments);
  const std::vector<RunId> stored = stored_at(output).all_ids();
  if (!arguments.has("list")) {
    print(fmt::format("study: {}\n", plan->study().name));
    print_axes(plan->study());
    for (const std::string& note : dimensioning_notes(*plan))
      print(wrapped("note: " + note, output_width()));
  }
  std::size_t done = 0;
  double requests = 0;
  double bytes =
      kBytesPerFile + kBytesPerNetwork * static_cast<double>(plan->network_examples().size());
  for (std::size_t run = 0; run < plan->size(); ++run) {
    const RunSpec spec = plan->spec(run);
    const bool is_done = std::ranges::binary_search(stored, plan->id(run));
    done += static_cast<std::size_t>(is_done);
    requests +=
        is_done ? 0 : static_cast<double>(spec.settings.requests + warmup_requests(spec.settings));
    bytes += kBytesPerRun + kBytesPerSample * static_cast<double>(sample_count(spec.settings));
    if (arguments.has("list"))
      print(fmt::format("{} {} {} {}\n", run, plan->id(run).hex(), is_done ? "done" : "to-do",
                        describe(spec)));
  }
  if (arguments.has("list")) return 0;
  print(fmt::format("{}: {} done, {} to do ({:.0f} requests)\n", counted(plan->size(), "run"), done,
                    plan->size() - done, requests));
  if (stored.size() > done)
    print(fmt::format("retired: {} stored and not asked for\n",
                      counted(stored.size() - done, "run")));
  print(fmt::format("results: {}, expected size {:.1f} MB\n", output.string(), bytes / 1e6));
  return 0;
}

std::string parameter_help() {
  std::string text = "Parameters of a study's matrix:\n";
  for (const Parameter& parameter : parameters()) {
    text += fmt::format("  {} (default: {})\n      {}\n", parameter.column.name, parameter.fallback,
                        parameter.column.meaning);
  }
  return text;
}

}  // namespace

Command plan_command() {
  return {
      .name = "plan",
      .usage = "STUDY.yaml [-o RESULTS.h5] [--list]",
      .summary = "Check a study, and show its axes and what is left to do",
      .options = {{"output,o", "FILE", "the results file; default: the study's base name with .h5"},
                  {"list", "", "list each run: place, id, state and parameters"}},
      .details = parameter_help() + R"(
An example study:
  matrix:
    network: [nsfnet, nets/campus.gml]
    model: [bic, sp_c1, sp_c2]
    seed: {from: 1, to: 100}

Examples:
  wdmsweep plan study.yaml
  wdmsweep plan study.yaml --list
)",
      .run = show_plan};
}

}  // namespace wdmsweep
