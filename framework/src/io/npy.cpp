// A .npy file is a magic string, a version, a Python dictionary that describes the array, and data.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "io/matrix_formats.h"
#include "io/text.h"

namespace lqgame::io {
namespace {

[[noreturn]] void DamagedNpy() { throw InputError("the .npy file is damaged or cut short"); }

std::uint64_t Unsigned(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

// The text of the dictionary from the value of `key` on.
std::string_view Field(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) DamagedNpy();
  return Trim(header.substr(colon + 1));
}

std::vector<std::size_t> ParseShape(std::string_view text) {
  const std::size_t end = text.find(')');
  if (!text.starts_with('(') || end == std::string_view::npos) DamagedNpy();
  std::vector<std::size_t> shape;
  for (const char* at = text.data() + 1; at != text.data() + end;) {
    if (IsOneOf(*at, ", L")) {
      ++at;
      continue;
    }
    const auto [next, error] = std::from_chars(at, text.data() + end, shape.emplace_back());
    if (error != std::errc()) DamagedNpy();
    at = next;
  }
  return shape;
}

double HalfPrecision(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  const double magnitude = exponent == 31  ? HUGE_VAL
                           : exponent == 0 ? std::ldexp(fraction, -24)
                                           : std::ldexp(1024 + fraction, exponent - 25);
  return (bits >> 15) != 0 ? -magnitude : magnitude;
}

class ElementType {
 public:
  /// From a description such as '<f8'.
  explicit ElementType(std::string_view text) {
    const std::string_view name = text.substr(0, text.find_first_of("'\"", 1));
    const std::string_view code = name.substr(std::min<std::size_t>(2, name.size()));
    constexpr std::string_view kTaken[] = {"f8", "f4", "f2", "i8", "i4", "i2", "i1",
                                           "u8", "u4", "u2", "u1", "b1", "c8", "c16"};
    if (std::ranges::find(kTaken, code) == std::end(kTaken)) {
      throw InputError(
          fmt::format("expected an array of numbers, found the type {}; save it with "
                      ".astype(float)",
                      Excerpt(name.substr(name.empty() ? 0 : 1))));
    }
    big_endian_ = name[1] == '>';
    kind_ = code[0];
    size_ = code == "c16" ? 16 : static_cast<std::size_t>(code[1] - '0');
  }

  std::size_t size() const { return size_; }

  std::vector<double> ReadAll(std::string_view bytes) const {
    std::vector<double> values(bytes.size() / size_);
    if (IsNativeDouble()) {
      std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(values.data()));
      return values;
    }
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = Read(bytes.substr(i * size_, size_));
    return values;
  }

 private:
  bool IsNativeDouble() const {
    return kind_ == 'f' && size_ == sizeof(double) &&
           big_endian_ == (std::endian::native == std::endian::big);
  }

  double Read(std::string_view bytes) const {
    if (kind_ == 'f') return Real(bytes);
    if (kind_ == 'c') {
      if (Real(bytes.substr(size_ / 2)) != 0) throw InputError("complex numbers are not taken");
      return Real(bytes.substr(0, size_ / 2));
    }
    const std::uint64_t bits = Unsigned(bytes, big_endian_);
    if (kind_ != 'i') return static_cast<double>(bits);
    const std::size_t unused = 64 - 8 * size_;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }

  double Real(std::string_view bytes) const {
    const std::uint64_t bits = Unsigned(bytes, big_endian_);
    if (bytes.size() == 8) return std::bit_cast<double>(bits);
    if (bytes.size() == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    return HalfPrecision(bits);
  }

  bool big_endian_ = false;
  char kind_ = 'f';
  std::size_t size_ = 8;
};

}  // namespace

Array ParseNpy(std::string_view bytes) {
  if (!bytes.starts_with(kNpyMagic) || bytes.size() < 12) DamagedNpy();
  if (bytes[6] < 1 || bytes[6] > 3)
    throw InputError("this version of the .npy format is not known");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::size_t header_size = Unsigned(bytes.substr(8, start - 8), /*big_endian=*/false);
  if (header_size > bytes.size() - start) DamagedNpy();
  const std::string_view header = bytes.substr(start, header_size);
  const std::string_view data = bytes.substr(start + header_size);

  const ElementType type(Field(header, "descr"));
  const bool fortran_order = Field(header, "fortran_order").starts_with("True");
  Array array{ParseShape(Field(header, "shape")), {}};
  const std::size_t count = CheckedSize(array.shape);
  if (data.size() < count * type.size()) DamagedNpy();
  if (data.size() > count * type.size())
    throw InputError("the .npy file holds more than one array");
  array.values = type.ReadAll(data);
  if (!fortran_order) return array;
  std::ranges::reverse(array.shape);
  return ReverseAxes(array);
}

}  // namespace lqgame::io
