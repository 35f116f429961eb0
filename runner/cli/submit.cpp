// The jobs of one results file live in the folder RESULTS.h5.shards: the frozen study, the two
// scripts, the ids of the jobs, and each shard's results and log.
#include <fcntl.h>

#include <fstream>
#include <set>

#include "cli/command.hpp"
#include "cli/slurm.hpp"
#include "sweep/progress.hpp"
#include "sweep/stored_study.hpp"

namespace wdmsweep {
namespace {

/// `0-3,7`
std::string array_text(const std::set<int>& shards) {
  Words ranges;
  for (auto shard = shards.begin(); shard != shards.end();) {
    const int first = *shard;
    int last = first;
    while (++shard != shards.end() && *shard == last + 1) ++last;
    ranges.push_back(first == last ? std::to_string(first) : fmt::format("{}-{}", first, last));
  }
  return fmt::to_string(fmt::join(ranges, ","));
}

/// A path for sbatch's --output, in which % starts a pattern.
std::string log_pattern(const fs::path& folder, std::string_view name) {
  std::string pattern = "--output=";
  for (const char c : folder.string()) pattern.append(c == '%' ? 2 : 1, c);
  return fmt::format("{}/{}", pattern, name);
}

void write_text(const fs::path& path, const std::string& text) {
  const File file(path, O_WRONLY | O_CREAT | O_TRUNC);
  file.write(0, text);
  file.sync();
}

class Submission {
 public:
  explicit Submission(const Arguments& arguments)
      : arguments_(arguments),
        shards_(arguments.count("shards", kMaxShards)),
        output_(writable_output(output_of(arguments))),
        folder_(shards_folder(output_)),
        plan_(plan_with_warnings(arguments.operands.front())) {
    for (const std::string& option : arguments.passed_on) {
      if (option.starts_with("--array") || option.starts_with("-a") ||
          option.starts_with("--wrap")) {
        throw InputError(fmt::format(
            "sbatch option {} would replace the jobs that submit makes; use --shards and --at-once",
            quote(option)));
      }
    }
    if (arguments.has("at-once"))
      throttle_ = fmt::format("%{}", arguments.count("at-once", kMaxShards));
  }

  void rehearse() const {
    std::vector<RunId> done = stored_at(output_).all_ids();
    for (const fs::path& part : shard_files(output_))
      std::ranges::copy(stored_at(part).all_ids(), std::back_inserter(done));
    std::ranges::sort(done);
    const std::set<int> shards = unfinished(
        [&](std::size_t run) { return std::ranges::binary_search(done, plan_->id(run)); });
    if (shards.empty()) return tell("Every run is done; there is nothing to submit.\n");
    for (const auto& [command, script] :
         {std::pair(array_command(shards), array_script()),
          std::pair(merge_command("ARRAY_JOB_ID"), merge_script())}) {
      Words words;
      std::ranges::transform(command, std::back_inserter(words), shell_word);
      print(fmt::format("{}\n\n{}\n", fmt::join(words, " "), script));
    }
  }

  void submit() const {
    require_slurm();
    // Held to the end, so that two submissions cannot pass each other. The output's own lock has
    // to be free by the time that the merge job starts.
    const WriterLock submitting(folder_);
    refuse_active_jobs();
    const std::set<int> shards = fold_in_earlier_shards();
    if (shards.empty())
      return tell(fmt::format("Every run is done and in {}; there is nothing to submit.\n",
                              output_.string()));
    freeze();
    const std::string array = submit_job(array_command(shards));
    write_text(folder_ / "jobs", array + "\n");
    print(fmt::format("job array {}: {} of {}\n", array, counted(shards.size(), "shard"), shards_));
    const std::string merge = submit_job(merge_command(array));
    write_text(folder_ / "jobs", fmt::format("{}\n{}\n", array, merge));
    print(fmt::format("merge job {}: writes {}\n", merge, output_.string()));
  }

 private:
  [[nodiscard]] std::set<int> unfinished(const std::function<bool(std::size_t)>& is_done) const {
    const std::vector<int> shard_of = assign_shards(*plan_, shards_);
    std::set<int> shards;
    for (std::size_t run = 0; run < plan_->size(); ++run) {
      if (!is_done(run)) shards.insert(shard_of[run]);
    }
    return shards;
  }

