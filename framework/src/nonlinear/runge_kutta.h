// One sample of a continuous-time game, by the classical Runge-Kutta method. The derivatives are
// those of the method itself, so they agree with its values to round-off.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "nonlinear/stacked_function.h"

namespace lqgame::nonlinear {

/// z = (x, u) ↦ (x', the integral of each cost).
///
/// Noise of intensity W enters as kicks between the substeps, with the covariances that Simpson's
/// rule gives them. Its effect on the next state and on the cost is then of fourth order too.
class RungeKutta final : public SmoothFunction {
 public:
  /// `rates` gives (dx/dt, each cost's rate). The costs fall by `discount` over the sample.
  RungeKutta(std::shared_ptr<const StackedFunction> rates, Index states, double sample_time,
             int substeps, double discount);

  void Evaluate(int t, const Vector& z, Vector* value) const override;
  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override;
  void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const override;
  bool exact_derivatives() const override { return rates_->exact_derivatives(); }

  /// Adds to the head of z the noise of so long a time.
  using Kick = std::function<void(double duration, Vector& z)>;
  void Sample(int t, const Vector& z, const Kick& kick, Vector* value) const;

  /// To first order in W: the covariance of x', and what noise adds to the mean of weightsᵀ value.
  Matrix Covariance(int t, const Vector& z, const Matrix& W) const;
  double MeanShift(int t, const Vector& z, const Vector& weights, const Matrix& W) const;

  std::string WhyUndefined(int t, const Vector& z) const;

 private:
  static constexpr int kStages = 4;

  struct Substep {
    std::array<Vector, kStages> points;          ///< Where the rates are taken.
    std::array<Matrix, kStages> rate_jacobians;  ///< At those points.
    std::array<Matrix, kStages> sensitivities;   ///< Of each point to the substep's z.
    Matrix jacobian;                             ///< Of (x', costs) to the substep's z.
  };

  /// Moves z on by substep k, and adds its costs to the tail of `value`.
  void Advance(int t, int k, Vector* z, Vector* value, Substep* substep) const;
  std::vector<Substep> Differentiate(int t, const Vector& z) const;
  /// For each substep, the Hessian of what it adds to weightsᵀ value, by its own z.
  std::vector<Matrix> Hessians(int t, const std::vector<Substep>& substeps, Vector weights) const;
  /// The covariance of x after each kick.
  std::vector<Matrix> Covariances(const std::vector<Substep>& substeps, const Matrix& W) const;
  double CostWeight(int k, int stage) const;

  std::shared_ptr<const StackedFunction> rates_;
  Index n_;
  int substeps_;
  double h_, discount_;
  std::vector<double> kick_durations_;
};

}  // namespace lqgame::nonlinear
