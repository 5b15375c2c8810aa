// An estimator and a controller, applied to one game.
#pragma once

#include <vector>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"

namespace lqgame::plugins {

/// Whether both plugins are StructurePreserving.
bool PreserveStructure(const Estimator& estimator, const Controller& controller);

/// Takes care of the discount and of multiplicative noise, so that the plugins need not.
///
/// The size of multiplicative noise depends on the `moments` E (X, 1)(X, 1)ᵀ of the joint state.
/// They are an empty matrix in a game whose filters do not need them.
class Steps {
 public:
  Steps(const Game& game, Estimator& estimator, Controller& controller);

  const Game& game() const { return game_; }
  Index joint_size() const { return game_.num_states() + game_.num_errors(); }

  /// The game's, unless a continuation has changed it.
  double discount() const { return discount_; }
  void SetDiscount(double discount) { discount_ = discount; }

  bool preserves_structure() const { return preserves_structure_; }

  /// Whether the gains of every solution are those of full information. While no estimate is in
  /// error, filters that expect the others' inputs keep it so, and along that path a zero-sum game
  /// without multiplicative noise is the full-information one.
  bool has_full_information_gains() const { return has_full_information_gains_; }

  /// Whether the estimator is shown the cost-to-go. It is not during a warm-up.
  bool shows_cost_to_go() const { return shows_cost_to_go_; }
  void ShowCostToGo(bool show) { shows_cost_to_go_ = show && estimator_.reads_cost_to_go(); }

  /// At t = 0.
  const Matrix& first_covariance() const { return first_covariance_; }
  const Matrix& first_moments() const { return first_moments_; }

  /// A cost-to-go that depends on x alone, for each objective.
  std::vector<CostToGo> OnJointState(const std::vector<Cost>& costs) const;

  void Forward(int t, const EstimatorInput& input, const Matrix& moments, EstimatorOutput* output);

  /// Moves the moments through the step of the latest call of Forward.
  void Advance(int t, const std::vector<Filter>& filters, const Gains& gains, Matrix* moments);
  /// The matrix that the latest call of Advance applied to (X, 1).
  const Matrix& moment_transition() const { return moment_transition_; }

  /// `next` is not yet discounted.
  void Backward(int t, const std::vector<CostToGo>& next, const std::vector<Filter>& filters,
                ControllerOutput* output);

  /// The matrix by which stationary filters and gains move the joint state.
  Matrix ClosedLoop(const std::vector<Filter>& filters, const Gains& gains);

 private:
  const Model& ModelAt(int t) const { return game_.model(t == StepContext::kStationary ? 0 : t); }
  Matrix InputsOfJointState(const Gains& gains) const;

  const Game& game_;
  Estimator& estimator_;
  Controller& controller_;
  double discount_;
  bool preserves_structure_ = false, has_full_information_gains_ = false;
  bool shows_cost_to_go_ = false;
  Matrix first_covariance_, first_moments_, moment_transition_;
  std::vector<CostToGo> zero_cost_to_go_, discounted_;
  Model noisier_, costlier_;
  JointDynamics dynamics_;
};

}  // namespace lqgame::plugins
