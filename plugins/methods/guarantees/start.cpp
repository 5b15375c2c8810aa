#include "methods/guarantees/start.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/guarantee.h"
#include "methods/guarantees/continuation.h"
#include "methods/guarantees/optimize.h"
#include "methods/guarantees/restate.h"

namespace lqgame::guarantees {
namespace {

/// A cautious strategy's poles are drawn in to this radius: stable, with its dynamics barely
/// changed.
constexpr double kCautiousRadius = 0.99;

/// Its gain is halved down to this share, below which it is as good as idle.
constexpr double kLeastGain = 1e-3;

/// The size of the cost with full information, or failing that of one input.
double TypicalCost(const StandardForm& form) {
  const Profile informed = Pair(form.game(), 0, form.FullInformation(0), form.FullInformation(1));
  const double cost = std::abs(Evaluate(form.game(), informed).costs[0]);
  return cost > 0 ? cost : (form.offset() != 0 ? std::abs(form.offset()) : 1);
}

/// Best responses to an opponent with full information and a noisy input: see kDesignNoise.
std::vector<Compensator> Designs(const StandardForm& form, int player, Index memory) {
  const Compensator opponent = form.FullInformation(1 - player);
  const double typical = TypicalCost(form);
  std::vector<Compensator> designs;
  for (const double variance : kDesignNoise) {
    const Game game = WithNoisyOpponent(form.game(), player, variance * typical);
    const Guarantee informed = Assess(game, 1 - player, opponent);
    if (!informed.bounded()) continue;
    if (const std::optional<Balanced> design = Balance(game, player, informed.reply, opponent)) {
      designs.push_back(design->Truncated({memory}));
    }
  }
  if (designs.empty()) designs.push_back(Idle(form.game(), player));
  return designs;
}

/// The minimiser's strategy from the semidefinite program. It is sure to be bounded, unless
/// `memory` is below the number of states.
Guarantee FromProgram(const StandardForm& form, Index memory) {
  const Game& game = form.game();
  if (!WhyNoGuaranteeProgram(game).empty()) return {};
  const GuaranteeResult program = SolveGuaranteeProgram(game);
  if (program.status == Status::kUnbounded) {
    // The proof is to quote the penalty in the user's own units.
    const Game& original = form.original();
    throw SolveError(Status::kUnbounded, WhyNoGuaranteeProgram(original).empty()
                                             ? SolveGuaranteeProgram(original).message
                                             : program.message);
  }
  if (!std::isfinite(program.guarantee)) return {};
  Guarantee whole = Assess(game, 0, FromStrategy(game, 0, program.strategy));
  if (!whole.bounded() || whole.strategy.memory() <= memory) return whole;
  const std::optional<Balanced> balanced = Balance(game, 0, whole.strategy, whole.reply);
  return balanced ? Assess(game, 0, balanced->Truncated({memory})) : Guarantee();
}

/// The same strategy where every signal shrinks by `factor` at each step.
Compensator Damped(Compensator strategy, double factor) {
  strategy.F *= factor;
  strategy.G *= factor;
  return strategy;
}

Game Damped(const Game& game, double factor) {
  GameSpec spec = game.spec();
  spec.A.values().front() *= factor;
  for (PlayerSpec& player : spec.players) player.B.values().front() *= factor;
  return Game(std::move(spec));
}

/// Stable strategies with less and less of this one's gain. A maximiser's is bounded if its gain is
/// low enough, unless the state weight is indefinite.
void OfferCautious(const Compensator& design, Bracket& bracket) {
  Compensator cautious =
      Damped(design, 1 / std::max(1.0, SpectralRadius(design.F) / kCautiousRadius));
  for (double gain = 1; gain / 2 > kLeastGain; gain /= 2) {
    cautious.H /= 2;
    cautious.D /= 2;
    bracket.Offer(Assess(bracket.game(), 1, cautious));
  }
}

/// With a heavy enough discount any strategy is bounded. This follows one from there to none.
Guarantee FollowDiscount(const Game& game, int player, Compensator strategy, Recorder& recorder) {
  const auto assess = [&](double factor) {
    return Assess(Damped(game, factor), player, Damped(strategy, factor));
  };
  Continue({.bounded = [&](double factor) { return assess(factor).bounded(); },
            .centre =
                [&](double factor) {
                  const Guarantee start = assess(factor);
                  if (!start.bounded() || start.loss == 0) return false;
                  const Optimum centred = Optimize(Damped(game, factor), start, {},
                                                   CentringPath(std::abs(start.loss)), recorder);
                  strategy = Damped(centred.centre.strategy, 1 / factor);
                  return true;
                }},
           recorder);
  return Assess(game, player, std::move(strategy));
}

}  // namespace

Bracket FindStart(const StandardForm& form, Index memory, int players, Recorder& recorder) {
  const Game& game = form.game();
  Bracket bracket(form);
  for (int player = 0; player < 2; ++player) {
    const auto attempt = [&](Start start, const auto& offer) {
      if (bracket[player].bounded() || (player >= players && start != Start::kDesign)) return;
      offer();
      if (bracket[player].bounded()) bracket.set_start(player, start);
    };
    const std::vector<Compensator> designs = Designs(form, player, memory);
    bracket.Replace({player, designs.front()});
    attempt(Start::kDesign, [&] {
      for (const Compensator& design : designs) bracket.Offer(Assess(game, player, design));
    });
    if (player == 0) attempt(Start::kProgram, [&] { bracket.Offer(FromProgram(form, memory)); });
    if (player == 1) attempt(Start::kCautious, [&] { OfferCautious(designs.front(), bracket); });
    attempt(Start::kContinuation,
            [&] { bracket.Offer(FollowDiscount(game, player, Moderate(designs), recorder)); });
    if (player == 1) {
      attempt(Start::kCautious, [&] { bracket.Offer(Assess(game, player, Idle(game, player))); });
    }
  }
  return bracket;
}

}  // namespace lqgame::guarantees
