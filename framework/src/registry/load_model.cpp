// From a model plugin to the description of its game.
#include "lqgame/nonlinear.h"
#include "registry/guard.h"

namespace lqgame {

NonlinearSpec LoadModel(const PluginChoice& choice, const Registry& registry) {
  const std::shared_ptr<NonlinearModel> model = registry.Create<NonlinearModel>(choice);
  NonlinearSpec spec;
  try {
    spec = Guarded(*model, [&] { return model->Describe(); });
  } catch (const SolveError& error) {
    throw InputError("model", error.what());
  }
  spec.model = registry.Resolve(PluginKind::kModel, choice);
  if (spec.name.empty()) spec.name = spec.model.name;

  // A function's code is in the model's library, so the function must go first.
  struct Owner {
    std::shared_ptr<NonlinearModel> model;
    SharedFunction function;
  };
  const auto tie = [&](SharedFunction& function) {
    if (!function) return;
    function = SharedFunction(std::make_shared<Owner>(Owner{model, function}), function.get());
  };
  const auto tie_cost = [&](std::optional<NonlinearCost>& cost) {
    if (!cost) return;
    tie(cost->stage);
    tie(cost->final);
  };
  tie(spec.dynamics);
  tie_cost(spec.cost);
  for (NonlinearPlayer& player : spec.players) {
    tie(player.sensor);
    tie_cost(player.cost);
  }
  return spec;
}

}  // namespace lqgame
