// The machinery behind LQGAME_REGISTER_PLUGIN. Nothing else here is for direct use.
#pragma once

#include "lqgame/abi.h"

namespace lqgame {

struct PluginInfo;

namespace abi {

/// A link in the list of one library's plugins. It is plain data, so that loading a library runs no
/// code that depends on the layout of any class.
struct Registration {
  using Describe = PluginInfo (*)();

  Registration(Describe describe_plugin, const Registration*& head) noexcept
      : describe(describe_plugin), next(head) {
    head = this;
  }

  Describe describe;
  const Registration* next;
};

/// Hidden, so that each shared library has a list of its own.
[[gnu::visibility("hidden")]] inline const Registration* registrations = nullptr;

/// What a library tells the loader.
struct Handshake {
  const char* signature;
  const Registration* plugins;
};

/// The one symbol that the loader looks up.
extern "C" [[gnu::visibility("default"), gnu::used]] inline void lqgame_handshake(Handshake* out) {
  *out = {LQGAME_ABI_SIGNATURE, registrations};
}

}  // namespace abi
}  // namespace lqgame

/// Registers the plugin that `PluginInfo describe()` describes. Use it at namespace scope.
#define LQGAME_REGISTER_PLUGIN(describe)                                   \
  static const ::lqgame::abi::Registration lqgame_registration_##describe( \
      describe, ::lqgame::abi::registrations)
