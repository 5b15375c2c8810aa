// Multiplicative noise as an addition to the covariances and weights of a model.
#include "lqgame/game.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

// One noise term adds δ · gain · (x, u, 1) to (x', y).
Matrix Gain(const MultiplicativeNoise& noise) {
  const Index n = noise.A.rows();
  const Index m = noise.B.cols();
  Matrix gain = Matrix::Zero(n + noise.C.rows(), n + m + 1);
  gain.block(0, 0, n, n) = noise.A;
  gain.block(0, n, n, m) = noise.B;
  gain.block(0, n + m, n, 1) = noise.c;
  gain.block(n, 0, noise.C.rows(), n) = noise.C;
  return gain;
}

}  // namespace

void AddNoiseCovariance(const Model& model, const Vector& mean, const Matrix& covariance,
                        Model* effective) {
  const Index n = model.A.rows();
  const Index p = model.C.rows();
  for (const MultiplicativeNoise& noise : model.multiplicative_noise) {
    const Matrix gain = Gain(noise);
    const auto on_signals = gain.leftCols(mean.size());
    const Matrix at_mean = Product(on_signals, mean) + gain.rightCols(1);
    Matrix added = Congruence(on_signals, covariance);
    MultiplyAdd(at_mean, at_mean.transpose(), added);
    effective->W += added.block(0, 0, n, n);
    effective->S += added.block(0, n, n, p);
    effective->V += added.block(n, n, p, p);
  }
}

void AddNoiseCost(const Model& model, const Matrix& price, Cost* cost) {
  const Index n = model.A.rows();
  const Index m = model.B.cols();
  for (const MultiplicativeNoise& noise : model.multiplicative_noise) {
    const Matrix gain = Gain(noise);
    const Matrix added = Congruence(gain.transpose(), price);
    cost->Q += added.block(0, 0, n, n);
    cost->N += added.block(0, n, n, m);
    cost->R += added.block(n, n, m, m);
    cost->q += added.col(n + m).head(n);
    cost->r += added.col(n + m).segment(n, m);
    cost->constant += added(n + m, n + m);
  }
}

}  // namespace lqgame
