#include "cli/slurm.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <sstream>

#include "support/errors.hpp"
#include "support/file.hpp"

namespace wdmsweep {
namespace {

/// The command's standard output; its standard error is ours.
std::string output_of_command(Words command) {
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words.front(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = read(ends[0], block.data(), block.size())) > 0;)
    output.append(block.data(), count);
  close(ends[0]);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot run " + command.front());
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0)
    throw std::runtime_error(command.front() + " failed; its message is above");
  return output;
}

}  // namespace

std::string submit_job(const Words& command) {
  const std::string output = output_of_command(command);
  // Sites add lines of their own. Ours is `ID` or `ID;CLUSTER`.
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (const auto id = parse_whole(line.substr(0, line.find(';')))) return std::to_string(*id);
  }
  throw std::runtime_error(fmt::format("sbatch gave no job id, but {}", quote(output)));
}

Words active_jobs(const Words& jobs) {
  if (jobs.empty()) return {};
  // Asking for jobs by id is an error once Slurm has forgotten them.
  std::istringstream listed(output_of_command(
      {"squeue", "--noheader", "--format=%F", fmt::format("--user={}", getuid())}));
  Words active;
  for (std::string job; listed >> job;) {
    if (std::ranges::count(jobs, job) > 0 && std::ranges::count(active, job) == 0)
      active.push_back(job);
  }
  return active;
}

void require_slurm() {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((fs::path(folder) / "sbatch").c_str(), X_OK) == 0) return;
  }
  throw InputError(
      "sbatch is not on the PATH; submit from a Slurm login node, or use --dry-run to see the "
      "jobs");
}

}  // namespace wdmsweep
