// From the bytes of a file to clean text, and from text to numbers.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

namespace lqgame::io {

inline constexpr std::uintmax_t kMiB = 1 << 20;

/// Throws InputError, naming the file, if it cannot be read or has more than `max_bytes`.
std::ifstream OpenForReading(const std::filesystem::path& file, std::uintmax_t max_bytes);
std::string ReadBytes(const std::filesystem::path& file, std::uintmax_t max_bytes);

/// Nothing if the bytes are not valid in the encoding, which has its iconv name.
std::optional<std::string> ToUtf8(std::string_view bytes, const char* encoding);

/// Little-endian. Nothing if the text is not valid UTF-8.
std::optional<std::string> ToUtf16(std::string_view text);

/// Turns UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8 with "\n" line ends, and typeset spaces
/// and minus signs into plain ones. Throws InputError, naming `origin`, if the bytes are not text.
std::string DecodeText(std::string_view bytes, const std::string& origin);

/// Whether DecodeText takes these bytes for Windows-1252, which is only a guess.
bool IsGuessedEncoding(std::string_view bytes);

std::string_view Trim(std::string_view text);
std::string Lowercase(std::string_view text);

/// The text in quotes, on one line and cut to a length that suits a message.
std::string Excerpt(std::string_view text);

/// The number that the whole text spells, in any locale. Infinity and NaN count, in their YAML,
/// JSON, MATLAB and NumPy spellings.
std::optional<double> ParseNumber(std::string_view text);

/// Whether a number is spelt like the end of "1,000" or "1 050.5".
bool IsDigitGroup(std::string_view text);

/// Why `text` is not a finite number, with advice where the mistake is a common one.
std::string WhyNotANumber(std::string_view text);

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }
inline bool IsLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool IsBlank(char c) { return c == ' ' || c == '\t'; }
inline bool IsSpace(char c) { return IsBlank(c) || c == '\n'; }
inline bool IsOneOf(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

}  // namespace lqgame::io
