#include "io/text.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <limits>

#include "lqgame/error.h"

namespace lqgame::io {
namespace {

using namespace std::string_view_literals;

InputError TooLarge(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  return InputError(
      fmt::format("{}: the file is past the limit of {} MiB", file.string(), max_bytes / kMiB));
}

std::optional<std::string> Transcode(std::string_view bytes, const char* from, const char* to) {
  std::string text(3 * bytes.size(), '\0');
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// Null for an encoding in bytes. Without a byte-order mark, UTF-16 shows in the zero half of its
// first character.
const char* WideEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  return nullptr;
}

bool AllAscii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; });
}

std::optional<std::string> DetectAndConvert(std::string_view bytes) {
  if (const char* wide = WideEncoding(bytes)) return ToUtf8(bytes, wide);
  if (AllAscii(bytes)) return std::string(bytes);
  if (auto text = ToUtf8(bytes, "UTF-8")) return text;
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return ToUtf8(bytes, "WINDOWS-1252");
}

struct Replacement {
  std::string_view from, to;
};

constexpr Replacement kReplacements[] = {
    {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\u0085", "\n"}, {"\u2028", "\n"},
    {"\u2029", "\n"}, {"\f", " "},     {"\u00A0", " "}, {"\u2002", " "},  {"\u2003", " "},
    {"\u2007", " "},  {"\u2009", " "}, {"\u200A", " "}, {"\u202F", " "},  {"\u3000", " "},
    {"\u2212", "-"},  {"\u2010", "-"}, {"\u2011", "-"}, {"\u2012", "-"},  {"\u2013", "-"},
    {"\uFF0D", "-"},  {"\uFEFF", ""},  {"\u200B", ""},  {"\u200E", ""},   {"\u200F", ""},
    {"\u2060", ""},   {"\x1A", ""}};

// Works in place, since no replacement is longer than what it replaces.
void Normalise(std::string& text) {
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const bool plain = rest[0] >= ' ' && rest[0] <= '~';
    const Replacement* found =
        plain ? std::end(kReplacements) : std::ranges::find_if(kReplacements, [&](const auto& r) {
          return rest.starts_with(r.from);
        });
    if (found == std::end(kReplacements)) {
      text[size++] = rest[0];
      rest.remove_prefix(1);
    } else {
      size += found->to.copy(&text[size], found->to.size());
      rest.remove_prefix(found->from.size());
    }
  }
  text.resize(size);
}

bool IsControl(unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; }

std::optional<double> ParseMagnitude(std::string_view text) {
  if (text.empty() || text[0] == '-') return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const std::string_view rest = text.substr(static_cast<std::size_t>(end - text.data()));
  if (rest.empty() && error == std::errc::result_out_of_range) {
    const bool tiny = text.find('-') != std::string_view::npos;
    return tiny ? 0 : std::numeric_limits<double>::infinity();
  }
  if (rest.empty()) return value;
  if (rest.size() < text.size() && IsOneOf(rest[0], "dD")) {  // Fortran's exponent.
    std::string respelt(text);
    respelt[text.size() - rest.size()] = 'e';
    return ParseMagnitude(respelt);
  }
  if (text.size() == 4 && text[0] == '.' && IsLetter(text[1]))
    return ParseMagnitude(text.substr(1));
  return std::nullopt;
}

}  // namespace

std::ifstream OpenForReading(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) {
    throw InputError(fmt::format("{}: expected a file, but this is a folder", file.string()));
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(fmt::format("{}: cannot read the file: {}", file.string(),
                                 std::generic_category().message(errno)));
  }
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (!error && size > max_bytes) throw TooLarge(file, max_bytes);
  return stream;
}

std::string ReadBytes(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  std::ifstream stream = OpenForReading(file, max_bytes);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > max_bytes) throw TooLarge(file, max_bytes);  // A pipe has no size.
  }
  if (stream.bad()) throw InputError(fmt::format("{}: cannot read the file", file.string()));
  return bytes;
}

std::optional<std::string> ToUtf8(std::string_view bytes, const char* encoding) {
  return Transcode(bytes, encoding, "UTF-8");
}

std::optional<std::string> ToUtf16(std::string_view text) {
  return Transcode(text, "UTF-8", "UTF-16LE");
}

bool IsGuessedEncoding(std::string_view bytes) {
  return WideEncoding(bytes) == nullptr && !AllAscii(bytes) && !ToUtf8(bytes, "UTF-8");
}

std::string DecodeText(std::string_view bytes, const std::string& origin) {
  if (bytes.starts_with("PK\x03\x04")) {
    throw InputError(fmt::format(
        "{}: this is a zip archive, such as .xlsx or .npz; save a matrix as .csv, .npy or .mat",
        origin));
  }
  std::optional<std::string> text = DetectAndConvert(bytes);
  if (text) Normalise(*text);
  if (!text || std::ranges::any_of(*text, IsControl)) {
    throw InputError(
        fmt::format("{}: expected text in UTF-8, UTF-16 or Windows-1252, but found "
                    "other bytes",
                    origin));
  }
  return std::move(*text);
}

std::string_view Trim(std::string_view text) {
  while (!text.empty() && IsSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsSpace(text.back())) text.remove_suffix(1);
  return text;
}

std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string Excerpt(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 40);
  while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;  // Keep characters whole.
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return fmt::format("'{}{}'", shown, size < text.size() ? "..." : "");
}

std::optional<double> ParseNumber(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const std::optional<double> magnitude = ParseMagnitude(text);
  if (!magnitude) return std::nullopt;
  return negative ? -*magnitude : *magnitude;
}

bool IsDigitGroup(std::string_view text) {
  const std::string_view whole = text.substr(0, text.find('.'));
  return whole.size() == 3 && whole[0] == '0' && IsDigit(whole[1]) && IsDigit(whole[2]);
}

std::string WhyNotANumber(std::string_view text) {
  if (IsDigitGroup(text)) {
    return fmt::format("{} looks like part of a number; write no thousands separator",
                       Excerpt(text));
  }
  if (ParseNumber(text)) return fmt::format("expected a finite number, found {}", Excerpt(text));
  std::string_view advice;
  if (text.size() > 1 && IsOneOf(text.back(), "ij") && !IsLetter(text[text.size() - 2])) {
    advice = "; complex numbers are not taken";
  } else if (text.find(',') != std::string_view::npos) {
    advice = "; write a decimal point, and no thousands separator";
  } else if (text.find_first_of("*/^(") != std::string_view::npos || text == "-" || text == "+") {
    advice = "; arithmetic is not evaluated here, and a sign must touch its number";
  }
  return fmt::format("expected a number, found {}{}", Excerpt(text), advice);
}

}  // namespace lqgame::io
