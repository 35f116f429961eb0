// Edge lists: one link a line, as `a b [km]` or under a header that names the columns.
//
// Fields are split at tabs, semicolons, commas or spaces, whichever the rows agree on. A title
// above a header, counts of nodes and links above the rows, `#` comments and empty rows are passed
// over.
#include <algorithm>
#include <map>
#include <set>

#include "formats/attributes.hpp"
#include "formats/readers.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kMaxRows = 400'000;
constexpr std::size_t kMaxFields = 200;

struct Line {
  std::string_view text;
  Location where;
};

/// Splits as a spreadsheet does, with "quotes" and "" in them; a space stands for any run of
/// blanks.
Words split(std::string_view line, char separator) {
  Words fields(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size() && fields.size() <= kMaxFields; ++i) {
    const char c = line[i];
    if (c == '"' && (quoted || trimmed(fields.back()).empty())) {
      const bool doubled = quoted && line.substr(i + 1).starts_with('"');
      if (doubled) fields.back() += line[i++];
      quoted = doubled || !quoted;
    } else if (quoted || (c != separator && !(separator == ' ' && c == '\t'))) {
      if (!quoted && separator == ' ' && c == '#' && fields.back().empty()) break;
      fields.back() += c;
    } else if (separator != ' ' || !fields.back().empty()) {
      fields.emplace_back();
    }
  }
  for (std::string& field : fields) field = std::string(trimmed(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<Line> lines_of(const TextFile& file) {
  std::vector<Line> lines;
  std::string_view rest = file.text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const std::string_view content = trimmed(line);
    if (content.find_first_not_of(",;\" \t") == std::string_view::npos ||
        content.starts_with('#') || content.starts_with("sep="))
      continue;
    if (lines.size() == kMaxRows)
      file.where.fail("the list has more than the limit of {} rows; use a smaller network",
                      kMaxRows);
    lines.push_back({line, file.where.at(number)});
  }
  return lines;
}

/// The first separator that splits most rows; else the one that splits the most.
char separator_of(const std::vector<Line>& lines) {
  // Columns that are lined up with tabs and spaces alike must not be split at the tabs alone.
  const auto plain_row = [](const Line& line) {
    const Words fields = split(line.text, ' ');
    return fields.size() == 1 ? parse_whole(fields[0]).has_value()
                              : fields.size() == 3 && parse_real(fields[2]) &&
                                    line.text.find_first_of(",;|") == std::string_view::npos;
  };
  if (std::ranges::all_of(lines, plain_row)) return ' ';
  char best = ' ';
  std::ptrdiff_t best_rows = 0;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const auto rows = std::ranges::count_if(
        lines, [&](const Line& line) { return split(line.text, separator).size() > 1; });
    if (2 * rows > std::ssize(lines)) return separator;
    if (rows > best_rows) best = separator;
    best_rows = std::max(rows, best_rows);
  }
  return best;
}

/// What a heading means: "source", "target", "km", "fibers", or nothing.
std::string meaning_of(const std::string& heading) {
  static const std::set<std::string> kSources{"source", "src",   "from",     "origin",     "start",
                                              "node1",  "nodea", "fromnode", "sourcenode", "sitea",
                                              "city1",  "citya", "aend"};
  static const std::set<std::string> kTargets{
      "target", "dst",   "dest",  "destination", "to",         "end",
      "node2",  "nodeb", "nodez", "tonode",      "targetnode", "destinationnode",
      "siteb",  "city2", "cityb", "bend",        "zend"};
  std::string word = keyword(heading);
  std::erase_if(
      word, [](char c) { return std::string_view("_()[].").find(c) != std::string_view::npos; });
  if (kSources.contains(word)) return "source";
  if (kTargets.contains(word)) return "target";
  if (std::ranges::count(Attributes::fiber_names(), word) > 0) return "fibers";
  const auto names_length = [&](const std::string& name) {
    return word == name || word == name + "km";
  };
  return std::ranges::any_of(Attributes::length_names(), names_length) ? "km" : "";
}

/// The meanings of the columns if this row is a header, else nothing.
Words header_of(const Words& fields) {
  Words meanings;
  for (const std::string& field : fields) meanings.push_back(meaning_of(field));
  const auto has = [&](const char* meaning) { return std::ranges::count(meanings, meaning) > 0; };
  if (has("source") && has("target")) return meanings;
  if (fields.size() < 3 || !meanings[0].empty() || !meanings[1].empty() ||
      !(has("km") || has("fibers")))
    return {};
  meanings[0] = "source";
  meanings[1] = "target";
  return meanings;
}

class EdgeListReader {
 public:
  EdgeListReader(const TextFile& file, NetworkBuilder& builder)
      : lines_(lines_of(file)), separator_(separator_of(lines_)), builder_(builder) {}

  void read() {
    std::size_t first = find_header();
    if (first == 0) first = read_counts();
    for (std::size_t i = first; i < lines_.size(); ++i) read_row(lines_[i]);
  }

 private:
  /// Returns the row after the header, or 0.
  std::size_t find_header() {
    for (std::size_t i = 0; i < std::min<std::size_t>(lines_.size(), 6); ++i) {
      const Words fields = split(lines_[i].text, separator_);
      Words meanings = header_of(fields);
      if (meanings.empty()) continue;
      if (i > 0)
        builder_.notice(fmt::format("the {} above the header are not read", counted(i, "line")));
      for (std::size_t column = 0; column < fields.size(); ++column) {
        if (meanings[column].empty() && !fields[column].empty())
          builder_.notice(fmt::format("column {} is not read", quote(fields[column])));
      }
      columns_ = std::move(meanings);
      has_header_ = true;
      return i + 1;
    }
    return 0;
  }

  /// Up to two lines with one number each: nodes, then links. Nodes named 0 or 1 upwards keep that
  /// order.
  std::size_t read_counts() {
    std::vector<std::uint64_t> counts;
    for (std::size_t i = 0; i < std::min<std::size_t>(lines_.size(), 2); ++i) {
      const Words fields = split(lines_[i].text, separator_);
      const auto count = fields.size() == 1 ? parse_whole(fields[0]) : std::nullopt;
      if (!count) break;
      counts.push_back(*count);
    }
    if (counts.size() == 2 && counts[1] != lines_.size() - 2 &&
        2 * counts[1] != lines_.size() - 2) {
      lines_[1].where.fail(
          "{} links are announced and {} follow; correct the count, or restore the rows", counts[1],
          lines_.size() - 2);
    }
    if (!counts.empty()) number_nodes(counts.size(), counts[0]);
    return counts.size();
  }

  void number_nodes(std::size_t first_row, std::uint64_t count) {
    std::set<std::uint64_t> numbers;
    for (std::size_t i = first_row; i < lines_.size(); ++i) {
      Words ends = split(lines_[i].text, separator_);
      ends.resize(2);
      for (const std::string& end : ends) {
        const auto number = parse_whole(end);
        if (!number || std::to_string(*number) != end) return;
        numbers.insert(*number);
      }
    }
    const std::uint64_t base = numbers.contains(0) ? 0 : 1;
    if (numbers.empty() || *numbers.rbegin() - base >= count) return;
    for (std::uint64_t i = 0; i < count; ++i)
      builder_.node_or_new(std::to_string(base + i), lines_[0].where);
  }

  void read_row(const Line& line) {
    Words fields = split(line.text, separator_);
    if (has_header_ && header_of(fields) == columns_) return;
    if (fields.size() > 2 && fields[2].starts_with('{')) fields = from_networkx(fields);
    if (fields.size() > columns_.size()) {
      line.where.fail(
          "this row has {} fields, not {}; write 'a b km' or add a header such as "
          "source,target,km,fibers, and put names with separators in quotes",
          fields.size(), columns_.size());
    }
    Attributes row(line.where);
    for (std::size_t i = 0; i < fields.size(); ++i)
      row.set(columns_[i],
              columns_[i] == "km" ? with_decimal_point(fields[i], line.where) : fields[i]);
    const auto source = row.first({"source"});
    const auto target = row.first({"target"});
    if (!source || !target)
      line.where.fail(
          "this is neither a row of two nodes nor a known network format; see the formats in "
          "'wdmsweep network --help'");
    const NodeId from = node(*source, line.where);
    row.add_as_link(builder_, from, node(*target, line.where), Direction::kEither);
  }

  /// No list of nodes stands above the rows, so a slip in a name would quietly make a new node.
  NodeId node(const std::string& name, const Location& where) {
    auto& spellings = spellings_[keyword(name)];
    if (spellings.insert(name).second && spellings.size() == 2) {
      builder_.notice(fmt::format("{} and {} are read as two nodes", quote(*spellings.begin()),
                                  quote(*spellings.rbegin())));
    }
    return builder_.node_or_new(name, where);
  }

  /// `a b {'length': 12.5, 'other': 1}`
  static Words from_networkx(const Words& fields) {
    Words row{fields[0], fields[1]};
    for (std::size_t i = 2; i + 1 < fields.size() && row.size() == 2; ++i) {
      std::string key = fields[i];
      std::erase_if(key, [](char c) { return c == '{' || c == '\'' || c == ':'; });
      if (meaning_of(key) == "km")
        row.push_back(fields[i + 1].substr(0, fields[i + 1].find_first_of(",}")));
    }
    return row;
  }

  /// A spreadsheet that separates with semicolons writes 12,5. Elsewhere 1,050 could be either.
  [[nodiscard]] std::string with_decimal_point(std::string number, const Location& where) const {
    const std::size_t comma = number.find(',');
    if (comma == std::string::npos) return number;
    if (separator_ != ';' && number.size() - comma == 4)
      where.fail(
          "the length {} is ambiguous; write it with a decimal point and no thousands separator",
          quote(number));
    number[comma] = '.';
    return number;
  }

  std::vector<Line> lines_;
  char separator_;
  NetworkBuilder& builder_;
  Words columns_{"source", "target", "km"};
  bool has_header_ = false;
  std::map<std::string, std::set<std::string>> spellings_;
};

}  // namespace

void read_edge_list(const TextFile& file, NetworkBuilder& builder) {
  EdgeListReader(file, builder).read();
}

}  // namespace wdmsweep
