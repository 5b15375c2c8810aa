// Games for tests to solve, and ways to restate one without changing its answer.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "lqgame/solve.h"

namespace lqgame::test {

/// A game of experiments/games.
Game Shipped(const std::string& name, const std::vector<std::string>& settings = {});

/// A game from the text of a file.
Game FromText(const std::string& text, const std::vector<std::string>& settings = {});

/// A seeded zero-sum game with 3 states, in which m₁, m₂, p₁ and p₂ are 2, 1, 1 and 3.
GameSpec UnequalGame(unsigned seed, std::optional<int> horizon = {});

/// Throws std::runtime_error, with the method's message, unless it converges.
Result Solved(const Game& game, const PluginChoice& method = {});

/// The largest entry of |actual − expected|, over the largest of |expected|.
double RelativeError(double actual, double expected);
double RelativeError(const Matrix& actual, const Matrix& expected);

/// Entries uniform in [−1, 1].
Matrix Uniform(std::mt19937_64& random, Index rows, Index cols);

/// Matrix algebra that is compiled once, for oracles.
Matrix Times(const std::vector<Matrix>& factors);
Matrix Inverted(const Matrix& M);
Matrix Transposed(const Matrix& M);

/// The same game in the state T x, with each player's input times `input_unit` and its reading
/// times `reading_unit`, to the power ±1 by turns. Takes games whose costs have only Q and R.
GameSpec InOtherUnits(GameSpec spec, const Matrix& T, double input_unit, double reading_unit);

/// The same game with every weight times `factor`. Takes the same games.
GameSpec WithWeightsTimes(GameSpec spec, double factor);

/// The profile with one player's strategy moved at random, by about `size` of each of its terms.
Profile Deviation(Profile profile, int player, double size, std::mt19937_64& random);

}  // namespace lqgame::test
