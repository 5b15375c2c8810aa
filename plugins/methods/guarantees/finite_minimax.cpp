#include "methods/guarantees/finite_minimax.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/memory.h"
#include "methods/guarantees/continuation.h"
#include "methods/guarantees/finite_form.h"
#include "methods/guarantees/finite_search.h"
#include "methods/guarantees/matrices.h"
#include "methods/guarantees/restate.h"

namespace lqgame::guarantees {
namespace {

/// New memory first adds about this share to the cost, which leaves the saddle point where it is
/// unused. If that is not bounded it is tried at a tenth, down to the last.
constexpr double kFirstSeed = 1e-4;
constexpr double kLastSeed = 1e-10;

/// Memory is added at this barrier, where the strategy is still well inside the bounded ones.
constexpr double kBarrierBeforeGrowth = 1e-2;

/// Best responses to an opponent with full information and a noisy input: see kDesignNoise.
std::vector<Steps> FiniteDesigns(const FiniteForm& form, int player, Index memory, double scale) {
  Profile profile = form.informed();
  std::vector<Steps> designs;
  for (const double variance : kDesignNoise) {
    const Game game =
        WithNoisyOpponent(form.game(), player, variance * scale / form.game().horizon());
    profile[player] = IdleProfile(game)[player];
    try {
      Response response = BestResponse(game, profile, player);
      if (!response.bounded) continue;
      profile[player] = std::move(response.strategy);
      if (profile[player].memory() > memory) {
        profile[player] = TruncateMemory(game, profile, player, {.max_memory = memory});
      }
      designs.push_back(ToSteps(game, player, profile[player]));
    } catch (const SolveError&) {
      continue;  // The other designs may still serve.
    }
  }
  if (designs.empty()) designs.emplace_back(form.game().horizon(), Idle(form.game(), player));
  return designs;
}

/// With a heavy enough penalty on the opponent's input any strategy is bounded. This follows one
/// from there to the true penalty.
Steps FollowPenalty(const Game& game, int player, Steps strategy, Recorder& recorder) {
  const auto analyse = [&](double parameter) {
    return WorstCaseAnalysis(WithPenaltiesScaled(game, {1 - player}, 1 / parameter), player);
  };
  Continue(
      {.bounded = [&](double parameter) { return analyse(parameter).Find(strategy).bounded(); },
       .centre =
           [&](double parameter) {
             const WorstCaseAnalysis analysis = analyse(parameter);
             const Path path = CentringPath(std::abs(analysis.Find(strategy).loss));
             if (!std::isnormal(path.scale)) return false;
             FiniteSearch search(analysis, strategy, path.scale);
             FollowCentralPath(search, path, recorder);
             strategy = search.centre();
             return true;
           }},
      recorder);
  return strategy;
}

class FinitePlayer {
 public:
  FinitePlayer(const FiniteForm& form, int player, const MinimaxOptions& options,
               Recorder& recorder)
      : form_(form), analysis_(form.game(), player), options_(options), recorder_(recorder) {}

  Security Solve() {
    FindBounded();
    const bool converged = std::isfinite(loss_) && Optimize();
    for (Compensator& c : best_) c = Resized(c, options_.pad ? options_.memory : c.memory());
    const int player = analysis_.player();
    return {form_.Restore(player, std::move(best_)),
            form_.game().player(player).sign * form_.offset() + loss_, converged, start_};
  }

 private:
  /// The size against which to measure a change in a loss.
  double Scale(double loss) const {
    const double scale = std::abs(loss) + std::abs(form_.offset());
    return scale > 0 ? scale : 1;
  }

  void Offer(const Steps& strategy, double loss) {
    if (!(loss < loss_)) return;
    best_ = strategy;
    loss_ = loss;
  }

