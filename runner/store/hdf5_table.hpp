// Tidy tables in HDF5: a group of one-dimensional datasets, streamed a chunk at a time.
// The HDF5 C++ API is not thread-safe, so only one thread at a time may use anything here.
#pragma once

#include <H5Cpp.h>

#include <optional>
#include <string>
#include <vector>

#include "support/table.hpp"

namespace wdmsweep {

/// `writing` keeps the file readable by HDF5 1.8.
/// Sets the library up for the calling thread: no file locks, which fail on NFS and Lustre, and
/// errors kept for hdf5_cause() and not printed.
H5::FileAccPropList hdf5_access(bool writing);
/// The root cause of this thread's first failure since hdf5_access().
std::string hdf5_cause();

void write_attribute(const H5::H5Object& object, const std::string& name, const Cell& value);
std::string text_attribute(const H5::H5Object& object, const std::string& name);
std::int64_t integer_attribute(const H5::H5Object& object, const std::string& name);
double real_attribute(const H5::H5Object& object, const std::string& name);
/// Whether the member of a group exists and has this attribute.
bool has_attribute(const H5::Group& group, const std::string& member, const char* attribute);
std::vector<std::string> members_of(const H5::Group& group);
std::vector<std::string> attributes_of(const H5::H5Object& object);
CellType type_of(const H5::DataSet& dataset);
/// The groups of /networks that hold a network.
std::vector<std::string> network_keys(const H5::Group& file);

class TableWriter {
 public:
  /// Text is stored in fixed widths, which compress and load far better than variable ones.
  TableWriter(const H5::Group& parent, const std::string& name, const Columns& columns,
              const TextWidths& widths, std::uint64_t rows);

  void put(std::size_t column, const Cell& cell);
  /// In the column's own type, which must be a number.
  void put_number(std::size_t column, double number);
  void add(const Row& row);
  /// Writes what is left. Throws std::logic_error unless each column has got all its rows.
  void close();

 private:
  struct Stream {
    H5::DataType type;
    CellType cell_type = CellType::kInteger;
    std::size_t width = 0;
    std::string chunk;
    std::size_t filled = 0;
    hsize_t written = 0;
    std::optional<H5::DataSet> dataset = {};  // made when its first chunk is known
    /// The dataset's fill value, if the first chunk is constant. Chunks of it are not stored.
    std::string fill = {};
  };
  H5::DataSet create(Stream& stream) const;
  void advance(Stream& stream);
  void flush(Stream& stream);

  Columns columns_;
  std::uint64_t rows_;
  H5::Group group_;
  std::vector<Stream> streams_;
};

class TableReader {
 public:
  /// Throws std::length_error if the columns differ in length.
  TableReader(const H5::Group& parent, const std::string& name, const Columns& columns);

  [[nodiscard]] std::uint64_t rows() const { return rows_; }
  /// The next cell of a column. Throws std::length_error past its end.
  Cell next(std::size_t column);
  /// The same for a column of reals.
  double next_real(std::size_t column);
  Row next_row();

 private:
  struct Stream {
    H5::DataSet dataset;
    H5::DataType type;
    CellType cell_type = CellType::kInteger;
    std::size_t width = 0;
    std::string chunk;
    std::size_t taken = 0;
    hsize_t loaded = 0;
    bool variable = false;
  };

  const char* take(Stream& stream) const;

  std::uint64_t rows_ = 0;
  std::vector<Stream> streams_;
};

}  // namespace wdmsweep
