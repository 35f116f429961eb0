// How the program reports what is wrong with its input.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace wdmsweep {

/// Bad usage or input: exit status 2. Any other exception is a failure while working: status 1.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A place in a file. Line 0 is the whole file.
struct Location {
  std::shared_ptr<const std::string> file;
  int line = 0;

  static Location of(const std::string& file) {
    return {std::make_shared<const std::string>(file)};
  }
  [[nodiscard]] Location at(int other_line) const { return {file, other_line}; }
  [[nodiscard]] std::string say(std::string_view message) const {
    return line > 0 ? fmt::format("{}:{}: {}", *file, line, message)
                    : fmt::format("{}: {}", *file, message);
  }
  /// A message gives the cause, a semicolon, and the remedy.
  template <class... Arguments>
  [[noreturn]] void fail(fmt::format_string<Arguments...> format, Arguments&&... arguments) const {
    throw InputError(say(fmt::format(format, std::forward<Arguments>(arguments)...)));
  }
};

/// One-line remarks for standard error.
using Notices = std::vector<std::string>;

}  // namespace wdmsweep
