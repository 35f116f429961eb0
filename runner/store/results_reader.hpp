// Reads stored results: a results file and its journal, also while a sweep writes them.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "store/layout.hpp"
#include "support/file.hpp"

namespace H5 {
class H5File;
}

namespace wdmsweep {

bool is_hdf5(const fs::path& path);

/// One consistent view. Every method throws InputError for a foreign, damaged or newer file.
class StoredResults {
 public:
  using Visit = std::function<void(const Record&)>;

  /// Neither file need exist. An empty one counts as absent.
  explicit StoredResults(const fs::path& path);
  /// Fails unless the results file exists.
  static StoredResults existing(const fs::path& path);

  [[nodiscard]] bool has_file() const { return file_ != nullptr; }
  [[nodiscard]] bool has_journal() const { return journal_.has_value(); }
  [[nodiscard]] const StudyHeader& header() const { return header_; }
  [[nodiscard]] StoredNetworks networks() const;

  /// The rows of the results file. With `whole_series` false, each record has its last sample only.
  void for_each(Part part, bool whole_series, const Visit& visit) const;
  [[nodiscard]] std::vector<RunId> ids(Part part) const;
  /// Returns the number of damaged stretches, as scan_journal() does.
  int for_each_journalled(const Visit& visit) const;
  /// The journal's runs that the results file lacks, each once.
  void for_each_unpublished(const Visit& visit) const;
  /// Every stored run, retired and journalled ones too, sorted.
  [[nodiscard]] std::vector<RunId> all_ids() const;

  /// Fails if the file holds anything that rewriting it would lose.
  void require_nothing_foreign() const;

 private:
  void read_header();
  [[nodiscard]] std::vector<RunId> published_ids() const;
  void guarded(const std::function<void()>& action) const;

  Location where_;
  std::optional<File> journal_;
  std::shared_ptr<H5::H5File> file_;
  StudyHeader header_;
};

/// The plan of a study file, or of the study inside a results file.
std::unique_ptr<Plan> load_plan(const fs::path& path, Notices& notices);

}  // namespace wdmsweep
