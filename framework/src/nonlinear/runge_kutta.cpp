#include "nonlinear/runge_kutta.h"

#include <cmath>
#include <utility>

#include "lqgame/linear_algebra.h"

namespace lqgame::nonlinear {
namespace {

// Stage s takes the rates at x + kOffsets[s] h (the rates of stage s − 1).
constexpr std::array kOffsets{0.0, 0.5, 0.5, 1.0};
constexpr std::array kStageWeights{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

// Simpson's rule, with the three-eighths rule at the end of an odd number of intervals. A single
// interval allows only the trapezoidal rule.
std::vector<double> QuadratureWeights(int intervals, double h) {
  std::vector<double> weights(intervals + 1);
  for (int k = 0; k < intervals;) {
    const int left = intervals - k;
    const std::vector<double> rule = left == 1   ? std::vector{0.5, 0.5}
                                     : left == 3 ? std::vector{0.375, 1.125, 1.125, 0.375}
                                                 : std::vector{1.0 / 3, 4.0 / 3, 1.0 / 3};
    for (std::size_t j = 0; j < rule.size(); ++j) weights[k + j] += h * rule[j];
    k += static_cast<int>(rule.size()) - 1;
  }
  return weights;
}

}  // namespace

RungeKutta::RungeKutta(std::shared_ptr<const StackedFunction> rates, Index states,
                       double sample_time, int substeps, double discount)
    : SmoothFunction(rates->num_arguments(), rates->num_values()),
      rates_(std::move(rates)),
      n_(states),
      substeps_(substeps),
      h_(sample_time / substeps),
      discount_(discount),
      kick_durations_(QuadratureWeights(substeps, h_)) {}

double RungeKutta::CostWeight(int k, int stage) const {
  const double decay = discount_ == 1 ? 1 : std::pow(discount_, (k + kOffsets[stage]) / substeps_);
  return h_ * kStageWeights[stage] * decay;
}

void RungeKutta::Advance(int t, int k, Vector* z, Vector* value, Substep* substep) const {
  const Index costs = num_values() - n_;
  const Vector start = *z;
  Vector point = start, rate;
  for (int s = 0; s < kStages; ++s) {
    if (s > 0) point.head(n_) = start.head(n_) + kOffsets[s] * h_ * rate.head(n_);
    if (substep != nullptr) substep->points[s] = point;
    rates_->Evaluate(t, point, &rate);
    z->head(n_) += h_ * kStageWeights[s] * rate.head(n_);
    value->tail(costs) += CostWeight(k, s) * rate.tail(costs);
  }
}

void RungeKutta::Sample(int t, const Vector& z, const Kick& kick, Vector* value) const {
  value->setZero(num_values());
  Vector now = z;
  for (int k = 0; k <= substeps_; ++k) {
    if (kick) kick(kick_durations_[k], now);
    if (k < substeps_) Advance(t, k, &now, value, nullptr);
  }
  value->head(n_) = now.head(n_);
}

void RungeKutta::Evaluate(int t, const Vector& z, Vector* value) const { Sample(t, z, {}, value); }

std::vector<RungeKutta::Substep> RungeKutta::Differentiate(int t, const Vector& z) const {
  const Index costs = num_values() - n_;
  std::vector<Substep> substeps(substeps_);
  Vector now = z, value = Vector::Zero(num_values());
  Matrix slope(num_values(), z.size());
  for (int k = 0; k < substeps_; ++k) {
    Substep& substep = substeps[k];
    Advance(t, k, &now, &value, &substep);
    substep.jacobian.setZero(num_values(), z.size());
    substep.jacobian.topRows(n_).setIdentity();
    for (int s = 0; s < kStages; ++s) {
      Matrix& sensitivity = substep.sensitivities[s].setIdentity(z.size(), z.size());
      if (s > 0) sensitivity.topRows(n_) += kOffsets[s] * h_ * slope.topRows(n_);
      rates_->Jacobian(t, substep.points[s], &substep.rate_jacobians[s]);
      Multiply(substep.rate_jacobians[s], sensitivity, slope);
      substep.jacobian.topRows(n_) += h_ * kStageWeights[s] * slope.topRows(n_);
      substep.jacobian.bottomRows(costs) += CostWeight(k, s) * slope.bottomRows(costs);
    }
  }
  return substeps;
}

void RungeKutta::Jacobian(int t, const Vector& z, Matrix* jacobian) const {
  const Index costs = num_values() - n_;
  jacobian->setZero(num_values(), z.size());
  Matrix sensitivity = Matrix::Identity(z.size(), z.size());
  for (const Substep& substep : Differentiate(t, z)) {
    const Matrix slope = Product(substep.jacobian, sensitivity);
    sensitivity.topRows(n_) = slope.topRows(n_);
    jacobian->bottomRows(costs) += slope.bottomRows(costs);
  }
  jacobian->topRows(n_) = sensitivity.topRows(n_);
}

// Only the rates are curved. So the Hessian is the sum over the stages of theirs, weighted by the
// adjoint of each stage and seen through its sensitivity.
std::vector<Matrix> RungeKutta::Hessians(int t, const std::vector<Substep>& substeps,
                                         Vector weights) const {
  const Index costs = num_values() - n_;
  const Index size = num_arguments();
  std::vector<Matrix> hessians(substeps_, Matrix::Zero(size, size));
  Vector adjoint(num_values()), of_next_point(n_);
  Matrix curvature(size, size);
  for (int k = substeps_ - 1; k >= 0; --k) {
    const Substep& substep = substeps[k];
    of_next_point.setZero();
    for (int s = kStages - 1; s >= 0; --s) {
      adjoint.head(n_) = h_ * kStageWeights[s] * weights.head(n_) + of_next_point;
      adjoint.tail(costs) = CostWeight(k, s) * weights.tail(costs);
      rates_->AddHessian(t, substep.points[s], adjoint, &curvature.setZero());
      AddCongruence(substep.sensitivities[s].transpose(), curvature, hessians[k]);
      Multiply(substep.rate_jacobians[s].leftCols(n_).transpose(), adjoint, of_next_point,
               kOffsets[s] * h_);
    }
    weights.head(n_) = Product(substep.jacobian.leftCols(n_).transpose(), weights);
  }
  return hessians;
}

void RungeKutta::AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const {
  const std::vector<Substep> substeps = Differentiate(t, z);
  const std::vector<Matrix> hessians = Hessians(t, substeps, weights);
  Matrix sensitivity = Matrix::Identity(z.size(), z.size());
  for (int k = 0; k < substeps_; ++k) {
    AddCongruence(sensitivity.transpose(), hessians[k], *hessian);
    sensitivity.topRows(n_) = Product(substeps[k].jacobian.topRows(n_), sensitivity);
  }
}

std::vector<Matrix> RungeKutta::Covariances(const std::vector<Substep>& substeps,
                                            const Matrix& W) const {
  std::vector<Matrix> covariances(substeps_ + 1);
  for (int k = 0; k <= substeps_; ++k) {
    covariances[k] = kick_durations_[k] * W;
    if (k == 0) continue;
    AddCongruence(substeps[k - 1].jacobian.topLeftCorner(n_, n_), covariances[k - 1],
                  covariances[k]);
  }
  return covariances;
}

Matrix RungeKutta::Covariance(int t, const Vector& z, const Matrix& W) const {
  return Covariances(Differentiate(t, z), W).back();
}

double RungeKutta::MeanShift(int t, const Vector& z, const Vector& weights, const Matrix& W) const {
  const std::vector<Substep> substeps = Differentiate(t, z);
  const std::vector<Matrix> hessians = Hessians(t, substeps, weights);
  const std::vector<Matrix> covariances = Covariances(substeps, W);
  double shift = 0;
  for (int k = 0; k < substeps_; ++k) {
    shift += hessians[k].topLeftCorner(n_, n_).cwiseProduct(covariances[k]).sum() / 2;
  }
  return shift;
}

std::string RungeKutta::WhyUndefined(int t, const Vector& z) const {
  for (const Substep& substep : Differentiate(t, z)) {
    for (const Vector& point : substep.points) {
      if (std::string why = rates_->WhyUndefined(t, point); !why.empty()) return why;
    }
  }
  return {};
}

}  // namespace lqgame::nonlinear
