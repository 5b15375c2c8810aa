// Game, matrix and result files. Readers throw InputError with the file, line and key at fault.
// Writers replace a file atomically, and throw std::system_error if they cannot.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lqgame/result.h"
#include "lqgame/solve.h"  // Not used here, but programs reach Solve through this header.

namespace lqgame {

/// Reads a YAML or JSON game. Each setting, such as "cost.R.evader=-2.6", replaces one value.
Game ReadGame(const std::filesystem::path& file, const std::vector<std::string>& settings = {});
/// The same, for a game whose `model` may be a plugin of this registry.
Game ReadGame(const std::filesystem::path& file, const std::vector<std::string>& settings,
              const Registry& registry);

/// A game file that is read once and built many times, as in a sweep.
class GameFile {
 public:
  explicit GameFile(const std::filesystem::path& file);

  /// `origin` names the text in messages, and its folder holds any matrix files.
  static GameFile FromText(std::string_view text, const std::filesystem::path& origin = "game");

  /// Thread-safe.
  Game Build(const std::vector<std::string>& settings = {}) const;
  Game Build(const std::vector<std::string>& settings, const Registry& registry) const;

  /// The files that no output may replace: the game's own, those that it or these settings name,
  /// and those that earlier builds have read. Thread-safe.
  std::vector<std::filesystem::path> Inputs(const std::vector<std::string>& settings = {}) const;

 private:
  struct Data;
  explicit GameFile(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// A self-contained game file that reads back exactly.
std::string ToJson(const Game& game);
void WriteGame(const Game& game, const std::filesystem::path& file);

/// Reads a matrix from text: nested lists, NumPy output, or a formula in MATLAB's notation.
Matrix ParseMatrix(std::string_view text);

/// A result file that reads back exactly.
std::string ToJson(const Result& result);
Result ParseResult(std::string_view json, const std::filesystem::path& origin = "result");

/// JSON, or MATLAB's format if the name ends in ".mat".
void WriteResult(const Result& result, const std::filesystem::path& file);
Result ReadResult(const std::filesystem::path& file);

void WriteFileAtomically(const std::filesystem::path& file, std::string_view contents);

}  // namespace lqgame
