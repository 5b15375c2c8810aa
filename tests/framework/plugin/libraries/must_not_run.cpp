// Compiled with flags that do not match the library's. To load it at all ends the test.
#include <cstdlib>

#include "lqgame/plugin.h"

namespace {

[[gnu::constructor]] void Abort() { std::abort(); }

lqgame::PluginInfo Describe() { return {}; }
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
