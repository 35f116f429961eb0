#include "formats/request_file.hpp"

#include <cmath>
#include <unordered_map>

#include "formats/demand_file.hpp"
#include "formats/node_names.hpp"
#include "formats/table_numbers.hpp"
#include "formats/trace_table.hpp"

namespace wdmsweep {

class RequestFile::Reader {
 public:
  Reader(RequestFile& file, const InputTable& table, const ReadOptions& options, Notices& notices)
      : file_(file), list_(file.list_), table_(table), layout_(table, options, notices) {
    if (layout_.meanings.empty()) guess_columns(notices);
    check_row_count(table, layout_);
    const auto holding =
        layout_.find("holding") ? layout_.find("holding") : layout_.find("departure");
    if (holding && !layout_.find("arrival"))
      table.file().fail("the list has holding times but no arrivals; add a column 'arrival'");
    list_.timed = holding.has_value();
    list_.has_directions = layout_.find("bidirectional").has_value();
    list_.has_bit_rates = layout_.find("bit_rate").has_value();
    if (!list_.timed && layout_.find("arrival"))
      notices.push_back(table.file().say("without a column 'holding', connections never end"));
    for (const auto column :
         {list_.timed ? layout_.find("arrival") : std::nullopt, holding, layout_.find("bit_rate")})
      numbers_.push_back({column, TableNumbers(table, layout_.first, column.value_or(0),
                                               column ? *column + 1 : 0, notices)});
    layout_.report_unread(
        {numbers_[0].place, holding, numbers_[2].place, layout_.find("bidirectional")}, notices);
    file.is_benchmark = is_trf(table, layout_, true);
    file.numbered_unless_named_ = is_trf(table, layout_, false);
  }

  void read() {
    const std::size_t source = *layout_.find("source");
    const std::size_t target = *layout_.find("target");
    const auto direction = layout_.find("bidirectional");
    list_.requests.reserve(layout_.end - layout_.first);
    for (std::size_t row = layout_.first; row < layout_.end; ++row) {
      if (!layout_.is_data(row, "source,target,arrival,holding,bidirectional")) continue;
      Arrival arrival{
          {node(row, source), node(row, target), !direction || is_true(row, *direction)}};
      if (arrival.request.source == arrival.request.target)
        table_.where(row).fail("a request joins {} to itself; name two different nodes",
                               quote(table_.cell(row, source)));
      if (list_.timed) read_times(row, arrival);
      if (list_.has_bit_rates) arrival.request.bit_rate = number(2, row, "bit_rate", 1e-9);
      list_.top_bit_rate = std::max(list_.top_bit_rate, arrival.request.bit_rate);
      list_.requests.push_back(arrival);
    }
    if (list_.requests.empty())
      table_.file().fail("the list has no request; give it rows of source and target");
    const auto one_way = std::ranges::count(
        list_.requests, false, [](const Arrival& a) { return a.request.bidirectional; });
    file_.one_way_share = static_cast<double>(one_way) / static_cast<double>(list_.requests.size());
    if (list_.timed) measure_load();
    take_trace_notes(table_, list_);
  }

 private:
  struct NumberColumn {
    std::optional<std::size_t> place;
    TableNumbers style;
  };

  void guess_columns(Notices& notices) {
    layout_.meanings = {"source", "target", "arrival", "holding", "bidirectional"};
    if (layout_.width == 3 || layout_.width > 5 ||
        (layout_.width > 3 && layout_.counts_rows(0) && layout_.end - layout_.first > 3)) {
      table_.where(layout_.first)
          .fail(
              "it is not clear what these {} columns are; add a header such as "
              "source,target,arrival,holding, or name them with 'columns'",
              layout_.width);
    }
    layout_.meanings.resize(layout_.width);
    if (layout_.width > 2)
      notices.push_back(table_.file().say(
          fmt::format("the columns are read as {}", fmt::join(layout_.meanings, ", "))));
  }

  NodeId node(std::size_t row, std::size_t column) {
    const auto [place, is_new] = places_.try_emplace(table_.cell(row, column), std::ssize(places_));
    if (is_new && place->second > 2 * kMaxNodes)
      table_.where(row).fail("the list names more than the limit of {} nodes; check its columns",
                             kMaxNodes);
    if (is_new) file_.names_.emplace_back(place->first, table_.where(row).line);
    return place->second;
  }

