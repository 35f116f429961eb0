// The append-only log of finished runs. Its header explains its format and names its columns.
#pragma once

#include <functional>
#include <string>

#include "store/record.hpp"
#include "support/file.hpp"

namespace wdmsweep {

inline fs::path journal_of(const fs::path& results) {
  return with_suffix(results, ".journal");
}

/// One thread at a time may append; any may read and sync meanwhile.
class Journal {
 public:
  /// Writes the header to an empty file. The schema must outlive the journal.
  Journal(File file, const Schema& schema);

  /// What append() takes. It can be made on any thread.
  static std::string frame(const Record& record);
  /// Returns the frame's offset, which is never 0.
  std::uint64_t append(std::string_view frame);
  [[nodiscard]] Record read(std::uint64_t offset) const;
  void sync() const { file_.sync(); }

 private:
  File file_;
  const Schema& schema_;
  std::uint64_t end_ = 0;
};

/// Visits every intact record in the columns of `schema`, and returns how many damaged stretches
/// lie before the last one. What follows the last one is a torn end. Throws InputError for a
/// foreign or newer file, and for one with columns that `schema` lacks.
int scan_journal(const File& file, const Schema& schema, const std::function<void(Record&)>& visit);

}  // namespace wdmsweep
