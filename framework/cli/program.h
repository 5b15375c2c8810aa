// The whole command line as a function, for the program and for the Python package's command.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lqgame/registry.h"

namespace lqgame::cli {

/// `words` starts with the program's own name. `loaders`, by extension, read plugin files that are
/// not shared libraries. Reports any error and returns the exit status. It takes over the process's
/// handling of signals and memory.
int Main(const std::vector<std::string>& words,
         const std::map<std::string, Registry::Loader>& loaders = {});

}  // namespace lqgame::cli
