#include "analysis/local/noise_free_response.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/gaussian.h"
#include "lqgame/local_search.h"

namespace lqgame::nonlinear {
namespace {

constexpr int kMaxIterations = 200;
// The search ends when an iteration gains less than this share of the cost, or could not gain more.
constexpr double kRelativeGain = 1e-12;

// Without noise, feedback about the path reaches the same inputs as an open loop does, and unlike
// that it keeps an unstable plant from amplifying every trial step.
Strategy Tracker(const Game& game, const Strategy& own, const LoopPath& path, bool has_filter) {
  return {.reads_state = true,
          .D = has_filter ? own.H : own.D,
          .plan = Plan{.x = path.states.topRows(game.num_states()),
                       .u = path.signals.bottomRows(game.num_inputs())}};
}

// For each of the player's inputs, about the change that costs it one unit.
Vector InputUnits(const TrueLoop& loop, const LoopPath& path, const Player& player) {
  const Index n = loop.game().num_states();
  Vector curvature = Vector::Zero(player.inputs.size);
  Cost cost;
  for (int t = 0; t < loop.game().horizon(); ++t) {
    if (loop.equations().SetWeights(t, path.signals.col(t), player.objective, Vector::Zero(n),
                                    &cost)) {
      curvature += Block(cost.R, player.inputs, player.inputs).diagonal().cwiseAbs();
    }
  }
  for (double& c : curvature) c = c > 0 ? std::sqrt(loop.game().horizon() / c) : 1;
  return curvature;
}

// The player's cost as a function of the changes to its inputs, in `units`.
class ResponseCost {
 public:
  ResponseCost(const TrueLoop& loop, const Player& player, Vector units, double own)
      : loop_(loop), player_(player), units_(std::move(units)), least_(own) {}

  int size() const { return static_cast<int>(units_.size()) * loop_.game().horizon(); }
  double least() const { return least_; }

  bool Evaluate(const double* changes, double* value, double* gradient) {
    const Game& game = loop_.game();
    Matrix nudges = Matrix::Zero(game.num_inputs(), game.horizon());
    Rows(nudges, player_.inputs) =
        units_.asDiagonal() * Eigen::Map<const Matrix>(changes, units_.size(), game.horizon());
    const LoopPath path = loop_.Roll(nudges);
    if (path.undefined_at >= 0) return false;
    *value = player_.sign * path.costs(player_.objective);
    least_ = std::min(least_, *value);
    if (gradient == nullptr) return true;
    const Matrix slopes =
        loop_.Gradient(path, loop_.Differentiate(path), player_.objective).signals;
    Eigen::Map<Matrix> scaled(gradient, units_.size(), game.horizon());
    scaled = (player_.sign * units_).asDiagonal() *
             slopes.middleRows(game.num_states() + player_.inputs.start, units_.size());
    return scaled.allFinite();
  }

 private:
  const TrueLoop& loop_;
  const Player& player_;
  Vector units_;
  double least_;
};

// At a kink or an inflection the gradient can vanish where the cost still falls. So the search
// starts from the best of the path itself and a few seeded nudges, each of them constant in time.
std::vector<double> BestStart(ResponseCost& cost, Index inputs, double own) {
  const Index steps = cost.size() / inputs;
  const double natural = std::sqrt((own != 0 ? std::abs(own) : 1) / static_cast<double>(steps));
  const Vector direction = Gaussian(1).Draw(inputs, 1).normalized().replicate(steps, 1);
  std::vector<double> best(cost.size());
  double least = own - kRelativeGain * std::abs(own);
  for (const double size : {1e-3, -1e-3, 0.03, -0.03}) {
    const Vector nudge = size * natural * direction;
    double value = 0;
    if (!cost.Evaluate(nudge.data(), &value, nullptr) || !(value < least)) continue;
    least = value;
    best.assign(nudge.begin(), nudge.end());
  }
  return best;
}

}  // namespace

double NoiseFreeRegret(const TrueLoop& loop, const LoopPath& path, int player) {
  const Player& responder = loop.game().player(player);
  Profile profile = loop.profile();
  profile[player] = Tracker(loop.game(), profile[player], path, loop.has_filter(player));
  const TrueLoop tracked(loop.equations(), profile);

  const double own = responder.sign * path.costs(responder.objective);
  ResponseCost cost(tracked, responder, InputUnits(loop, path, responder), own);
  const std::vector<double> start = BestStart(cost, responder.inputs.size, own);
  Minimize({.size = cost.size(),
            .evaluate = std::bind_front(&ResponseCost::Evaluate, &cost),
            .max_iterations = kMaxIterations,
            .value_tolerance = kRelativeGain,
            // In these units the curvature is about 2, so a slope g is worth about g² / 4.
            .gradient_tolerance = std::sqrt(kRelativeGain * std::abs(own) / cost.size())},
           start.data());
  return own - cost.least();
}

}  // namespace lqgame::nonlinear
