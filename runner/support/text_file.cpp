#include "support/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>

namespace wdmsweep {
namespace {

using namespace std::string_view_literals;

/// To UTF-16 as well, which refuses what is past Unicode's range.
std::optional<std::string> convert(std::string bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0))
    return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0))
    return "UTF-16BE";
  return is_utf8(bytes) || bytes.starts_with("\xEF\xBB\xBF") ? nullptr : "WINDOWS-1252";
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](char c) { return (c & 0x80) == 0; }) ||
         convert(std::string(bytes), "UTF-8", "UTF-16LE").has_value();
}

TextFile TextFile::decode(const std::string& name, std::string bytes) {
  TextFile file{Location::of(name), {}};
  if (bytes.starts_with("\x89HDF"))
    file.where.fail("this is an HDF5 file; give a study or network file here");
  const char* encoding = encoding_of(bytes);
  const auto decoded = encoding != nullptr ? convert(std::move(bytes), encoding) : std::move(bytes);
  if (!decoded || !is_utf8(*decoded))
    file.where.fail("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8 text");
  std::string_view text = *decoded;
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  while (text.ends_with('\x1A') || text.ends_with('\0'))
    text.remove_suffix(1);  // DOS end mark, padding
  file.text.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\r' && text.substr(i + 1).starts_with('\n')) continue;
    if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\r' && c != '\t') {
      LineIndex(file)
          .at(file.text.size())
          .fail(
              "control character {:#04x} has no place in a text file; save the file as plain text",
              c);
    }
    file.text += c == '\r' ? '\n' : c;
  }
  return file;
}

TextFile TextFile::read(const fs::path& path) {
  const Location where = Location::of(path.string());
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) where.fail("this is a folder; name a file");
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    where.fail("cannot open the file: {}; check its name and permissions", std::strerror(errno));
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), stream.gcount());
    if (bytes.size() > kMaxTextBytes)
      where.fail("the file is larger than the limit of {} MB; is it the right one?",
                 kMaxTextBytes >> 20);
  }
  if (stream.bad()) where.fail("cannot read the file: {}; check the disk", std::strerror(errno));
  return decode(path.string(), std::move(bytes));
}

LineIndex::LineIndex(const TextFile& file) : file_(file.where) {
  for (std::uint32_t offset = 0; offset < file.text.size(); ++offset) {
    if (file.text[offset] == '\n') ends_.push_back(offset);
  }
}

Location LineIndex::at(std::size_t offset) const {
  return file_.at(
      1 + static_cast<int>(std::lower_bound(ends_.begin(), ends_.end(), offset) - ends_.begin()));
}

}  // namespace wdmsweep
