// The sizes of a game, from whichever of its matrices state them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/term.h"

namespace lqgame::io {

/// The terms of one game, each parsed once.
class Terms {
 public:
  explicit Terms(MatrixFiles& files) : files_(files) {}

  const Term& Get(const Node& node);
  /// Null if the map has no such key.
  const Term* Find(const Node& map, std::string_view name);

 private:
  MatrixFiles& files_;
  std::map<std::string, Term> terms_;
};

struct PlayerSizes {
  std::string name;
  Node node;
  Range inputs, readings;
};

struct GameSizes {
  Index states = 0;
  Index inputs = 0;
  Index readings = 0;
  std::vector<PlayerSizes> players;
};

/// Whether the value has a key for each player, rather than being one matrix for them all.
bool IsByPlayer(const Node& node);

/// Throws InputError if the sizes are ambiguous or past the limits.
GameSizes InferSizes(const Node& root, Terms& terms);

}  // namespace lqgame::io
