// On X = (x, e) the loop is X' = Φ X + noise. If X has the covariance S and X' the cost-to-go P,
// the cost of noise has the gradient 2 P Φ S by Φ. The true signals are z = Z X, and a player
// misjudges them by Eᵢ X. So the rows of Φ are
//
//   x' = [A B] Z X,    eᵢ' = ([A B] − Lᵢ [Cᵢ Dᵢ]) Eᵢ X,
//
// and the second derivatives of the model carry the gradient from those matrices to the path.
#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "methods/linearization/plugin_game.h"

namespace lqgame::linearization {
namespace {

struct JointStep {
  Matrix Z, transition, covariance;
};

// The true moments, whatever the estimator and the controller take them to be.
std::vector<JointStep> CloseJointLoop(const PluginGame& local, const std::vector<Matrix>& K,
                                      Index size) {
  const Game& game = local.shell();
  const Index n = game.num_states();
  std::vector<JointStep> steps(game.horizon());
  Matrix covariance = game.X0().replicate(size / n, size / n), joint_gain;
  JointDynamics dynamics;
  for (int t = 0; t < game.horizon(); ++t) {
    const Model& model = local.model(t);
    JointStep& step = steps[t];
    dynamics.Update({game, model, t}, local.filters(t));
    JointGain(game, K[t], &joint_gain);
    step.Z.setIdentity(n + game.num_inputs(), size).bottomRows(game.num_inputs()) = joint_gain;
    step.transition = dynamics.A + Product(dynamics.B, joint_gain);
    step.covariance = std::move(covariance);
    covariance = Congruence(dynamics.G, BlockDiagonal({model.W, model.V}));
    AddCongruence(step.transition, step.covariance, covariance);
  }
  return steps;
}

// Adds the gradient by z of Σₖ by_jacobian.row(k) · ∇fₖ(z).
void PullBack(const SmoothFunction& f, int t, const Vector& z, const Matrix& by_jacobian,
              Target gradient) {
  Matrix hessian;
  for (Index k = 0; k < by_jacobian.rows(); ++k) {
    f.AddHessian(t, z, Vector::Unit(f.num_values(), k), &hessian.setZero(z.size(), z.size()));
    MultiplyAdd(hessian, by_jacobian.row(k).transpose(), gradient);
  }
}

Matrix Weights(const Cost& cost) {
  Matrix weights = BlockDiagonal({cost.Q, cost.R});
  weights.topRightCorner(cost.N.rows(), cost.N.cols()) = cost.N;
  weights.bottomLeftCorner(cost.N.cols(), cost.N.rows()) = cost.N.transpose();
  return weights;
}

}  // namespace

Tilt PluginGame::NoiseGradient(const Path& path, const std::vector<Matrix>& K) const {
  const Game& game = shell_;
  const Index n = game.num_states();
  const Index m = game.num_inputs();
  const Index size = n + game.num_errors();
  const std::vector<JointStep> steps = CloseJointLoop(*this, K, size);
  Tilt gradient(game.num_objectives(), Matrix::Zero(n + m, game.horizon()));
  for (int k = 0; k < game.num_objectives(); ++k) {
    Matrix P = Matrix::Zero(size, size);
    P.topLeftCorner(n, n) = final_costs_[k].Q;
    for (int t = game.horizon() - 1; t >= 0; --t) {
      CheckInterrupt();
      const auto& [Z, transition, covariance] = steps[t];
      const Vector z = path.Point(t);
      const Matrix by_transition = Product(Product(P, transition), covariance, 2);
      Matrix by_dynamics = Product(by_transition.topRows(n), Z.transpose());
      for (int i = 0; i < game.num_players(); ++i) {
        if (game.player(i).sees_state) continue;
        // The player expects the signals (x − eᵢ, K (x − eᵢ)).
        const Range error{n + game.player(i).error.start, n};
        Matrix E = Z;
        E.leftCols(n).setZero();
        Block(E, {0, n}, error).setIdentity();
        Block(E, {n, m}, error) += K[t];
        const Matrix by_prediction = Product(Rows(by_transition, error), E.transpose());
        by_dynamics += by_prediction;
        PullBack(equations().sensor(i), t, z,
                 Product(filters(t)[i].L.transpose(), by_prediction, -1), gradient[k].col(t));
      }
      PullBack(equations().step(), t, z, by_dynamics, gradient[k].col(t));
      P = Congruence(transition.transpose(), P);
      AddCongruence(Z.transpose(), Weights(model(t).costs[k]), P);
    }
  }
  return gradient;
}

}  // namespace lqgame::linearization
