// A result as a row, for the stages that solve and that certify.
#pragma once

#include <map>

#include "lqgame/result.h"
#include "stages/tables.h"

namespace lqgame::stages {

/// `name` in a zero-sum game, and otherwise <name>.<player> for each player.
std::vector<std::string> ObjectiveColumns(const Game& game, const std::string& name);

/// <name>.<player> for each player.
std::vector<std::string> PlayerColumns(const Game& game, const std::string& name);

/// The costs, and with a certificate its bounds and gap.
std::vector<std::string> LeadingColumns(const Game& game, bool certificate);

/// The players' regrets and outer bounds, and the costs without noise of a nonlinear game.
std::vector<std::string> TrailingColumns(const Game& game, bool certificate);

/// By column, the result's certificate, and its costs if they are asked for.
std::map<std::string, double> Measure(const Game& game, const Result& result, bool costs);

/// One row. A value that only a column such as "outer.*" stands for gets a column of its own.
Table ToRow(std::vector<std::string> columns, const std::map<std::string, double>& values);

}  // namespace lqgame::stages
