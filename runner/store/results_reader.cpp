#include "store/results_reader.hpp"

#include <fstream>

#include "formats/network_file.hpp"
#include "store/hdf5_table.hpp"
#include "store/journal.hpp"

namespace wdmsweep {
namespace {

std::vector<Row> read_table(const H5::Group& parent, const std::string& name,
                            const Columns& columns) {
  TableReader table(parent, name, columns);
  std::vector<Row> rows;
  while (rows.size() < table.rows()) rows.push_back(table.next_row());
  return rows;
}

Words members_of(const H5::Group& group) {
  Words names;
  const auto collect = [](hid_t /*group*/, const char* name, const H5L_info_t* /*info*/,
                          void* list) {
    static_cast<Words*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Literate(group.getId(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names) < 0)
    throw std::length_error("a group cannot be listed");
  return names;
}

Words names_of(const Columns& columns) {
  Words names;
  for (const Column& column : columns) names.push_back(column.name);
  return names;
}

RunId id_in(const Cell& cell) {
  const auto id = Digest::from_hex(std::get<std::string>(cell));
  if (!id) throw std::length_error("a run's id is not valid");
  return *id;
}

void read_runs(const H5::Group& file, Part part, bool whole_series,
               const StoredResults::Visit& visit) {
  TableReader runs(file, table_path(part, "runs"), run_columns());
  TableReader series(file, table_path(part, "series"), series_columns());
  const std::vector<Measure>& all = measures();
  const std::size_t id_column = record_columns().size();
  std::int64_t first_sample = 0;
  for (std::int64_t run = 0; run < static_cast<std::int64_t>(runs.rows()); ++run) {
    Row row = runs.next_row();
    const auto count = std::get<std::int64_t>(row[id_column + 2]);
    if (row[id_column + 1] != Cell(first_sample) || count < 1 || count > kMaxSamplesPerRun)
      throw std::length_error("the runs do not match the series");
    Record record{id_in(row[id_column]), {}, std::vector<Sample>(whole_series ? count : 1)};
    for (Sample& sample : record.samples) {
      for (std::size_t i = 0; i < all.size(); ++i)
        all[i].set(sample, whole_series ? series.next(i) : row[id_column + 3 + i]);
      if (whole_series && series.next(all.size()) != Cell(run))
        throw std::length_error("the series do not match the runs");
    }
    row.resize(id_column);
    record.row = std::move(row);
    first_sample += count;
    visit(record);
  }
}

}  // namespace

bool is_hdf5(const fs::path& path) {
  std::error_code ignored;
  std::array<char, 4> start{};
  return fs::is_regular_file(path, ignored) &&
         std::ifstream(path, std::ios::binary).read(start.data(), start.size()) &&
         std::string_view(start.data(), start.size()) == "\x89HDF";
}

StoredResults::StoredResults(const fs::path& path) : where_(Location::of(path.string())) {
  try {
    // The journal comes first: a writer removes it only after the results file holds its runs.
    journal_ = File::open_if_present(journal_of(fs::weakly_canonical(path)));
    if (fs::exists(path) && !fs::is_regular_file(path))
      where_.fail("this is not a regular file; name a results file, such as results.h5");
    const auto plain = File::open_if_present(path);
    if (!plain || plain->size() == 0) return;
  } catch (const std::system_error& error) {
    where_.fail("{}; check the name and the permissions", error.what());
  }
  if (!is_hdf5(path))
    where_.fail("this is not an HDF5 results file, and is left as it is; name another file");
  guarded([&] {
    file_ = std::make_shared<H5::H5File>(path.string(), H5F_ACC_RDONLY,
                                         H5::FileCreatPropList::DEFAULT, hdf5_access());
    read_header();
  });
}

StoredResults StoredResults::existing(const fs::path& path) {
  StoredResults stored(path);
  if (!stored.has_file())
    stored.where_.fail(
        "there is no such results file; check the name, or make it with 'wdmsweep run'");
  return stored;
}

void StoredResults::guarded(const std::function<void()>& action) const {
  std::string cause;
  try {
    return action();
  } catch (const H5::Exception&) {
    cause = hdf5_cause();
  } catch (const std::length_error& error) {
    cause = error.what();
  }
  where_.fail(
      "this HDF5 file is damaged ({}), and is left as it is; restore it from a copy, or choose "
      "another output",
      cause);
}

void StoredResults::read_header() {
  const H5::H5File& file = *file_;
  if (!file.attrExists("format") || text_attribute(file, "format") != kFormatName) {
    where_.fail(
        "this HDF5 file is not a wdmsweep results file, and is left as it is; name another file");
  }
  if (const std::int64_t version = integer_attribute(file, "format_version");
      version != kFormatVersion) {
    where_.fail(
        "this results file has format version {}, and this program reads {}; use a newer wdmsweep",
        version, kFormatVersion);
  }
  header_ = {text_attribute(file, "name"),
             text_attribute(file, "study"),
             integer_attribute(file, "planned_runs"),
             text_attribute(file, "plan_digest"),
             text_attribute(file, "shard"),
             {}};
  for (const Row& row : read_table(file, "inputs", input_columns()))
    header_.inputs[cell_text(row[0])] = cell_text(row[1]);
}

StoredNetworks StoredResults::networks() const {
  StoredNetworks networks;
  if (!has_file()) return networks;
  guarded([&] {
    for (const std::string& key : members_of(file_->openGroup("networks"))) {
      const H5::Group group = file_->openGroup("networks/" + key);
      StoredNetwork& network = networks[key] = {
          {}, read_table(group, "nodes", node_columns()), read_table(group, "arcs", arc_columns())};
      for (const Column& column : network_columns()) {
        network.about.push_back(column.type == CellType::kText
                                    ? Cell(text_attribute(group, column.name))
                                    : Cell(integer_attribute(group, column.name)));
      }
    }
  });
  return networks;
}

void StoredResults::for_each(Part part, bool whole_series, const Visit& visit) const {
  if (has_file()) guarded([&] { read_runs(*file_, part, whole_series, visit); });
}

std::vector<RunId> StoredResults::ids(Part part) const {
  std::vector<RunId> ids;
  if (!has_file()) return ids;
  guarded([&] {
    TableReader table(*file_, table_path(part, "runs"), {run_columns()[record_columns().size()]});
    while (ids.size() < table.rows()) ids.push_back(id_in(table.next(0)));
  });
  return ids;
}

int StoredResults::for_each_journalled(const Visit& visit) const {
  return journal_ ? scan_journal(*journal_, visit) : 0;
}

std::vector<RunId> StoredResults::published_ids() const {
  std::vector<RunId> all = ids(Part::kPlanned);
  std::ranges::copy(ids(Part::kRetired), std::back_inserter(all));
  std::ranges::sort(all);
  return all;
}

void StoredResults::for_each_unpublished(const Visit& visit) const {
  if (!has_journal()) return;
  const std::vector<RunId> published = published_ids();
  for_each_journalled([&](const Record& record) {
    if (!std::ranges::binary_search(published, record.id)) visit(record);
  });
}

std::vector<RunId> StoredResults::all_ids() const {
  std::vector<RunId> all = published_ids();
  for_each_unpublished([&](const Record& record) { all.push_back(record.id); });
  std::ranges::sort(all);
  return all;
}

void StoredResults::require_nothing_foreign() const {
  if (!has_file()) return;
  const auto require_known = [&](const std::string& path, const Words& present,
                                 const Words& known) {
    for (const std::string& name : present) {
      if (std::ranges::count(known, name) > 0) continue;
      where_.fail(
          "the file holds {}, which this program did not write and would lose; remove that, or "
          "choose another output",
          quote(path + name));
    }
  };
  guarded([&] {
    const auto check_group = [&](const std::string& path, const Words& known) {
      require_known(path, members_of(file_->openGroup(path)), known);
    };
    check_group("/", {"runs", "series", "retired", "networks", "inputs"});
    check_group("retired/", {"runs", "series"});
    for (const Part part : {Part::kPlanned, Part::kRetired}) {
      check_group(table_path(part, "runs/"), names_of(run_columns()));
      check_group(table_path(part, "series/"), names_of(series_columns()));
    }
    Words attributes;
    for (int i = 0; i < file_->getNumAttrs(); ++i)
      attributes.push_back(file_->openAttribute(i).getName());
    require_known(
        "the attribute ", attributes,
        {"format", "format_version", "name", "study", "planned_runs", "plan_digest", "shard"});
  });
}

std::unique_ptr<Plan> load_plan(const fs::path& path, Notices& notices) {
  if (!is_hdf5(path)) {
    const auto from_disk = [folder = path.parent_path()](const std::string& reference,
                                                         const Location& mentioned) {
      return find_network(reference, folder, mentioned);
    };
    return std::make_unique<Plan>(TextFile::read(path), from_disk, notices);
  }
  const StudyHeader header = StoredResults::existing(path).header();
  const auto from_file = [inputs = header.inputs](const std::string& reference,
                                                  const Location& mentioned) {
    if (!inputs.contains(reference))
      mentioned.fail("the results file lacks network {}; use the study file", quote(reference));
    return TextFile::decode(reference, inputs.at(reference));
  };
  auto plan =
      std::make_unique<Plan>(TextFile::decode(path.string(), header.text), from_file, notices);
  if (plan->digest() != header.plan_digest) {
    Location::of(path.string())
        .fail(
            "this program gives the study's runs other ids than the one that wrote the file; use "
            "that program, or the study file");
  }
  plan->rename(header.name);
  return plan;
}

}  // namespace wdmsweep
