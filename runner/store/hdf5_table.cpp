#include "store/hdf5_table.hpp"

#include <cstring>
#include <stdexcept>
#include <utility>

namespace wdmsweep {
namespace {

constexpr std::size_t kChunkBytes = 1 << 17;
constexpr std::size_t kMaxTextWidth = 1 << 28;

thread_local std::string first_cause;

herr_t remember_cause(hid_t stack, void* /*unused*/) {
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* /*unused*/) {
    if (depth == 0 && first_cause.empty() && error->desc != nullptr) first_cause = error->desc;
    return 0;
  };
  return H5Ewalk2(stack, H5E_WALK_UPWARD, innermost, nullptr);
}

H5::StrType text_type(std::size_t width) {
  H5::StrType type(H5::PredType::C_S1, width);
  type.setCset(H5T_CSET_UTF8);
  if (width != H5T_VARIABLE) type.setStrpad(H5T_STR_NULLPAD);
  return type;
}

const H5::PredType& number_type(CellType type) {
  return type == CellType::kInteger    ? H5::PredType::NATIVE_INT64
         : type == CellType::kUnsigned ? H5::PredType::NATIVE_UINT64
                                       : H5::PredType::NATIVE_DOUBLE;
}

hsize_t rows_per_chunk(std::size_t width) {
  return std::max<hsize_t>(kChunkBytes / width, 1);
}

H5::DataSpace slab(const H5::DataSet& dataset, hsize_t first, hsize_t count) {
  H5::DataSpace space = dataset.getSpace();
  space.selectHyperslab(H5S_SELECT_SET, &count, &first);
  return space;
}

H5::DSetCreatPropList storage(CellType type, hsize_t chunk_rows) {
  H5::DSetCreatPropList properties;
  H5Pset_obj_track_times(properties.getId(), false);
  if (chunk_rows == 0) return properties;
  properties.setChunk(1, &chunk_rows);
  // Whole numbers and text shrink to almost nothing, and quickly. Reals do neither.
  if (type != CellType::kReal) {
    if (type != CellType::kText) properties.setShuffle();
    properties.setDeflate(1);
  }
  properties.setFletcher32();
  return properties;
}

}  // namespace

H5::FileAccPropList hdf5_access() {
  H5Eset_auto2(H5E_DEFAULT, remember_cause, nullptr);
  first_cause.clear();
  H5::FileAccPropList access;
  H5Pset_file_locking(access.getId(), false, true);
  access.setLibverBounds(H5F_LIBVER_V18, H5F_LIBVER_V18);  // with checksums on the metadata
  access.setCache(0, 0, 0, 0);                             // whole chunks pass straight through
  return access;
}

std::string hdf5_cause() {
  constexpr std::string_view kSystemError = "error message = '";
  const std::size_t found = first_cause.find(kSystemError);
  if (found == std::string::npos) return first_cause.empty() ? "unknown HDF5 error" : first_cause;
  const std::size_t start = found + kSystemError.size();
  return first_cause.substr(start, first_cause.find('\'', start) - start);
}

void write_attribute(const H5::H5Object& object, const std::string& name, const Cell& value) {
  if (const auto* text = std::get_if<std::string>(&value)) {
    const H5::StrType type = text_type(H5T_VARIABLE);
    return object.createAttribute(name, type, H5::DataSpace()).write(type, *text);
  }
  const H5::PredType& type = number_type(static_cast<CellType>(value.index()));
  std::visit(
      [&](const auto& number) {
        object.createAttribute(name, type, H5::DataSpace())
            .write(type, static_cast<const void*>(&number));
      },
      value);
}

std::string text_attribute(const H5::H5Object& object, const std::string& name) {
  const H5::Attribute attribute = object.openAttribute(name);
  if (attribute.getTypeClass() != H5T_STRING || attribute.getSpace().getSimpleExtentNpoints() != 1)
    throw std::length_error(name + " is not one text");
  std::string text;
  attribute.read(attribute.getStrType(), text);
  return text;
}

std::int64_t integer_attribute(const H5::H5Object& object, const std::string& name) {
  const H5::Attribute attribute = object.openAttribute(name);
  if (attribute.getSpace().getSimpleExtentNpoints() != 1)
    throw std::length_error(name + " is not one number");
  std::int64_t number = 0;
  attribute.read(H5::PredType::NATIVE_INT64, &number);
  return number;
}

