// The parts of a result file that commands also print on their own.
#pragma once

#include <string>
#include <vector>

#include "io/writer.h"
#include "lqgame/analysis.h"

namespace lqgame::io {

/// The value of `nominal.derivatives` for a game without finite differences.
inline constexpr const char* kExactDerivatives = "exact";

/// Adds to the open map `"<name>": x` in a zero-sum game, and otherwise `"<name>s": {player: x}`.
void WriteByObjective(const std::string& name, const std::vector<double>& values,
                      const std::vector<std::string>& players, bool zero_sum, Writer& out);

/// Adds the key "certificate" to the open map.
void WriteCertificate(const Certificate& certificate, const std::vector<std::string>& players,
                      bool zero_sum, Writer& out);

/// Whether a strategy in a file without the key `reads_state` reads the state: it does if it has
/// D, unless that is only the zero feedthrough of a system with memory.
bool ImpliesState(const Strategy& strategy);

}  // namespace lqgame::io
