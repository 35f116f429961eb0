// Files through POSIX calls. A failure throws std::system_error with the file's name and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace wdmsweep {

namespace fs = std::filesystem;

class File {
 public:
  File(fs::path path, int flags);
  /// For reading; none if there is no such file.
  static std::optional<File> open_if_present(const fs::path& path);
  /// A file without a name, on the file system of `beside`. It vanishes with the process.
  static File scratch(const fs::path& beside);
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t size() const;
  /// Fewer bytes only at the end of the file.
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t bytes) const;
  void write(std::uint64_t offset, std::string_view bytes) const;
  void sync() const;

 private:
  [[noreturn]] void fail(std::string_view action) const;
  fs::path path_;
  int descriptor_;
};

/// `results.h5` and `.journal` give `results.h5.journal`.
fs::path with_suffix(const fs::path& path, std::string_view suffix);
/// Makes the creation, renaming or removal of `path` durable.
void sync_folder_of(const fs::path& path);
/// Gives a file the group and permissions of another, if that exists and as far as is allowed.
void share_like(const fs::path& path, const fs::path& model);
/// Puts a finished file in place of another in one step, with that one's group and permissions.
void replace_durably(const fs::path& finished, const fs::path& path);

}  // namespace wdmsweep
