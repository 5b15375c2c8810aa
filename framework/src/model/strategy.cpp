#include "lqgame/strategy.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "model/checks.h"

namespace lqgame {
namespace {

// Beside the sizes of the terms that cancel in it.
constexpr double kLeakTolerance = 1e-9;

// The input at step t must not respond to the readings after t − delay: H F ⋯ F G = 0.
void CheckDelay(const std::string& key, const Game& game, const Strategy& s, int delay) {
  if (s.G.empty() || s.H.empty()) return;
  const bool varies = s.F.varies() || s.G.varies() || s.H.varies();
  const int end = game.finite() ? game.horizon() : delay;
  for (int taken = 0; taken < (varies ? end : 1); ++taken) {
    Matrix reach = s.G[taken], size = reach.cwiseAbs();
    for (int t = taken + 1; t < std::min(taken + delay, end); ++t) {
      const Matrix bound = Product(Matrix(s.H[t].cwiseAbs()), size, kLeakTolerance);
      if ((Product(s.H[t], reach).array().abs() > bound.array()).any()) {
        throw InputError(key, fmt::format("this strategy acts on a reading after {} step{}, but "
                                          "its player has a delay of {}",
                                          t - taken, t - taken == 1 ? "" : "s", delay));
      }
      if (s.F.empty()) break;
      reach = Product(s.F[t], reach);
      size = Product(Matrix(s.F[t].cwiseAbs()), size);
    }
  }
}

void ValidateOne(const Game& game, const Player& player, const Strategy& strategy) {
  const std::string key = "strategies." + player.name;
  if (!strategy.player.empty() && strategy.player != player.name) {
    throw InputError(key, fmt::format("expected the strategy of '{}' in this place, but found that "
                                      "of '{}'",
                                      player.name, strategy.player));
  }
  const bool reads_state = strategy.reads_state || player.sees_state;
  if (!reads_state && player.delay > 0 && !strategy.D.empty()) {
    throw InputError(key + ".D",
                     "a sensor's reading arrives after the player has moved, so only a "
                     "strategy that reads the state, or whose player has 'delay: 0', may have D");
  }
  const std::optional<int> horizon = game.spec().horizon;
  const Index n = game.num_states();
  const Index k = strategy.memory();
  const Index m = player.inputs.size;
  const Index p = reads_state ? n : player.readings.size;
  std::string path = key;
  const auto named = [&](std::string_view term) -> const std::string& {
    path.resize(key.size());
    return path += term;
  };
  const Shape square{k, k, "memory by memory, where 'initial' gives the memory"};
  const Shape by_memory{k, 1, "one entry for each of the memory"};
  CheckMatrix(named(".initial"), strategy.initial, by_memory);
  CheckSchedule(named(".F"), strategy.F, horizon, square);
  CheckSchedule(named(".G"), strategy.G, horizon,
                {k, p, reads_state ? "memory by states" : "memory by readings"});
  CheckSchedule(named(".H"), strategy.H, horizon, {m, k, "inputs by memory"});
  CheckSchedule(named(".D"), strategy.D, horizon,
                {m, p, reads_state ? "inputs by states" : "inputs by readings"});
  CheckSchedule(named(".Z"), strategy.Z, horizon, square, Structure::kCovariance);
  CheckSchedule(named(".f"), strategy.f, horizon, by_memory);
  CheckSchedule(named(".h"), strategy.h, horizon, {m, 1, "one entry for each input"});
  if (strategy.from_estimate.size() > 0) {
    CheckMatrix(named(".from_estimate"), strategy.from_estimate, {k, n, "memory by states"});
  }
  if (strategy.to_estimate.size() > 0) {
    CheckMatrix(named(".to_estimate"), strategy.to_estimate, {n, k, "states by memory"});
  }
  if (!reads_state && player.delay > 1) CheckDelay(key, game, strategy, player.delay);
}

}  // namespace

Vector Strategy::Start(const Game& game, const Vector& estimate) const {
  CheckMatrix("estimates." + player, estimate, {game.num_states(), 1, "one entry for each state"});
  Vector start = initial;
  const Vector surprise = estimate - game.x0();
  if (from_estimate.size() > 0) MultiplyAdd(from_estimate, surprise, start);
  return start;
}

Profile IdleProfile(const Game& game) {
  Profile profile;
  for (const Player& player : game.players()) {
    Strategy& idle = profile.emplace_back();
    idle.player = player.name;
    idle.reads_state = player.sees_state;
    // Zero terms are spelt out, so that a file shows the strategy's sizes.
    if (player.sees_state) {
      idle.D = Matrix::Zero(player.inputs.size, game.num_states());
    } else {
      idle.F = Matrix(0, 0);
      idle.G = Matrix(0, player.readings.size);
      idle.H = Matrix(player.inputs.size, 0);
    }
  }
  return profile;
}

void Validate(const Game& game, const Profile& profile) {
  if (profile.size() != game.players().size()) {
    throw InputError("strategies", fmt::format("expected {}, one for each player, but found {}",
                                               game.num_players(), profile.size()));
  }
  for (std::size_t i = 0; i < profile.size(); ++i) ValidateOne(game, game.players()[i], profile[i]);
}

Game GameAsPlayed(const Game& game, const Profile& profile) {
  Validate(game, profile);
  std::vector<int> seers;
  for (std::size_t i = 0; i < profile.size(); ++i) {
    if (profile[i].reads_state) seers.push_back(static_cast<int>(i));
  }
  return game.WithStateSeenBy(seers);
}

}  // namespace lqgame
