#include "methods/recursion/scales.h"

#include <algorithm>
#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

// A variable whose own size is nil, such as a state that is measured without noise, still collects
// round-off from those that feed it. It counts as no smaller than this share of them.
constexpr double kInherited = 1e-3;

// A size below this is as good as zero, and its inverse might overflow.
constexpr double kNoSize = 1e-300;

// `own` and `sizes` hold whole copies of the state, and perhaps one entry more.
void Inherit(const auto& A, const Vector& own, Vector* sizes) {
  const Index n = A.rows();
  *sizes = own;
  for (Index start = 0; start + n <= own.size(); start += n) {
    for (Index a = 0; a < n; ++a) {
      double fed = 0;
      for (Index b = 0; b < n; ++b) fed += std::abs(A(a, b)) * own(start + b);
      (*sizes)(start + a) = std::max(own(start + a), kInherited * fed);
    }
  }
}

double Ratio(double value, double size) { return size > 0 ? std::abs(value) / size : 0; }

}  // namespace

void Scales::OfCovariance(const Model& model, const Matrix& covariance, Matrix* scale) {
  own_ = covariance.diagonal().cwiseAbs().cwiseSqrt();
  Inherit(model.A, own_, &sizes_);
  // Where a reading is correlated with the process noise, a variance is what cancellation leaves.
  const Index n = model.A.rows();
  for (Index start = 0; start + n <= sizes_.size(); start += n) {
    for (Index a = 0; a < n; ++a) {
      const double least = kInherited * kInherited * model.W(a, a);
      if (own_(start + a) * own_(start + a) >= least) continue;
      sizes_(start + a) = std::max(sizes_(start + a), std::sqrt(least));
    }
  }
  Multiply(sizes_, sizes_.transpose(), *scale);
}

void Scales::OfControl(const Game& game, const Model& model,
                       const std::vector<CostToGo>& cost_to_go, const Gains& gains,
                       std::vector<CostToGo>* cost_scale, Gains* gain_scale) {
  const Index n = game.num_states();
  const Index size = n + game.num_errors();
  for (std::size_t objective = 0; objective < cost_to_go.size(); ++objective) {
    const auto& [P, p] = cost_to_go[objective];
    // An error in a state is priced like the state, since P may put no price on it at all.
    own_.setZero(size);
    for (Index i = 0; i < size; ++i) own_(i % n) = std::max(own_(i % n), std::abs(P(i, i)));
    for (Index i = 0; i < size; ++i) own_(i) = i < n ? std::sqrt(own_(i)) : own_(i - n);
    Inherit(model.A.transpose(), own_, &sizes_);
    inputs_ = model.costs[objective].R.diagonal().cwiseAbs();
    for (Index i = 0; i < inputs_.size(); ++i) {
      inputs_(i) =
          std::sqrt(inputs_(i) + model.B.col(i).cwiseProduct(sizes_.head(n)).squaredNorm());
    }
    // The square root of the cost of the constant terms.
    double offset = 0;
    if (game.affine()) {
      offset = std::max(model.c.cwiseProduct(sizes_.head(n)).norm(),
                        gains.k.cwiseProduct(inputs_).norm());
      for (Index i = 0; i < size; ++i) offset = std::max(offset, Ratio(p(i), sizes_(i)));
    }

    Multiply(sizes_, sizes_.transpose(), (*cost_scale)[objective].P);
    (*cost_scale)[objective].p = offset * sizes_;
    for (const Player& player : game.players()) {
      if (player.objective != static_cast<int>(objective)) continue;
      for (Index i = player.inputs.start; i < player.inputs.start + player.inputs.size; ++i) {
        gain_scale->K.row(i) = Ratio(1, inputs_(i)) * sizes_.head(n).transpose();
        gain_scale->k(i) = Ratio(offset, inputs_(i));
      }
    }
  }
}

void FinishScale(const Vector& x, Vector* scale) {
  *scale = scale->cwiseMax(x.cwiseAbs());
  if (scale->size() == 0 || scale->minCoeff() > kNoSize) return;
  for (double& size : *scale) size = size > kNoSize ? size : 1;
}

}  // namespace lqgame::plugins
