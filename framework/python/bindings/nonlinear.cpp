// Nonlinear games whose functions are Python's, and models in Python.
#include "lqgame/nonlinear.h"

#include "plugins.h"
#include "records.h"

namespace lqgame::python {
namespace {

/// Calls a lqgame._functions.Bound, which splits z and checks the shapes that come back.
class PythonFunction final : public SmoothFunction {
 public:
  PythonFunction(nb::handle bound, const SmoothFunction& placeholder)
      : SmoothFunction(placeholder.num_arguments(), placeholder.num_values()),
        bound_(bound),
        derivatives_(nb::cast<int>(bound.attr("derivatives"))) {}

  void Evaluate(int t, const Vector& z, Vector* value) const override {
    *value = Derivative(0, t, z, num_values());
  }

  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override {
    if (derivatives_ < 1) return SmoothFunction::Jacobian(t, z, jacobian);
    const Vector rows = Derivative(1, t, z, num_values() * z.size());
    *jacobian = Eigen::Map<const Matrix>(rows.data(), z.size(), num_values()).transpose();
  }

  void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const override {
    if (derivatives_ < 2) return SmoothFunction::AddHessian(t, z, weights, hessian);
    const Index n = z.size();
    const Vector all = Derivative(2, t, z, num_values() * n * n);
    for (Index k = 0; k < num_values(); ++k) {
      *hessian += weights(k) * Eigen::Map<const Matrix>(all.data() + k * n * n, n, n);
    }
  }

  bool exact_derivatives() const override { return derivatives_ == 2; }

 private:
  /// Its entries, with the last index running fastest.
  Vector Derivative(int order, int t, const Vector& z, Index size) const {
    Vector entries;
    Invoke([&] { Assign(bound_.get()(order, t, ToPython(z)), "function", &entries); });
    CheckSize(entries, size, 1, "function");
    return entries;
  }

  Held bound_;
  int derivatives_;
};

const NonlinearSpec& EquationsOf(const Game& game) {
  if (game.nonlinear() == nullptr) throw InputError("expected the keys of a nonlinear game");
  return *game.nonlinear();
}

/// `skeleton` has a placeholder of the right size for each of `functions`, which go by their keys.
Game WithFunctions(const Game& skeleton, const nb::dict& functions) {
  NonlinearSpec spec = EquationsOf(skeleton);
  const auto replace = [&](const std::string& key, SharedFunction& function) {
    if (!function || !functions.contains(key)) return;
    function = std::make_shared<PythonFunction>(functions[key.c_str()], *function);
  };
  const auto replace_cost = [&](const std::string& owner, std::optional<NonlinearCost>& cost) {
    if (!cost) return;
    replace(owner + "cost.stage", cost->stage);
    replace(owner + "cost.final", cost->final);
  };
  replace("dynamics", spec.dynamics);
  replace_cost("", spec.cost);
  for (NonlinearPlayer& player : spec.players) {
    replace("players." + player.name + ".sensor", player.sensor);
    replace_cost("players." + player.name + ".", player.cost);
  }
  return Call([&] { return NonlinearGame(std::move(spec)); });
}

class PythonModel final : public NonlinearModel {
 public:
  explicit PythonModel(Held instance) : instance_(std::move(instance)) {}

  NonlinearSpec Describe() const override {
    NonlinearSpec spec;
    Invoke([&] { spec = EquationsOf(nb::cast<Game>(Bridge("model_game")(instance_.get()))); });
    return spec;
  }

 private:
  Held instance_;
};

}  // namespace

std::unique_ptr<Plugin> NewModel(const Held& instance) {
  return std::make_unique<PythonModel>(instance);
}

void BindNonlinearGames(nb::module_& module) {
  module.def("with_functions", WithFunctions);
  module.def("state_names", [](const Game& game) { return ToPython(EquationsOf(game).states); });
  module.def("linearize", [](const Game& game, nb::handle strategies) {
    const auto profile = Read<Profile>(strategies, "strategies");
    return ToPython(Call([&] { return Linearize(game, profile); }));
  });
}

}  // namespace lqgame::python