  void refuse_active_jobs() const {
    std::ifstream file(folder_ / "jobs");
    const Words active = active_jobs({std::istream_iterator<std::string>(file), {}});
    if (active.empty()) return;
    Location::of(output_.string())
        .fail(
            "earlier jobs for this file are still in the queue; wait for them, or end them with "
            "'scancel {}'",
            fmt::join(active, " "));
  }

  /// Moves what cancelled jobs left into the output. Returns the shards that still have runs to do.
  [[nodiscard]] std::set<int> fold_in_earlier_shards() const {
    Notices notices;
    Store store(output_, results_schema(), roster_of(*plan_), notices);
    const std::vector<fs::path> parts = shard_files(output_);
    for (const fs::path& part : parts) store.absorb(part, notices);
    warn(notices);
    store.open();
    for (const fs::path& part : parts) {
      for (const char* suffix : {".journal", ".lock", ".tmp", ""})
        fs::remove(with_suffix(part, suffix));
    }
    return unfinished([&](std::size_t run) { return store.has(run); });
  }

  /// A results file without runs holds the study and its networks.
  void freeze() const {
    fs::create_directories(folder_);
    fs::remove(folder_ / "study.h5");
    Notices none;
    Store(folder_ / "study.h5", results_schema(), roster_of(*plan_), none).open();
    write_text(folder_ / "array.sh", array_script());
    write_text(folder_ / "merge.sh", merge_script());
  }

  [[nodiscard]] std::string script_head() const {
    return fmt::format("#!/bin/bash\nset -eu\nprogram={}\nresults={}\ncd {}\n",
                       shell_word(fs::read_symlink("/proc/self/exe").string()),
                       shell_word(output_.string()), shell_word(folder_.string()));
  }
  [[nodiscard]] std::string array_script() const {
    return script_head() +
           fmt::format(
               R"(exec "$program" run study.h5 --shard "$SLURM_ARRAY_TASK_ID/{}" --done-in "$results" -o "part-$SLURM_ARRAY_TASK_ID.h5")"
               "\n",
               shards_);
  }
  [[nodiscard]] std::string merge_script() const {
    return script_head() + R"(shopt -s nullglob
"$program" merge -o "$results" study.h5 part-*.h5
rm -f part-*.h5.journal part-*.h5.lock part-*.h5.tmp part-*.h5
)";
  }

  /// The user's options replace the defaults before them, and not what follows them.
  [[nodiscard]] Words sbatch(const std::string& name, std::string_view log,
                             const Words& fixed) const {
    Words command{"sbatch", "--parsable", "--job-name=" + name, log_pattern(folder_, log)};
    command.insert(command.end(), arguments_.passed_on.begin(), arguments_.passed_on.end());
    command.insert(command.end(), fixed.begin(), fixed.end());
    return command;
  }
  [[nodiscard]] Words array_command(const std::set<int>& shards) const {
    return sbatch("wdmsweep", "shard-%a.log",
                  {"--array=" + array_text(shards) + throttle_, folder_ / "array.sh"});
  }
  [[nodiscard]] Words merge_command(const std::string& array) const {
    return sbatch("wdmsweep-merge", "merge.log",
                  {"--dependency=afterany:" + array, folder_ / "merge.sh"});
  }

  const Arguments& arguments_;
  int shards_;
  fs::path output_, folder_;
  std::unique_ptr<Plan> plan_;
  std::string throttle_;
};

int submit(const Arguments& arguments) {
  const Submission submission(arguments);
  arguments.has("dry-run") ? submission.rehearse() : submission.submit();
  return 0;
}

}  // namespace

Command submit_command() {
  return {
      .name = "submit",
      .usage = "STUDY.yaml --shards N [-o RESULTS.h5] [--dry-run] [-- SBATCH OPTIONS]",
      .summary = "Hand a study to Slurm, as a job array and a merge job",
      .options = {{"shards", "N", "the number of array tasks"},
                  {"output,o", "FILE", "the results file; default: the study's base name with .h5"},
                  {"at-once", "N", "run at most this many tasks at a time"},
                  {"dry-run", "", "show the commands and scripts, and change nothing"}},
      .details =
          R"(The study and its networks are frozen, so later edits cannot reach the jobs. After a time limit
or scancel, the same command submits only what is missing.

Example:
  wdmsweep submit study.yaml --shards 50 -- --time=2:00:00 --cpus-per-task=8
)",
      .run = submit,
      .passes_on = true};
}

}  // namespace wdmsweep
