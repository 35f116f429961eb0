#include "study/parameters.hpp"

#include <algorithm>

#include "study/plugin.hpp"

namespace wdmsweep {
namespace {

constexpr std::uint64_t kMaxRequests = 1'000'000'000'000;
constexpr int kMaxFixedPaths = 100;

// Below, `field` is a generic lambda that gives a reference to a member of a RunSpec.

template <class Field>
Parameter whole(Column column, std::string fallback, std::uint64_t least, std::uint64_t most,
                Field field) {
  using Number = std::remove_reference_t<std::invoke_result_t<Field, RunSpec&>>;
  using Stored = std::conditional_t<std::is_unsigned_v<Number>, std::uint64_t, std::int64_t>;
  return {column, std::move(fallback),
          [=](const YamlNode& node, Catalog&) {
            return std::vector<Value>{{static_cast<Stored>(node.whole(column.name, least, most))}};
          },
          [=](const Value& value, RunSpec& spec) {
            field(spec) = static_cast<Number>(std::get<Stored>(value.cell));
          },
          [=](const RunSpec& spec) { return Value{static_cast<Stored>(field(spec))}; }};
}

template <class Field>
Parameter real(Column column, std::string fallback, std::function<double(const YamlNode&)> parse,
               Field field) {
  return {std::move(column), std::move(fallback),
          [parse = std::move(parse)](const YamlNode& node, Catalog&) {
            return std::vector<Value>{{parse(node)}};
          },
          [=](const Value& value, RunSpec& spec) { field(spec) = std::get<double>(value.cell); },
          [=](const RunSpec& spec) { return Value{field(spec)}; }};
}

/// The field is the word itself, or else an enumeration or flag in the order of `words`.
template <class Field>
Parameter one_of(const std::string& name, const std::string& meaning, const Words& words,
                 Field field) {
  using Stored = std::remove_reference_t<std::invoke_result_t<Field, RunSpec&>>;
  return {{name, CellType::kText, fmt::format("{}: {}", meaning, fmt::join(words, ", "))},
          words.front(),
          [=](const YamlNode& node, Catalog&) {
            return std::vector<Value>{{words[node.choice(name, words)]}};
          },
          [=](const Value& value, RunSpec& spec) {
            if constexpr (std::is_same_v<Stored, std::string>) {
              field(spec) = std::get<std::string>(value.cell);
            } else {
              field(spec) = static_cast<Stored>(
                  std::ranges::find(words, std::get<std::string>(value.cell)) - words.begin());
            }
          },
          [=](const RunSpec& spec) {
            if constexpr (std::is_same_v<Stored, std::string>) {
              return Value{field(spec)};
            } else {
              return Value{words[static_cast<std::size_t>(field(spec))]};
            }
          }};
}

Parameter only_if(std::function<bool(const RunSpec&)> used, Parameter parameter) {
  parameter.used = std::move(used);
  return parameter;
}

Parameter known_as(std::function<std::string(const RunSpec&)> identity, Parameter parameter) {
  parameter.identity = std::move(identity);
  return parameter;
}

template <class Policy>
Words names_of(const std::vector<Policy>& policies) {
  Words names;
  for (const Policy& policy : policies) names.push_back(policy.name);
  return names;
}

double parse_ratio(const YamlNode& node) {
  const std::string& text = node.text("unidirectional_ratio");
  const bool percent = text.ends_with('%');
  const std::string_view digits =
      trimmed(std::string_view(text).substr(0, text.size() - static_cast<std::size_t>(percent)));
  const auto number = parse_real(digits);
  if (!number)
    node.where.fail("unidirectional_ratio must be a number, not {}; {}", quote(text),
                    number_advice(text));
  // Moving the decimal point, unlike dividing, gives 0.7% the very value of 0.007.
  const double ratio =
      percent ? parse_real(fmt::format("{}e-2", digits)).value_or(*number / 100) : *number;
  if (ratio < 0 || ratio > 1)
    node.where.fail(
        "unidirectional_ratio {} is out of range; use 0 to 1 with a decimal point, or 0% to 100%",
        quote(text));
  return ratio;
}

double parse_load(const YamlNode& node) {
  const std::string word = keyword(node.text("load"));
  if (word == "incremental") return std::nan("");
  if (word.starts_with("inc"))
    node.where.fail("unknown load {}; did you mean 'incremental'?", quote(node.scalar));
  return node.real("load", 1e-9, 1e9);
}

Parameter network_parameter() {
  return {
      {"network", CellType::kText, "the network's name; a study gives a built-in name or a file"},
      "required",
      [](const YamlNode& node, Catalog& catalog) { return std::vector{catalog.network(node)}; },
      [](const Value& value, RunSpec& spec) { spec.network = value.network; },
      [](const RunSpec& spec) {
        return Value{spec.network->graph->topology().name, spec.network};
      },
      {},
      [](const RunSpec& spec) { return spec.network->identity; }};
}

Parameter conversion_parameter() {
  return {{"conversion", CellType::kText,
           "the converters: none, full, or a placement such as {central: 5}"},
          "none",
          [](const YamlNode& node, Catalog& catalog) { return catalog.conversions(node); },
          [](const Value& value, RunSpec& spec) { spec.conversion = value.conversion; },
          [](const RunSpec& spec) {
            return Value{spec.conversion->label, nullptr, spec.conversion};
          },
          {},
          [](const RunSpec& spec) { return spec.conversion->identity; }};
}

Parameter load_parameter() {
  return {{"load", CellType::kReal,
           "offered load of the whole network; NaN for incremental traffic", "Erlang"},
          "incremental",
          [](const YamlNode& node, Catalog&) { return std::vector<Value>{{parse_load(node)}}; },
          [](const Value& value, RunSpec& spec) {
            spec.settings.load =
                is_nan(value.cell) ? std::nullopt : std::optional(std::get<double>(value.cell));
          },
          [](const RunSpec& spec) { return Value{spec.settings.load.value_or(std::nan(""))}; }};
}

Parameter warmup_parameter() {
  return {{"warmup", CellType::kInteger, "requests before measuring starts", "requests"},
          "10 x load; 0 if incremental",
          [](const YamlNode& node, Catalog&) {
            return std::vector<Value>{
                {static_cast<std::int64_t>(node.whole("warmup", 0, kMaxRequests))}};
          },
          [](const Value& value, RunSpec& spec) {
            spec.settings.warmup = std::get<std::int64_t>(value.cell);
          },
          [](const RunSpec& spec) { return Value{warmup_requests(spec.settings)}; }};
}

std::vector<Parameter> declare_parameters() {
  const Policies& policies = program_policies();
  const auto integer = CellType::kInteger;
  const auto has_fixed_paths = [](const RunSpec& spec) { return spec.model->uses_fixed_paths; };
  // clang-format off
  return {
    network_parameter(),
    known_as([](const RunSpec& s) { return s.settings.model + model_source(s.settings.model); },
      one_of("model", "routing model", names_of(policies.models()),
             [](auto& s) -> auto& { return s.settings.model; })),
    one_of("protection", "dedicated protection", {"none", "node_disjoint", "link_disjoint"},
           [](auto& s) -> auto& { return s.settings.protection; }),
    conversion_parameter(),
    real({"unidirectional_ratio", CellType::kReal, "share of one-way requests", "fraction"}, "0",
         parse_ratio, [](auto& s) -> auto& { return s.settings.unidirectional_ratio; }),
    whole({"seed", CellType::kUnsigned, "seed of all random streams"}, "1", 0, UINT64_MAX,
          [](auto& s) -> auto& { return s.settings.seed; }),
    whole({"requests", integer, "measured requests", "requests"}, "1200", 1, kMaxRequests,
          [](auto& s) -> auto& { return s.settings.requests; }),
    whole({"sample_every", integer, "requests between samples", "requests"}, "requests / 12",
          1, kMaxRequests, [](auto& s) -> auto& { return s.settings.sample_every; }),
    whole({"wavelengths", integer, "wavelengths per fiber", "wavelengths"},
          "the network's, else 16", 1, kMaxWavelengths,
          [](auto& s) -> auto& { return s.provisioning.wavelengths; }),
    only_if([](const RunSpec& s) { return s.provisioning.fibers > 0; },
      whole({"fibers", integer, "fibers on every link; 0 if left to the network", "fibers"},
            "the link's own, else dimensioned, else 1", 1, kMaxFibers,
            [](auto& s) -> auto& { return s.provisioning.fibers; })),
    only_if([](const RunSpec& s) { return s.provisioning.lightpaths > 0; },
      real({"lightpaths", CellType::kReal, "what links without fibers are dimensioned for",
            "lightpaths"}, "the network's",
           [](const YamlNode& node) { return node.real("lightpaths", 1e-9, 1e12); },
           [](auto& s) -> auto& { return s.provisioning.lightpaths; })),
    known_as([](const RunSpec& s) {
               const bool own = !s.network->graph->topology().demands.empty();
               return own && !s.provisioning.uniform_demands ? "network" : "uniform";
             },
      one_of("demands", "weights of the node pairs", {"network", "uniform"},
             [](auto& s) -> auto& { return s.provisioning.uniform_demands; })),
    known_as([](const RunSpec& s) {
               return s.settings.assignment + assignment_source(s.settings.assignment);
             },
      one_of("assignment", "wavelength assignment", names_of(policies.assignments()),
             [](auto& s) -> auto& { return s.settings.assignment; })),
    only_if([](const RunSpec& s) { return s.model->uses_solver; },
      one_of("solver", "exact method of bic, sp_c1 and sp_c2", {"search", "ranking"},
             [](auto& s) -> auto& { return s.settings.solver; })),
    only_if([](const RunSpec& s) { return s.model->uses_search_limit; },
      whole({"search_limit", integer, "most search steps per request", "steps"},
            std::to_string(kDefaultSearchLimit), 1, kMaxRequests,
            [](auto& s) -> auto& { return s.settings.search_limit; })),
    load_parameter(),
    warmup_parameter(),
    only_if(has_fixed_paths,
      whole({"k", integer, "fixed paths per pair, for ksp and wlcr", "paths"}, "3",
            1, kMaxFixedPaths, [](auto& s) -> auto& { return s.settings.k; })),
    only_if(has_fixed_paths,
      one_of("path_order", "ranking of fixed paths", {"hops", "km"},
             [](auto& s) -> auto& { return s.settings.path_order; })),
  };
  // clang-format on
}

}  // namespace

void RunSpec::complete() {
  static const ConversionChoice kNoConversion;
  const Topology& topology = network->graph->topology();
  if (conversion == nullptr) conversion = &kNoConversion;
  model = &program_policies().model(settings.model);
  settings.sample_every = sample_interval(settings);
  if (provisioning.wavelengths == 0) provisioning.wavelengths = topology.wavelengths;
  if (provisioning.lightpaths == 0) provisioning.lightpaths = topology.lightpaths;
  if (provisioning.fibers > 0 || !network->lacks_fibers) provisioning.lightpaths = 0;
  provisioning.protection = provisioning.lightpaths > 0 ? settings.protection : Protection::kNone;
}

RunSettings settings_of(const RunSpec& spec) {
  RunSettings settings = spec.settings;
  settings.conversion = spec.conversion->on(*spec.network->graph);
  return settings;
}

const std::vector<Parameter>& parameters() {
  static const std::vector<Parameter> kParameters = declare_parameters();
  return kParameters;
}

Words parameter_names() {
  Words names;
  for (const Parameter& parameter : parameters()) names.push_back(parameter.column.name);
  return names;
}

std::size_t parameter_index(std::string_view name) {
  return std::ranges::find_if(
             parameters(),
             [&](const Parameter& parameter) { return parameter.column.name == name; }) -
         parameters().begin();
}

Row parameter_row(const RunSpec& spec) {
  Row row;
  row.reserve(2 * parameters().size());
  for (const Parameter& parameter : parameters()) {
    row.push_back(parameter.used_by(spec) ? parameter.read(spec).cell
                                          : blank_cell(parameter.column.type));
  }
  return row;
}

/// The hashed text is fixed for good: stored results are found by it.
RunId run_id(const RunSpec& spec, const Row& parameter_cells) {
  std::string text = fmt::format("revision={}\n", kModelRevision);
  for (std::size_t i = 0; i < parameters().size(); ++i) {
    const Parameter& parameter = parameters()[i];
    if (!parameter.used_by(spec)) continue;
    const Cell& cell = parameter_cells[i];
    const bool real = std::holds_alternative<double>(cell) && !is_nan(cell);
    const std::string value = parameter.identity ? parameter.identity(spec)
                              : real             ? exact(std::get<double>(cell))
                                                 : parameter_text(cell);
    if (!value.empty()) text.append(parameter.column.name).append("=").append(value).append("\n");
  }
  return Digest::of(text);
}

std::string parameter_text(const Cell& cell) {
  return is_nan(cell) ? "incremental" : cell_text(cell);
}

std::string describe(const RunSpec& spec) {
  Words parts;
  for (const Parameter& parameter : parameters()) {
    if (parameter.used_by(spec))
      parts.push_back(
          fmt::format("{}={}", parameter.column.name, parameter_text(parameter.read(spec).cell)));
  }
  return fmt::to_string(fmt::join(parts, " "));
}

}  // namespace wdmsweep
