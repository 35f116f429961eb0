// Any bytes are a journal or an InputError. Since a checksum keeps the fuzzer out of the frames,
// the bytes are also tried as a bare record.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

#include "store/journal.hpp"
#include "support/errors.hpp"
#include "sweep/records.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wdmsweep;
  const std::string_view input(bytes, size);
  if (const auto record = Record::decode(input, results_schema());
      record && record->encode() != input)
    std::abort();
  static const int kMemory = memfd_create("journal", 0);
  const File file("/proc/self/fd/" + std::to_string(kMemory), O_RDWR | O_TRUNC);
  file.write(0, input);
  try {
    scan_journal(file, results_schema(), [&](const Record& record) {
      if (!Record::decode(record.encode(), results_schema())) std::abort();
    });
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
