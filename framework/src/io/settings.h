// Changes to a game file from outside it: "players.pursuer.V=1e-6", "A(1,2)=0.2".
#pragma once

#include <string>
#include <vector>

#include "io/document.h"

namespace lqgame::io {

/// A change to one entry, which has to wait until the matrix has its shape.
struct EntrySetting {
  std::vector<std::size_t> place;  ///< One or two indices, from 1.
  Node value;                      ///< Its key is the matrix's, with players by name.
};

struct EditedGame {
  Node root;
  std::vector<EntrySetting> entries;
};

/// Applies the settings in order. What they add is checked like the rest when the game is read.
EditedGame ApplySettings(const Node& root, const std::vector<std::string>& settings);

/// The items of `players`, with keys such as "players.evader".
std::vector<std::pair<std::string, Node>> NamedPlayers(const Node& root);

/// The deepest value on the way to a key that has players by name.
Node NearestNode(const Node& root, const std::string& key);

}  // namespace lqgame::io
