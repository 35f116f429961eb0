#include "store/journal.hpp"

#include <cstring>
#include <utility>

namespace wdmsweep {
namespace {

constexpr std::string_view kSignature = "wdmsweep-journal ";
constexpr std::string_view kMagic = "\xA7RUN";
constexpr std::size_t kSearchBlock = 1 << 16;
constexpr std::uint32_t kMaxPayload = 1U << 28;

struct FrameHead {
  std::array<char, 4> magic;
  std::uint32_t length;
  std::uint64_t checksum;
};

std::uint64_t checksum_of(std::string_view payload) {
  return XXH3_64bits(payload.data(), payload.size());
}

std::string make_header() {
  const auto typed = [](const Column& column) {
    return fmt::format(" {}:{}", column.name, "iurt"[static_cast<int>(column.type)]);
  };
  std::string text = fmt::format(
      "{}{}\n"
      "Finished runs that the results file beside this one may lack. Running the study moves them "
      "there.\n"
      "After the empty line come frames: A7 52 55 4E, the payload's length (4 bytes), its XXH3-64 "
      "hash,\n"
      "and the payload: the run id (two 8-byte halves), the run's cells, the number of samples (4 "
      "bytes)\n"
      "and their cells. Numbers are little-endian: i signed, u unsigned, r IEEE 754, 8 bytes "
      "each;\n"
      "t is a 4-byte length and UTF-8.\nrun:",
      kSignature, kFormatVersion);
  for (const Column& column : record_columns()) text += typed(column);
  text += "\nsample:";
  for (const Measure& measure : measures()) text += typed(measure.column);
  return text + "\n\n";
}

const std::string& header() {
  static const std::string kHeader = make_header();
  return kHeader;
}

/// The record in an intact frame at `offset`, which then moves past it.
std::optional<Record> read_frame(const File& file, std::uint64_t& offset, std::uint64_t size) {
  FrameHead head{};
  const std::string bytes = file.read(offset, sizeof head);
  if (bytes.size() < sizeof head || !bytes.starts_with(kMagic)) return std::nullopt;
  std::memcpy(&head, bytes.data(), sizeof head);
  if (head.length > kMaxPayload || offset + sizeof head + head.length > size) return std::nullopt;
  const std::string payload = file.read(offset + sizeof head, head.length);
  auto record = checksum_of(payload) == head.checksum ? Record::decode(payload) : std::nullopt;
  if (record) offset += sizeof head + head.length;
  return record;
}

/// The next place after `offset` where a frame may start.
std::uint64_t next_magic(const File& file, std::uint64_t offset, std::uint64_t size) {
  for (++offset; offset < size; offset += kSearchBlock) {
    const std::size_t found = file.read(offset, kSearchBlock + kMagic.size() - 1).find(kMagic);
    if (found != std::string::npos) return offset + found;
  }
  return size;
}

[[noreturn]] void refuse(const File& file, std::string_view start) {
  const Location where = Location::of(file.path().string());
  if (!start.starts_with(kSignature))
    where.fail(
        "this is not a wdmsweep journal, and is left as it is; move it away, or choose another "
        "output");
  const auto version =
      parse_whole(start.substr(kSignature.size(), start.find('\n') - kSignature.size()))
          .value_or(0);
  if (version > kFormatVersion)
    where.fail("this journal has format {}, newer than this program's {}; use a newer wdmsweep",
               version, kFormatVersion);
  where.fail(
      "this journal's header is damaged, and it is left as it is; move it away to compute its runs "
      "again");
}

}  // namespace

Journal::Journal(File file) : file_(std::move(file)), end_(header().size()) {
  file_.write(0, header());
}

std::string Journal::frame(const Record& record) {
  const std::string payload = record.encode();
  FrameHead head{{}, static_cast<std::uint32_t>(payload.size()), checksum_of(payload)};
  kMagic.copy(head.magic.data(), head.magic.size());
  return std::string(reinterpret_cast<const char*>(&head), sizeof head).append(payload);
}

std::uint64_t Journal::append(std::string_view frame) {
  file_.write(end_, frame);
  return std::exchange(end_, end_ + frame.size());
}

Record Journal::read(std::uint64_t offset) const {
  auto record = read_frame(file_, offset, UINT64_MAX);
  if (!record)
    throw std::runtime_error(fmt::format("{} does not read back what was written; check the disk",
                                         file_.path().string()));
  return std::move(*record);
}

int scan_journal(const File& file, const std::function<void(const Record&)>& visit) {
  const std::uint64_t size = file.size();
  const std::string start = file.read(0, header().size());
  if (!header().starts_with(start)) refuse(file, start);
  int damaged = 0;
  bool skipping = false;
  for (std::uint64_t offset = header().size(); offset < size;) {
    if (const auto record = read_frame(file, offset, size)) {
      damaged += static_cast<int>(std::exchange(skipping, false));
      visit(*record);
    } else {
      skipping = true;
      offset = next_magic(file, offset, size);
    }
  }
  return damaged;
}

}  // namespace wdmsweep
