// How runs become records: the columns of this program's results, and a finished run in them.
#pragma once

#include "store/record.hpp"
#include "study/network_cache.hpp"

namespace wdmsweep {

/// The parameters, what else is known about a whole run, and the measures.
const Schema& results_schema();

Record record_of(const RunId& id, const RunSpec& spec, const NetworkCache::Entry& network,
                 const RunResult& result, const Words& details = {});

/// Writes the parameters of a stored run as the study now spells them.
void relabel(const RunSpec& spec, Row& row);

}  // namespace wdmsweep
