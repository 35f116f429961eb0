// Finds what a results file holds beyond what this program writes.
#pragma once

#include <H5Cpp.h>

#include <string>
#include <vector>

#include "store/schema.hpp"

namespace wdmsweep {

struct ForeignContent {
  std::string what;    ///< Such as `'runs/mine'` or `the attribute 'note' of '/'`.
  bool later = false;  ///< Whether it declares a role, as a later release's column does.
};

/// Every dataset, group, link and attribute that `schema` does not account for.
std::vector<ForeignContent> foreign_content(const H5::H5File& file, const Schema& schema);

}  // namespace wdmsweep
