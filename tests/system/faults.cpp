// Preloaded into the program, this imitates a file system without locks (FAULT_NO_LOCKS) and a disk
// that fills up at the n-th write to the files with some ending (FAULT_FULL_AT, FAULT_FULL_FILE).
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

bool disk_is_full(int descriptor) {
  static std::atomic<long> writes = 0;
  const char* ending = std::getenv("FAULT_FULL_FILE");
  const char* limit = std::getenv("FAULT_FULL_AT");
  if (ending == nullptr || limit == nullptr) return false;
  const std::string path =
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor));
  return path.find(ending) != std::string::npos && ++writes >= std::stol(limit);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
extern "C" int flock(int descriptor, int operation) {
  if (std::getenv("FAULT_NO_LOCKS") == nullptr)
    return static_cast<int>(syscall(SYS_flock, descriptor, operation));
  errno = ENOLCK;
  return -1;
}

extern "C" ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  if (!disk_is_full(descriptor)) return syscall(SYS_pwrite64, descriptor, bytes, count, offset);
  syscall(SYS_pwrite64, descriptor, bytes, count / 2, offset);
  errno = ENOSPC;
  return -1;
}

extern "C" ssize_t pwrite64(int descriptor, const void* bytes, size_t count, off64_t offset) {
  return pwrite(descriptor, bytes, count, offset);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
