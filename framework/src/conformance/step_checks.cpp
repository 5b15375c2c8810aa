// Estimators and controllers.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/check.h"
#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::conformance {
namespace {

constexpr double kRoundOff = 1e-9;

Matrix PositiveDefinite(Index size, int seed) {
  return Congruence(Scrambled(size, size, seed), Matrix::Identity(size, size).eval()) / size +
         Matrix::Identity(size, size);
}

/// Plausible inputs to one step, which differ with the seed.
struct StepInputs {
  StepInputs(const Game& game, int seed);

  StepContext context;
  Matrix covariance;
  Gains gains;
  std::vector<CostToGo> cost_to_go;
  std::vector<Filter> filters;
};

StepInputs::StepInputs(const Game& game, int seed)
    : context{game, game.model(), game.finite() ? 0 : StepContext::kStationary},
      covariance(PositiveDefinite(game.num_errors(), seed)),
      gains{0.1 * Scrambled(game.num_inputs(), game.num_states(), seed),
            Vector::Zero(game.num_inputs())} {
  const Index n = game.num_states(), joint = n + game.num_errors();
  for (int i = 0; i < game.num_objectives(); ++i) {
    cost_to_go.push_back({0.1 * PositiveDefinite(joint, seed + i), Vector::Zero(joint)});
  }
  ErrorDynamics errors;
  errors.Update(context, gains);
  for (const Player& player : game.players()) {
    Filter& filter = filters.emplace_back();
    if (player.sees_state) continue;
    filter.L = 0.1 * Scrambled(n, player.readings.size, seed);
    errors.CompleteFilter(context, gains, player, &filter);
  }
}

/// Everything that a step wrote, for comparison.
using Written = std::vector<Matrix>;

bool Same(const Written& a, const Written& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), Identical);
}

void ExpectSymmetric(const Matrix& M, std::string_view name) {
  const double asymmetry = (M - M.transpose()).norm();
  Expect(asymmetry <= kRoundOff * M.norm(),
         fmt::format("{} is not symmetric: it is {:.1e} from its transpose", name, asymmetry));
}

Written Step(Estimator& estimator, const StepInputs& inputs) {
  const Game& game = inputs.context.game;
  RespectRefusal(estimator.Refusal(game));
  EstimatorOutput output;
  estimator.Step(inputs.context, {inputs.covariance, inputs.gains, inputs.cost_to_go}, &output);
  ExpectSymmetric(output.covariance, "the covariance");
  const double least = DecomposeSymmetric(output.covariance).values(0);
  Expect(least >= -kRoundOff * output.covariance.norm(),
         fmt::format("the covariance has the negative eigenvalue {:.3g}", least));
  Written written = {output.covariance, output.transition};
  for (int i = 0; i < game.num_players(); ++i) {
    const Filter& filter = output.filters.at(i);
    if (game.player(i).sees_state) continue;
    written.insert(written.end(), {filter.A, filter.B, filter.C, filter.L, filter.c});
  }
  return written;
}

Written Step(Controller& controller, const StepInputs& inputs) {
  RespectRefusal(controller.Refusal(inputs.context.game));
  ControllerOutput output;
  controller.Step(inputs.context, {inputs.cost_to_go, inputs.filters}, &output);
  Written written = {output.gains.K, output.gains.k, output.transition};
  for (const CostToGo& cost_to_go : output.cost_to_go) {
    ExpectSymmetric(cost_to_go.P, "the cost-to-go");
    written.insert(written.end(), {cost_to_go.P, cost_to_go.p});
  }
  return written;
}

/// Solvers evaluate steps in any order, so a step may remember nothing.
template <typename Interface>
void ForgetsEarlierSteps(const Subject& subject, const Game& game) {
  const auto used = subject.Create<Interface>();
  Step(*used, StepInputs(game, 2));
  const StepInputs inputs(game, 1);
  Expect(Same(Step(*used, inputs), Step(*subject.Create<Interface>(), inputs)),
         "a used instance and a new one gave different outputs for the same inputs");
}

template <typename Interface>
std::vector<Check> StepChecks(const Subject& subject, const std::string& sound_output) {
  std::vector<Check> checks;
  for (const SampleGame& sample : SampleGames()) {
    checks.push_back({fmt::format("gives {}: {}", sound_output, sample.description),
                      [&] { Step(*subject.Create<Interface>(), StepInputs(sample.game, 1)); }});
    checks.push_back({"depends on its arguments alone: " + sample.description,
                      [&] { ForgetsEarlierSteps<Interface>(subject, sample.game); }});
  }
  AddChecksAsPart(subject, &checks);
  return checks;
}

void TakesKnownState(const Subject& subject) {
  StepInputs inputs(SampleGames().front().game, 1);
  inputs.covariance.setZero();
  Step(*subject.Create<Estimator>(), inputs);
}

void DeclaresUseOfCostToGo(const Subject& subject) {
  const auto estimator = subject.Create<Estimator>();
  StepInputs inputs(SampleGames().front().game, 1);
  const Written before = Step(*estimator, inputs);
  inputs.cost_to_go = StepInputs(inputs.context.game, 2).cost_to_go;
  Expect(estimator->reads_cost_to_go() || Same(before, Step(*estimator, inputs)),
         "its output changes with the cost-to-go, but reads_cost_to_go() is false");
}

void CopesWithUnboundedPayoff(const Subject& subject) {
  StepInputs inputs(SampleGames().front().game, 1);
  inputs.cost_to_go.front().P *= 1e12;
  try {
    Step(*subject.Create<Controller>(), inputs);
  } catch (const SolveError& error) {
    Expect(error.status() != Status::kFailed, error.what());
  }
}

}  // namespace

std::vector<Check> EstimatorChecks(const Subject& subject) {
  std::vector<Check> checks = StepChecks<Estimator>(subject, "finite filters and a covariance");
  checks.push_back({"takes a state that is known exactly", [&] { TakesKnownState(subject); }});
  checks.push_back(
      {"says whether it reads the cost-to-go", [&] { DeclaresUseOfCostToGo(subject); }});
  return checks;
}

std::vector<Check> ControllerChecks(const Subject& subject) {
  std::vector<Check> checks =
      StepChecks<Controller>(subject, "finite gains and a symmetric cost-to-go");
  checks.push_back({"copes with an unbounded payoff", [&] { CopesWithUnboundedPayoff(subject); }});
  return checks;
}

}  // namespace lqgame::conformance
