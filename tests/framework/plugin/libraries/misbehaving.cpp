// Plugins that load, and then go wrong in the way that their option names.
#include <chrono>
#include <cmath>
#include <thread>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "lqgame/method.h"

namespace {

class Faulty {
 public:
  explicit Faulty(const lqgame::Options& options) : fault_(options.Text("fault")) {
    if (fault_ == "constructor") throw std::runtime_error("no licence");
  }

  template <typename Dense>
  void Spoil(Dense* output) const {
    if (fault_ == "throw") throw std::runtime_error("out of luck");
    if (fault_ == "throw-int") throw 7;
    if (fault_ == "nan") output->setConstant(std::nan(""));
    if (fault_ == "size") output->setZero(output->rows() + 1, output->cols());
    if (fault_ == "slow") std::this_thread::sleep_for(std::chrono::milliseconds(400));
  }

 private:
  std::string fault_;
};

class Solver final : public lqgame::FixedPointSolver, Faulty {
 public:
  using Faulty::Faulty;

 private:
  void DoSolve(lqgame::FixedPointProblem& problem) override {
    lqgame::Vector x = problem.start();
    Spoil(&x);
    static_cast<void>(problem.Continue(x, x));  // A false claim, if nothing else went wrong.
  }
};

class Estimator final : public lqgame::Estimator, Faulty {
 public:
  using Faulty::Faulty;

 private:
  void DoStep(const lqgame::StepContext&, const lqgame::EstimatorInput&,
              lqgame::EstimatorOutput* output) override {
    Spoil(&output->covariance);
  }
};

class Controller final : public lqgame::Controller, Faulty {
 public:
  using Faulty::Faulty;

 private:
  void DoStep(const lqgame::StepContext&, const lqgame::ControllerInput&,
              lqgame::ControllerOutput* output) override {
    Spoil(&output->gains.K);
  }
};

class Method final : public lqgame::Method, Faulty {
 public:
  using Faulty::Faulty;

 private:
  lqgame::Solution DoSolve(const lqgame::Game& game, const lqgame::IterationCallback&) override {
    lqgame::Solution solution{{lqgame::Status::kConverged, "done"}, lqgame::IdleProfile(game)};
    lqgame::Matrix D = lqgame::Matrix::Zero(game.player(0).inputs.size, game.num_states());
    Spoil(&D);
    solution.strategies[0].reads_state = true;
    solution.strategies[0].D = D;
    return solution;
  }
};

template <typename Implementation>
lqgame::PluginInfo Describe() {
  return {
      .name = "faulty",
      .summary = "Goes wrong.",
      .options = {lqgame::ChoiceOption(
          "fault", {"throw", "throw-int", "nan", "size", "constructor", "slow", "none"}, "How.")},
      .factory = lqgame::MakeFactory<Implementation>()};
}

constexpr auto kSolver = Describe<Solver>, kEstimator = Describe<Estimator>,
               kController = Describe<Controller>, kMethod = Describe<Method>;
LQGAME_REGISTER_PLUGIN(kSolver);
LQGAME_REGISTER_PLUGIN(kEstimator);
LQGAME_REGISTER_PLUGIN(kController);
LQGAME_REGISTER_PLUGIN(kMethod);

}  // namespace
