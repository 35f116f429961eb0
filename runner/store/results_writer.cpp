#include "store/results_writer.hpp"

#include <deque>

#include "store/hdf5_table.hpp"

namespace wdmsweep {
namespace {

/// Owns every open object of the file, so that all can be abandoned together after a failure.
class Writer {
 public:
  void write(const fs::path& path, const ResultsContent& content) {
    const H5::H5File& file =
        file_.emplace(path.string(), H5F_ACC_TRUNC, H5::FileCreatPropList::DEFAULT, hdf5_access());
    write_header(content.header);
    file.createGroup("retired");
    file.createGroup("networks");
    for (const Part part : {Part::kPlanned, Part::kRetired})
      write_runs(part, content.parts[static_cast<int>(part)], content.widths);
    for (const auto& [key, network] : content.networks) write_network("networks/" + key, network);
    file.flush(H5F_SCOPE_GLOBAL);
    file_->close();
  }

 private:
  void write_header(const StudyHeader& header) {
    for (const auto& [name, value] :
         std::vector<std::pair<std::string, Cell>>{{"format", std::string(kFormatName)},
                                                   {"format_version", std::int64_t{kFormatVersion}},
                                                   {"name", header.name},
                                                   {"study", header.text},
                                                   {"planned_runs", header.planned_runs},
                                                   {"plan_digest", header.plan_digest},
                                                   {"shard", header.shard}}) {
      write_attribute(*file_, name, value);
    }
    std::vector<Row> inputs;
    for (const auto& [reference, yaml] : header.inputs) inputs.push_back({reference, yaml});
    write_table("inputs", input_columns(), inputs);
  }

  void write_runs(Part part, const RunSource& source, TextWidths widths) {
    widths.note(record_columns().size(), RunId().hex().size());
    TableWriter& runs =
        tables_.emplace_back(*file_, table_path(part, "runs"), run_columns(), widths, source.runs);
    TableWriter& series = tables_.emplace_back(*file_, table_path(part, "series"), series_columns(),
                                               TextWidths(), source.samples);
    const std::vector<Measure>& all = measures();
    std::int64_t first_sample = 0;
    for (std::int64_t run = 0; run < static_cast<std::int64_t>(source.runs); ++run) {
      Record record = source.record();
      record.row.insert(record.row.end(),
                        {record.id.hex(), first_sample, std::ssize(record.samples)});
      for (const Measure& measure : all) record.row.push_back(measure.of(record.samples.back()));
      runs.add(record.row);
      for (const Sample& sample : record.samples) {
        for (std::size_t i = 0; i < all.size(); ++i) series.put(i, all[i].of(sample));
        series.put(all.size(), run);
      }
      first_sample += std::ssize(record.samples);
    }
    close_tables();
  }

  void write_network(const std::string& path, const StoredNetwork& network) {
    const H5::Group group = file_->createGroup(path);
    for (std::size_t i = 0; i < network.about.size(); ++i)
      write_attribute(group, network_columns()[i].name, network.about[i]);
    write_table(path + "/nodes", node_columns(), network.nodes);
    write_table(path + "/arcs", arc_columns(), network.arcs);
  }

  void write_table(const std::string& path, const Columns& columns, const std::vector<Row>& rows) {
    TextWidths widths;
    for (const Row& row : rows) widths.note(row);
    TableWriter& table = tables_.emplace_back(*file_, path, columns, widths, rows.size());
    for (const Row& row : rows) table.add(row);
    close_tables();
  }

  void close_tables() {
    for (TableWriter& table : tables_) table.close();
    tables_.clear();
  }

  std::optional<H5::H5File> file_;
  std::deque<TableWriter> tables_;
};

void write_or_abandon(const fs::path& path, const ResultsContent& content) {
  auto writer = std::make_unique<Writer>();
  try {
    writer->write(path, content);
  } catch (const H5::Exception&) {
    // Closing after a failed write fails again, and can crash the library. The process ends soon.
    static auto* const kAbandoned = new std::vector<std::unique_ptr<Writer>>();
    kAbandoned->push_back(std::move(writer));
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), hdf5_cause()));
  }
}

}  // namespace

void publish_results(const fs::path& path, const ResultsContent& content,
                     const std::function<void()>& before_rename) {
  const fs::path temporary = with_suffix(path, ".tmp");
  try {
    fs::remove(temporary);
    write_or_abandon(temporary, content);
    before_rename();
    replace_durably(temporary, path);
  } catch (...) {
    std::error_code ignored;
    fs::remove(temporary, ignored);
    throw;
  }
}

}  // namespace wdmsweep
