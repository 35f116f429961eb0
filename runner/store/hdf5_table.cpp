#include "store/hdf5_table.hpp"

#include <bit>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <utility>

#include "store/column_attributes.hpp"

namespace wdmsweep {
namespace {

constexpr std::size_t kChunkBytes = 1 << 17;
constexpr std::size_t kWidestFill = 1 << 10;  // it must fit into the dataset's header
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

bool all_equal(std::string_view cells, std::size_t width) {
  return !cells.empty() && cells.starts_with(cells.substr(width));
}

}  // namespace

H5::FileAccPropList hdf5_access(bool writing) {
  H5Eset_auto2(H5E_DEFAULT, remember_cause, nullptr);
  first_cause.clear();
  H5::FileAccPropList access;
  H5Pset_file_locking(access.getId(), false, true);
  if (writing) access.setLibverBounds(H5F_LIBVER_V18, H5F_LIBVER_V18);  // checksums the metadata
  access.setCache(0, 0, 0, 0);  // whole chunks pass straight through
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

double real_attribute(const H5::H5Object& object, const std::string& name) {
  const H5::Attribute attribute = object.openAttribute(name);
  if (attribute.getSpace().getSimpleExtentNpoints() != 1)
    throw std::length_error(name + " is not one number");
  double number = 0;
  attribute.read(H5::PredType::NATIVE_DOUBLE, &number);
  return number;
}

bool has_attribute(const H5::Group& group, const std::string& member, const char* attribute) {
  const std::string cause = first_cause;  // an absent member is no failure
  const bool found = H5Aexists_by_name(group.getId(), member.c_str(), attribute, H5P_DEFAULT) > 0;
  first_cause = cause;
  return found;
}

std::vector<std::string> members_of(const H5::Group& group) {
  Words names;
  const auto collect = [](hid_t /*group*/, const char* name, const H5L_info_t* /*info*/,
                          void* list) {
    static_cast<Words*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Literate(group.getId(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names) < 0)
    throw std::length_error("a group cannot be listed");
  return names;
}

std::vector<std::string> attributes_of(const H5::H5Object& object) {
  Words names;
  const auto collect = [](hid_t /*object*/, const char* name, const H5A_info_t* /*info*/,
                          void* list) {
    static_cast<Words*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Aiterate2(object.getId(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect, &names) < 0)
    throw std::length_error("attributes cannot be listed");
  return names;
}

CellType type_of(const H5::DataSet& dataset) {
  if (dataset.getTypeClass() == H5T_STRING) return CellType::kText;
  if (dataset.getTypeClass() != H5T_INTEGER) return CellType::kReal;
  return dataset.getIntType().getSign() == H5T_SGN_NONE ? CellType::kUnsigned : CellType::kInteger;
}

std::vector<std::string> network_keys(const H5::Group& file) {
  const H5::Group networks = file.openGroup("networks");
  Words keys = members_of(networks);
  std::erase_if(keys,
                [&](const std::string& key) { return !has_attribute(networks, key, "yaml"); });
  return keys;
}

TableWriter::TableWriter(const H5::Group& parent, const std::string& name, const Columns& columns,
                         const TextWidths& widths, std::uint64_t rows)
    : columns_(columns), rows_(rows), group_(parent.createGroup(name)) {
  streams_.reserve(columns.size());
  for (const Column& column : columns) {
    const bool is_text = column.type == CellType::kText;
    const std::size_t width = is_text ? std::max<std::size_t>(widths.of(streams_.size()), 1) : 8;
    const H5::DataType type =
        is_text ? H5::DataType(text_type(width)) : H5::DataType(number_type(column.type));
    const hsize_t chunk_rows = std::min<hsize_t>(rows, rows_per_chunk(width));
    streams_.push_back({type, column.type, width, std::string(chunk_rows * width, '\0')});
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
  advance(stream);
}

void TableWriter::put_number(std::size_t column, double number) {
  Stream& stream = streams_[column];
  if (stream.chunk.empty()) throw std::logic_error("a table got more rows than announced");
  const std::int64_t bits = stream.cell_type == CellType::kReal
                                ? std::bit_cast<std::int64_t>(number)
                                : static_cast<std::int64_t>(number);
  std::memcpy(&stream.chunk[stream.filled], &bits, sizeof bits);
  advance(stream);
}

void TableWriter::advance(Stream& stream) {
  stream.filled += stream.width;
  if (stream.filled == stream.chunk.size()) flush(stream);
}

void TableWriter::add(const Row& row) {
  for (std::size_t column = 0; column < row.size(); ++column) put(column, row[column]);
}

H5::DataSet TableWriter::create(Stream& stream) const {
  H5::DSetCreatPropList properties;
  H5Pset_obj_track_times(properties.getId(), false);
  if (const hsize_t chunk_rows = stream.chunk.size() / stream.width; chunk_rows > 0) {
    properties.setChunk(1, &chunk_rows);
    const bool constant = all_equal(stream.chunk, stream.width);
    if (constant && chunk_rows < rows_ && stream.width <= kWidestFill) {
      stream.fill = stream.chunk.substr(0, stream.width);
      properties.setFillValue(stream.type, stream.fill.data());
    }
    // Whole numbers and text shrink to almost nothing, and quickly. Reals do neither, unless they
    // are all the same, as are those of a measure that the study has no use for.
    if (stream.cell_type != CellType::kReal && stream.cell_type != CellType::kText)
      properties.setShuffle();
    if (stream.cell_type != CellType::kReal || constant) properties.setDeflate(1);
    properties.setFletcher32();
  }
  const auto place = static_cast<std::size_t>(&stream - streams_.data());
  const hsize_t size = rows_;
  const H5::DataSet dataset =
      group_.createDataSet(columns_[place].name, stream.type, H5::DataSpace(1, &size), properties);
  write_declaration(dataset, columns_[place], place);
  return dataset;
}

void TableWriter::flush(Stream& stream) {
  if (!stream.dataset) stream.dataset.emplace(create(stream));
  const std::string_view cells(stream.chunk.data(), std::exchange(stream.filled, 0));
  const hsize_t count = cells.size() / stream.width;
  const bool is_fill =
      !stream.fill.empty() && cells.starts_with(stream.fill) && all_equal(cells, stream.width);
  if (count > 0 && !is_fill)
    stream.dataset->write(static_cast<const void*>(cells.data()), stream.type,
                          H5::DataSpace(1, &count), slab(*stream.dataset, stream.written, count));
  stream.written += count;
}

void TableWriter::close() {
  for (Stream& stream : streams_) {
    flush(stream);
    if (stream.written != rows_) throw std::logic_error("a table got fewer rows than announced");
    if (stream.dataset) stream.dataset->close();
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
        width > kMaxTextWidth || is_text != (dataset.getTypeClass() == H5T_STRING)) {
      throw std::length_error(fmt::format("column {}/{} has the wrong shape", name, column.name));
    }
    rows_ = rows;
    streams_.push_back({dataset,
                        is_text ? dataset.getDataType() : H5::DataType(number_type(column.type)),
                        column.type,
                        width,
                        {}});
    streams_.back().variable = is_text && streams_.back().type.isVariableStr();
  }
}

const char* TableReader::take(Stream& stream) const {
  if (stream.taken == stream.chunk.size()) {
    const hsize_t count = std::min<hsize_t>(rows_per_chunk(stream.width), rows_ - stream.loaded);
    if (count == 0) throw std::length_error("a table ends early");
    stream.chunk.resize(count * stream.width);
    stream.dataset.read(static_cast<void*>(stream.chunk.data()), stream.type,
                        H5::DataSpace(1, &count), slab(stream.dataset, stream.loaded, count));
    stream.loaded += count;
    stream.taken = 0;
  }
  return &stream.chunk[std::exchange(stream.taken, stream.taken + stream.width)];
}

double TableReader::next_real(std::size_t column) {
  double number = 0;
  std::memcpy(&number, take(streams_[column]), sizeof number);
  return number;
}

Cell TableReader::next(std::size_t column) {
  Stream& stream = streams_[column];
  const char* place = take(stream);
  if (stream.variable) {  // as h5py writes text unless told otherwise
    char* text = nullptr;
    std::memcpy(&text, place, sizeof text);
    const std::unique_ptr<char, decltype(&H5free_memory)> owned(text, H5free_memory);
    return std::string(text != nullptr ? text : "");
  }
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
