// How nash and minimax hand over what they found.
#pragma once

#include <string>

#include "lqgame/method.h"
#include "lqgame/recorder.h"
#include "methods/guarantees/bracket.h"

namespace lqgame::guarantees {

/// The bracket's strategies in the original game. A search that the callback ended, or that left a
/// player without a guarantee, is reported as that, whatever `status` and `message` say.
Solution Report(const Bracket& bracket, const Recorder& recorder, Status status,
                std::string message);

}  // namespace lqgame::guarantees
