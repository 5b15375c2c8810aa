#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "analysis/best_response.h"
#include "analysis/local.h"
#include "analysis/peak_gain.h"
#include "analysis/penalty.h"
#include "analysis/semidefinite.h"
#include "lqgame/analysis.h"
#include "lqgame/diagnosis.h"
#include "lqgame/error.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// A larger gain comes from motion that needs no input at all, so that no penalty restrains it.
constexpr double kUnrestrainedGain = 1e10;

DrivenLoop LoopFacedBy(const Game& game, const Profile& profile, int player) {
  const Player& who = game.player(player);
  const Undelayed plain(WithoutHeldDelays(GameAsPlayed(game, profile), player));
  const Model plant = CloseLoop(plain.game(), plain.Lift(profile), player);
  const Cost& cost = plant.costs[who.objective];
  const double root = std::sqrt(game.discount());
  return {root * plant.A, root * plant.B, who.sign * JoinWeights(cost.Q, cost.N, cost.R),
          Penalty(game, player), Matrix::Zero(plant.B.cols(), plant.B.rows())};
}

/// Sets loop.K to a regulator that weighs each state by how far the input can move it.
bool Stabilize(DrivenLoop& loop, double radius) {
  Matrix effort = loop.B.transpose();
  SolveSemidefiniteInPlace(loop.penalty, effort);
  Matrix reach = Product(loop.B, effort);
  Symmetrize(reach);
  SumLyapunovSeries(Matrix(loop.A / (1.1 * radius)), reach, 1e-3, 20);
  Matrix Q = Matrix::Zero(reach.rows(), reach.cols());
  for (Index i = 0; i < Q.rows(); ++i) Q(i, i) = reach(i, i) > 0 ? 1 / reach(i, i) : 0;
  const RiccatiSolution regulator = SolveRiccati(loop.A, loop.B, Q, loop.penalty);
  if (regulator) loop.K = regulator.K;
  return static_cast<bool>(regulator);
}

std::string Describe(const Peak& peak) {
  std::string entries;
  for (const std::complex<double> entry : peak.direction) {
    const auto rounded = [](double x) { return std::round(x * 1e4) / 1e4 + 0.0; };
    entries += fmt::format("{}{:g}", entries.empty() ? "" : ", ", rounded(entry.real()));
    if (rounded(entry.imag()) != 0) entries += fmt::format("{:+g}i", rounded(entry.imag()));
  }
  const std::string rhythm =
      peak.frequency == 0
          ? "a steady push"
          : fmt::format("a period of {:.4g} steps", 2 * std::numbers::pi / peak.frequency);
  return fmt::format("along ({}) at frequency {:.4g} rad/step ({})", entries, peak.frequency,
                     rhythm);
}

std::string Remedy(const Game& game, int player, const PayoffDiagnosis& diagnosis) {
  if (!diagnosis.penalty_factor) return "No multiple of its penalty would bound the payoff.";
  if (*diagnosis.penalty_factor == 0) return "Any positive multiple of its penalty would do.";
  return fmt::format("The payoff {} bounded with a penalty of {}.",
                     diagnosis.bounded ? "stays" : "would be",
                     DescribePenaltyFactor(game, player, *diagnosis.penalty_factor));
}

/// Fills in the verdict from the frequency response, and returns the evidence.
std::string JudgeByFrequency(const DrivenLoop& loop, PayoffDiagnosis& diagnosis) {
  const Peak& peak = diagnosis.peak.emplace(FindPeak(loop));
  diagnosis.bounded = peak.gain < 1;
  if (peak.gain > kUnrestrainedGain && !loop.K.isZero(0)) {
    return fmt::format("it gains from an undamped motion at frequency {:.4g} rad/step",
                       peak.frequency);
  }
  diagnosis.penalty_factor = peak.gain;
  if (peak.gain == 0) return "no sustained input earns it anything";
  return fmt::format("its best input, {}, earns {:.4g} for each unit of penalty", Describe(peak),
                     peak.gain);
}

/// The same from best responses, for games that have no frequency response.
std::string JudgeByResponse(const Game& game, const Profile& profile, int player,
                            PayoffDiagnosis& diagnosis) {
  const Response response = BestResponse(game, profile, player);
  diagnosis.bounded = response.bounded;
  diagnosis.penalty_factor = CriticalPenaltyFactor(game, player, [&](const Game& variant) {
    try {
      return BestResponse(variant, profile, player).bounded;
    } catch (const SolveError&) {
      return false;  // Too near the threshold to tell.
    }
  });
  return response.bounded ? "it has a best response" : response.reason;
}

std::string Judge(const Game& game, const Profile& profile, int player,
                  PayoffDiagnosis& diagnosis) {
  if (game.finite()) return JudgeByResponse(game, profile, player, diagnosis);

  DrivenLoop loop = LoopFacedBy(game, profile, player);
  const double radius = diagnosis.spectral_radius.emplace(SpectralRadius(loop.A));
  const bool held = IsHeldToStableLoops(game, game.player(player));
  const std::string instability =
      fmt::format("the loop that it faces is unstable (spectral radius {:.6g})", radius);
  if (radius >= 1 && !UnstabilizableModes(loop.A, loop.B).empty()) {
    diagnosis.unstable = true;
    return instability + ", and its input cannot stabilise it";
  }
  // No frequency shows a gain by growth. There is none if idling is safe and never loses.
  const Index n = loop.A.rows();
  const bool may_grow =
      !held && (radius >= 1 || !IsSurelySemidefinite(-loop.weight.topLeftCorner(n, n)));
  std::string by_response;
  if (may_grow) {
    by_response = JudgeByResponse(game, profile, player, diagnosis);
    diagnosis.unstable = radius >= 1 && !diagnosis.bounded;
    if (diagnosis.unstable) return instability + ", and " + by_response;
  }
  // A loop this near to the unit circle is better stabilised, so that its response stays finite.
  constexpr double kLightlyDamped = 0.999;
  const bool applies =
      !game.has_multiplicative_noise() && loop.B.cols() > 0 && IsDefinite(loop.penalty) &&
      ((!held && radius < 1) || radius < kLightlyDamped || Stabilize(loop, radius) || radius < 1);
  if (!may_grow) {
    return applies ? JudgeByFrequency(loop, diagnosis)
                   : JudgeByResponse(game, profile, player, diagnosis);
  }
  if (applies) diagnosis.peak = FindPeak(loop);
  return by_response;
}

bool GainsWithoutBound(const Game& game, const Profile& profile, int player) {
  try {
    return game.player(player).sign * BestResponse(game, profile, player).cost == -kInfinity;
  } catch (const SolveError&) {
    return false;
  }
}

}  // namespace

PayoffDiagnosis DiagnosePayoff(const Game& game, const Profile& profile, int player) {
  RequireLinear(game);
  Penalty(game, player);  // Checks the player's number.
  PayoffDiagnosis diagnosis;
  std::string evidence = Judge(game, profile, player, diagnosis);
  if (evidence.ends_with('.')) evidence.pop_back();
  // Without a stable loop there is no bound, but nor need there be any gain.
  if (!diagnosis.bounded && !diagnosis.peak && !GainsWithoutBound(game, profile, player)) {
    diagnosis.explanation =
        fmt::format("There is no best response for {}: {}.", game.player(player).name, evidence);
    return diagnosis;
  }
  diagnosis.explanation = fmt::format("The payoff of {} is {}: {}. {}", game.player(player).name,
                                      diagnosis.bounded ? "bounded" : "unbounded", evidence,
                                      Remedy(game, player, diagnosis));
  return diagnosis;
}

}  // namespace lqgame
