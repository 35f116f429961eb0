#include "cli/text_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

namespace wdmsweep {
namespace {

constexpr std::size_t kGap = 2;

std::size_t characters(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

std::size_t width_of(const Words& column) {
  return characters(std::ranges::max(column, {}, characters));
}

std::size_t total_width(const std::vector<Words>& columns) {
  std::size_t width = 0;
  for (const Words& column : columns) width += width_of(column) + kGap;
  return width;
}

}  // namespace

void TextTable::make_room(std::size_t width) {
  while (!keys.empty() && total_width(keys) + width_of(values.front()) > width) {
    // A wide column with few values saves the most and costs the fewest headings.
    const auto moved = std::ranges::max_element(keys, {}, [](const Words& column) {
      return width_of(column) * 1000 / std::set(column.begin(), column.end()).size();
    });
    headings_.push_back(std::move(*moved));
    keys.erase(moved);
  }
}

std::size_t TextTable::fitting(std::size_t first, std::size_t width) const {
  std::size_t used = total_width(keys) + width_of(values[first]);
  std::size_t end = first + 1;
  while (end < values.size() && (used += kGap + width_of(values[end])) <= width) ++end;
  return end - first;
}

std::string TextTable::text(std::size_t first, std::size_t count, std::size_t width) const {
  Words lines(values.front().size());
  const auto append = [&](const Words& column, bool left_aligned) {
    const std::size_t widest = width_of(column);
    const bool leftmost = lines.front().empty();
    for (std::size_t row = 0; row < lines.size(); ++row) {
      const std::string padding(widest - characters(column[row]), ' ');
      lines[row].append(leftmost ? 0 : kGap, ' ');
      lines[row].append(left_aligned ? column[row] + padding : padding + column[row]);
    }
  };
  for (const Words& column : keys) append(column, column.front() != "seeds");
  for (std::size_t i = first; i < first + count; ++i) append(values[i], false);
  Words sections;
  std::map<std::string, std::size_t> by_heading;
  for (std::size_t row = 1; row < lines.size(); ++row) {
    Words parts;
    for (const Words& column : headings_) parts.push_back(column.front() + " " + column[row]);
    const std::string heading = wrapped(fmt::to_string(fmt::join(parts, ", ")), width);
    const auto [section, is_new] = by_heading.try_emplace(heading, sections.size());
    if (is_new) sections.push_back(heading + lines.front() + "\n");
    sections[section->second].append(lines[row]).append("\n");
  }
  return fmt::to_string(fmt::join(sections, "\n"));
}

std::string wrapped(const std::string& text, std::size_t width) {
  std::string lines;
  std::size_t used = 0;
  std::istringstream words(text);
  for (std::string word; words >> word; used += characters(word)) {
    const bool breaks = used + 1 + characters(word) > width;
    if (used > 0) lines += breaks ? '\n' : ' ';
    used = used == 0 || breaks ? 0 : used + 1;
    lines += word;
  }
  return lines.empty() ? lines : lines + "\n";
}

std::size_t output_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 120;
}

}  // namespace wdmsweep
