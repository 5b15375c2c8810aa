#include "analysis/best_response.h"

#include <algorithm>

#include "analysis/lqg.h"
#include "analysis/moments.h"
#include "analysis/noisy_lqg.h"
#include "analysis/semidefinite.h"
#include "lqgame/error.h"

namespace lqgame {
namespace {

// What the strategy plays while its estimate is right.
Matrix GainOnState(const Strategy& strategy) {
  if (strategy.memory() == 0) return strategy.D.empty() ? Matrix() : strategy.D[0];
  if (strategy.H.empty() || !strategy.D.empty() || strategy.from_estimate.size() == 0) return {};
  return Product(strategy.H[0], strategy.from_estimate);
}

Deviations Unbounded(std::string reason) {
  return {.response = Response{.reason = std::move(reason), .cost = -kInfinity}};
}

class Responder {
 public:
  // For a certificate it finds every member of Deviations; otherwise the strategy.
  Responder(const Game& game, const Profile& profile, int player, bool held, bool for_certificate)
      : loop_(game, profile, player),
        player_(game.player(player)),
        own_(profile[static_cast<std::size_t>(player)]),
        for_certificate_(for_certificate),
        may_leave_(!game.finite() && !held) {
    loop_.KeepCostOf(player_);
    problem_ = {
        .at = [this](int t) -> const Model& { return loop_.At(t); },
        .are_alike = [this](int first, int second) { return loop_.AreAlike(first, second); },
        .final_cost = std::move(loop_.FinalCosts().front()),
        .horizon = game.spec().horizon,
        .discount = game.discount(),
        .start = loop_.start(),
        .from_estimate = loop_.FromEstimate(),
        .seen = player_.sees_state ? game.num_states() : 0,
        .likely_gain = game.finite() ? Matrix() : GainOnState(own_)};
  }
  Responder(const Responder&) = delete;
  Responder& operator=(const Responder&) = delete;

  void SetUnmoved(const Model& model) { problem_.unmoved = model; }

  Deviations Respond() {
    try {
      const bool separates =
          !loop_.game().has_multiplicative_noise() || problem_.hidden().size == 0;
      separates ? Solve() : Search();
    } catch (const SolveError& error) {
      if (error.status() == Status::kUnbounded) return Unbounded(error.what());
      found_.response.reset();
      found_.failure = error.what();
    }
    if (may_leave_ && GainsByGrowth()) return Unbounded("it gains by letting the state grow");
    // Without a scope to say so, the best stable loop would pass for the best of all. It can be
    // worse by any amount, if a growing mode is costly to hold.
    if (may_leave_ && !for_certificate_ && found_.growth != Growth::kFutile &&
        !IsMeanSquareStable(problem_.at(0), problem_.discount)) {
      return {.failure =
                  "the loop is not stable when it does nothing, and it may do best to leave it so"};
    }
    return std::move(found_);
  }

 private:
  bool judges_growth() const { return !problem_.horizon && (for_certificate_ || may_leave_); }

  void Solve() {
    LqgSolution solution =
        SolveLqg(problem_, for_certificate_ ? LqgOutput::kCostOnly : LqgOutput::kStrategy);
    if (solution.response.bounded) {
      if (judges_growth()) found_.growth = JudgeGrowth(problem_, solution);
      const bool restricted = for_certificate_ && !problem_.horizon && problem_.discount < 1;
      found_.outer_cost = restricted
                              ? LeastTimeVaryingCost(problem_, solution, &found_.outer_is_cut)
                              : solution.response.cost;
    }
    found_.response = std::move(solution.response);
  }

  // Under multiplicative noise, estimation and control do not separate. One who is granted the
  // whole state has an exact solution, and does at least as well as any strategy on the readings.
  void Search() {
    LqgProblem granted = problem_;
    granted.seen = loop_.size();
    LqgSolution informed;
    try {
      informed = SolveLqg(granted, LqgOutput::kCostToGo);
    } catch (const SolveError&) {
      // There is then no outer bound, and one start less.
    }
    if (informed.response.bounded) {
      found_.outer_cost = informed.response.cost;
      if (judges_growth()) found_.growth = ForReadings(JudgeGrowth(granted, informed));
    } else if (informed.response.cost > 0) {
      found_.response = std::move(informed.response);
      return;
    }
    LqgSolution local =
        SolveNoisyLqg({problem_, loop_, player_, own_, informed.next_costs, may_leave_});
    if (local.response.bounded && !informed.response.bounded && judges_growth() &&
        !IsSurelySemidefinite(-local.control.riccati.P)) {
      found_.growth = ForReadings(Growth::kUnlimited);
    }
    found_.response = std::move(local.response);
  }

  // What growth gives one who sees the state need not be within reach of the readings.
  Growth ForReadings(Growth informed) {
    if (informed != Growth::kUnlimited) return informed;
    return GrowingInputPays(problem_.at(0), problem_.discount, false) ? informed
                                                                      : Growth::kPossible;
  }

  // Whether that is proved. Where there is no best stable loop to compare with, doing nothing or a
  // growing input may still prove it.
  bool GainsByGrowth() {
    const bool has_best = found_.response && found_.response->bounded;
    if (has_best && found_.growth == Growth::kFutile) return false;
    if (has_best && found_.growth == Growth::kUnlimited) return true;
    if (!has_best && found_.response && found_.response->cost < 0) return false;
    const Model& model = problem_.at(0);
    return IdlingPays(model, problem_.discount, problem_.start) ||
           (!has_best && GrowingInputPays(model, problem_.discount, problem_.hidden().size == 0));
  }

  Loop loop_;
  const Player& player_;
  const Strategy& own_;
  bool for_certificate_, may_leave_;
  LqgProblem problem_;
  Deviations found_;
};

}  // namespace

bool IsHeldToStableLoops(const Game& game, const Player& player) {
  if (game.zero_sum()) return player.sign > 0;
  const Matrix& Q = game.model().costs[static_cast<std::size_t>(player.objective)].Q;
  return Q.isZero(0) || !IsSurelySemidefinite(-Q);
}

Response BestResponseAsPlayed(const Game& played, const Profile& profile, int player) {
  const bool held = IsHeldToStableLoops(played, played.player(player));
  Deviations found = Responder(played, profile, player, held, false).Respond();
  if (!found.response) throw SolveError(Status::kNotConverged, found.failure);
  found.response->cost *= played.player(player).sign;
  found.response->strategy.player = played.player(player).name;
  return std::move(*found.response);
}

Deviations BoundDeviations(const Game& played, const Profile& profile, int player, bool held,
                           const Game* unmoved) {
  Responder responder(played, profile, player, held, true);
  if (unmoved != nullptr) responder.SetUnmoved(Loop(*unmoved, profile, player).At(0));
  return responder.Respond();
}

}  // namespace lqgame