  [[nodiscard]] bool is_true(std::size_t row, std::size_t column) const {
    static const std::unordered_map<std::string, bool> kWords{
        {"1", true},   {"true", true}, {"yes", true}, {"y", true},
        {"t", true},   {"wahr", true}, {"0", false},  {"false", false},
        {"no", false}, {"n", false},   {"f", false},  {"falsch", false}};
    const auto word = kWords.find(keyword(table_.cell(row, column)));
    if (word == kWords.end())
      table_.where(row).fail("bidirectional cannot be {}; write true or false, or 1 or 0",
                             quote(table_.cell(row, column)));
    return word->second;
  }

  [[nodiscard]] double number(std::size_t which, std::size_t row, const char* what,
                              double least) const {
    const double value =
        numbers_[which].style.read(table_.cell(row, *numbers_[which].place), row, what);
    if (value < least || value > 1e18)
      table_.where(row).fail("{} {} is out of range; use {} to 1e18", what, value, least);
    return value;
  }

  void read_times(std::size_t row, Arrival& arrival) const {
    arrival.time = number(0, row, "arrival", 0);
    if (!list_.requests.empty() && arrival.time < list_.requests.back().time)
      table_.where(row).fail(
          "this request arrives before the one above it; sort the list by arrival");
    const std::string_view end = table_.cell(row, *numbers_[1].place);
    if (end == "inf" || end == "Inf") return;
    // Rounding may lift 0.1 + 0.2 above an arrival at 0.3, by which that connection has ended.
    arrival.departure =
        has_holding_
            ? std::max(arrival.time, (arrival.time + number(1, row, "holding", 0)) * (1 - 0x1p-51))
            : number(1, row, "departure", arrival.time);
  }

  /// The arrival rate times the mean holding time. One who never leaves holds to the last arrival.
  void measure_load() {
    const auto count = static_cast<double>(list_.requests.size());
    const double last = list_.requests.back().time;
    list_.start = list_.requests.front().time;
    double held = 0;
    for (const Arrival& arrival : list_.requests)
      held += (std::isinf(arrival.departure) ? last : arrival.departure) - arrival.time;
    list_.load = (count - 1) / (last - list_.start) * (held / count);
    if (!(list_.load > 0 && list_.load <= 1e9))
      table_.file().fail(
          "these times give no offered load from 0 to 1e9 Erlang; spread the arrivals "
          "and give holding times, or remove both columns");
  }

  RequestFile& file_;
  RequestList& list_;
  const InputTable& table_;
  ListLayout layout_;
  bool has_holding_ = layout_.meanings.empty() || layout_.find("holding").has_value();
  std::vector<NumberColumn> numbers_;  // arrival, holding or departure, bit rate
  std::unordered_map<std::string_view, NodeId> places_;
};

TextFile request_text(const TextFile& file, const ReadOptions& options, Notices& notices) {
  if (!options.format.empty())
    file.where.fail("a request list is always a list; remove the format");
  const bool is_trace = !file.is_workbook && trimmed(file.text).starts_with('{');
  if (is_trace && !options.text().empty())
    file.where.fail("a trace takes no options; give its name alone");
  return is_trace ? trace_table(file) : table_text(file, options, notices);
}

RequestFile::RequestFile(const TextFile& text, const ReadOptions& options, Notices& notices)
    : file_(text.where) {
  const InputTable table(text, kMaxListedRequests + 16);
  Reader(*this, table, options, notices).read();
}

RequestList RequestFile::on(const Graph& graph, Notices& notices) const {
  const NodeNames names(graph);
  const bool all_named =
      std::ranges::all_of(names_, [&](const auto& name) { return names.has(name.first); });
  const auto order = is_benchmark || (numbered_unless_named_ && !all_named)
                         ? names.numbered(file_, notices)
                         : std::vector<NodeId>();
  std::vector<NodeId> nodes;
  nodes.reserve(names_.size());
  for (const auto& [name, line] : names_)
    nodes.push_back(order.empty() ? names.named(name, file_.at(line))
                                  : names.numbered(order, name, file_.at(line)));
  RequestList bound = list_;
  for (Arrival& arrival : bound.requests) {
    Request& request = arrival.request;
    request.source = nodes[request.source];
    request.target = nodes[request.target];
    if (request.source == request.target)
      file_.fail("a request joins {} to itself; name two different nodes",
                 quote(graph.name(request.source)));
  }
  return bound;
}

}  // namespace wdmsweep
