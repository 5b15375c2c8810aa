// Passes the handshake, and has the one defect that a macro selects, or else no plugin at all.
#include "lqgame/plugin.h"

#if defined(DUPLICATE_NAME)
namespace {

lqgame::PluginInfo Named(const char* name) {
  const auto nothing = [](const lqgame::Options&) { return std::unique_ptr<lqgame::Plugin>(); };
  return {.name = name, .summary = "Nothing.", .factory = {lqgame::PluginKind::kSolver, nothing}};
}
lqgame::PluginInfo Fresh() { return Named("fresh"); }
lqgame::PluginInfo Taken() { return Named("halfway"); }
LQGAME_REGISTER_PLUGIN(Fresh);
LQGAME_REGISTER_PLUGIN(Taken);

}  // namespace
#elif defined(THROWING_DESCRIPTION)
lqgame::PluginInfo Describe() { throw std::runtime_error("lost for words"); }
LQGAME_REGISTER_PLUGIN(Describe);
#elif defined(MISSING_SYMBOL)
lqgame::PluginInfo NeverDefined();
LQGAME_REGISTER_PLUGIN(NeverDefined);
#endif
