// What a results file holds beside its runs, and the columns of its tables. docs/results.md
// describes the file to its readers.
#pragma once

#include <map>
#include <string>

#include "store/record.hpp"
#include "study/plan.hpp"

namespace wdmsweep {

inline constexpr std::string_view kFormatName = "wdmsweep-results";

/// Enough to plan the study again, without any other file.
struct StudyHeader {
  std::string name, text;
  std::int64_t planned_runs = 0;
  std::string plan_digest;
  std::string shard;                          ///< `I/N`, or empty.
  std::map<std::string, std::string> inputs;  ///< Each network in our own format, by its reference.

  static StudyHeader of(const Plan& plan, const std::string& shard);
  bool operator==(const StudyHeader&) const = default;
};

struct StoredNetwork {
  Row about;  ///< By network_columns().
  std::vector<Row> nodes, arcs;

  static StoredNetwork of(const Network& network);
};
using StoredNetworks = std::map<std::string, StoredNetwork>;

/// The runs that the study asks for, and the others.
enum class Part { kPlanned, kRetired };
inline std::string table_path(Part part, const std::string& table) {
  return part == Part::kPlanned ? table : "retired/" + table;
}

/// record_columns(), then `id`, `first_sample`, `sample_count`, and the measures at the end.
const Columns& run_columns();
/// The measures, then `run`.
const Columns& series_columns();
const Columns& input_columns();
/// Attributes of a network's group.
const Columns& network_columns();
const Columns& node_columns();
const Columns& arc_columns();

}  // namespace wdmsweep
