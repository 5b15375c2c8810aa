// From the tree of a game file to a game.
#pragma once

#include <string>
#include <vector>

#include "io/term.h"
#include "lqgame/game.h"

namespace lqgame {
class Registry;
}

namespace lqgame::io {

/// The node may be part of another file. A game without a `name` takes `default_name`. Without
/// a registry, a `model` is looked up in the default one.
Game BuildGame(const Node& game, const std::vector<std::string>& settings, MatrixFiles& files,
               const std::string& default_name, const Registry* registry = nullptr);

/// A warning if this name depends on a guess at the encoding of its file, and otherwise nothing.
std::string EncodingWarning(const Node& name);

}  // namespace lqgame::io
