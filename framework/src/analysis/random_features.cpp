#include "analysis/random_features.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/gaussian.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

// The share of games, or of players, with each feature. Most games have two or three.
constexpr double kOnePlayer = 0.15, kThreePlayers = 0.1, kGeneralSum = 0.3;
constexpr double kFinite = 0.3, kTimeVarying = 0.3, kDiscounted = 0.25, kContinuous = 0.1;
constexpr double kSensor = 0.6, kFeedthrough = 0.15, kDelay = 0.1, kCorrelated = 0.15;
constexpr double kAffine = 0.25, kCrossTerms = 0.25, kIndefinite = 0.05, kMultiplicative = 0.1;

class FeatureSampler {
 public:
  FeatureSampler(int most_states, unsigned long long seed)
      : gaussian_(seed), n_(Integer(1, most_states)) {
    spec_.name = fmt::format("random-{}", seed);
  }

  GameSpec Draw() && {
    DrawDynamics();
    const double kind = Uniform();
    const int players = kind < kOnePlayer ? 1 : (kind < 1 - kThreePlayers ? 2 : 3);
    for (int i = 0; i < players; ++i) DrawPlayer();
    for (PlayerSpec& player : spec_.players) DrawSensor(&player);
    DrawCosts(players == 3 || (players == 2 && Chance(kGeneralSum)));
    if (!continuous_ && Chance(kMultiplicative)) DrawMultiplicativeNoise();
    return std::move(spec_);
  }

 private:
  // One draw in each statement, since the order in which operands are evaluated is not fixed.
  double Uniform() { return std::erfc(gaussian_() / std::numbers::sqrt2) / 2; }
  double Between(double low, double high) { return low + (high - low) * Uniform(); }
  double LogBetween(double low, double high) { return low * std::pow(high / low, Uniform()); }
  int Integer(int low, int high) {
    return std::min(high, static_cast<int>(Between(low, high + 1)));
  }
  bool Chance(double share) { return Uniform() < share; }

  Matrix Gain(Index rows, Index cols, double size = 1) {
    return gaussian_.Draw(rows, cols) * (size / std::sqrt(static_cast<double>(cols)));
  }

  // No eigenvalue is below 0.2.
  Matrix Definite(Index size) {
    const Matrix identity = Matrix::Identity(size, size);
    return Congruence(Gain(size, size), identity) + 0.2 * identity;
  }

  void DrawDynamics() {
    Matrix A = gaussian_.Draw(n_, n_);
    A *= Between(0.3, 1.2) / SpectralRadius(A);
    spec_.W = Definite(n_);
    spec_.x0 = gaussian_.Draw(n_, 1);
    spec_.X0 = Definite(n_);
    affine_ = Chance(kAffine);
    if (affine_) spec_.c = Vector(gaussian_.Draw(n_, 1));
    if (Chance(kFinite)) spec_.horizon = Integer(1, 12);
    const double discount = Chance(kDiscounted) ? Between(0.7, 0.99) : 1;
    continuous_ = Chance(kContinuous);
    if (continuous_) {
      spec_.time = TimeDomain::kContinuous;
      spec_.sample_time = LogBetween(0.03, 0.5);
      spec_.discount_rate = 1 - discount;
      A.diagonal().array() -= 1;
    } else {
      spec_.time = TimeDomain::kDiscrete;
      spec_.discount = discount;
    }
    spec_.A = A;
    if (!spec_.horizon || !Chance(kTimeVarying)) return;
    std::vector<Matrix> steps(static_cast<std::size_t>(*spec_.horizon), A);
    for (Matrix& step : steps) step += Gain(n_, n_, 0.2);
    spec_.A = Schedule<Matrix>::Steps(std::move(steps));
  }

  void DrawPlayer() {
    const Range inputs{m_, Integer(1, 2)};
    inputs_.push_back(inputs);
    m_ += inputs.size;
    spec_.players.push_back(
        {.name = fmt::format("player{}", inputs_.size()), .B = Gain(n_, inputs.size)});
  }

  void DrawSensor(PlayerSpec* player) {
    if (!Chance(kSensor)) return;
    const Index readings = Integer(1, 2);
    p_ += readings;
    player->C = Gain(readings, n_);
    player->V = Definite(readings);
    if (continuous_) return;
    if (Chance(kDelay)) player->delay = Chance(0.5) ? 0 : 2;
    if (player->delay > 0 && Chance(kFeedthrough)) player->D = Gain(readings, m_, 0.3);
    if (!Chance(kCorrelated)) return;
    // With three such S, and W and each V above 0.2 I, the joint covariance is still definite.
    const Matrix S = gaussian_.Draw(n_, readings);
    player->S = Matrix(0.11 / S.norm() * S);
  }

  CostSpec DrawCost(const Matrix& R) {
    Matrix Q = Definite(n_);
    Q *= LogBetween(0.1, 3);
    if (Chance(kIndefinite)) Q.diagonal().array() -= Between(0.3, 1.5) * Q.diagonal().mean();
    CostSpec cost{.Q = Q, .R = R};
    if (Chance(kCrossTerms)) cost.N = Gain(n_, m_, 0.1);
    if (affine_) {
      cost.x_ref = Vector(gaussian_.Draw(n_, 1));
      cost.r = Vector(gaussian_.Draw(m_, 1));
    }
    return cost;
  }

  void DrawCosts(bool general_sum) {
    Matrix R = Matrix::Zero(m_, m_);
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      if (general_sum) R.setZero();
      auto penalty = Block(R, inputs_[i], inputs_[i]);
      penalty = Definite(inputs_[i].size);
      if (general_sum) {
        spec_.players[i].cost = DrawCost(R);
      } else if (i > 0) {
        penalty *= -LogBetween(5, 500);  // The cheaper ones often leave the game without a value.
      }
    }
    if (!general_sum) spec_.cost = DrawCost(R);
  }

  void DrawMultiplicativeNoise() {
    MultiplicativeNoiseSpec noise{
        .variance = LogBetween(0.005, 0.1), .A = Gain(n_, n_), .B = Gain(n_, m_)};
    if (p_ > 0) noise.C = Gain(p_, n_);
    spec_.multiplicative_noise.push_back(std::move(noise));
    for (PlayerSpec& player : spec_.players) player.delay = 1;
  }

  Gaussian gaussian_;
  GameSpec spec_;
  Index n_;
  Index m_ = 0, p_ = 0;
  std::vector<Range> inputs_;
  bool affine_ = false, continuous_ = false;
};

}  // namespace

GameSpec RandomGameWithAllFeatures(int most_states, unsigned long long seed) {
  return FeatureSampler(most_states, seed).Draw();
}

}  // namespace lqgame
