// Policy-gradient descent-ascent: in turn, each player steps down the natural gradient of its own
// cost (Kakade, "A natural policy gradient", 2001). It uses the public tools and nothing else.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "lqgame/analysis.h"
#include "lqgame/gradient.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/memory.h"
#include "lqgame/method.h"
#include "lqgame/recorder.h"

namespace lqgame::plugins {
namespace {

/// A step must gain this share of what the gradient predicts (Armijo's rule). That is at most half
/// the way to the least cost along it: players who go further overshoot each other, and cycle.
constexpr double kSufficientGain = 0.75;
/// A cost that has grown by this factor comes from a loop that is being driven unstable.
constexpr double kRunaway = 1e6;

/// One of a strategy's two equations, as terms on the signals (ξ, y, 1). They differ in units, so
/// each has a step size of its own.
struct Equation {
  Schedule<Matrix> Strategy::*on_memory;
  Schedule<Matrix> Strategy::*on_reading;
  Schedule<Vector> Strategy::*offset;
};
constexpr std::array<Equation, 2> kEquations = {
    {{&Strategy::F, &Strategy::G, &Strategy::f}, {&Strategy::H, &Strategy::D, &Strategy::h}}};

/// Gives `term` the size of its derivative, and on a finite horizon a value for each step.
template <typename T>
void SpellOut(const Game& game, const Schedule<T>& derivative, Schedule<T>* term) {
  if (derivative.empty()) return;
  if (term->empty()) *term = T(T::Zero(derivative[0].rows(), derivative[0].cols()));
  if (game.finite() && !term->varies()) {
    *term = Schedule<T>::Steps(std::vector<T>(game.horizon(), (*term)[0]));
  }
}

/// The natural gradient of one equation at each step, and its product with the plain gradient.
struct Direction {
  std::vector<Matrix> steps;
  double slope = 0;
};

Direction NaturalGradient(const Gradient& gradient, const Equation& equation) {
  const Strategy& by = gradient.by;
  Direction direction;
  for (int t = 0; t < std::ssize(gradient.signals.values()); ++t) {
    Matrix signals = gradient.signals[t];
    const Range y{by.memory(), signals.rows() - by.memory() - 1};
    Matrix plain = Matrix::Zero(signals.rows(), (by.*equation.offset)[t].size());
    plain.topRows(y.start) = (by.*equation.on_memory)[t].transpose();
    plain.bottomRows(1) = (by.*equation.offset)[t].transpose();
    if ((by.*equation.on_reading).empty()) {  // The input may not use this step's reading.
      Rows(signals, y).setZero();
      Columns(signals, y).setZero();
    } else {
      Rows(plain, y) = (by.*equation.on_reading)[t].transpose();
    }
    Matrix natural = plain;
    SolveSemidefiniteInPlace(signals, natural);
    direction.slope += natural.cwiseProduct(plain).sum();
    direction.steps.emplace_back(natural.transpose());
  }
  return direction;
}

void Move(const Equation& equation, const Direction& direction, double size, Strategy* strategy) {
  const Index k = strategy->memory();
  for (std::size_t t = 0; t < direction.steps.size(); ++t) {
    const Matrix step = size * direction.steps[t];
    (strategy->*equation.on_memory).values()[t] += step.leftCols(k);
    (strategy->*equation.offset).values()[t] += step.rightCols(1);
    if ((strategy->*equation.on_reading).empty()) continue;
    (strategy->*equation.on_reading).values()[t] += step.middleCols(k, step.cols() - k - 1);
  }
}

class PolicyGradient final : public Method {
 public:
  explicit PolicyGradient(const Options& options)
      : start_(options.Create<Method>("start")),
        order_(options.Integer("order")),
        step_(options.Real("step")),
        tolerance_(options.Real("tolerance")),
        max_iterations_(options.Integer("max_iterations")) {}

  std::string Refusal(const Game& game) const override {
    const std::string reason = start_->Refusal(game);
    return reason.empty() ? "" : fmt::format("its start, {}, cannot: {}", start_->label(), reason);
  }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    Recorder recorder(max_iterations_, callback);
    Profile profile = Start(game);
    const std::vector<double> first_costs = Evaluate(game, profile).costs;
    std::vector<std::array<double, 2>> sizes(profile.size(), {kInfinity, kInfinity});
    double gain = 0;
    do {
      gain = 0;
      for (int i = 0; i < game.num_players(); ++i) {
        for (std::size_t e = 0; e < kEquations.size(); ++e) {
          const double first_cost = first_costs[game.player(i).objective];
          gain = std::max(gain, Step(game, i, kEquations[e], first_cost, &sizes[i][e], &profile));
        }
      }
    } while (recorder.Record(gain) && gain > tolerance_);

