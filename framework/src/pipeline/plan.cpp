#include "pipeline/plan.h"

#include <algorithm>
#include <mutex>

#include "lqgame/solve.h"
#include "pipeline/record.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

std::size_t GameIndex(const StageDefinition& stage, std::size_t point) {
  return point / stage.sweep.size() / stage.methods.size();
}

const LabelledMethod& ListedMethod(const StageDefinition& stage, std::size_t point) {
  return stage.methods[point / stage.sweep.size() % stage.methods.size()];
}

PluginChoice WithSettings(PluginChoice choice, PluginKind kind,
                          const std::vector<Setting>& settings, const Registry& registry) {
  const auto wanted =
      kind == PluginKind::kMethod ? Setting::Target::kMethod : Setting::Target::kStage;
  for (const auto& [target, path, value] : settings) {
    if (target == wanted) SetOption(choice, kind, path, OptionText(value), registry);
  }
  return choice;
}

const Value* FindLabel(const Labels& labels, const std::string& name) {
  const auto found = std::ranges::find(labels, name, &Labels::value_type::first);
  return found == labels.end() ? nullptr : &found->second;
}

void CheckNamesDiffer(const Labels& labels, std::vector<std::string> names) {
  names.insert(names.end(), {"status", "message"});
  for (const auto& [name, value] : labels) names.push_back(name);
  std::ranges::sort(names);
  const auto repeated = std::ranges::adjacent_find(names);
  if (repeated == names.end()) return;
  throw InputError("sweep", "two columns are called '" + *repeated +
                                "'; give the swept value another name, and its path in 'set'");
}

class Planner {
 public:
  Planner(const Definition& definition, const Registry& registry, Plan& plan)
      : definition_(definition), registry_(registry), plan_(plan) {}

  void Start(Job& job) {
    const StageDefinition& stage = definition_.stages[job.stage];
    job.labels = stage.games->LabelsAt(GameIndex(stage, job.point));
    const std::size_t method_label = job.labels.size();
    Append(job.labels, stage.sweep.LabelsAt(job.point));

    std::optional<Game> game;
    PluginChoice method;
    std::string label = ListedMethod(stage, job.point).first;
    stage.Blame(
        [&] {
          game = GameAt(stage, job.point);
          method = MethodAt(stage, job.point, registry_);
          const PluginChoice in_force = InForce(*game, method);
          if (label.empty()) label = in_force.name;
          const std::string text = in_force.ToString();
          const std::scoped_lock lock(mutex_);
          plan_.methods[job.stage].insert(text);
        },
        job.labels);
    job.labels.emplace(job.labels.begin() + method_label, "method", label);
    Check(job, {*game, method, registry_});
  }

 private:
  // A method that refuses a game fails that cell when it runs, and is no fault of the file.
  PluginChoice InForce(const Game& game, const PluginChoice& method) const {
    if (!method.name.empty()) {
      try {
        registry_.Create(PluginKind::kMethod, method);
      } catch (const SolveError&) {  // Nor is a constructor that breaks.
      }
      return registry_.Resolve(PluginKind::kMethod, method);
    }
    try {
      return ChooseMethod(game, method, registry_);
    } catch (const InputError&) {
      return "none";
    }
  }

  void Check(Job& job, const Cell& cell) {
    const StageDefinition& stage = definition_.stages[job.stage];
    stage.Blame(
        [&] {
          const auto plugin = registry_.Create<CellStage>(StageAt(stage, job.point, registry_));
          const std::vector<std::string> columns = plugin->Columns(cell);
          CheckNamesDiffer(job.labels, columns);
          job.record = Encode({.table = {columns}});
        },
        job.labels);
    for (std::size_t i = 0; i < definition_.stages.size(); ++i) {
      const StageDefinition& later = definition_.stages[i];
      if (!Follows(later, job)) continue;
      for (std::size_t point = 0; point < later.sweep.size(); ++point) {
        Job& follower = job.followers.emplace_back(Job{i, point, job.labels});
        Append(follower.labels, later.sweep.LabelsAt(point));
        Check(follower, cell);
      }
    }
  }

  static bool Follows(const StageDefinition& later, const Job& job) {
    return later.has_cells && std::ranges::count(later.inputs, job.stage) > 0 &&
           std::ranges::all_of(later.conditions, [&](const Condition& condition) {
             const Value* value = FindLabel(job.labels, condition.column);
             return value != nullptr && condition.Accepts(*value);
           });
  }

  const Definition& definition_;
  const Registry& registry_;
  Plan& plan_;
  std::mutex mutex_;
};

void CheckConditions(const StageDefinition& stage, const Plan& plan) {
  for (const Condition& condition : stage.conditions) {
    std::vector<const Value*> present;
    for (const std::size_t input : stage.inputs) {
      for (const Job* job : JobsOf(plan, input)) {
        if (const Value* value = FindLabel(job->labels, condition.column)) present.push_back(value);
      }
    }
    if (present.empty()) {
      condition.node.Fail("this stage selects cells by label: game, seed, method or a swept value");
    }
    condition.CheckAgainst(present);
  }
}

}  // namespace

Game GameAt(const StageDefinition& stage, std::size_t point) {
  return stage.games->Build(GameIndex(stage, point), stage.sweep.SettingsAt(point));
}

PluginChoice MethodAt(const StageDefinition& stage, std::size_t point, const Registry& registry) {
  return WithSettings(ListedMethod(stage, point).second, PluginKind::kMethod,
                      stage.sweep.SettingsAt(point), registry);
}

PluginChoice StageAt(const StageDefinition& stage, std::size_t point, const Registry& registry) {
  return WithSettings(stage.choice, PluginKind::kStage, stage.sweep.SettingsAt(point), registry);
}

Plan MakePlan(const Definition& definition, const Registry& registry) {
  Plan plan;
  plan.methods.resize(definition.stages.size());
  for (std::size_t i = 0; i < definition.stages.size(); ++i) {
    const StageDefinition& stage = definition.stages[i];
    if (!stage.games) continue;
    const std::size_t count = stage.games->size() * stage.methods.size() * stage.sweep.size();
    for (std::size_t point = 0; point < count; ++point) plan.jobs.push_back({i, point});
  }
  Planner planner(definition, registry, plan);
  ForEach(plan.jobs.size(), [&](std::size_t i) { planner.Start(plan.jobs[i]); });
  for (const std::size_t i : definition.order) {
    if (definition.stages[i].has_cells) CheckConditions(definition.stages[i], plan);
  }
  return plan;
}

std::vector<const Job*> JobsOf(const Plan& plan, std::size_t stage) {
  std::vector<const Job*> jobs;
  for (const Job& first : plan.jobs) {
    Visit(first, [&](const Job& job) {
      if (job.stage == stage) jobs.push_back(&job);
    });
  }
  return jobs;
}

}  // namespace lqgame::pipeline
