// With m the mean of the memory, the new memory is η = to · (ξ − m), and ξ is taken to be
// m + from · η. On a finite horizon all three vary with the step.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/balancing.h"
#include "analysis/moments.h"
#include "analysis/strategy_terms.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "lqgame/memory.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// On a finite horizon the first memory is certain, so truncation would forget how it follows from
/// the player's estimate of x₀. That estimate is therefore given this share of X0 as a covariance:
/// enough to be kept, and too little to displace what the readings bring.
constexpr double kEstimateUncertainty = 1e-2;

struct MemoryCoordinates {
  Vector mean;
  Balancing balancing;

  /// Keeps the first coordinates, or adds some that stay at zero.
  void Resize(Index memory) {
    const Index old = mean.size(), kept = std::min(memory, balancing.to_balanced.rows());
    Matrix to = Matrix::Zero(memory, old), from = Matrix::Zero(old, memory);
    if (kept > 0) {
      to.topRows(kept) = balancing.to_balanced.topRows(kept);
      from.leftCols(kept) = balancing.from_balanced.leftCols(kept);
    }
    balancing.to_balanced = std::move(to);
    balancing.from_balanced = std::move(from);
  }
};

Range MemoryInLoop(const Game& game, const Profile& profile, int player) {
  Range memory{game.num_states(), 0};
  for (int i = 0; i <= player; ++i) {
    memory = {memory.start + memory.size, profile[static_cast<std::size_t>(i)].memory()};
  }
  return memory;
}

/// The weight that the player's input puts on the state of the loop, which is at step t.
Matrix WeightedInput(const Loop& loop, int player, const Matrix& weight, int t) {
  return Congruence(Rows(loop.input_gain(), loop.game().player(player).inputs).transpose(),
                    InputWeight(loop.game(), player, weight, t));
}

std::vector<MemoryCoordinates> BalanceStationary(const Game& played, const Profile& profile,
                                                 int player, const Matrix& input_weight) {
  const Range memory = MemoryInLoop(played, profile, player);
  Loop loop(played, profile);
  const Model& model = loop.At(0);
  const std::optional<Moments> moments = StationaryMoments(model, played.discount(), loop.start());
  const std::optional<Matrix> Y =
      StationaryCostToGo(model, played.discount(), WeightedInput(loop, player, input_weight, 0));
  if (!moments || !Y) {
    throw SolveError(Status::kDiverged, "the closed loop is not stable, so it has no Gramians");
  }
  return {{Rows(moments->mean, memory),
           BalanceGramians(Block(moments->covariance, memory, memory), Block(*Y, memory, memory))}};
}

/// One entry for each step, and one for the end, where the memory is of no more use.
std::vector<MemoryCoordinates> BalanceSteps(const Game& played, const Profile& profile, int player,
                                            const TruncationOptions& options) {
  const Range memory = MemoryInLoop(played, profile, player);
  const auto horizon = static_cast<std::size_t>(played.horizon());
  std::vector<MemoryCoordinates> steps(horizon + 1);
  std::vector<Matrix> covariances;
  Loop loop(played, profile);
  Moments moments = loop.start();
  if (const Matrix& lift = profile[static_cast<std::size_t>(player)].from_estimate;
      lift.size() > 0) {
    AddCongruence(lift, played.X0(), Block(moments.covariance, memory, memory),
                  kEstimateUncertainty);
  }
  for (std::size_t t = 0; t < horizon; ++t) {
    CheckInterrupt();
    steps[t].mean = Rows(moments.mean, memory);
    covariances.emplace_back(Block(moments.covariance, memory, memory));
    moments = Advance(loop.At(static_cast<int>(t)), moments);
  }
  steps[horizon].mean = Rows(moments.mean, memory);

  Matrix Y = Matrix::Zero(loop.size(), loop.size());
  for (int t = played.horizon() - 1; t >= 0 && memory.size > 0; --t) {
    CheckInterrupt();
    const Model& model = loop.At(t);
    Y = CostToGoStep(model, played.discount(), WeightedInput(loop, player, options.input_weight, t),
                     Y);
    MemoryCoordinates& step = steps[static_cast<std::size_t>(t)];
    step.balancing = BalanceGramians(covariances.back(), Block(Y, memory, memory));
    if (step.balancing.to_balanced.rows() > options.max_memory) step.Resize(options.max_memory);
    covariances.pop_back();
  }
  return steps;
}

