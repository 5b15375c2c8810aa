#include "pipeline/table_formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text.h"

namespace lqgame::pipeline {
namespace {

constexpr std::size_t kAllRows = -1;
constexpr std::size_t kTerminalRows = 40, kHtmlRows = 500;
constexpr std::size_t kTerminalWidth = 100;
// The characters in one of a journal's two columns, and on a line of LaTeX's article class.
constexpr std::size_t kLatexColumn = 50, kLatexPage = 72;

// A spreadsheet takes a leading apostrophe to mean that text follows, and no formula.
std::string CsvField(const Value& value) {
  std::string text = ToString(value);
  if (!std::holds_alternative<std::string>(value)) return text;
  const std::string line = OneLine(text);
  const bool plain = text == line && text.find_first_of(",;\"") == std::string::npos;
  const std::string_view start = io::Trim(line);
  if (!start.empty() && io::IsOneOf(start[0], "=+-@") && !io::ParseNumber(text)) text = "'" + text;
  if (plain) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

// Exponents are short, as in a paper: 2.872e-3.
std::string FormatNumber(double number, const std::string& format) {
  if (!std::isfinite(number)) return fmt::format("{}", number);
  const int digits = format.empty() ? 7 : std::stoi(format.substr(1));
  const char type = format.empty() ? 'g' : format.back();
  if (type == '%') return fmt::format("{:.{}f}%", 100 * number, digits);
  if (type == 'f') return fmt::format("{:.{}f}", number, digits);
  std::string text =
      type == 'e' ? fmt::format("{:.{}e}", number, digits) : fmt::format("{:.{}g}", number, digits);
  const std::size_t e = text.find('e');
  if (e == std::string::npos) return text;
  const int exponent = std::stoi(text.substr(e + 1));
  return text.substr(0, e) + (exponent == 0 ? "" : fmt::format("e{}", exponent));
}

bool IsNumeral(std::string_view text) {
  if (text.ends_with('%')) text.remove_suffix(1);
  if (text == "inf" || text == "-inf") return true;
  return text.find_first_not_of("0123456789+-.e") == std::string::npos && io::ParseNumber(text);
}

std::string LatexNumber(const std::string& text) {
  if (text.ends_with("inf")) return text[0] == '-' ? "$-\\infty$" : "$\\infty$";
  // Of a numeral's characters, only the percent sign needs escaping.
  std::string escaped = text;
  if (text.ends_with('%')) escaped.insert(text.size() - 1, 1, '\\');
  const std::size_t e = escaped.find('e');
  if (e == std::string::npos) return "$" + escaped + "$";
  return fmt::format("${} \\times 10^{{{}}}$", escaped.substr(0, e), escaped.substr(e + 1));
}

// The text of each entry. Row 0 holds the headings.
struct Layout {
  Layout(const ShownTable& shown, std::size_t max_rows)
      : rows(1 + std::min(max_rows, shown.table.rows.size())) {
    for (const ShownColumn& column : shown.columns) {
      const std::size_t index = shown.table.Column(column.name, "");
      rows[0].push_back(OneLine(column.heading.empty() ? column.name : column.heading));
      bool numbers = true;
      for (std::size_t i = 1; i < rows.size(); ++i) {
        const Value& value = shown.table.rows[i - 1][index];
        const double* number = std::get_if<double>(&value);
        rows[i].push_back(number != nullptr ? FormatNumber(*number, column.format)
                                            : OneLine(ToString(value)));
        numbers = numbers && (rows[i].back().empty() || IsNumeral(rows[i].back()));
      }
      numeric.push_back(numbers);
    }
    if (shown.table.rows.size() > max_rows) {
      remark = fmt::format("The first {} of {} rows. The files have them all.", max_rows,
                           shown.table.rows.size());
    }
  }

  // Joins what `entry` makes of each column.
  template <typename Entry>
  std::string Join(std::string_view separator, const Entry& entry) const {
    std::string line;
    for (std::size_t j = 0; j < numeric.size(); ++j) {
      if (j > 0) line += separator;
      line += entry(j);
    }
    return line;
  }

  std::vector<std::vector<std::string>> rows;
  std::vector<bool> numeric;
  std::string remark;
};

std::size_t Width(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

// In characters.
std::size_t LatexWidth(const Layout& layout, std::size_t column) {
  constexpr std::size_t kPowerOfTen = 4;  // What " × 10" takes beyond the "e".
  std::size_t widest = 0;
  for (const std::vector<std::string>& row : layout.rows) {
    const bool has_power = row[column].find('e') != std::string::npos && IsNumeral(row[column]);
    widest = std::max(widest, Width(row[column]) + (has_power ? kPowerOfTen : 0));
  }
  return widest;
}

std::size_t LatexWidth(const Layout& layout) {
  constexpr std::size_t kGap = 2;
  std::size_t total = 0;
  for (std::size_t j = 0; j < layout.numeric.size(); ++j) total += LatexWidth(layout, j) + kGap;
  return total;
}

// "Table 1: the cost" becomes "The cost".
std::string WithoutNumber(const std::string& caption) {
  constexpr std::string_view kWord = "Table ";
  if (!caption.starts_with(kWord)) return caption;
  const std::size_t end = caption.find_first_not_of("0123456789IVX.", kWord.size());
  if (end == kWord.size() || end == std::string::npos) return caption;
  const bool colon = caption.compare(end, 2, ": ") == 0;
  if (!colon && caption.compare(end - 1, 2, ". ") != 0) return caption;
  return Capitalised(caption.substr(end + (colon ? 2 : 1)));
}

std::string Wrap(const std::string& paragraph, const std::string& first,
                 const std::string& indent) {
  std::string text = first, rest = OneLine(paragraph);
  while (rest.size() + indent.size() > kTerminalWidth) {
    const std::size_t space = rest.rfind(' ', kTerminalWidth - indent.size());
    if (space == std::string::npos) break;
    text.append(rest, 0, space).append("\n").append(indent);
    rest.erase(0, space + 1);
  }
  return text + rest + "\n";
}

}  // namespace

void CheckNumberFormat(const std::string& format) {
  if (format.empty()) return;
  const bool valid = (format.size() == 3 || format.size() == 4) && format[0] == '.' &&
                     std::all_of(format.begin() + 1, format.end() - 1, io::IsDigit) &&
                     io::IsOneOf(format.back(), "efg%");
  if (valid) return;
  throw InputError("formats", "expected a format such as .3e, .2f, .4g or .1%, but found " +
                                  io::Excerpt(format));
}

std::string ToCsv(const ShownTable& shown) {
  std::string text;
  std::vector<std::size_t> indices;
  for (const ShownColumn& column : shown.columns) {
    text += (indices.empty() ? "" : ",") + CsvField(column.name);
    indices.push_back(shown.table.Column(column.name, ""));
  }
  for (const std::vector<Value>& row : shown.table.rows) {
    for (std::size_t j = 0; j < indices.size(); ++j) {
      text += (j == 0 ? "\n" : ",") + CsvField(row[indices[j]]);
    }
  }
  return text + "\n";
}

std::string ToMarkdown(const ShownTable& shown) {
  const Layout layout(shown, kAllRows);
  std::string text = shown.caption.empty() ? "" : MarkdownParagraph(shown.caption) + "\n\n";
  for (const std::vector<std::string>& row : layout.rows) {
    text +=
        "| " + layout.Join(" | ", [&](std::size_t j) { return EscapeMarkdown(row[j]); }) + " |\n";
    if (&row != layout.rows.data()) continue;
    text += "|" + layout.Join("|", [&](std::size_t j) {
      return layout.numeric[j] ? "--:" : ":--";
    }) + "|\n";
  }
  for (const std::string& note : shown.notes) text += "\n" + MarkdownParagraph(note) + "\n";
  return text;
}

std::string ToLatex(const ShownTable& shown) {
  const Layout layout(shown, kAllRows);
  const std::size_t width = LatexWidth(layout);
  const std::string environment = width > kLatexColumn ? "{table*}\n" : "{table}\n";
  std::string text = "% Needs \\usepackage{booktabs}.\n\\begin" + environment + "\\centering\n";
  if (!shown.caption.empty()) {
    text += "\\caption{" + EscapeLatex(WithoutNumber(shown.caption)) + "}\n";
    if (!shown.label.empty()) text += "\\label{tab:" + shown.label + "}\n";
    text += "\\smallskip\n";
  }
  if (width > kLatexPage) text += "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n";
  text += "\\begin{tabular}{" + layout.Join("", [&](std::size_t j) {
    if (layout.numeric[j]) return "r";
    // Sentences, such as a failure's message, wrap.
    return LatexWidth(layout, j) > kLatexColumn ? "p{0.4\\linewidth}" : "l";
  }) + "}\n\\toprule\n";
  for (const std::vector<std::string>& row : layout.rows) {
    const bool heading = &row == layout.rows.data();
    text += layout.Join(" & ", [&](std::size_t j) {
      return !heading && IsNumeral(row[j]) ? LatexNumber(row[j]) : EscapeLatex(row[j]);
    });
    text += heading ? " \\\\\n\\midrule\n" : " \\\\\n";
  }
  text += "\\bottomrule\n\\end{tabular}\n";
  for (const std::string& note : shown.notes) {
    text += "\\par\\smallskip{\\footnotesize\\raggedright " + EscapeLatex(note) + "\\par}\n";
  }
  return text + "\\end" + environment;
}

std::string ToPlainText(const ShownTable& shown) {
  const Layout layout(shown, kTerminalRows);
  std::vector<std::size_t> widths(layout.numeric.size());
  for (const std::vector<std::string>& row : layout.rows) {
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], Width(row[j]));
  }
  std::string text = shown.caption.empty() ? "" : Wrap(shown.caption, "", "") + "\n";
  for (const std::vector<std::string>& row : layout.rows) {
    std::string line = layout.Join("  ", [&](std::size_t j) {
      const std::string padding(widths[j] - Width(row[j]), ' ');
      return layout.numeric[j] ? padding + row[j] : row[j] + padding;
    });
    line.erase(line.find_last_not_of(' ') + 1);
    text += "  " + line + "\n";
  }
  if (!layout.remark.empty()) text += "  " + layout.remark + "\n";
  if (!shown.notes.empty()) text += "\n";
  for (const std::string& note : shown.notes) text += Wrap(note, "  Note: ", "        ");
  return text;
}

std::string ToHtml(const ShownTable& shown) {
  const Layout layout(shown, kHtmlRows);
  std::string text = "<div class=\"table\"><table>\n";
  for (const std::vector<std::string>& row : layout.rows) {
    const char* tag = &row == layout.rows.data() ? "th" : "td";
    text += "<tr>" + layout.Join("", [&](std::size_t j) {
      const char* style = layout.numeric[j]    ? " class=\"number\""
                          : row[j].size() > 32 ? " class=\"long\""
                                               : "";
      return fmt::format("<{0}{1}>{2}</{0}>", tag, style, EscapeHtml(row[j]));
    }) + "</tr>\n";
  }
  text += "</table></div>\n";
  return layout.remark.empty() ? text : text + "<p class=\"note\">" + layout.remark + "</p>\n";
}

}  // namespace lqgame::pipeline
