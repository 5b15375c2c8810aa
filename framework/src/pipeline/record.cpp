#include "pipeline/record.h"

#include <fmt/format.h>

#include <cstdint>
#include <cstring>
#include <stdexcept>

namespace lqgame::pipeline {
namespace {

template <typename Plain>
void Put(std::string& bytes, Plain value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

std::string_view TakeBytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) throw std::runtime_error("the record of a cell is cut short");
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

template <typename Plain>
Plain Take(std::string_view& bytes) {
  Plain value;
  std::memcpy(&value, TakeBytes(bytes, sizeof value).data(), sizeof value);
  return value;
}

}  // namespace

void AppendField(std::string& bytes, std::string_view field) {
  Put<std::uint64_t>(bytes, field.size());
  bytes += field;
}

std::string_view TakeField(std::string_view& bytes) {
  return TakeBytes(bytes, Take<std::uint64_t>(bytes));
}

std::string Encode(const Record& record) {
  std::string bytes;
  AppendField(bytes, record.status);
  AppendField(bytes, record.message);
  Put<std::uint64_t>(bytes, record.files.size());
  for (const CellFile& file : record.files) {
    for (const std::string* field : {&file.column, &file.ending, &file.contents}) {
      AppendField(bytes, *field);
    }
  }
  Put<std::uint64_t>(bytes, record.table.columns.size());
  for (const std::string& column : record.table.columns) AppendField(bytes, column);
  Put<std::uint64_t>(bytes, record.table.rows.size());
  for (const std::vector<Value>& row : record.table.rows) {
    for (const Value& value : row) {
      const double* number = std::get_if<double>(&value);
      const std::string* text = std::get_if<std::string>(&value);
      bytes += number != nullptr ? 'n' : text != nullptr ? 't' : '-';
      if (number != nullptr) Put(bytes, *number);
      if (text != nullptr) AppendField(bytes, *text);
    }
  }
  return bytes;
}

Record Decode(std::string_view bytes) {
  Record record;
  record.status = TakeField(bytes);
  record.message = TakeField(bytes);
  record.files.resize(Take<std::uint64_t>(bytes));
  for (CellFile& file : record.files) {
    for (std::string* field : {&file.column, &file.ending, &file.contents}) {
      *field = TakeField(bytes);
    }
  }
  record.table.columns.resize(Take<std::uint64_t>(bytes));
  for (std::string& column : record.table.columns) column = TakeField(bytes);
  record.table.rows.resize(Take<std::uint64_t>(bytes));
  for (std::vector<Value>& row : record.table.rows) {
    row.resize(record.table.columns.size());
    for (Value& value : row) {
      const char type = Take<char>(bytes);
      if (type == 'n') value = Take<double>(bytes);
      if (type == 't') value = std::string(TakeField(bytes));
    }
  }
  return record;
}

bool Succeeded(std::string_view bytes) {
  TakeField(bytes);
  return TakeField(bytes).empty();
}

bool HasFiles(std::string_view bytes) {
  TakeField(bytes);
  TakeField(bytes);
  return Take<std::uint64_t>(bytes) > 0;
}

std::string Digest(std::string_view bytes) {
  __extension__ using Wide = unsigned __int128;
  constexpr Wide kPrime = (Wide{1} << 88) + 0x13B;
  Wide hash = (Wide{0x6C62272E07BB0142} << 64) + 0x62B821756295C58D;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * kPrime;
  return fmt::format("{:016x}{:016x}", static_cast<std::uint64_t>(hash >> 64),
                     static_cast<std::uint64_t>(hash));
}

}  // namespace lqgame::pipeline
