// From the tree of a nonlinear game's file to a game.
#pragma once

#include <string>

#include "io/settings.h"
#include "io/term.h"
#include "lqgame/nonlinear.h"

namespace lqgame::io {

/// Whether the file has equations or a model, in place of matrices.
bool IsNonlinearGame(const Node& root);

/// Without a registry, a `model` is looked up in the default one.
Game ReadNonlinearGame(const EditedGame& game, MatrixFiles& files, const std::string& default_name,
                       const Registry* registry);

/// The game of these functions, with whichever of the name, the timing, x0, X0, W and the players'
/// V the file gives. It reads no other key, and checks none.
Game CompleteNonlinearGame(NonlinearSpec spec, const EditedGame& game, MatrixFiles& files);

}  // namespace lqgame::io
