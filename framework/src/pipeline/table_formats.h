// A table as text. Whatever a name holds, it stays text in every format.
#pragma once

#include <string>
#include <vector>

#include "lqgame/stage.h"
#include "pipeline/markup.h"

namespace lqgame::pipeline {

/// Throws InputError unless the format is one that ShownColumn describes.
void CheckNumberFormat(const std::string& format);

struct ShownTable {
  const Table& table;
  std::vector<ShownColumn> columns;
  std::string caption = {};
  std::vector<std::string> notes = {};
  std::string label = {};  ///< LaTeX refers to it as tab:<label>.
};

/// With the columns' names, and every digit.
std::string ToCsv(const ShownTable& shown);

std::string ToMarkdown(const ShownTable& shown);

/// A table environment that needs the package booktabs. LaTeX numbers it, so a caption loses any
/// number of its own, such as "Table 1:".
std::string ToLatex(const ShownTable& shown);

// These two leave out the end of a long table. The HTML has neither the caption nor the notes.
std::string ToPlainText(const ShownTable& shown);
std::string ToHtml(const ShownTable& shown);

}  // namespace lqgame::pipeline