Index ChooseMemory(const std::vector<MemoryCoordinates>& steps, double discount,
                   const TruncationOptions& options) {
  Vector energy = Vector::Zero(steps.front().mean.size());
  Index memory = 0;
  double weight = 1;
  for (const MemoryCoordinates& step : steps) {
    const Vector& values = step.balancing.values;
    energy.head(values.size()) += weight * values.cwiseAbs2();
    memory = std::max(memory, step.balancing.to_balanced.rows());
    weight *= discount;
  }
  memory = std::min(memory, options.max_memory);
  const double allowance = options.tolerance * energy.sum();
  while (memory > 0 && energy.tail(energy.size() - memory + 1).sum() <= allowance) --memory;
  return memory;
}

StrategyTerms ProjectStep(const StrategyTerms& s, const MemoryCoordinates& now,
                          const MemoryCoordinates& next) {
  const Matrix& to = next.balancing.to_balanced;
  const Matrix& from = now.balancing.from_balanced;
  const Vector drift = Product(s.F, now.mean) + s.f - next.mean;
  // Through its factor, a covariance stays one whatever the round-off.
  Matrix Z = Matrix::Zero(to.rows(), to.rows());
  if (!s.Z.isZero(0)) {
    const Matrix L = Product(to, SquareRootFactor(s.Z));
    Multiply(L, L.transpose(), Z);
  }
  return {.F = Product(Product(to, s.F), from),
          .G = Product(to, s.G),
          .H = Product(s.H, from),
          .D = s.D,
          .Z = std::move(Z),
          .f = Product(to, drift),
          .h = s.h + Product(s.H, now.mean)};
}

Strategy TruncateAsPlayed(const Game& played, const Profile& profile, int player,
                          const TruncationOptions& options) {
  std::vector<MemoryCoordinates> coordinates =
      played.finite() ? BalanceSteps(played, profile, player, options)
                      : BalanceStationary(played, profile, player, options.input_weight);
  const Index memory = ChooseMemory(coordinates, played.discount(), options);
  for (MemoryCoordinates& step : coordinates) step.Resize(memory);

  const Strategy& old = profile[static_cast<std::size_t>(player)];
  std::vector<StrategyTerms> steps;
  for (int t = 0; t < std::max(played.horizon(), 1); ++t) {
    const auto now = static_cast<std::size_t>(t);
    steps.push_back(ProjectStep(TermsAt(played, player, old, t), coordinates[now],
                                coordinates[played.finite() ? now + 1 : now]));
  }
  Strategy truncated = FromTerms(played, player, std::move(steps));
  const auto& [mean, first] = coordinates.front();
  truncated.initial = Product(first.to_balanced, Vector(old.initial - mean));
  if (old.from_estimate.size() > 0) {
    truncated.from_estimate = Product(first.to_balanced, old.from_estimate);
  }
  if (old.to_estimate.size() > 0 && !played.finite() && mean.isZero(0)) {
    truncated.to_estimate = Product(old.to_estimate, first.from_balanced);
  }
  return truncated;
}

}  // namespace

Strategy TruncateMemory(const Game& game, const Profile& profile, int player,
                        const TruncationOptions& options) {
  const Game played = GameAsPlayed(game, profile);
  CheckMemoryTool(played, player, options.input_weight);
  if (options.max_memory < 0) {
    throw InputError("max_memory",
                     fmt::format("must be at least 0, but is {}", options.max_memory));
  }
  if (!(options.tolerance >= 0 && options.tolerance <= 1)) {
    throw InputError("tolerance", fmt::format("must be from 0 to 1, but is {}", options.tolerance));
  }
  const Undelayed plain(played);
  return plain.Lower(player, TruncateAsPlayed(plain.game(), plain.Lift(profile), player, options));
}

}  // namespace lqgame
