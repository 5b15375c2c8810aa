#include "analysis/riccati_step.h"

#include "analysis/semidefinite.h"

namespace lqgame {
namespace {

/// The share of a slope that may lie outside the range of a singular curvature, as round-off.
constexpr double kOutsideRange = 1e-9;

/// A sum that is no more than this share of its terms is round-off.
constexpr double kCancelled = 1e-13;

}  // namespace

void AddSeenNoiseCost(const Model& model, const Matrix& P, Cost* cost) {
  const Index readings = model.C.rows();
  AddNoiseCost(model, BlockDiagonal({P, Matrix::Zero(readings, readings)}), cost);
}

bool MinimizeQuadratic(const Matrix& M, Matrix* slopes) {
  *slopes = -*slopes;
  if (IsDefinite(M)) {
    SolveSemidefiniteInPlace(M, *slopes);
    return true;
  }
  if (!IsSemidefinite(M)) return false;
  const Matrix wanted = *slopes;
  SolveSemidefiniteInPlace(M, *slopes);
  return (Product(M, *slopes) - wanted).norm() <= kOutsideRange * wanted.norm();
}

void RiccatiStep::Expand(const Model& model, double discount, const Cost& next,
                         const Matrix* noise_price) {
  model_ = &model;
  next_P_ = &next.Q;
  cost_ = &model.costs.front();
  discount_ = discount;
  if (!model.multiplicative_noise.empty()) {
    noisy_cost_ = *cost_;
    AddSeenNoiseCost(model, discount * (noise_price != nullptr ? *noise_price : next.Q),
                     &noisy_cost_);
    cost_ = &noisy_cost_;
  }
  const Index n = model.A.rows(), m = model.B.cols();
  const bool affine = next.q.size() > 0;
  BtP_.resize(m, n);
  Multiply(model.B.transpose(), next.Q, BtP_, discount);
  curvature_ = cost_->R;
  MultiplyAdd(BtP_, model.B, curvature_);
  Symmetrize(curvature_);
  slopes_.resize(m, affine ? n + 1 : n);
  slopes_.leftCols(n) = cost_->N.transpose();
  MultiplyAdd(BtP_, model.A, slopes_.leftCols(n));
  if (!affine) return;
  drift_ = discount * next.q;
  MultiplyAdd(next.Q, model.c, drift_, discount);
  slopes_.col(n) = cost_->r;
  MultiplyAdd(model.B.transpose(), drift_, slopes_.col(n));
}

// An input that changes nothing can seem to pay, by what is left of terms that cancel.
void RiccatiStep::DropRoundOff() {
  const Matrix reach =
      Product(Matrix(model_->B.cwiseAbs().transpose()), Matrix(next_P_->cwiseAbs()));
  const auto drop = [&](const Matrix& weight, const Matrix& dynamics, auto sum) {
    const Matrix terms = weight.cwiseAbs() + Product(reach, Matrix(dynamics.cwiseAbs()), discount_);
    sum = (sum.array().abs() <= kCancelled * terms.array()).select(0, sum);
  };
  drop(cost_->R, model_->B, curvature_.leftCols(curvature_.cols()));
  drop(cost_->N.transpose(), model_->A, slopes_.leftCols(model_->A.cols()));
}

bool RiccatiStep::Minimize() {
  gains_ = slopes_;
  if (MinimizeQuadratic(curvature_, &gains_)) return true;
  DropRoundOff();
  gains_ = slopes_;
  return MinimizeQuadratic(curvature_, &gains_);
}

bool RiccatiStep::FindSaddle() {
  gains_ = -slopes_;
  return SolveInPlace(curvature_, gains_);
}

void RiccatiStep::Contract(Cost* value) {
  const Model& model = *model_;
  const Index n = model.A.rows();
  if (value->q.size() > 0) {
    const double of_noise = value->Q.cwiseProduct(model.W).sum();
    value->constant = cost_->constant + slopes_.col(n).dot(gains_.col(n)) + drift_.dot(model.c) +
                      discount_ * (value->constant + value->q.dot(model.c) + of_noise);
    value->q = cost_->q;
    MultiplyAdd(model.A.transpose(), drift_, value->q);
    MultiplyAdd(slopes_.leftCols(n).transpose(), gains_.col(n), value->q);
  }
  before_ = cost_->Q;
  AddCongruence(model.A.transpose(), value->Q, before_, discount_);
  MultiplyAdd(slopes_.leftCols(n).transpose(), gains_.leftCols(n), before_);
  Symmetrize(before_);
  value->Q.swap(before_);
}

}  // namespace lqgame