TableWriter::TableWriter(const H5::Group& parent, const std::string& name, const Columns& columns,
                         const TextWidths& widths, std::uint64_t rows)
    : rows_(rows), group_(parent.createGroup(name)) {
  streams_.reserve(columns.size());
  for (const Column& column : columns) {
    const bool is_text = column.type == CellType::kText;
    const std::size_t width = is_text ? std::max<std::size_t>(widths.of(streams_.size()), 1) : 8;
    const H5::DataType type =
        is_text ? H5::DataType(text_type(width)) : H5::DataType(number_type(column.type));
    const hsize_t size = rows;
    const hsize_t chunk_rows = std::min(size, rows_per_chunk(width));
    streams_.push_back({group_.createDataSet(column.name, type, H5::DataSpace(1, &size),
                                             storage(column.type, chunk_rows)),
                        type, width, std::string(chunk_rows * width, '\0')});
    write_attribute(streams_.back().dataset, "description", column.meaning);
    write_attribute(streams_.back().dataset, "unit", column.unit.empty() ? "none" : column.unit);
  }
}

void TableWriter::put(std::size_t column, const Cell& cell) {
  Stream& stream = streams_[column];
  if (stream.chunk.empty()) throw std::logic_error("a table got more rows than announced");
  char* place = &stream.chunk[stream.filled];
  if (const auto* text = std::get_if<std::string>(&cell)) {
    if (text->size() > stream.width) throw std::logic_error("a text is wider than its column");
    std::memset(place + text->copy(place, stream.width), 0, stream.width - text->size());
  } else {
    std::visit(
        [&](const auto& number) { std::memcpy(place, static_cast<const void*>(&number), 8); },
        cell);
  }
  stream.filled += stream.width;
  if (stream.filled == stream.chunk.size()) flush(stream);
}

void TableWriter::add(const Row& row) {
  for (std::size_t column = 0; column < row.size(); ++column) put(column, row[column]);
}

void TableWriter::flush(Stream& stream) {
  const hsize_t count = std::exchange(stream.filled, 0) / stream.width;
  if (count == 0) return;
  stream.dataset.write(static_cast<const void*>(stream.chunk.data()), stream.type,
                       H5::DataSpace(1, &count), slab(stream.dataset, stream.written, count));
  stream.written += count;
}

void TableWriter::close() {
  for (Stream& stream : streams_) {
    flush(stream);
    if (stream.written != rows_) throw std::logic_error("a table got fewer rows than announced");
    stream.dataset.close();
  }
  group_.close();
}

TableReader::TableReader(const H5::Group& parent, const std::string& name, const Columns& columns) {
  const H5::Group group = parent.openGroup(name);
  for (const Column& column : columns) {
    const H5::DataSet dataset = group.openDataSet(column.name);
    const H5::DataSpace space = dataset.getSpace();
    const auto rows = static_cast<std::uint64_t>(space.getSimpleExtentNpoints());
    const bool is_text = column.type == CellType::kText;
    const std::size_t width = is_text ? dataset.getDataType().getSize() : 8;
    if (space.getSimpleExtentNdims() != 1 || (!streams_.empty() && rows != rows_) ||
        width > kMaxTextWidth) {
      throw std::length_error(fmt::format("column {}/{} has the wrong shape", name, column.name));
    }
    rows_ = rows;
    streams_.push_back(
        {dataset,
         is_text ? H5::DataType(text_type(width)) : H5::DataType(number_type(column.type)),
         column.type,
         width,
         {}});
  }
}

Cell TableReader::next(std::size_t column) {
  Stream& stream = streams_[column];
  if (stream.taken == stream.chunk.size()) {
    const hsize_t count = std::min<hsize_t>(rows_per_chunk(stream.width), rows_ - stream.loaded);
    if (count == 0) throw std::length_error("a table ends early");
    stream.chunk.resize(count * stream.width);
    stream.dataset.read(static_cast<void*>(stream.chunk.data()), stream.type,
                        H5::DataSpace(1, &count), slab(stream.dataset, stream.loaded, count));
    stream.loaded += count;
    stream.taken = 0;
  }
  const char* place = &stream.chunk[std::exchange(stream.taken, stream.taken + stream.width)];
  if (stream.cell_type == CellType::kText) return std::string(place, strnlen(place, stream.width));
  Cell cell = blank_cell(stream.cell_type);
  std::visit([&](auto& number) { std::memcpy(static_cast<void*>(&number), place, 8); }, cell);
  return cell;
}

Row TableReader::next_row() {
  Row row;
  row.reserve(streams_.size());
  for (std::size_t column = 0; column < streams_.size(); ++column) row.push_back(next(column));
  return row;
}

}  // namespace wdmsweep
