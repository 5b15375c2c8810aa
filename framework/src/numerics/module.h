// Parts of lqgame that bring in many libraries, and so are opened only when they are used.
#pragma once

#include <filesystem>
#include <string>

namespace lqgame::numerics {

/// The module <name>.so, which is installed with the library.
std::filesystem::path ModuleFile(const std::string& name);

/// Opens it, and returns its C symbol lqgame_<name>_module. It stays loaded. Throws
/// std::runtime_error if it is missing or broken.
const void* OpenModule(const std::string& name);

}  // namespace lqgame::numerics
