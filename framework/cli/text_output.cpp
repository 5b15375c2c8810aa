#include "cli/text_output.h"

#include <fmt/format.h>

#include <cmath>

#include "lqgame/names.h"

namespace lqgame::cli {
namespace {

std::string Count(Index number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string FormatGap(double gap) {
  if (!std::isfinite(gap)) return "unbounded";
  return gap < 1e-4 ? fmt::format("{:.2e}", gap) : fmt::format("{:.3g}%", 100 * gap);
}

// Only those that print otherwise than the certificate's own.
void AddOuterBounds(const Game& game, const Certificate& certificate, const OuterBounds& outer,
                    Listing* rows) {
  const auto add = [rows](const std::string& label, double within, double beyond) {
    if (FormatCost(beyond) == FormatCost(within)) return;
    rows->push_back({"  outer " + label,
                     fmt::format("{:<15}  against time-varying and nonlinear strategies too",
                                 FormatCost(beyond))});
  };
  if (game.zero_sum()) {
    add("lower bound", certificate.lower, outer.lower);
    add("upper bound", certificate.upper, outer.upper);
    return;
  }
  for (std::size_t i = 0; i < outer.regret.size(); ++i) {
    add("regret of " + game.players()[i].name, certificate.regret[i], outer.regret[i]);
  }
}

void AddCertificate(const Game& game, const Certificate& certificate, Listing* rows) {
  rows->push_back({"certificate", "over " + certificate.scope});
  const auto bound = [&game](double cost, int player) {
    if (player == game.num_players()) return FormatCost(cost);
    return fmt::format("{:<15}  if {} best-responds", FormatCost(cost), game.player(player).name);
  };
  if (game.zero_sum()) {
    rows->push_back({"  lower bound", bound(certificate.lower, 0)});
    rows->push_back({"  upper bound", bound(certificate.upper, 1)});
  } else {
    for (std::size_t i = 0; i < certificate.regret.size(); ++i) {
      rows->push_back({"  regret of " + game.players()[i].name, FormatCost(certificate.regret[i])});
    }
  }
  rows->push_back({"  gap", FormatGap(certificate.gap)});
  if (certificate.outer) AddOuterBounds(game, certificate, *certificate.outer, rows);
  for (std::size_t i = 0; i < certificate.noise_free_regret.size(); ++i) {
    rows->push_back({"  noise-free gain of " + game.players()[i].name,
                     fmt::format("{:.2e}", certificate.noise_free_regret[i])});
  }
}

}  // namespace

std::string FormatCost(double cost) {
  return std::isinf(cost) ? "unbounded" : fmt::format("{:.9e}", cost);
}

std::string CostLabel(const Game& game, int objective) {
  return game.zero_sum() ? "cost" : "cost of " + game.player(objective).name;
}

ListingRow GameRow(const Game& game) {
  return {"game",
          fmt::format("{} ({}, {}{}, {})", game.name(), Count(game.num_states(), "state"),
                      Count(game.num_players(), "player"), game.zero_sum() ? "" : ", general sum",
                      game.finite() ? Count(game.horizon(), "step") : "infinite horizon")};
}

void AddOutcome(const Game& game, const Result& result, Listing* rows) {
  std::vector<std::string> memories;
  memories.reserve(result.strategies.size());
  for (const Strategy& strategy : result.strategies) {
    memories.push_back(fmt::format("{} {}", strategy.player, strategy.memory()));
  }
  if (!memories.empty()) rows->push_back({"memory", JoinNames(memories)});
  for (std::size_t i = 0; i < result.costs.size(); ++i) {
    rows->push_back({CostLabel(game, static_cast<int>(i)), FormatCost(result.costs[i])});
    if (result.nominal) rows->push_back({"  without noise", FormatCost(result.nominal->costs[i])});
  }
  if (result.certificate) AddCertificate(game, *result.certificate, rows);
}

}  // namespace lqgame::cli
