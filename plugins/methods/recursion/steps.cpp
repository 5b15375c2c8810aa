#include "methods/recursion/steps.h"

#include "lqgame/linear_algebra.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {

bool PreserveStructure(const Estimator& estimator, const Controller& controller) {
  return dynamic_cast<const StructurePreserving*>(&estimator) != nullptr &&
         dynamic_cast<const StructurePreserving*>(&controller) != nullptr;
}

Steps::Steps(const Game& game, Estimator& estimator, Controller& controller)
    : game_(game), estimator_(estimator), controller_(controller), discount_(game.discount()) {
  preserves_structure_ = PreserveStructure(estimator, controller);
  has_full_information_gains_ =
      preserves_structure_ && (game.num_errors() == 0 ||
                               (game.zero_sum() && !game.has_multiplicative_noise() &&
                                (game.num_players() == 1 ||
                                 dynamic_cast<StructurePreserving&>(estimator).expects_others())));
  const Index n = game.num_states();
  const Index sensors = game.num_errors() / n;
  const Index size = joint_size();
  first_covariance_ = game.X0().replicate(sensors, sensors);
  zero_cost_to_go_.assign(game.final_costs().size(),
                          {Matrix::Zero(size, size), Vector::Zero(size)});
  if (!game.has_multiplicative_noise() || sensors == 0) return;
  Vector mean = Vector::Unit(size + 1, size);
  mean.head(n) = game.x0();
  first_moments_ = Product(mean, mean.transpose());
  first_moments_.topLeftCorner(size, size) += game.X0().replicate(sensors + 1, sensors + 1);
}

std::vector<CostToGo> Steps::OnJointState(const std::vector<Cost>& costs) const {
  const Index n = game_.num_states();
  std::vector<CostToGo> joint = zero_cost_to_go_;
  for (std::size_t i = 0; i < joint.size(); ++i) {
    joint[i].P.topLeftCorner(n, n) = costs[i].Q;
    if (game_.affine()) joint[i].p.head(n) = costs[i].q;
  }
  return joint;
}

// The matrix that takes (X, 1) to u.
Matrix Steps::InputsOfJointState(const Gains& gains) const {
  Matrix inputs;
  JointGain(game_, gains.K, &inputs);
  inputs.conservativeResize(Eigen::NoChange, joint_size() + 1);
  inputs.rightCols(1) = gains.k;
  return inputs;
}

void Steps::Forward(int t, const EstimatorInput& input, const Matrix& moments,
                    EstimatorOutput* output) {
  const Model* model = &ModelAt(t);
  if (moments.size() > 0) {
    const Index signals = game_.num_states() + game_.num_inputs();
    Matrix to_signals = Matrix::Identity(signals, moments.rows());
    to_signals.bottomRows(game_.num_inputs()) = InputsOfJointState(input.gains);
    noisier_ = *model;
    AddNoiseCovariance(*model, Vector::Zero(signals), Congruence(to_signals, moments), &noisier_);
    model = &noisier_;
  }
  estimator_.Step(
      {game_, *model, t},
      {input.covariance, input.gains, shows_cost_to_go_ ? input.cost_to_go : zero_cost_to_go_},
      output);
}

void Steps::Advance(int t, const std::vector<Filter>& filters, const Gains& gains,
                    Matrix* moments) {
  if (moments->size() == 0) return;
  const Index size = joint_size();
  dynamics_.Update({game_, noisier_, t}, filters);
  moment_transition_.setIdentity(size + 1, size + 1);
  moment_transition_.topLeftCorner(size, size) = dynamics_.A;
  moment_transition_.col(size).head(size) = dynamics_.c;
  MultiplyAdd(dynamics_.B, InputsOfJointState(gains), moment_transition_.topRows(size));

  Matrix noise = BlockDiagonal({noisier_.W, noisier_.V});
  noise.topRightCorner(noisier_.S.rows(), noisier_.S.cols()) = noisier_.S;
  noise.bottomLeftCorner(noisier_.S.cols(), noisier_.S.rows()) = noisier_.S.transpose();
  *moments = Congruence(moment_transition_, *moments);
  AddCongruence(dynamics_.G, noise, moments->topLeftCorner(size, size));
}

void Steps::Backward(int t, const std::vector<CostToGo>& next, const std::vector<Filter>& filters,
                     ControllerOutput* output) {
  const std::vector<CostToGo>* future = &next;
  if (discount_ < 1) {
    discounted_ = next;
    for (auto& [P, p] : discounted_) {
      P *= discount_;
      p *= discount_;
    }
    future = &discounted_;
  }
  const Model* model = &ModelAt(t);
  if (game_.has_multiplicative_noise()) {
    dynamics_.Update({game_, *model, t}, filters);
    costlier_ = *model;
    for (std::size_t i = 0; i < next.size(); ++i) {
      AddNoiseCost(*model, Congruence(dynamics_.G.transpose(), (*future)[i].P),
                   &costlier_.costs[i]);
    }
    model = &costlier_;
  }
  controller_.Step({game_, *model, t}, {*future, filters}, output);
}

Matrix Steps::ClosedLoop(const std::vector<Filter>& filters, const Gains& gains) {
  dynamics_.Update({game_, game_.model(), StepContext::kStationary}, filters);
  return dynamics_.A + Product(dynamics_.B, InputsOfJointState(gains).leftCols(joint_size()));
}

}  // namespace lqgame::plugins
