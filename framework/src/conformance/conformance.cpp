#include "lqgame/conformance.h"

#include <algorithm>

#include "conformance/check.h"
#include "conformance/nonlinear_checks.h"
#include "lqgame/interrupt.h"

namespace lqgame::conformance {
namespace {

std::vector<Check> ChecksOf(const Subject& subject) {
  switch (subject.kind) {
    case PluginKind::kEstimator:
      return EstimatorChecks(subject);
    case PluginKind::kController:
      return ControllerChecks(subject);
    case PluginKind::kSolver:
      return SolverChecks(subject);
    case PluginKind::kMethod:
      return MethodChecks(subject);
    case PluginKind::kModel:
      return ModelChecks(subject);
    case PluginKind::kStage:
      break;
  }
  return StageChecks(subject);
}

Outcome Run(const Check& check) {
  try {
    check.run();
    return {check.name, Verdict::kPassed};
  } catch (const InputError& refusal) {
    return {check.name, Verdict::kRefused, refusal.what()};
  } catch (const std::exception& error) {
    return {check.name, Verdict::kFailed, error.what()};
  } catch (const Interrupted&) {
    throw;
  } catch (...) {
    return {check.name, Verdict::kFailed, "it threw something that is not a std::exception"};
  }
}

}  // namespace

std::vector<Outcome> CheckPlugin(const Registry& registry, PluginKind kind,
                                 const PluginChoice& choice,
                                 const std::function<void(const Outcome&)>& report) {
  const Subject subject{registry, kind, registry.Resolve(kind, choice)};
  std::vector<Outcome> outcomes;
  const auto record = [&](Outcome outcome) {
    if (report) report(outcome);
    outcomes.push_back(std::move(outcome));
  };

  Outcome construction = Run({"can be constructed", [&] { registry.Create(kind, choice); }});
  const bool constructed = construction.verdict == Verdict::kPassed;
  if (!constructed) construction.verdict = Verdict::kFailed;
  record(construction);
  if (!constructed) return outcomes;

  for (const Check& check : ChecksOf(subject)) record(Run(check));

  // A stage may need options that only an experiment can give.
  const auto refused = [](const Outcome& outcome) { return outcome.verdict == Verdict::kRefused; };
  if (kind != PluginKind::kStage && std::all_of(outcomes.begin() + 1, outcomes.end(), refused)) {
    record({"takes at least one problem", Verdict::kFailed, "it refused them all"});
  }
  return outcomes;
}

}  // namespace lqgame::conformance
