// Plugins that are written in Python. Each passes its calls on to a Python instance.
#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "calls.h"
#include "convert.h"
#include "lqgame/registry.h"

namespace lqgame::python {

std::unique_ptr<Plugin> NewEstimator(const Held& instance);
std::unique_ptr<Plugin> NewController(const Held& instance);
std::unique_ptr<Plugin> NewSolver(const Held& instance);
std::unique_ptr<Plugin> NewMethod(const Held& instance);
std::unique_ptr<Plugin> NewStage(const Held& instance);
std::unique_ptr<Plugin> NewModel(const Held& instance);

/// What the instance's `refusal` says of a game or of a number of unknowns.
template <typename Problem>
std::string RefusalOf(const Held& instance, const Problem& problem) {
  std::optional<std::string> reason;
  Invoke([&] { Assign(instance.get().attr("refusal")(ToPython(problem)), "refusal", &reason); });
  return reason.value_or("");
}

bool FlagOf(const Held& instance, const char* name);

/// Converts what Python code returned. A wrong type there is its fault, and not the user's input.
template <typename T>
T Returned(nb::handle output, const std::string& label, const std::string& key = "output") {
  try {
    return Read<T>(output, key);
  } catch (const InputError& error) {
    throw SolveError(Status::kFailed, label + " returned " + error.what());
  }
}

/// The plugin, in either language, that a Python plugin has as one of its options.
class Part {
 public:
  explicit Part(std::shared_ptr<Plugin> plugin) : plugin_(std::move(plugin)) {}

  /// Runs `work(plugin)` without the GIL.
  template <typename Interface, typename Work>
  auto Use(Work work) const {
    auto& plugin = dynamic_cast<Interface&>(*plugin_);
    const std::unique_lock lock(*mutex_, std::try_to_lock);
    if (!lock) throw std::runtime_error(plugin.label() + " serves one call at a time");
    return Call([&] { return work(plugin); });
  }

 private:
  std::shared_ptr<Plugin> plugin_;
  std::shared_ptr<std::mutex> mutex_ = std::make_shared<std::mutex>();
};

template <typename Interface, typename Problem>
std::string RefusalOfPart(const Part& part, const Problem& problem) {
  return part.Use<Interface>([&](const Interface& plugin) { return plugin.Refusal(problem); });
}

}  // namespace lqgame::python
