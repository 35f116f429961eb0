// The tables that a run can store beside its samples.
#pragma once

#include "store/record.hpp"
#include "wdmsweep/simulation.hpp"

namespace wdmsweep {

struct DetailTable {
  TableSchema schema;
  void (*fill)(const Network&, const RunResult&, PackedTable&);
  bool always = false;  ///< Whether it is stored unasked.
};

const std::vector<DetailTable>& detail_tables();

}  // namespace wdmsweep
