// The best linear strategy of one decision maker under multiplicative noise.
#pragma once

#include "analysis/lqg.h"

namespace lqgame {

/// As SolveLqg, but honouring the multiplicative noise. `problem` is that of `player`, who is the
/// open player of `loop`.
Response SolveNoisyLqg(const LqgProblem& problem, const Loop& loop, const Player& player);

}  // namespace lqgame
