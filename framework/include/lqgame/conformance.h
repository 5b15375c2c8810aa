// What every plugin must do, whether built in or a user's. The checks ask for sound behaviour, not
// for the paper's answers: a plugin is free to be suboptimal, or to refuse a problem with a reason.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lqgame/registry.h"

namespace lqgame::conformance {

enum class Verdict { kPassed, kRefused, kFailed };

struct Outcome {
  std::string check;
  Verdict verdict = Verdict::kFailed;
  std::string reason = {};  ///< Of a refusal or a failure.
};

/// Runs every check for this kind of plugin, and reports each outcome as soon as it is known.
/// Throws InputError if the registry does not take the choice.
std::vector<Outcome> CheckPlugin(const Registry& registry, PluginKind kind,
                                 const PluginChoice& choice,
                                 const std::function<void(const Outcome&)>& report = {});

}  // namespace lqgame::conformance