  void FindBounded() {
    const Game& game = form_.game();
    const int player = analysis_.player();
    const auto offer = [&](Start start, const Steps& strategy) {
      Offer(strategy, analysis_.Find(strategy).loss);
      if (std::isfinite(loss_)) start_ = start;
    };
    const double typical = std::abs(Evaluate(game, form_.informed()).costs[0]);
    const std::vector<Steps> designs =
        FiniteDesigns(form_, player, options_.memory, typical > 0 ? typical : Scale(0));
    best_ = designs.front();
    for (const Steps& design : designs) offer(Start::kDesign, design);
    if (std::isfinite(loss_)) return;
    offer(Start::kContinuation, FollowPenalty(game, player, Moderate(designs), recorder_));
    if (std::isfinite(loss_)) return;
    offer(Start::kCautious, Steps(best_.size(), Idle(game, player)));
  }

  /// Follows the path at the start's memory, then adds the rest and follows it to its end.
  bool Optimize() {
    Steps centre = best_;
    Path path;
    const auto follow = [&](double last_barrier) {
      path.scale = Scale(loss_);
      path.last_barrier = last_barrier;
      FiniteSearch search(analysis_, centre, path.scale);
      const bool converged = FollowCentralPath(search, path, recorder_);
      Offer(search.best(), search.best_loss());
      centre = search.centre();
      path.first_barrier = last_barrier;
      return converged;
    };
    if (centre.front().memory() < options_.memory || options_.private_noise) {
      follow(std::max(options_.tolerance, kBarrierBeforeGrowth));
      centre = Seeded(centre, path.scale);
    }
    const bool has_unknowns = centre.front().memory() > 0 || centre.front().reads_state;
    return !has_unknowns || follow(options_.tolerance);
  }

  /// The strategy with its full memory, and private noise if it may have that. Each new coordinate
  /// is a low-pass filter of random readings, with a time constant of its own, and has a faint
  /// effect on the input. The search then finds what it should be.
  Steps Seeded(const Steps& strategy, double scale) const {
    const Index old = strategy.front().memory(), k = options_.memory, added = k - old;
    const Index m = strategy.front().D.rows(), p = strategy.front().D.cols();
    const auto horizon = static_cast<double>(strategy.size());
    const WorstCase worst = analysis_.Find(strategy, 0, true);
    if (!worst.bounded()) return strategy;
    std::mt19937 random;  // Its default sequence is the same in every library.
    const auto draw = [&](Index rows, Index cols) {
      Matrix M(rows, cols);
      for (double& entry : M.reshaped()) entry = 2.0 * random() / std::mt19937::max() - 1;
      return M;
    };
    const Matrix from_readings = draw(added, p), to_input = draw(m, added);
    for (double seed = kFirstSeed; seed > kLastSeed; seed /= 10) {
      Steps seeded;
      for (std::size_t t = 0; t < strategy.size(); ++t) {
        Compensator& c = seeded.emplace_back(Resized(strategy[t], k));
        const Matrix& signals = worst.signals[t];
        c.G.bottomRows(added) = Product(from_readings, Whitening(signals.block(old, old, p, p)));
        c.H.rightCols(added) = std::sqrt(seed * scale / horizon) * to_input;
        if (options_.private_noise) {
          c.L = Matrix::Identity(k, k);
          c.L.diagonal().head(old) = (seed * signals.diagonal().head(old)).cwiseSqrt();
        }
        for (Index i = old; i < k; ++i) {
          const double rate = std::pow(horizon, -(0.5 + 1.0 * (i - old)) / (1.0 * added));
          c.F(i, i) = 1 - rate;
          c.G.row(i) *= std::sqrt(rate);
          c.L.row(i) *= std::sqrt(rate);
        }
      }
      if (analysis_.Find(seeded).bounded()) return seeded;
    }
    return strategy;
  }

  const FiniteForm& form_;
  WorstCaseAnalysis analysis_;
  MinimaxOptions options_;
  Recorder& recorder_;
  Steps best_;
  double loss_ = kInfinity;
  Start start_ = Start::kNone;
};

}  // namespace

std::vector<Security> SolveFiniteMinimax(const Game& game, const MinimaxOptions& options,
                                         int players, Recorder& recorder) {
  const FiniteForm form(game);
  std::vector<Security> securities;
  securities.reserve(players);
  for (int player = 0; player < players; ++player) {
    securities.push_back(FinitePlayer(form, player, options, recorder).Solve());
  }
  return securities;
}

}  // namespace lqgame::guarantees
