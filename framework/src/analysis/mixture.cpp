// A strategy whose memory also takes in E (u − its own advice) is unchanged while it plays alone,
// and stable if F − E H is. That is a left coprime factorisation, and a mixture interpolates the
// factors. E is the Kalman gain for estimating the memory from the input. It depends only on the
// transfer function, so that like strategies are treated alike.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/moments.h"
#include "analysis/strategy_terms.h"
#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "lqgame/memory.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// How large the signals of the loop are, which gives E its units.
struct SignalSizes {
  std::vector<Matrix> readings;  ///< The covariance of what the player observes, by step.
  double cost = 0;               ///< Of a step.
};

Matrix ReadingCovariance(const Model& model, const Player& player, const Matrix& covariance) {
  const Range x{0, model.A.rows()};
  if (player.sees_state) return Block(covariance, x, x);
  Matrix readings = Block(model.V, player.readings, player.readings);
  AddCongruence(Rows(model.C, player.readings), Block(covariance, x, x), readings);
  return readings;
}

// An unstable loop has no sizes. With readings of size zero, E only reflects unstable poles.
SignalSizes MeasureSignals(const Game& played, const Profile& profile, const Player& player) {
  Loop loop(played, profile);
  const auto objective = static_cast<std::size_t>(player.objective);
  const int steps = std::max(played.horizon(), 1);
  std::optional<Moments> moments =
      played.finite() ? loop.start()
                      : StationaryMoments(loop.At(0), played.discount(), loop.start());
  SignalSizes sizes;
  Tally tally;
  for (int t = 0; t < steps && moments; ++t) {
    sizes.readings.push_back(ReadingCovariance(played.model(t), player, moments->covariance));
    tally.Add(loop.At(t).costs[objective], *moments, 1);
    if (played.finite()) moments = Advance(loop.At(t), *moments);
  }
  if (played.finite() && moments) tally.Add(loop.FinalCosts()[objective], *moments, 1);
  sizes.cost = tally.magnitude / steps;
  if (std::isfinite(sizes.cost) && sizes.cost > 0) return sizes;
  const Index p = player.sees_state ? played.num_states() : player.readings.size;
  return {std::vector<Matrix>(static_cast<std::size_t>(steps), Matrix::Zero(p, p)), 1};
}

/// Gives E for one strategy, step after step.
class InputObserver {
 public:
  InputObserver(const Game& game, Index memory)
      : game_(game), covariance_(Matrix::Zero(memory, memory)) {}

  /// `readings` and `inputs` are typical covariances of y and u.
  Matrix NextGain(const StrategyTerms& s, const Matrix& readings, const Matrix& inputs) {
    Matrix gain = Matrix::Zero(s.H.rows(), s.F.rows());  // Eᵀ
    if (gain.size() == 0) return gain.transpose();
    Matrix next = Congruence(s.G, readings);
    if (!game_.finite()) {
      const double root = std::sqrt(game_.discount());
      const RiccatiSolution filter =
          SolveRiccati(root * s.F.transpose(), root * s.H.transpose(), next, inputs);
      if (filter) gain = -filter.K;
      return gain.transpose();
    }
    Multiply(Product(s.H, covariance_), s.F.transpose(), gain);
    SolveSemidefiniteInPlace(Matrix(inputs + Congruence(s.H, covariance_)), gain);
    Matrix transition = s.F;
    MultiplyAdd(gain.transpose(), s.H, transition, -1);
    AddCongruence(transition, covariance_, next);
    AddCongruence(gain.transpose(), inputs, next);
    covariance_ = std::move(next);
    return gain.transpose();
  }

 private:
  const Game& game_;
  Matrix covariance_;
};

Matrix StackRows(const Matrix& top, const Matrix& bottom) {
  Matrix M(top.rows() + bottom.rows(), top.cols());
  M.topRows(top.rows()) = top;
  M.bottomRows(bottom.rows()) = bottom;
  return M;
}

/// [left · a, right · b].
Matrix WeighColumns(double left, const Matrix& a, double right, const Matrix& b) {
  Matrix M(a.rows(), a.cols() + b.cols());
  M.leftCols(a.cols()) = left * a;
  M.rightCols(b.cols()) = right * b;
  return M;
}

