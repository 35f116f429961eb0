// Preloaded, this imitates a file system without locks (FAULT_NO_LOCKS); a disk that fills up at
// the n-th write to the files with some ending (FAULT_FULL_AT, FAULT_FULL_FILE); SMB, where a lock
// bars reading through any other descriptor (FAULT_SMB); and NFS, which forgets a results file that
// another host has replaced (FAULT_STALE).
#include <sys/file.h>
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

std::atomic<int> locked = -1;

/// Sets errno if it is.
bool is_unreadable(int descriptor) {
  const bool smb = std::getenv("FAULT_SMB") != nullptr;
  if (!smb && std::getenv("FAULT_STALE") == nullptr) return false;
  std::error_code closed;
  const std::string path =
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), closed);
  const bool barred = smb && path.ends_with(".lock") && descriptor != locked &&
                      syscall(SYS_flock, descriptor, LOCK_SH | LOCK_NB) != 0;
  if (smb && path.ends_with(".lock") && descriptor != locked && !barred)
    syscall(SYS_flock, descriptor, LOCK_UN);
  const bool stale = !smb && path.ends_with(".h5 (deleted)");
  if (barred || stale) errno = barred ? EACCES : ESTALE;
  return barred || stale;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
extern "C" int flock(int descriptor, int operation) {
  errno = ENOLCK;
  if (std::getenv("FAULT_NO_LOCKS") != nullptr || syscall(SYS_flock, descriptor, operation) != 0)
    return -1;
  locked = descriptor;
  return 0;
}

extern "C" ssize_t read(int descriptor, void* bytes, size_t count) {
  return is_unreadable(descriptor) ? -1 : syscall(SYS_read, descriptor, bytes, count);
}

extern "C" ssize_t pread(int descriptor, void* bytes, size_t count, off_t offset) {
  return is_unreadable(descriptor) ? -1 : syscall(SYS_pread64, descriptor, bytes, count, offset);
}

extern "C" ssize_t pread64(int descriptor, void* bytes, size_t count, off64_t offset) {
  return pread(descriptor, bytes, count, offset);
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
