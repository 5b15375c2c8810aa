#include "pipeline/definition.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/game_reader.h"
#include "lqgame/names.h"
#include "pipeline/graph.h"

namespace lqgame::pipeline {
namespace {

constexpr std::size_t kMaxStages = 1000;

// What every stage of a file is read with.
struct Reading {
  const std::filesystem::path& named_games;
  const Registry& registry;
  std::optional<Trial> trial;
};

std::string OptionalText(const io::Node& node, std::string_view key) {
  const std::optional<io::Node> value = node.Find(key);
  return value ? std::string(io::Trim(value->Text())) : "";
}

// About the first key or text that depends on a guess of the file's encoding, if there is one.
std::string FirstEncodingWarning(const io::ValuePointer& value) {
  std::string warning = io::EncodingWarning(io::Node(value));
  for (const io::Member& member : value->members) {
    const io::Value key = {.source = value->source, .text = member.name};
    if (warning.empty()) warning = io::EncodingWarning(io::Node(std::make_shared<io::Value>(key)));
    if (warning.empty()) warning = FirstEncodingWarning(member.value);
  }
  return warning;
}

const PluginInfo& FindPlugin(const std::string& name, const io::Node& node,
                             const Registry& registry) {
  if (!node.is_map()) node.Expected("the keys of a stage, such as 'games' or 'from'");
  const std::optional<io::Node> use = node.Find("uses");
  try {
    return registry.Find(PluginKind::kStage, use ? use->Text() : name);
  } catch (const InputError& error) {
    if (use) use->Fail(error.what());
    node.Fail(fmt::format("{}. A stage with a name of its own needs 'uses'", error.what()));
  }
}

bool Declares(const PluginInfo& info, const char* option) {
  return std::ranges::count(info.options, option, &OptionSpec::name) > 0;
}

void ReadPlugin(StageDefinition& stage, const Registry& registry) {
  const PluginInfo& info = FindPlugin(stage.name, stage.node, registry);
  stage.choice.name = info.name;
  std::vector<std::string> keys = {"uses",  "from",    "where", "caption", "notes",
                                   "games", "methods", "set",   "sweep"};
  for (const OptionSpec& option : info.options) {
    if (std::ranges::count(keys, option.name) > 0) {
      stage.node.Fail(
          fmt::format("stage '{}' has an option '{}', but experiment files reserve that key",
                      info.name, option.name));
    }
    keys.push_back(option.name);
    if (const std::optional<io::Node> value = stage.node.Find(option.name)) {
      stage.choice.options[option.name] = OptionText(*value);
      At(*value, [&] { registry.Resolve(PluginKind::kStage, stage.choice); });
    }
  }
  // These two are not reserved: a plugin with such an option keeps it.
  if (!Declares(info, "title")) {
    keys.emplace_back("title");
    stage.title = OptionalText(stage.node, "title");
  }
  if (!Declares(info, "quick")) {
    keys.emplace_back("quick");
    const std::optional<io::Node> quick = stage.node.Find("quick");
    if (quick && !quick->is_map()) quick->Expected("the keys for a trial, such as {runs: 20}");
    if (quick) quick->CheckKeys(keys);
  }
  stage.node.CheckKeys(keys);
}

// Which of the framework's keys a stage takes depends on its plugin.
void ReadSources(StageDefinition& stage, const Reading& reading) {
  std::shared_ptr<Stage> plugin;
  stage.Blame([&] { plugin = reading.registry.Create<Stage>(stage.choice); });
  const auto* cell_stage = dynamic_cast<const CellStage*>(plugin.get());
  stage.has_cells = cell_stage != nullptr;
  const auto forbid = [&](std::initializer_list<const char*> keys, const char* reason) {
    for (const char* key : keys) {
      if (const auto node = stage.node.Find(key)) node->Fail(plugin->label() + reason);
    }
  };
  if (cell_stage == nullptr) {
    forbid({"games", "methods", "set", "sweep"}, " works on the table of the stage in 'from'");
  } else if (cell_stage->NeedsResult()) {
    forbid({"games", "methods"}, " takes its games and methods from the stage in 'from'");
    stage.needs_rivals = cell_stage->NeedsRivals();
  } else {
    forbid({"from", "where"}, " starts from 'games'");
    stage.games.emplace(stage.node.At("games"), reading.named_games, reading.trial,
                        reading.registry);
    stage.methods = MethodList(stage.node, stage.sweep, reading.registry);
  }
  if (stage.has_cells) forbid({"caption", "notes"}, " shows nothing itself; add a table or a plot");

  for (const Setting& setting : stage.sweep.SettingsAt(0)) {
    using enum Setting::Target;
    if (!stage.games && (setting.target == kMethod || setting.target == kRandom)) {
      setting.value.Fail(
          "a stage with 'from' can set only the game that it plays in, and its own options, as "
          "stage.<option>");
    } else if (setting.target == kRandom && !stage.games->has_random_games()) {
      setting.value.Fail("there is no random game in 'games'");
    }
  }
}

StageDefinition ReadStage(const std::string& name, const io::Node& node, const Reading& reading) {
  if (!node.is_map()) node.Expected("the keys of a stage, such as 'games' or 'from'");
  StageDefinition stage = {.name = name, .node = node, .sweep = Sweep(node, reading.trial)};
  ReadPlugin(stage, reading.registry);
  ReadSources(stage, reading);
  stage.caption = OptionalText(node, "caption");
  if (const auto notes = node.Find("notes")) {
    for (const io::Node& note : OneOrMany(*notes)) stage.notes.emplace_back(io::Trim(note.Text()));
  }
  if (const auto where = node.Find("where")) {
    for (const auto& [column, values] : where->Entries()) {
      Condition& condition = stage.conditions.emplace_back(Condition{column, values, {}});
      for (const io::Node& value : OneOrMany(values)) condition.values.push_back(OptionText(value));
    }
  }
  return stage;
}

void Connect(StageDefinition& stage, const std::vector<StageDefinition>& stages) {
  if (stage.games) return;
  std::vector<std::string> names;
  names.reserve(stages.size());
  for (const StageDefinition& other : stages) names.push_back(other.name);
  for (const io::Node& item : OneOrMany(stage.node.At("from"))) {
    const std::size_t input = std::ranges::find(names, item.Text()) - names.begin();
    if (input == names.size()) {
      item.Fail(fmt::format("there is no stage '{}'{}; the stages are {}", item.Text(),
                            DidYouMean(item.Text(), names), JoinNames(names)));
    }
    if (std::ranges::count(stage.inputs, input) > 0) item.Fail("this stage is listed twice");
    stage.inputs.push_back(input);
  }
  if (stage.inputs.empty()) stage.node.At("from").Fail("expected at least one stage");
}

void CheckCells(const Definition& definition) {
  std::vector<double> cells(definition.stages.size());
  double total = 0;
  for (const std::size_t i : definition.order) {
    const StageDefinition& stage = definition.stages[i];
    if (!stage.has_cells) continue;
    for (const std::size_t input : stage.inputs) {
      if (!definition.stages[input].has_cells) {
        stage.node.At("from").Fail(
            fmt::format("this stage needs strategies, but '{}' gives only a table",
                        definition.stages[input].name));
      }
      if (stage.needs_rivals && !definition.stages[input].games) {
        stage.node.At("from").Fail(
            fmt::format("this stage must directly follow one that solves, which '{}' does not",
                        definition.stages[input].name));
      }
      cells[i] += cells[input] * static_cast<double>(stage.sweep.size());
    }
    if (stage.games) {
      cells[i] = static_cast<double>(stage.games->size() * stage.methods.variants().size());
    }
    total += cells[i];
    CheckCellCount(total, stage.node);
  }
}

}  // namespace

bool Condition::Accepts(const Value& value) const {
  return std::ranges::any_of(values, [&](const std::string& text) { return Equals(value, text); });
}

void Condition::CheckAgainst(const std::vector<const Value*>& present) const {
  constexpr std::size_t kMaxListed = 20;
  for (const std::string& text : values) {
    if (text.empty()) continue;  // It selects the rows without a value, such as baselines.
    if (std::ranges::any_of(present, [&](const Value* v) { return Equals(*v, text); })) continue;
    std::vector<std::string> known;
    for (const Value* value : present) {
      const std::string name = ToString(*value);
      if (known.size() == kMaxListed) break;
      if (!name.empty() && std::ranges::count(known, name) == 0) known.push_back(name);
    }
    node.Fail(fmt::format("no row has '{}'{}; there are {}", text, DidYouMean(text, known),
                          known.empty() ? "none" : JoinNames(known)));
  }
}

void StageDefinition::Blame(const std::function<void()>& work, const Labels& cell) const {
  try {
    work();
  } catch (const InputError& error) {
    const std::optional<io::Node> option = node.Find(error.key());
    std::string message = error.what();
    if (option && message.starts_with(error.key() + ": ")) message.erase(0, error.key().size() + 2);
    if (!cell.empty()) message += " (in the cell with " + Describe(cell) + ")";
    option.value_or(node).Fail(message);
  }
}

Definition ReadDefinition(const std::filesystem::path& file, const ExperimentOptions& options,
                          const Registry& registry) {
  const std::string bytes = io::ReadBytes(file, io::kMaxYamlBytes);
  const io::Node root = io::ParseDocument(bytes, file);
  if (!root.is_map()) root.Expected("an experiment, with the key 'stages'");
  io::CheckFormat(root);
  if (root.Find("players")) root.Fail("this is a game, not an experiment; try 'lqgame solve'");
  root.CheckKeys({"format", "title", "description", "stages"});
  Definition definition = {file, OptionalText(root, "title"), OptionalText(root, "description"),
                           io::DecodeText(bytes, file.string())};
  if (definition.title.empty()) definition.title = file.stem().string();
  if (root.source().guessed_encoding) definition.warnings = {FirstEncodingWarning(root.value())};
  std::erase(definition.warnings, "");

  auto entries = root.At("stages").Entries();
  if (entries.empty() || entries.size() > kMaxStages) {
    root.At("stages").Fail(fmt::format("expected from 1 to {} stages", kMaxStages));
  }
  Reading reading = {options.named_games, registry, std::nullopt};
  definition.quick = options.quick;
  if (options.quick) {
    for (auto& [name, node] : entries) {
      if (!Declares(FindPlugin(name, node, registry), "quick")) node = WithQuickKeys(node);
    }
    reading.trial.emplace(entries);
  }
  for (const auto& [name, node] : entries)
    definition.stages.push_back(ReadStage(name, node, reading));
  for (StageDefinition& stage : definition.stages) Connect(stage, definition.stages);
  definition.order = OrderStages(definition.stages);
  CheckCells(definition);
  return definition;
}

}  // namespace lqgame::pipeline
