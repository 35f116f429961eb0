#include "support/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>
#include <utility>

namespace wdmsweep {

File::File(fs::path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

std::optional<File> File::open_if_present(const fs::path& path) {
  try {
    return File(path, O_RDONLY);
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::no_such_file_or_directory) throw;
    return std::nullopt;
  }
}

File File::scratch(const fs::path& beside) {
  fs::remove(with_suffix(beside, ".scratch"));  // it may be a colleague's
  File file(with_suffix(beside, ".scratch"), O_RDWR | O_CREAT | O_TRUNC);
  fs::remove(file.path());
  return file;
}

File::File(File&& other) noexcept
    : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(path_, other.path_);
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("examine");
  return status.st_size;
}

std::string File::read(std::uint64_t offset, std::size_t bytes) const {
  std::string data(bytes, '\0');
  std::size_t done = 0;
  while (done < bytes) {
    const ssize_t count =
        pread(descriptor_, &data[done], bytes - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail("read");
    done += std::max<ssize_t>(count, 0);
  }
  data.resize(done);
  return data;
}

void File::write(std::uint64_t offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail("write");
    done += std::max<ssize_t>(count, 0);
  }
}

void File::sync() const {
  // Some file systems cannot sync a folder, and say so.
  if (fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP) fail("write");
}

void File::fail(std::string_view action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

fs::path with_suffix(const fs::path& path, std::string_view suffix) {
  return fs::path(path) += suffix;
}

void sync_folder_of(const fs::path& path) {
  File(fs::absolute(path).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void share_like(const fs::path& path, const fs::path& model) {
  struct stat status {};
  if (stat(model.c_str(), &status) != 0) return;
  std::ignore = chown(path.c_str(), static_cast<uid_t>(-1), status.st_gid);
  chmod(path.c_str(), status.st_mode & 07777);
}

void replace_durably(const fs::path& finished, const fs::path& path) {
  File(finished, O_RDWR).sync();
  share_like(finished, path);
  fs::rename(finished, path);
  sync_folder_of(path);
}

}  // namespace wdmsweep
