// With G = [A B], each objective costs zᵀH z + 2 gᵀz from step t on, where
//
//   H = weights + GᵀP G,    g = slopes + Gᵀp.
//
// Each player's own input rows of H and g, stacked, give u = K x + k, and that gives P and p.
#include "methods/linearization/full_information_game.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::linearization {
namespace {

Game WithStateSeen(const Game& game) {
  std::vector<int> everyone(game.num_players());
  std::iota(everyone.begin(), everyone.end(), 0);
  return game.WithStateSeenBy(everyone);
}

// A sum is finite only if its terms are.
bool HasFiniteSum(const Matrix& M) { return std::isfinite(M.sum()); }

// B = A⁻¹ B for a symmetric A, or false if that is not positive definite. Such a matrix needs
// neither pivots nor scaling, which for a few inputs would take longer than the elimination.
bool SolveIfPositive(Matrix& A, Matrix& B) {
  const Index size = A.rows();
  for (Index k = 0; k < size; ++k) {
    if (!(A(k, k) > 0)) return false;
    const double inverse = 1 / A(k, k);
    for (Index j = k + 1; j < size; ++j) A(k, j) *= inverse;
    for (Index j = 0; j < B.cols(); ++j) B(k, j) *= inverse;
    for (Index i = 0; i < size; ++i) {
      if (i == k) continue;
      for (Index j = k + 1; j < size; ++j) A(i, j) -= A(i, k) * A(k, j);
      for (Index j = 0; j < B.cols(); ++j) B(i, j) -= A(i, k) * B(k, j);
    }
  }
  return true;
}

[[noreturn]] void ThrowInStep(Status status, int t, const std::string& fault) {
  throw SolveError(status, fmt::format("in step {} of the backward pass, {}", t, fault));
}

}  // namespace

FullInformationGame::FullInformationGame(const Game& game)
    : LocalGame(WithStateSeen(game)),
      n_(game.num_states()),
      m_(game.num_inputs()),
      objectives_(game.num_objectives()),
      jacobians_(game.horizon()),
      closed_(n_ + m_, Column(game.horizon() + 1, 0)),
      quadratics_(objectives_, Matrix(n_ + m_, n_ + m_)),
      slopes_(n_ + m_, objectives_),
      pulled_back_(n_ + m_, objectives_ * (n_ + 1)),
      curvature_(m_, m_),
      gains_(m_, n_ + 1) {}

std::optional<int> FullInformationGame::Expand(const Path& path, const Tilt& /*tilt*/) {
  const int horizon = game().horizon();
  Vector z;
  for (int t = 0; t < horizon; ++t) {
    CheckInterrupt();
    path.Point(t, &z);
    equations().step().Jacobian(t, z, &jacobians_[t]);
    if (!HasFiniteSum(jacobians_[t])) return t;
  }
  Cost cost;
  for (int k = 0; k < objectives_; ++k) {
    if (!equations().ExpandFinalCost(path.Point(horizon), k, &cost)) return horizon;
    CostToGo(horizon, k).leftCols(n_) = cost.Q;
    CostToGo(horizon, k).col(n_) = cost.q;
  }
  return {};
}

std::optional<int> FullInformationGame::Backward(const Path& path, double regularization,
                                                 Feedback* feedback) {
  regularization_ = regularization;
  full_step_.setZero(objectives_);
  feedback->K.resize(game().horizon());
  feedback->k.resize(m_, game().horizon());
  Vector z, extra, multipliers = Vector::Zero(n_ + objectives_);
  for (int t = game().horizon() - 1; t >= 0; --t) {
    CheckInterrupt();
    path.Point(t, &z);
    transposed_ = jacobians_[t].transpose();
    Multiply(transposed_.leftCols(n_), CostsToGo(t + 1), pulled_back_);
    for (Index k = 0; k < objectives_; ++k) {
      Matrix& H = quadratics_[k];
      std::copy_n(&CostToGo(t + 1, k)(0, n_), n_, multipliers.data());
      multipliers(n_ + k) = 0.5;
      equations().step().AddHessian(t, z, multipliers, &H.setZero());
      multipliers(n_ + k) = 0;
      if (!HasFiniteSum(H)) return t;

      const auto own = pulled_back_.middleCols(k * (n_ + 1), n_ + 1);
      MultiplyAdd(own.leftCols(n_), jacobians_[t].topRows(n_), H);
      for (Index j = 0; j < H.rows(); ++j) slopes_(j, k) = transposed_(j, n_ + k) / 2 + own(j, n_);
    }
    if (regularization > 0) {
      ExtraPenalties(t, regularization, &extra);
      for (const Player& player : game().players()) {
        const Range own{n_ + player.inputs.start, player.inputs.size};
        Block(quadratics_[player.objective], own, own).diagonal() += Rows(extra, player.inputs);
      }
    }
    SolveGains(t);
    CloseLoop(t);
    Matrix& K = feedback->K[t];
    K.resize(m_, n_);
    std::copy_n(gains_.data(), K.size(), K.data());
    std::copy_n(&gains_(0, n_), m_, &feedback->k(0, t));
  }
  return {};
}

