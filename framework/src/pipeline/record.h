// What a finished cell leaves behind, and its encoding for the store and for other processes.
#pragma once

#include <string>
#include <string_view>

#include "lqgame/stage.h"

namespace lqgame::pipeline {

struct Record {
  std::string status;
  std::string message;  ///< Empty unless the cell failed.
  Table table;
  std::vector<CellFile> files;
};

/// Exact, and for machines of one byte order.
std::string Encode(const Record& record);
Record Decode(std::string_view bytes);

/// Whether an encoded record has no message.
bool Succeeded(std::string_view bytes);

/// Whether an encoded record holds any files.
bool HasFiles(std::string_view bytes);

/// Appends a field that TakeField reads back from the front of `bytes`.
void AppendField(std::string& bytes, std::string_view field);
std::string_view TakeField(std::string_view& bytes);

/// 32 hexadecimal digits of the 128-bit FNV-1a hash. It detects change, and is no defence against
/// an adversary.
std::string Digest(std::string_view bytes);

}  // namespace lqgame::pipeline
