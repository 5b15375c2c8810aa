// From a stage's figure to files, by way of gnuplot.
#pragma once

#include "lqgame/stage.h"
#include "pipeline/folder.h"

namespace lqgame::pipeline {

/// Adds <name>.dat and <name>.gp, from which `gnuplot <name>.gp` draws <name>.svg and <name>.pdf.
void AddFigureSources(const std::string& name, const Figure& figure, Files& files);

/// Draws the figures whose sources are among the files, and adds them. Returns a warning for what
/// could not be drawn.
std::vector<std::string> DrawFigures(const std::vector<std::string>& names, Files& files);

}  // namespace lqgame::pipeline
