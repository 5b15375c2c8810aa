// The sizes of a game, from whichever of its matrices state them.
#pragma once

#include <string>
#include <vector>

#include "io/term_reader.h"

namespace lqgame::io {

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
GameSizes InferSizes(const Node& root, TermReader& terms);

}  // namespace lqgame::io
