// Columns of several chunks, of which the constant ones are left to the fill value.
#include "store/hdf5_table.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "store/schema.hpp"

namespace wdmsweep {
namespace {

constexpr std::int64_t kRows = 100'000;

/// One row differs from the rest, or none if `odd` is negative. Zero differs from -0.0.
Row row_at(std::int64_t row, std::int64_t odd) {
  if (row == odd) return {std::int64_t{0}, 0.0, 0.0, std::string("other")};
  return {std::int64_t{7}, kMissing, -0.0, std::string("bic")};
}

bool same_bits(const Cell& one, const Cell& other) {
  const auto* real = std::get_if<double>(&one);
  if (real == nullptr) return one == other;
  return std::bit_cast<std::uint64_t>(*real) ==
         std::bit_cast<std::uint64_t>(std::get<double>(other));
}

TEST(Hdf5Table, NearlyConstantColumnsComeBackBitForBit) {
  const Columns columns{{"count", CellType::kInteger, "", "", Role::kMeasure},
                        {"missing", CellType::kReal, "", "", Role::kMeasure},
                        {"zero", CellType::kReal, "", "", Role::kMeasure},
                        {"model", CellType::kText, "", "", Role::kParameter}};
  TextWidths widths;
  widths.note(row_at(0, 0));
  for (const std::int64_t odd :
       std::array<std::int64_t, 6>{-1, 0, 16'383, 16'384, 60'000, 99'999}) {
    const H5::FileAccPropList access = hdf5_access(true);
    access.setCore(1 << 20, false);
    const H5::H5File file("in memory", H5F_ACC_TRUNC, {}, access);
    TableWriter writer(file, "runs", columns, widths, kRows);
    for (std::int64_t row = 0; row < kRows; ++row) writer.add(row_at(row, odd));
    writer.close();
    EXPECT_EQ(file.openDataSet("runs/count").getStorageSize() == 0, odd < 0);

    TableReader reader(file, "runs", columns);
    for (std::int64_t row = 0; row < kRows; ++row)
      ASSERT_TRUE(std::ranges::equal(reader.next_row(), row_at(row, odd), same_bits)) << row;
  }
}

}  // namespace
}  // namespace wdmsweep
