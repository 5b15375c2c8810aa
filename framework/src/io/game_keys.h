// The keys that a linear game's file may and must have.
#pragma once

#include "io/document.h"

namespace lqgame::io {

/// Throws at an unknown key, or at a sensor that lacks one. The sizes are read only after this.
void CheckGameKeys(const Node& root);

}  // namespace lqgame::io
