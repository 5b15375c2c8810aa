#include "pipeline/markup.h"

#include <algorithm>
#include <map>

#include "io/text.h"

namespace lqgame::pipeline {
namespace {

using Replacements = std::map<char, std::string_view>;

std::string Replace(std::string_view text, const Replacements& replacements) {
  std::string replaced;
  for (const char c : text) {
    const auto found = replacements.find(c);
    found == replacements.end() ? replaced += c : replaced += found->second;
  }
  return replaced;
}

}  // namespace

std::string OneLine(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return line;
}

std::string Capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] += 'A' - 'a';
  return text;
}

std::string EscapeHtml(std::string_view text) {
  static const Replacements kReplacements = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return Replace(text, kReplacements);
}

std::string EscapeMarkdown(std::string_view text) {
  static const Replacements kReplacements = {
      {'\\', "\\\\"}, {'|', "\\|"},  {'*', "\\*"},  {'_', "\\_"}, {'`', "\\`"},
      {'[', "\\["},   {']', "\\]"},  {'#', "\\#"},  {'~', "\\~"}, {'$', "\\$"},
      {'<', "&lt;"},  {'>', "&gt;"}, {'&', "&amp;"}};
  return Replace(OneLine(text), kReplacements);
}

std::string MarkdownParagraph(std::string_view text) {
  std::string line(io::Trim(EscapeMarkdown(text)));
  const std::size_t mark = line.find_first_not_of("0123456789");
  if (mark == std::string::npos) return line;
  const bool ends_word = mark + 1 == line.size() || line[mark + 1] == ' ';
  if (mark == 0 ? io::IsOneOf(line[0], "-+=:") : io::IsOneOf(line[mark], ".)") && ends_word) {
    line.insert(line.begin() + static_cast<std::ptrdiff_t>(mark), '\\');
  }
  return line;
}

}  // namespace lqgame::pipeline
