// What the heading of a column, or the name of an attribute, means.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/text.hpp"

namespace wdmsweep {

/// The words of `columns:`, which are also the meanings of headings.
const Words& column_words();
/// The words of `unit:`.
const Words& unit_words();
double in_km(double length, const std::string& unit);

/// One of column_words(), or empty.
std::string meaning_of(std::string_view heading);
/// Whether it names an end so plainly that no node would be called that.
bool plainly_names_an_end(std::string_view heading);
/// Whether it names an amount of traffic.
bool names_traffic(std::string_view heading);

/// The unit in a heading such as `Length (m)` or `dist_mi`; or empty.
std::string unit_of_heading(std::string_view heading);
/// The unit that a line of prose gives to lengths; or empty.
std::string unit_in_legend(std::string_view line);

}  // namespace wdmsweep
