// The cost, the certificate and the linearisation of strategies in a nonlinear game.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/local.h"
#include "analysis/local/loop_expansion.h"
#include "analysis/local/noise_free_response.h"

namespace lqgame {
namespace {

using nonlinear::LoopExpansion;
using nonlinear::LoopPath;
using nonlinear::TrueLoop;

constexpr const char* kLocalScope =
    "local deviations: all strategies in the game linearised along the nominal";

// A gain without noise below this share of the cost is the solver's tolerance, not a finding.
constexpr double kNegligibleGain = 1e-6;

bool HasNoise(const Game& game, const Profile& profile) {
  const auto is_private = [](const Strategy& strategy) { return !strategy.Z.empty(); };
  return !game.spec().W.empty() || !game.X0().isZero(0) || game.num_readings() > 0 ||
         std::ranges::any_of(profile, is_private);
}

// Everything else takes the Runge-Kutta steps for the game itself.
void CheckIntegration(const TrueLoop& loop, const LoopPath& path,
                      std::vector<std::string>* warnings) {
  constexpr double kNoticeable = 1e-3;
  NonlinearSpec finer = *loop.game().nonlinear();
  const int substeps = finer.substeps;
  if (!finer.sample_time) return;
  finer.substeps *= 2;
  GameSpec spec = loop.game().spec();
  spec.nonlinear = std::make_shared<const NonlinearSpec>(std::move(finer));
  const LoopPath again = TrueLoop(Discretization(Game(std::move(spec))), loop.profile()).Roll();
  for (Index k = 0; k < path.costs.size(); ++k) {
    if (std::abs(again.costs(k) - path.costs(k)) <= kNoticeable * std::abs(path.costs(k))) continue;
    warnings->push_back(
        fmt::format("with {} substeps in place of {}, a cost without noise is {:.6g} in place of "
                    "{:.6g}: raise substeps",
                    2 * substeps, substeps, again.costs(k), path.costs(k)));
    return;
  }
}

// The linearised game leaves out the nominal cost. So its regrets are kept, and set against the
// whole cost.
Certificate CertifyLocally(const TrueLoop& loop, const LoopExpansion& expansion,
                           const std::vector<double>& costs) {
  const Game& game = loop.game();
  Certificate linear = Certify(expansion.LinearGame(), expansion.LinearProfile());
  Certificate local{.gap = 0, .regret = std::move(linear.regret), .scope = kLocalScope};
  for (const std::string& warning : linear.warnings) {
    local.warnings.push_back("in the linearised game, " + warning);
  }
  for (int i = 0; i < game.num_players(); ++i) {
    const Player& player = game.player(i);
    const double own = player.sign * costs[player.objective];
    local.gap = std::max(local.gap, Gap(own - local.regret[i], own));
    const double gain = nonlinear::NoiseFreeRegret(loop, expansion.path(), i);
    local.noise_free_regret.push_back(gain);
    if (gain <= kNegligibleGain * std::abs(own)) continue;
    local.warnings.push_back(fmt::format(
        "without noise '{}' gains {:.3g} by other inputs: it is not at an equilibrium, or it "
        "moves in order to see, which this certificate counts as waste",
        player.name, gain));
  }
  CheckIntegration(loop, expansion.path(), &local.warnings);
  if (game.zero_sum()) {
    local.lower = costs[0] - local.regret[0];
    local.upper = costs[0] + (game.num_players() > 1 ? local.regret[1] : 0);
    local.gap = Gap(local.lower, local.upper);
  }
  return local;
}

}  // namespace

void RequireLinear(const Game& game) {
  if (game.nonlinear() == nullptr) return;
  throw InputError("this takes only a linear game; 'lqgame linearize' writes one along a solution");
}

Assessment AssessLocally(const Game& played, const Profile& profile, bool certify) {
  Assessment assessment{.costs = std::vector<double>(played.num_objectives(), kInfinity)};
  try {
    const TrueLoop loop(Discretization(played), profile);
    if (!certify && !HasNoise(played, profile)) {
      const Vector costs = loop.RollToEnd().costs;
      return {true, {costs.begin(), costs.end()}};
    }
    const LoopExpansion expansion(loop);
    assessment.costs = expansion.ExpectedCosts();
    assessment.stable = true;
    if (certify) assessment.certificate = CertifyLocally(loop, expansion, assessment.costs);
  } catch (const SolveError& error) {
    if (!certify) return assessment;
    assessment.certificate = {.regret = std::vector<double>(played.num_players(), kInfinity),
                              .scope = kLocalScope,
                              .warnings = {error.what()}};
  }
  return assessment;
}

Nominal NominalOf(const Game& game, const Profile& profile) {
  const Discretization equations(GameAsPlayed(game, profile));
  const nonlinear::LoopPath path = TrueLoop(equations, profile).RollToEnd();
  Nominal nominal{.x = path.states.topRows(game.num_states()),
                  .u = path.signals.bottomRows(game.num_inputs()),
                  .exact_derivatives = equations.exact_derivatives()};
  for (const Player& player : game.players()) {
    nominal.costs.push_back(player.sign * path.costs(player.objective));
  }
  return nominal;
}

// A player whose strategy reads the state keeps its sensor here, for other methods to use.
Game Linearize(const Game& game, const Profile& profile) {
  Validate(game, profile);
  const TrueLoop loop(Discretization(game), profile);
  return LoopExpansion(loop).LinearGame();
}

}  // namespace lqgame
