// Opening a library of plugins.
#pragma once

#include <filesystem>
#include <vector>

#include "lqgame/plugin.h"

namespace lqgame {

/// The plugins that a shared library registers. The library then stays loaded for good, since
/// instances, factories and exceptions in flight may all point into it. Throws InputError if it is
/// broken or fails the handshake.
std::vector<PluginInfo> LoadPlugins(const std::filesystem::path& library);

/// Whether the file was replaced after this process first loaded it, so that it no longer holds the
/// code that runs.
bool ChangedSinceLoaded(const std::filesystem::path& library);

/// The plugins that are compiled into the framework's own library.
std::vector<PluginInfo> BuiltInPlugins();

/// The file of the framework's own library.
const std::filesystem::path& FrameworkLibrary();

/// The libraries that LQGAME_PLUGIN_PATH lists, with each folder replaced by the *.so files in it.
std::vector<std::filesystem::path> LibrariesFromEnvironment();

}  // namespace lqgame
