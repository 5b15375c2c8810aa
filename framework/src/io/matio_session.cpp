#include "io/matio_session.h"

#include <array>
#include <cstdint>
#include <fstream>

namespace lqgame::io {
namespace {

std::mutex matio_mutex;
std::string first_error;

void Log(int level, char* message) {
  if (level <= MATIO_LOG_LEVEL_WARNING && first_error.empty()) first_error = message;
}

}  // namespace

MatioSession::MatioSession() : lock_(matio_mutex) {
  Mat_LogInitFunc("lqgame", Log);
  first_error.clear();
}

const std::string& MatioSession::error() { return first_error; }

// A header of 128 bytes ends in a byte-order mark. Each variable then starts with its type and
// size.
bool IsCutShort(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamoff size = stream.tellg();
  const bool big_endian = stream.seekg(126).get() == 'M';
  std::streamoff position = 128;
  std::array<char, 8> tag{};
  while (position < size && stream.seekg(position).read(tag.data(), tag.size())) {
    std::streamoff bytes = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      bytes = bytes << 8 | static_cast<unsigned char>(tag[big_endian ? 4 + i : 7 - i]);
    }
    position += 8 + bytes;
  }
  return position != size;
}

}  // namespace lqgame::io
