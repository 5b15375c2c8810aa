#include "pipeline/plan.h"

#include <algorithm>
#include <mutex>

#include "lqgame/solve.h"
#include "pipeline/record.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

// The rest of a sweep's warnings mostly repeat the first ones with other numbers.
constexpr std::size_t kMaxGameWarnings = 5;

std::size_t GameIndex(const StageDefinition& stage, std::size_t point) {
  return point / stage.methods.variants().size();
}

std::size_t SweepPoint(const StageDefinition& stage, std::size_t point) {
  return stage.games ? VariantAt(stage, point).point : point;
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

// Strategies that were found for one game can be played in another only if its players have the
// same readings and inputs.
void CheckSameShape(const Game& design, const Game& played) {
  const auto same = [](const Player& a, const Player& b) {
    return a.name == b.name && a.inputs.size == b.inputs.size && a.readings.size == b.readings.size;
  };
  if (design.num_states() != played.num_states() ||
      !std::ranges::equal(design.players(), played.players(), same)) {
    throw InputError(
        "the game that strategies are played in must keep the players of the one that was solved, "
        "and its numbers of states, inputs and readings");
  }
}

class Planner {
 public:
  Planner(const Definition& definition, const Registry& registry, RunPlan& plan)
      : definition_(definition), registry_(registry), plan_(plan) {}

  void Start(Job& job) {
    const StageDefinition& stage = definition_.stages[job.stage];
    const MethodList::Variant& variant = VariantAt(stage, job.point);
    job.labels = stage.games->LabelsAt(GameIndex(stage, job.point));
    const std::size_t method_label = job.labels.size();
    Append(job.labels, stage.sweep.LabelsAt(variant.point, variant.unswept));

    std::optional<CellGame> game;
    PluginChoice method;
    std::string label = stage.methods.Label(variant);
    stage.Blame(
        [&] {
          game.emplace(stage, job.point, registry_);
          method = MethodAt(stage, job.point, registry_);
          const PluginChoice in_force = InForce(game->game, method);
          if (label.empty()) label = in_force.name;
          const std::string text = in_force.ToString();
          const std::scoped_lock lock(mutex_);
          if (plan_.methods[job.stage].insert(text).second && !in_force.options.empty()) {
            NoteFiles(OptionFiles(PluginKind::kMethod, in_force, registry_));
          }
        },
        job.labels);
    NoteWarnings(game->game, job);
    job.labels.emplace(job.labels.begin() + method_label, "method", label);
    Check(job, *game, {game->game, method, registry_});
  }

  /// Each of the games' warnings, with the first cell that has it.
  std::vector<std::string> Warnings() const {
    std::map<std::pair<Place, std::string>, std::string> in_order;
    for (const auto& [text, first] : warnings_) in_order[{first.first, text}] = first.second;
    std::vector<std::string> warnings;
    warnings.reserve(in_order.size());
    for (const auto& [key, cell] : in_order) warnings.push_back(cell + ": " + key.second);
    if (warnings.size() <= kMaxGameWarnings) return warnings;
    const std::size_t more = warnings.size() - kMaxGameWarnings;
    warnings.resize(kMaxGameWarnings);
    warnings.push_back("further warnings about the games: " + std::to_string(more));
    return warnings;
  }

 private:
  using Place = std::pair<std::size_t, std::size_t>;  // A cell's stage and point.

  void NoteWarnings(const Game& game, const Job& job) {
    for (const std::string& warning : game.Warnings()) {
      const std::pair first = {Place(job.stage, job.point), Describe(job.labels)};
      const std::scoped_lock lock(mutex_);
      auto& known = warnings_.try_emplace(warning, first).first->second;
      known = std::min(known, first);
    }
  }

  void NoteFiles(const std::vector<std::filesystem::path>& files) {
    plan_.option_files.insert(files.begin(), files.end());
  }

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

  void Check(Job& job, const CellGame& game, const Cell& cell) {
    const StageDefinition& stage = definition_.stages[job.stage];
    stage.Blame(
        [&] {
          const PluginChoice choice = StageAt(stage, job.point, registry_);
          const std::vector<std::string> columns =
              registry_.Create<CellStage>(choice)->Columns(cell);
          CheckNamesDiffer(job.labels, columns);
          job.record = Encode({.table = {columns}});
          const auto files = OptionFiles(PluginKind::kStage, choice, registry_);
          const std::scoped_lock lock(mutex_);
          NoteFiles(files);
        },
        job.labels);
    for (std::size_t i = 0; i < definition_.stages.size(); ++i) {
      const StageDefinition& later = definition_.stages[i];
      if (!Follows(later, job)) continue;
      for (std::size_t point = 0; point < later.sweep.size(); ++point) {
        Job& follower = job.followers.emplace_back(Job{i, point, job.labels});
        Append(follower.labels, later.sweep.LabelsAt(point));
        CheckFollower(follower, game, cell);
      }
    }
  }

  void CheckFollower(Job& job, const CellGame& game, const Cell& cell) {
    const StageDefinition& stage = definition_.stages[job.stage];
    std::optional<CellGame> changed;
    stage.Blame(
        [&] {
          changed = game.Changed(stage, job.point);
          if (changed) CheckSameShape(cell.game, changed->game);
        },
        job.labels);
    // Only its run will tell whether the stage before gives a result of its own, in its game.
    if (!changed) return Check(job, game, {cell.game, cell.method, registry_});
    NoteWarnings(changed->game, job);
    Check(job, *changed, {changed->game, cell.method, registry_, nullptr, &cell.game});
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
  RunPlan& plan_;
  std::mutex mutex_;
  std::map<std::string, std::pair<Place, std::string>> warnings_;
};

void CheckConditions(const StageDefinition& stage, const RunPlan& plan) {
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

CellGame::CellGame(const StageDefinition& stage, std::size_t point, const Registry& registry)
    : games(&*stage.games),
      plugins(&registry),
      index(GameIndex(stage, point)),
      settings(stage.sweep.SettingsAt(SweepPoint(stage, point))),
      game(games->Build(index, settings, registry)) {}

std::optional<CellGame> CellGame::Changed(const StageDefinition& later, std::size_t point) const {
  if (!later.sweep.Sets(Setting::Target::kGame)) return std::nullopt;
  CellGame changed = *this;
  Append(changed.settings, later.sweep.SettingsAt(point));
  changed.game = games->Build(index, changed.settings, *plugins);
  return changed;
}

const MethodList::Variant& VariantAt(const StageDefinition& stage, std::size_t point) {
  return stage.methods.variants()[point % stage.methods.variants().size()];
}

PluginChoice MethodAt(const StageDefinition& stage, std::size_t point, const Registry& registry) {
  return stage.methods.Choice(VariantAt(stage, point), stage.sweep, registry);
}

PluginChoice StageAt(const StageDefinition& stage, std::size_t point, const Registry& registry) {
  PluginChoice choice = stage.choice;
  for (const Setting& setting : stage.sweep.SettingsAt(SweepPoint(stage, point))) {
    if (setting.target != Setting::Target::kStage) continue;
    SetOption(choice, PluginKind::kStage, setting.path, OptionText(setting.value), registry);
  }
  return choice;
}

std::vector<std::filesystem::path> OptionFiles(PluginKind kind, const PluginChoice& choice,
                                               const Registry& registry) {
  std::vector<std::filesystem::path> files;
  for (const OptionSpec& spec : registry.Find(kind, choice.name).options) {
    const auto given = choice.options.find(spec.name);
    if (given == choice.options.end()) continue;
    std::error_code ignored;
    if (spec.type == OptionSpec::Type::kPlugin) {
      Append(files, OptionFiles(spec.plugin_kind, given->second, registry));
    } else if (spec.type == OptionSpec::Type::kText &&
               std::filesystem::is_regular_file(given->second, ignored)) {
      files.emplace_back(given->second);
    }
  }
  return files;
}

RunPlan MakePlan(const Definition& definition, const Registry& registry) {
  RunPlan plan;
  plan.methods.resize(definition.stages.size());
  plan.entries.resize(definition.stages.size());
  for (std::size_t i = 0; i < definition.stages.size(); ++i) {
    const StageDefinition& stage = definition.stages[i];
    if (!stage.games) continue;
    const std::size_t count = stage.games->size() * stage.methods.variants().size();
    for (std::size_t point = 0; point < count; ++point) plan.jobs.push_back({i, point});
  }
  Planner planner(definition, registry, plan);
  ForEach(plan.jobs.size(), [&](std::size_t i) { planner.Start(plan.jobs[i]); });
  plan.warnings = planner.Warnings();
  for (const std::size_t i : definition.order) {
    if (definition.stages[i].has_cells) CheckConditions(definition.stages[i], plan);
  }
  return plan;
}

std::vector<const Job*> JobsOf(const RunPlan& plan, std::size_t stage) {
  std::vector<const Job*> jobs;
  for (const Job& first : plan.jobs) {
    Visit(first, [&](const Job& job) {
      if (job.stage == stage) jobs.push_back(&job);
    });
  }
  return jobs;
}

}  // namespace lqgame::pipeline
