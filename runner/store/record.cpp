#include "store/record.hpp"

#include <bit>
#include <cstring>

#include "support/machine.hpp"

namespace wdmsweep {
namespace {

static_assert(std::endian::native == std::endian::little, "the journal is little-endian");

constexpr auto kInteger = CellType::kInteger;
constexpr auto kReal = CellType::kReal;
constexpr auto kText = CellType::kText;

template <class Number>
void put(std::string& bytes, const Number& number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void put(std::string& bytes, const std::string& text) {
  put(bytes, static_cast<std::uint32_t>(text.size()));
  bytes += text;
}

/// Each returns whether the bytes sufficed.
template <class Number>
bool take(std::string_view& bytes, Number& number) {
  if (bytes.size() < sizeof number) return false;
  std::memcpy(&number, bytes.data(), sizeof number);
  bytes.remove_prefix(sizeof number);
  return true;
}

bool take(std::string_view& bytes, std::string& text) {
  std::uint32_t size = 0;
  if (!take(bytes, size) || bytes.size() < size) return false;
  text = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return true;
}

Columns declare_record_columns() {
  Columns columns;
  for (const Parameter& parameter : parameters()) columns.push_back(parameter.column);
  columns.insert(
      columns.end(),
      {{"network_key", kText, "the group in /networks that holds the network as it was run"},
       {"converters", kText,
        "the nodes with a converter, as rows of the network's nodes, separated by spaces"},
       {"unproven_in_warmup", kInteger, "warm-up requests whose search reached search_limit",
        "requests"},
       {"cpu_seconds", kReal, "CPU time of the whole run", "s"},
       {"latency_p50", kReal, "median elapsed time of a measured request", "s"},
       {"latency_p99", kReal, "99th percentile of the elapsed time of a measured request", "s"},
       {"latency_max", kReal, "greatest elapsed time of a measured request", "s"},
       {"version", kText, "version of the program that computed the run"},
       {"host", kText, "machine that computed the run"},
       {"processor", kText, "its processor"}});
  return columns;
}

}  // namespace

const std::vector<Measure>& measures() {
  static const std::vector<Measure> kMeasures{
      {{"offered", kInteger, "measured requests so far", "requests"}, &Sample::offered},
      {{"accepted", kInteger, "requests accepted so far", "requests"}, &Sample::accepted},
      {{"blocking", kReal, "share of the requests so far that were rejected", "fraction"},
       &Sample::blocking},
      {{"used_bandwidth", kReal, "share of all channels that are busy now", "fraction"},
       &Sample::used_bandwidth},
      {{"mean_hops", kReal, "hops per accepted request, one way, working and backup path together",
        "hops"},
       &Sample::mean_hops},
      {{"congested_arcs", kInteger, "arcs with less than 10% of their channels free now", "arcs"},
       &Sample::congested_arcs},
      {{"non_optimal", kReal,
        "share of the requests so far whose front had several points; NaN but for bic", "fraction"},
       &Sample::non_optimal},
      {{"unproven", kInteger, "requests so far whose search reached search_limit", "requests"},
       &Sample::unproven},
      {{"utilisation", kReal,
        "time average of the share of busy channels so far; NaN for incremental traffic",
        "fraction"},
       &Sample::utilisation},
      {{"blocking_capacity", kReal,
        "share of the requests so far that even full conversion would have rejected", "fraction"},
       &Sample::blocking_capacity},
      {{"blocking_continuity", kReal,
        "share of the requests so far that were rejected for wavelength continuity", "fraction"},
       &Sample::blocking_continuity},
      {{"cpu_per_request", kReal, "CPU time per request since the previous sample", "s"},
       &Sample::cpu_per_request,
       true}};
  return kMeasures;
}

const Columns& record_columns() {
  static const Columns kColumns = declare_record_columns();
  return kColumns;
}

std::size_t record_column(std::string_view name) {
  return std::ranges::find(record_columns(), name, &Column::name) - record_columns().begin();
}

Record Record::of(const RunId& id, const RunSpec& spec, const std::string& network_key,
                  RunResult result) {
  Record record{id, parameter_row(spec), std::move(result.samples)};
  record.row.insert(
      record.row.end(),
      {network_key, fmt::to_string(fmt::join(result.converters, " ")), result.unproven_in_warmup,
       result.cpu_seconds, result.latency_p50, result.latency_p99, result.latency_max,
       program_version(), host_name(), processor_name()});
  return record;
}

std::string Record::encode() const {
  std::string bytes;
  bytes.reserve(512 + samples.size() * sizeof(Sample));
  put(bytes, id.high);
  put(bytes, id.low);
  for (const Cell& cell : row) std::visit([&](const auto& value) { put(bytes, value); }, cell);
  put(bytes, static_cast<std::uint32_t>(samples.size()));
  for (const Sample& sample : samples) {
    for (const Measure& measure : measures())
      std::visit([&](auto field) { put(bytes, sample.*field); }, measure.member);
  }
  return bytes;
}

std::optional<Record> Record::decode(std::string_view bytes) {
  Record record;
  bool whole = take(bytes, record.id.high) && take(bytes, record.id.low);
  record.row.reserve(record_columns().size());
  for (const Column& column : record_columns()) {
    whole = std::visit([&](auto& value) { return take(bytes, value); },
                       record.row.emplace_back(blank_cell(column.type))) &&
            whole;
  }
  std::uint32_t count = 0;
  if (!whole || !take(bytes, count) || count == 0 || bytes.size() != count * measures().size() * 8)
    return std::nullopt;
  record.samples.resize(count);
  for (Sample& sample : record.samples) {
    for (const Measure& measure : measures())
      std::visit([&](auto field) { take(bytes, sample.*field); }, measure.member);
  }
  return record;
}

bool Record::same_results(const Record& other) const {
  return std::ranges::equal(samples, other.samples, [](const Sample& one, const Sample& twin) {
    return std::ranges::all_of(measures(), [&](const Measure& measure) {
      return measure.timing || same_cell(measure.of(one), measure.of(twin));
    });
  });
}

}  // namespace wdmsweep
