// What may be said when a search fails. A bad iterate proves nothing: these are the proofs.
#pragma once

#include <string>

#include "lqgame/strategy.h"

namespace lqgame::plugins {

/// Throws SolveError with Status::kUnbounded if it can prove that a player gains without bound
/// whatever the others do, or that a game in which all see the state has no equilibrium for that
/// reason. A stationary game must be well posed.
void ThrowIfUnbounded(const Game& game);

/// The verdict for a proof that a player gains without bound against the strategies of limited
/// belief order, which says nothing of other strategies.
[[noreturn]] void ThrowUnboundedAgainstLimitedOrder(const std::string& proof);

/// Proof by a best response that a player gains without bound against the profile, or nothing.
std::string ProveUnboundedResponse(const Game& game, const Profile& profile, int player);

}  // namespace lqgame::plugins
