// The checked entry points of estimators and controllers.
#include <algorithm>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "registry/guard.h"

namespace lqgame {
namespace {

// Workspaces keep their contents from step to step; only new ones start at zero.
template <typename Dense>
void Fit(Dense* M, Index rows, Index cols = 1) {
  if (M->rows() != rows || M->cols() != cols) M->setZero(rows, cols);
}

double Largest(const Matrix& M) { return M.size() > 0 ? M.cwiseAbs().maxCoeff() : 0; }

// Calls visit(name, matrix, rows, cols) on each part of an output.
template <typename Visit>
void ForEachPart(const Game& game, EstimatorOutput* output, Visit&& visit) {
  const Index n = game.num_states();
  const Index errors = game.num_errors();
  auto filter = output->filters.begin();
  for (const Player& player : game.players()) {
    if (!player.sees_state) {
      visit("a filter's A", filter->A, n, n);
      visit("a filter's B", filter->B, n, player.inputs.size);
      visit("a filter's C", filter->C, player.readings.size, n);
      visit("a filter's L", filter->L, n, player.readings.size);
      visit("a filter's c", filter->c, n, 1);
    }
    ++filter;
  }
  visit("the covariance", output->covariance, errors, errors);
  visit("the transition", output->transition, errors, errors);
}

template <typename Visit>
void ForEachPart(const Game& game, ControllerOutput* output, Visit&& visit) {
  const Index joint = game.num_states() + game.num_errors();
  visit("the gain K", output->gains.K, game.num_inputs(), game.num_states());
  visit("the offset k", output->gains.k, game.num_inputs(), 1);
  visit("the transition", output->transition, joint, joint);
  for (CostToGo& cost_to_go : output->cost_to_go) {
    visit("the cost-to-go p", cost_to_go.p, joint, 1);
    visit("the cost-to-go P", cost_to_go.P, joint, joint);
  }
}

constexpr auto kFit = [](std::string_view /*name*/, auto& M, Index rows, Index cols) {
  Fit(&M, rows, cols);
};

}  // namespace

std::string Estimator::Refusal(const Game& /*game*/) const { return {}; }

bool Estimator::reads_cost_to_go() const { return false; }

void Estimator::Step(const StepContext& context, const EstimatorInput& input,
                     EstimatorOutput* output) {
  const std::size_t players = context.game.players().size();
  output->filters.resize(players);
  ForEachPart(context.game, output, kFit);
  Guarded(*this, [&] { DoStep(context, input, output); });
  OutputCheck check(*this);
  check.Count("filters", output->filters.size(), players);
  ForEachPart(context.game, output, check);
  if (output->correction.size() > 0) {
    check("the correction", output->correction, context.game.num_errors(),
          context.game.num_readings());
  }
  if (!check.all_finite())
    check.Reject(std::max(Largest(input.covariance), Largest(input.gains.K)));
}

std::string Controller::Refusal(const Game& /*game*/) const { return {}; }

void Controller::Step(const StepContext& context, const ControllerInput& input,
                      ControllerOutput* output) {
  const std::size_t objectives = context.model.costs.size();
  output->cost_to_go.resize(objectives);
  ForEachPart(context.game, output, kFit);
  Guarded(*this, [&] { DoStep(context, input, output); });
  OutputCheck check(*this);
  check.Count("costs-to-go", output->cost_to_go.size(), objectives);
  ForEachPart(context.game, output, check);
  if (check.all_finite()) return;
  double largest = 0;
  for (const CostToGo& next : input.cost_to_go) largest = std::max(largest, Largest(next.P));
  check.Reject(largest);
}

}  // namespace lqgame