// For either memory, u − its own advice is a multiple of the disagreement.
StrategyTerms MixStep(const StrategyTerms& a, const Matrix& gain_a, const StrategyTerms& b,
                      const Matrix& gain_b, double share) {
  StrategyTerms mixed{.F = BlockDiagonal({a.F, b.F}),
                      .G = StackRows(a.G, b.G),
                      .H = WeighColumns(1 - share, a.H, share, b.H),
                      .D = (1 - share) * a.D + share * b.D,
                      .Z = BlockDiagonal({a.Z, b.Z}),
                      .f = StackRows(a.f, b.f),
                      .h = (1 - share) * a.h + share * b.h};
  const Matrix E = StackRows(-share * gain_a, (1 - share) * gain_b);
  MultiplyAdd(E, WeighColumns(1, a.H, -1, b.H), mixed.F);
  MultiplyAdd(E, Matrix(a.D - b.D), mixed.G);
  MultiplyAdd(E, Vector(a.h - b.h), mixed.f);
  return mixed;
}

void MixEstimates(const Strategy& a, const Strategy& b, double share, Index n, Strategy* mixed) {
  const auto or_zero = [](const Matrix& M, Index rows, Index cols) {
    return M.size() > 0 ? M : Matrix(Matrix::Zero(rows, cols));
  };
  if (a.from_estimate.size() + b.from_estimate.size() > 0) {
    mixed->from_estimate =
        StackRows(or_zero(a.from_estimate, a.memory(), n), or_zero(b.from_estimate, b.memory(), n));
  }
  if (a.to_estimate.size() + b.to_estimate.size() == 0) return;
  if (a.to_estimate.size() == 0) share = 1;
  if (b.to_estimate.size() == 0) share = 0;
  mixed->to_estimate = WeighColumns(1 - share, or_zero(a.to_estimate, n, a.memory()), share,
                                    or_zero(b.to_estimate, n, b.memory()));
}

Strategy MixAsPlayed(const Game& played, const Profile& profile, int player, const Strategy& other,
                     double share, const Matrix& input_weight) {
  const Strategy& own = profile[static_cast<std::size_t>(player)];
  const SignalSizes sizes = MeasureSignals(played, profile, played.player(player));
  InputObserver own_observer(played, own.memory()), other_observer(played, other.memory());
  std::vector<StrategyTerms> steps;
  for (const Matrix& readings : sizes.readings) {
    CheckInterrupt();
    const int t = static_cast<int>(steps.size());
    const Matrix weight = InputWeight(played, player, input_weight, t);
    Matrix inputs = sizes.cost * Matrix::Identity(weight.rows(), weight.cols());
    SolveSemidefiniteInPlace(weight, inputs);
    Symmetrize(inputs);
    const StrategyTerms a = TermsAt(played, player, own, t), b = TermsAt(played, player, other, t);
    steps.push_back(MixStep(a, own_observer.NextGain(a, readings, inputs), b,
                            other_observer.NextGain(b, readings, inputs), share));
  }
  Strategy mixed = FromTerms(played, player, std::move(steps));
  mixed.initial = StackRows(own.initial, other.initial);
  MixEstimates(own, other, share, played.num_states(), &mixed);
  return mixed;
}

}  // namespace

Strategy MixStrategies(const Game& game, const Profile& profile, int player, const Strategy& other,
                       double share, const Matrix& input_weight) {
  const Game played = GameAsPlayed(game, profile);
  CheckMemoryTool(played, player, input_weight);
  if (!std::isfinite(share)) {
    throw InputError("share", fmt::format("must be finite, but is {}", share));
  }
  const Strategy& own = profile[static_cast<std::size_t>(player)];
  if (!game.player(player).sees_state && own.reads_state != other.reads_state) {
    throw InputError("other", "cannot mix a strategy that reads the state with one that does not");
  }
  Profile changed = IdleProfile(played);
  changed[static_cast<std::size_t>(player)] = other;
  Validate(played, changed);
  const Undelayed plain(played);
  return plain.Lower(player, MixAsPlayed(plain.game(), plain.Lift(profile), player,
                                         plain.Lift(changed)[static_cast<std::size_t>(player)],
                                         share, input_weight));
}

}  // namespace lqgame