void FullInformationGame::SolveGains(int t) {
  const bool alone = game().num_players() == 1;
  for (const Player& player : game().players()) {
    const Matrix& H = quadratics_[player.objective];
    for (Index i = player.inputs.start; i < player.inputs.start + player.inputs.size; ++i) {
      for (Index j = 0; j < m_; ++j) curvature_(i, j) = H(n_ + i, n_ + j);
      for (Index j = 0; j < n_; ++j) gains_(i, j) = -H(n_ + i, j);
      gains_(i, n_) = -slopes_(n_ + i, player.objective);
    }
    if (alone ? SolveIfPositive(curvature_, gains_)
              : IsDefinite(Block(curvature_, player.inputs, player.inputs), player.sign))
      continue;
    ThrowInStep(Status::kUnbounded, t,
                fmt::format("'{}' has no best input: its R + B'PB is not {} definite", player.name,
                            player.sign > 0 ? "positive" : "negative"));
  }
  if (!alone && !SolveInPlace(curvature_, gains_)) {
    ThrowInStep(Status::kDiverged, t, "the players' first-order conditions are singular");
  }
}

// [H g] on z = (x, K x + k), first from the right and then from the left.
void FullInformationGame::CloseLoop(int t) {
  const Index size = n_ + m_;
  transposed_gains_ = gains_.leftCols(n_).transpose();
  for (Index k = 0; k < objectives_; ++k) {
    const Matrix& H = quadratics_[k];
    double* const first = &closed_(0, Column(t, k));
    std::copy_n(&slopes_(0, k), size, std::copy_n(H.data(), size * n_, first));
    Eigen::Map<Matrix> closed(first, size, n_ + 1);
    MultiplyAdd(H.rightCols(m_), gains_, closed);
    if (!std::isfinite(closed.sum())) ThrowInStep(Status::kDiverged, t, "the cost-to-go overflows");
    MultiplyAdd(transposed_gains_, closed.bottomRows(m_), closed.topRows(n_));
    Symmetrize(closed.topLeftCorner(n_, n_));
    // kᵀ(H k + 2 g), in the rows of the inputs.
    for (Index i = 0; i < m_; ++i) {
      full_step_(k) += gains_(i, n_) * (closed(n_ + i, n_) + slopes_(n_ + i, k));
    }
  }
}

// The backward pass has found linear + quadratic, with the extra penalties, so it need not keep the
// Hessians of all steps.
Prediction FullInformationGame::Predict(const Feedback& feedback) const {
  Vector linear = Vector::Zero(objectives_), penalties = linear;
  Vector z = Vector::Zero(n_ + m_), next(n_ + objectives_), extra;
  for (int t = 0; t < game().horizon(); ++t) {
    std::copy_n(&feedback.k(0, t), m_, &z(n_));
    MultiplyAdd(feedback.K[t], z.head(n_), z.tail(m_));
    Multiply(jacobians_[t], z, next);
    for (Index k = 0; k < objectives_; ++k) linear(k) += next(n_ + k);
    std::copy_n(next.data(), n_, z.data());
    if (regularization_ == 0) continue;
    ExtraPenalties(t, regularization_, &extra);
    for (const Player& player : game().players()) {
      for (Index j = player.inputs.start; j < player.inputs.start + player.inputs.size; ++j) {
        penalties(player.objective) += extra(j) * z(n_ + j) * z(n_ + j);
      }
    }
  }
  for (Index k = 0; k < objectives_; ++k) {
    linear(k) += 2 * closed_.col(Column(game().horizon(), k) + n_).head(n_).dot(z.head(n_));
  }
  return {linear, full_step_ - linear - penalties};
}

Matrix FullInformationGame::CostToGoMatrix(int t, int objective) const {
  return closed_.block(0, Column(t, objective), n_, n_);
}

}  // namespace lqgame::linearization
