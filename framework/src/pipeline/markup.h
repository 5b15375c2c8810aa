// Text that stays text, whatever it holds, in each language that a run writes.
#pragma once

#include <string>
#include <string_view>

namespace lqgame::pipeline {

/// The text with spaces in place of line ends and other control characters.
std::string OneLine(std::string_view text);

/// With a capital in place of a first letter from a to z.
std::string Capitalised(std::string text);

std::string EscapeHtml(std::string_view text);

/// For the inside of a line, such as a table's entry.
std::string EscapeMarkdown(std::string_view text);

/// For a paragraph, whose first characters could otherwise begin a list, a rule or code.
std::string MarkdownParagraph(std::string_view text);

/// Compiles with any LaTeX engine and no package. A character that pdflatex has no font for is
/// printed there as its code point, such as [U+6F22].
std::string EscapeLatex(std::string_view text);

}  // namespace lqgame::pipeline
