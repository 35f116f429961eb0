// Checks on what an added policy or a session's caller chooses. Each throws std::logic_error and
// says what is wrong.
#pragma once

#include "wdmsweep/policy.hpp"

namespace wdmsweep {

/// An accepted request must have viable simple paths between its ends, disjoint as `protection`
/// asks.
void validate_route(const NetworkState& state, Protection protection, const Request& request,
                    const Decision& decision);

/// The wavelengths must be free, and change only as the converters allow.
void validate_wavelengths(const NetworkState& state, PathView path,
                          std::span<const int> wavelengths);

}  // namespace wdmsweep
