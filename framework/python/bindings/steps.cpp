// Estimators and controllers in Python.
#include "plugins.h"
#include "records.h"

namespace lqgame::python {
namespace {

/// A copy of all that one step is given, so that Python may keep it.
struct Step {
  StepContext context() const { return {game, model, t}; }

  Game game;
  Model model;
  int t;
  std::vector<CostToGo> cost_to_go;
};

struct EstimatorStep : Step {
  ErrorDynamics Dynamics() const {
    ErrorDynamics dynamics;
    dynamics.Update(context(), gains);
    return dynamics;
  }

  Matrix covariance;
  Gains gains;
};

struct ControllerStep : Step {
  JointDynamics Dynamics() const {
    JointDynamics dynamics;
    dynamics.Update(context(), filters);
    return dynamics;
  }

  std::vector<Filter> filters;
};

nb::object CompleteFilter(const EstimatorStep& step, int index, nb::handle L) {
  const Player& player = step.game.players().at(index);
  if (player.sees_state)
    throw InputError("player", player.name + " sees the state, and has no filter");
  Filter filter{.L = Read<Matrix>(L, "L")};
  CheckSize(filter.L, step.game.num_states(), player.readings.size, "L");
  step.Dynamics().CompleteFilter(step.context(), step.gains, player, &filter);
  return ToPython(filter);
}

nb::object Equilibrium(const ControllerStep& step) {
  Gains gains;
  StageGame().Solve(step.context(), step.Dynamics(), step.cost_to_go, &gains);
  return ToPython(gains);
}

nb::object EvaluateGains(const ControllerStep& step, nb::handle gains) {
  ControllerOutput output{.gains = Read<Gains>(gains, "gains")};
  CheckSize(output.gains.K, step.game.num_inputs(), step.game.num_states(), "gains.K");
  CheckSize(output.gains.k, step.game.num_inputs(), 1, "gains.k");
  Matrix joint_gain;
  JointGain(step.game, output.gains.K, &joint_gain);
  output.cost_to_go = step.cost_to_go;  // For its sizes.
  StageGame().Evaluate(step.context(), step.Dynamics(), step.cost_to_go, joint_gain, output.gains.k,
                       &output.cost_to_go, &output.transition);
  return ToPython(output);
}

/// A transition of None stands for zero.
template <typename Output, typename AnyStep>
void RunStep(const Plugin& plugin, const Held& instance, const char* wrapper, AnyStep step,
             Output* output) {
  const Index size = output->transition.rows();
  Invoke([&] {
    const nb::object given = Bridge(wrapper)(nb::cast(std::move(step)));
    *output = Returned<Output>(Bridge("run_step")(instance.get(), given), plugin.label());
  });
  if (output->transition.size() == 0) output->transition.setZero(size, size);
}

class PythonEstimator final : public Estimator {
 public:
  explicit PythonEstimator(const Held& instance)
      : instance_(instance), reads_cost_to_go_(FlagOf(instance, "reads_cost_to_go")) {}

  std::string Refusal(const Game& game) const override { return RefusalOf(instance_, game); }
  bool reads_cost_to_go() const override { return reads_cost_to_go_; }

 private:
  void DoStep(const StepContext& context, const EstimatorInput& input,
              EstimatorOutput* output) override {
    RunStep(*this, instance_, "EstimatorStep",
            EstimatorStep{{context.game, context.model, context.t, input.cost_to_go},
                          input.covariance,
                          input.gains},
            output);
  }

  Held instance_;
  bool reads_cost_to_go_;
};

class PythonController final : public Controller {
 public:
  explicit PythonController(Held instance) : instance_(std::move(instance)) {}

  std::string Refusal(const Game& game) const override { return RefusalOf(instance_, game); }

 private:
  void DoStep(const StepContext& context, const ControllerInput& input,
              ControllerOutput* output) override {
    RunStep(
        *this, instance_, "ControllerStep",
        ControllerStep{{context.game, context.model, context.t, input.cost_to_go}, input.filters},
        output);
  }

  Held instance_;
};

nb::object StepEstimator(const Part& part, const EstimatorStep& step) {
  return ToPython(part.Use<Estimator>([&](Estimator& estimator) {
    EstimatorOutput output;
    estimator.Step(step.context(), {step.covariance, step.gains, step.cost_to_go}, &output);
    return output;
  }));
}

nb::object StepController(const Part& part, const ControllerStep& step) {
  return ToPython(part.Use<Controller>([&](Controller& controller) {
    ControllerOutput output;
    controller.Step(step.context(), {step.cost_to_go, step.filters}, &output);
    return output;
  }));
}

}  // namespace

std::unique_ptr<Plugin> NewEstimator(const Held& instance) {
  return std::make_unique<PythonEstimator>(instance);
}

std::unique_ptr<Plugin> NewController(const Held& instance) {
  return std::make_unique<PythonController>(instance);
}

void BindSteps(nb::module_& module) {
  nb::class_<Step>(module, "Step")
      .def_ro("t", &Step::t)
      .def("game", [](const Step& self) { return ToPython(self.game); })
      .def("model", [](const Step& self) { return ToPython(self.model); })
      .def("cost_to_go", [](const Step& self) { return ToPython(self.cost_to_go); });
  nb::class_<EstimatorStep, Step>(module, "EstimatorStep")
      .def("covariance", [](const EstimatorStep& self) { return ToPython(self.covariance); })
      .def("gains", [](const EstimatorStep& self) { return ToPython(self.gains); })
      .def("dynamics", [](const EstimatorStep& self) { return ToPython(self.Dynamics()); })
      .def("filter", CompleteFilter);
  nb::class_<ControllerStep, Step>(module, "ControllerStep")
      .def("filters", [](const ControllerStep& self) { return ToPython(self.filters); })
      .def("dynamics", [](const ControllerStep& self) { return ToPython(self.Dynamics()); })
      .def("equilibrium", Equilibrium)
      .def("evaluate", EvaluateGains);
  module.def("step_estimator", StepEstimator);
  module.def("step_controller", StepController);
  module.def("reads_cost_to_go", [](const Part& part) {
    return part.Use<Estimator>([](const Estimator& self) { return self.reads_cost_to_go(); });
  });
  module.def("estimator_refusal", RefusalOfPart<Estimator, Game>);
  module.def("controller_refusal", RefusalOfPart<Controller, Game>);
}

}  // namespace lqgame::python
