// A header of 128 bytes ends in a version and a byte-order mark. Each variable then starts with a
// tag of two words, its type and its size. See MathWorks, "MAT-File Format".
#include "modules/mat/outline.h"

#include <matio.h>
#include <zlib.h>

#include <cstdint>
#include <fstream>
#include <string_view>

namespace lqgame::mat {
namespace {

constexpr std::streamoff kHeaderBytes = 128;
constexpr std::size_t kWordBytes = 4, kTagBytes = 8;
// Enough for a variable's tag, flags and name, and for the code tables that come first if it is
// compressed.
constexpr std::size_t kStartBytes = 1024;

std::string BytesAt(std::ifstream& stream, std::streamoff position, std::size_t count) {
  std::string bytes(count, '\0');
  stream.clear();
  stream.seekg(position).read(bytes.data(), std::ssize(bytes));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

// Zero past the end.
std::uint32_t Word(std::string_view bytes, std::size_t index, bool big_endian) {
  if (bytes.size() < (index + 1) * kWordBytes) return 0;
  std::uint32_t word = 0;
  for (std::size_t i = 0; i < kWordBytes; ++i) {
    const char byte = bytes[index * kWordBytes + (big_endian ? i : kWordBytes - 1 - i)];
    word = word << 8 | static_cast<unsigned char>(byte);
  }
  return word;
}

std::string InflateStart(std::string_view compressed) {
  std::string start(kStartBytes, '\0');
  uLongf size = start.size();
  // It reports that the stream goes on, and gives what it has.
  uncompress(reinterpret_cast<Bytef*>(start.data()), &size,
             reinterpret_cast<const Bytef*>(compressed.data()), compressed.size());
  start.resize(size);
  return start;
}

// After its tag an object has a tag and two words of flags, and then its name. A name of up to four
// bytes shares one word between its type and its size.
std::string ObjectName(std::string_view variable, bool big_endian) {
  constexpr std::size_t kFlagsWord = 4, kNameWord = 6;
  if ((Word(variable, kFlagsWord, big_endian) & 0xFF) != MAT_C_OPAQUE) return "";
  const std::uint32_t short_size = Word(variable, kNameWord, big_endian) >> 16;
  const std::size_t start = (kNameWord + (short_size > 0 ? 1 : 2)) * kWordBytes;
  if (start > variable.size()) return "";
  return std::string(variable.substr(
      start, short_size > 0 ? short_size : Word(variable, kNameWord + 1, big_endian)));
}

}  // namespace

bool IsHdf5(const std::string& file) {
  using namespace std::string_view_literals;
  std::ifstream stream(file, std::ios::binary);
  const std::string ending = BytesAt(stream, kHeaderBytes - 4, 4);
  return ending == "\0\2IM"sv || ending == "\2\0MI"sv;
}

Outline ReadOutline(const std::string& file) {
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamoff size = stream.tellg();
  const bool big_endian = BytesAt(stream, kHeaderBytes - 2, 1) == "M";
  Outline outline;
  std::streamoff position = kHeaderBytes;
  while (position + std::streamoff{kTagBytes} <= size) {
    std::string start = BytesAt(stream, position, kStartBytes);
    position += std::streamoff{kTagBytes} + Word(start, 1, big_endian);
    if (Word(start, 0, big_endian) == MAT_T_COMPRESSED) {
      start = InflateStart(std::string_view(start).substr(kTagBytes));
    }
    std::string name = ObjectName(start, big_endian);
    if (!name.empty()) outline.objects.push_back(std::move(name));
  }
  outline.cut_short = position != size;
  return outline;
}

}  // namespace lqgame::mat
