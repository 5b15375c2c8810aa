// What the stages that draw have in common: options, quoting, colours and the size of text.
#pragma once

#include <string>
#include <vector>

#include "stages/tables.h"

namespace lqgame::stages {

/// A gnuplot string that shows the text as it is, and can never hold a command.
std::string Quote(std::string_view text);

/// In inches, a little more than the text takes in a figure's font.
double TextWidth(std::string_view text);
inline constexpr double kLineHeight = 0.155;

/// The angle of names that do not fit side by side, in degrees.
inline constexpr int kSlant = 35;

/// The options that every figure has, after `own`: its labels, ranges, heading, size and "each".
std::vector<OptionSpec> FigureOptionSpecs(std::vector<OptionSpec> own);

/// The rows of each figure: one group for each value of the columns in the option "each".
std::vector<Group> SplitIntoFigures(const Table& table, const Options& options);

/// The option "height", or this one if it is 0.
double HeightOr(const Options& options, double height);

/// What the option "heading" gives for the figure of this name.
std::string HeadingOf(const Options& options, const std::string& name);

/// The columns in the option "by". By default, those of `candidates` that vary among the rows.
std::vector<std::size_t> SeriesColumns(const Table& table, const Options& options,
                                       const std::vector<const Row*>& rows,
                                       const std::vector<std::string>& candidates);

/// `linecolor rgb "…"`, from the palette of Okabe and Ito, which is safe for the colour-blind.
std::string Colour(std::size_t series);

/// `dashtype …`: solid, and then patterns that can be told apart in black and white.
std::string Dashes(std::size_t series);
inline constexpr std::size_t kNumDashes = 5;

}  // namespace lqgame::stages
