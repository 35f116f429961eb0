// Slurm's commands. No shell sees their arguments, and no variable of the caller's narrows them.
#pragma once

#include "support/file.hpp"
#include "support/text.hpp"

namespace wdmsweep {

struct Job {
  std::string id, cluster;  ///< The cluster is empty for the local one.
};

/// The jobs whose scripts lie in one folder. Its file `jobs` says who submitted them, and where to.
class JobFolder {
 public:
  explicit JobFolder(fs::path folder) : folder_(std::move(folder)) {}

  struct Queue {
    Words ids;  ///< Each array once.
    int running = 0, waiting = 0;
    std::string cancel_command;
  };
  /// The jobs that have not ended, but for the one that this process is.
  [[nodiscard]] Queue queue() const;

  /// Runs `sbatch --parsable ... SCRIPT`. If that gives no id, the queue says whether it took the
  /// job; only if it did not, and the call timed out, is it tried again.
  Job submit(const Words& command) const;
  static void cancel(const Job& job);

 private:
  fs::path folder_;
};

/// The most tasks of an array on the cluster that these options of sbatch choose; none if unknown.
std::optional<int> max_array_size(const Words& options);

bool on_path(const std::string& program);

}  // namespace wdmsweep
