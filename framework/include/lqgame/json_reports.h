// What the commands print with --json, where that is not a result file.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/diagnosis.h"
#include "lqgame/guarantee.h"
#include "lqgame/plugin.h"
#include "lqgame/result.h"
#include "lqgame/simulation.h"

namespace lqgame {

/// The costs and certificate as a result file has them, and each diagnosis under its player's name.
std::string CertificateJson(const Result& result,
                            const std::map<std::string, PayoffDiagnosis>& diagnoses);

std::string SimulationJson(const Game& game, const SampledCost& sampled,
                           const std::vector<double>& exact_costs, std::uint64_t seed);

std::string CheckJson(const Game& game, const GameDiagnosis& diagnosis,
                      const std::optional<LeastPenalty>& least = {});

std::string PluginsJson(const std::vector<PluginInfo>& plugins);

}  // namespace lqgame
