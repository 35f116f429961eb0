// Keeps a second writer off a results file.
//
// Where flock() works and reaches the owner's machine, it decides at once, and the kernel frees it
// when the owner dies. NFS and Lustre may have no locks, or only local ones. So the lock file also
// names its owner and holds a count that rises every second: an owner whose count stands still is
// dead.
#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "support/file.hpp"
#include "support/ticker.hpp"

namespace wdmsweep {

class WriterLock {
 public:
  /// Throws InputError if another writer is alive.
  explicit WriterLock(const fs::path& results);
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;
  ~WriterLock();

  /// Throws if another writer has taken over, as it may while this process is suspended.
  void verify() const;
  /// `process 12 on host`, if a writer seems to be at work. This takes no lock.
  static std::optional<std::string> owner(const fs::path& results);

 private:
  bool try_flock();
  void remove_colleagues_lock();
  void wait_for_death(bool has_flock) const;
  [[noreturn]] void refuse() const;
  [[nodiscard]] bool owned() const;
  void beat();

  fs::path results_, path_;
  std::string identity_;
  std::optional<File> file_;
  std::uint64_t beats_ = 0;
  std::optional<Ticker> heartbeat_;
};

}  // namespace wdmsweep
