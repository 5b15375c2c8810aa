#include "lqgame/solve.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "analysis/certificate.h"
#include "lqgame/names.h"
#include "lqgame/nonlinear.h"
#include "model/undelayed.h"
#include "solve/refusal.h"

namespace lqgame {
namespace {

struct Candidate {
  PluginChoice choice;
  std::shared_ptr<Method> method;
  std::string refusal;
};

Candidate Try(const Game& game, const PluginChoice& choice, const Registry& registry) {
  Candidate candidate{registry.Resolve(PluginKind::kMethod, choice),
                      registry.Create<Method>(choice)};
  try {
    candidate.refusal = RefusalOf(*candidate.method, game);
  } catch (const SolveError&) {
    // The solve asks again, and reports the fault in its summary.
  }
  return candidate;
}

std::vector<PluginInfo> Methods(const Registry& registry) {
  std::vector<PluginInfo> methods = registry.List();
  std::erase_if(methods, [](const PluginInfo& info) { return info.factory.kind != Method::kKind; });
  std::ranges::stable_sort(methods, std::ranges::greater{}, &PluginInfo::default_priority);
  return methods;
}

std::vector<std::string> DefaultMethods(const Game& game, const Registry& registry) {
  if (game.nonlinear() == nullptr) return registry.DefaultMethods();
  std::vector<PluginInfo> methods = Methods(registry);
  std::ranges::stable_sort(methods, std::ranges::greater{}, &PluginInfo::nonlinear_priority);
  std::vector<std::string> names;
  for (const PluginInfo& info : methods) {
    if (info.nonlinear_priority > 0) names.push_back(info.name);
  }
  return names;
}

[[noreturn]] void Refuse(const Game& game, const Candidate& refused, const Registry& registry) {
  std::vector<std::string> able;
  for (const PluginInfo& info : Methods(registry)) {
    if (info.name == refused.choice.name) continue;
    try {
      if (Try(game, info.name, registry).refusal.empty()) able.push_back(info.name);
    } catch (const std::runtime_error&) {
      // One that cannot be made with its defaults is no help.
    }
  }
  throw InputError(fmt::format("{} cannot take this game: {}{}", refused.method->label(),
                               refused.refusal,
                               able.empty() ? "" : ". Methods that can: " + JoinNames(able)));
}

Candidate Choose(const Game& given, PluginChoice choice, const Registry& registry) {
  const Game game = Undelayed(given).game();
  std::optional<Candidate> candidate;
  if (!choice.name.empty()) {
    candidate = Try(game, choice, registry);
  } else {
    for (const std::string& name : DefaultMethods(game, registry)) {
      if (candidate && candidate->refusal.empty()) break;
      choice.name = name;
      Candidate next = Try(game, choice, registry);
      // A reason that they share is told of the method that would have run.
      if (!candidate || next.refusal != candidate->refusal) candidate = std::move(next);
    }
  }
  if (!candidate) throw InputError("no method is named, and none is registered as a default");
  if (!candidate->refusal.empty()) Refuse(game, *candidate, registry);
  return std::move(*candidate);
}

const Matrix& ReportedCostToGo(const Details& details) {
  static const Matrix kNone;
  const auto found = details.matrices.find("P");
  return found == details.matrices.end() || found->second.empty() ? kNone : found->second[0];
}

// The framework's own word on the strategies, which may overrule the method's.
void Assess(const Game& game, bool certify, Result* result) {
  Assessment assessment =
      AssessProfile(game, result->strategies, certify, ReportedCostToGo(result->details));
  result->costs = std::move(assessment.costs);
  result->certificate = std::move(assessment.certificate);
  if (game.nonlinear() != nullptr && assessment.stable) {
    result->nominal = NominalOf(game, result->strategies);
  }
  const auto is_finite = [](double cost) { return std::isfinite(cost); };
  if (result->converged() && !std::ranges::all_of(result->costs, is_finite)) {
    result->summary.status = Status::kDiverged;
    result->summary.message =
        fmt::format("method '{}' stopped at strategies {}", result->method.name,
                    assessment.stable ? "whose cost overflows" : "that leave the loop unstable");
  }
}

}  // namespace

PluginChoice ChooseMethod(const Game& game, const PluginChoice& choice, const Registry& registry) {
  return Choose(game, choice, registry).choice;
}

Result Solve(const Game& game, const SolveOptions& options, const Registry& registry) {
  Candidate chosen = Choose(game, options.method, registry);
  const auto start = std::chrono::steady_clock::now();
  Solution solution = chosen.method->Solve(game, options.callback);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  Result result{.game = game.name(),
                .version = std::string(Version()),
                .zero_sum = game.zero_sum(),
                .method = std::move(chosen.choice),
                .summary = std::move(solution.summary),
                .seconds = elapsed.count(),
                .strategies = std::move(solution.strategies),
                .details = std::move(solution.details)};
  for (const Player& player : game.players()) result.players.push_back(player.name);
  if (!result.strategies.empty()) Assess(game, options.certify, &result);
  return result;
}

std::string_view Version() { return LQGAME_VERSION; }

}  // namespace lqgame
