// Private noise that makes the opponent waste its effort.
#pragma once

#include "methods/guarantees/guarantee.h"

namespace lqgame::guarantees {

/// The guarantee's strategy with two more memories: an oscillator that private noise drives, at the
/// frequency and amplitude that help most. The guarantee itself if none helps.
///
/// A strategy can be the best of those without noise and still no best response to the reply that
/// it draws, because that reply could be led astray by a sinusoid. This adds some of that sinusoid,
/// with a random amplitude and phase. `scale` is the size of the cost.
Guarantee AddDither(const Game& game, const Guarantee& guarantee, const Guarantee& rival,
                    double barrier, double scale);

}  // namespace lqgame::guarantees