    const Status status = gain > tolerance_ ? Status::kNotConverged : Status::kConverged;
    const std::string message =
        gain > tolerance_
            ? fmt::format(
                  "a gradient step still gains {:.1e} of a player's cost after {} "
                  "iterations. Descent-ascent can cycle: try more iterations, a smaller step, or "
                  "'nash'",
                  gain, recorder.iterations())
            : fmt::format("no gradient step gains more than {:g} of a player's cost", tolerance_);
    return {.summary = recorder.Summarize(status, message), .strategies = std::move(profile)};
  }

  Profile Start(const Game& game) {
    Solution start = start_->Solve(game);
    if (start.strategies.empty()) {
      throw SolveError(Status::kNotConverged, fmt::format("its start, {}, gave no strategies: {}",
                                                          start_->label(), start.summary.message));
    }
    Profile& profile = start.strategies;
    for (int i = 0; i < game.num_players(); ++i) {
      Strategy& strategy = profile[i];
      if (order_ > 0 && strategy.memory() > order_) {
        strategy = TruncateMemory(game, profile, i, {.max_memory = order_});
      }
      strategy.to_estimate = {};  // The steps do not keep the memory's meaning.
      const Strategy by = GradientAt(game, profile, i).by;
      for (const auto& [on_memory, on_reading, offset] : kEquations) {
        SpellOut(game, by.*on_memory, &(strategy.*on_memory));
        SpellOut(game, by.*on_reading, &(strategy.*on_reading));
        SpellOut(game, by.*offset, &(strategy.*offset));
      }
    }
    return std::move(profile);
  }

  static Gradient GradientAt(const Game& game, const Profile& profile, int i) {
    std::optional<Gradient> gradient = CostGradient(game, profile, i);
    if (gradient) return std::move(*gradient);
    throw SolveError(Status::kDiverged, "the loop is not stable, so the cost has no gradient");
  }

  /// Backtracks from twice the last `size`. Returns the share of the cost that the step is
  /// predicted to gain, which is within the tolerance only if a longer step has failed.
  double Step(const Game& game, int i, const Equation& equation, double first_cost, double* size,
              Profile* profile) const {
    const Player& player = game.player(i);
    const Gradient gradient = GradientAt(game, *profile, i);
    if (first_cost != 0 && std::abs(gradient.cost) > kRunaway * std::abs(first_cost)) {
      throw SolveError(Status::kDiverged, fmt::format("the cost ran away from {:g} to {:g}",
                                                      first_cost, gradient.cost));
    }
    const Direction direction = NaturalGradient(gradient, equation);
    // A step of this size is predicted to gain the whole cost.
    const double whole = (gradient.cost == 0 ? 1 : std::abs(gradient.cost)) / direction.slope;
    if (!(whole > 0 && whole < kInfinity)) return 0;
    Strategy& strategy = (*profile)[i];
    const Strategy before = strategy;
    double share = std::max(std::min(2 * *size / whole, step_), 2 * tolerance_);
    while (share > tolerance_) {
      Move(equation, direction, -player.sign * share * whole, &strategy);
      const double cost = Evaluate(game, *profile).costs[player.objective];
      const double gain = player.sign * (gradient.cost - cost);
      if (std::isfinite(cost) && gain >= kSufficientGain * share * whole * direction.slope) break;
      strategy = before;
      share /= 2;
    }
    *size = share * whole;
    return share;
  }

  std::shared_ptr<Method> start_;
  int order_;
  double step_;
  double tolerance_;
  int max_iterations_;
};

PluginInfo Describe() {
  return {.name = "policy-gradient",
          .summary = "Descent-ascent on the strategies' own terms, from another method's answer.",
          .options = {PluginOption("start", PluginKind::kMethod, "forward-backward",
                                   "The method whose strategies are the start."),
                      IntegerOption("order", 0, 0, 1000,
                                    "Cut each memory of the start to this size. 0 keeps them."),
                      RealOption("step", 1e-3, 1e-12, 1,
                                 "The largest share of a cost that one step may gain."),
                      RealOption("tolerance", 1e-7, 1e-12, 0.1,
                                 "Stop when no step gains more than this share of a cost."),
                      IntegerOption("max_iterations", 2'000, 1, 100'000'000,
                                    "The most rounds, in each of which every player steps.")},
          .factory = MakeFactory<PolicyGradient>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
