// A column's declaration as the attributes of its dataset. docs/results.md lists them.
#pragma once

#include <H5Cpp.h>

#include <optional>

#include "support/table.hpp"
#include "support/text.hpp"

namespace wdmsweep {

void write_declaration(const H5::DataSet& dataset, const Column& column, std::size_t position);

/// What analysis needs of a column that this program does not know. None if it has no role.
std::optional<Column> read_declaration(const H5::DataSet& dataset, const std::string& name);

/// All that write_declaration() may write.
const Words& declaration_attributes();

}  // namespace wdmsweep
