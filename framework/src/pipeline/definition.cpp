#include "pipeline/definition.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/names.h"
#include "pipeline/graph.h"

namespace lqgame::pipeline {
namespace {

constexpr std::size_t kMaxStages = 1000;

bool Equals(const Value& value, const std::string& text) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? io::ParseNumber(text) == *number : ToString(value) == text;
}

void At(const io::Node& node, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    node.Fail(error.what());
  }
}

std::string OptionalText(const io::Node& node, std::string_view key) {
  const std::optional<io::Node> value = node.Find(key);
  return value ? std::string(io::Trim(value->Text())) : "";
}

void ReadPlugin(StageDefinition& stage, const Registry& registry) {
  const std::optional<io::Node> use = stage.node.Find("uses");
  stage.choice.name = use ? use->Text() : stage.name;
  const PluginInfo* info = nullptr;
  try {
    info = &registry.Find(PluginKind::kStage, stage.choice.name);
  } catch (const InputError& error) {
    if (use) use->Fail(error.what());
    stage.node.Fail(fmt::format("{}. A stage with a name of its own needs 'uses'", error.what()));
  }
  std::vector<std::string> keys = {"uses",  "from",    "where", "caption", "notes",
                                   "games", "methods", "set",   "sweep"};
  for (const OptionSpec& option : info->options) {
    if (std::ranges::count(keys, option.name) > 0) {
      stage.node.Fail(
          fmt::format("stage '{}' has an option '{}', but experiment files reserve that key",
                      info->name, option.name));
    }
    keys.push_back(option.name);
    if (const std::optional<io::Node> value = stage.node.Find(option.name)) {
      stage.choice.options[option.name] = OptionText(*value);
      At(*value, [&] { registry.Resolve(PluginKind::kStage, stage.choice); });
    }
  }
  stage.node.CheckKeys(keys);
}

void ReadMethods(StageDefinition& stage, const Registry& registry) {
  const std::optional<io::Node> node = stage.node.Find("methods");
  if (!node) {
    stage.methods.emplace_back();
    return;
  }
  const auto add = [&](const std::string& label, const io::Node& item) {
    if (std::ranges::count(stage.methods, label, &LabelledMethod::first) > 0) {
      item.Fail("this method is listed twice");
    }
    if (!item.is_scalar()) item.Expected("a method, such as \"minimax:order=4\"");
    PluginChoice& method = stage.methods.emplace_back(label, PluginChoice()).second;
    if (item.Text() == "default") return;
    At(item, [&] {
      method = item.Text();
      registry.Resolve(PluginKind::kMethod, method);
    });
  };
  if (node->is_map()) {
    for (const auto& [label, item] : node->Entries()) add(label, item);
  } else {
    for (const io::Node& item : OneOrMany(*node)) add(OptionText(item), item);
  }
  if (stage.methods.empty()) node->Fail("expected at least one method");
}

// Which of the framework's keys a stage takes depends on its plugin.
void ReadSources(StageDefinition& stage, const std::filesystem::path& named_games,
                 const Registry& registry) {
  std::shared_ptr<Stage> plugin;
  stage.Blame([&] { plugin = registry.Create<Stage>(stage.choice); });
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
  } else {
    forbid({"from", "where"}, " starts from 'games'");
    stage.games.emplace(stage.node.At("games"), named_games);
    ReadMethods(stage, registry);
  }
  if (stage.has_cells) forbid({"caption", "notes"}, " shows nothing itself; add a table or a plot");

  const auto is_default = [](const LabelledMethod& method) { return method.second.name.empty(); };
  for (const Setting& setting : stage.sweep.SettingsAt(0)) {
    using enum Setting::Target;
    if (!stage.games && setting.target != kStage) {
      setting.value.Fail("a stage with 'from' can set only its own options, as stage.<option>");
    } else if (setting.target == kMethod && std::ranges::any_of(stage.methods, is_default)) {
      setting.value.Fail("to set an option of the method, name the method in 'methods'");
    } else if (setting.target == kRandom && !stage.games->has_random_games()) {
      setting.value.Fail("there is no random game in 'games'");
    }
  }
}

StageDefinition ReadStage(const std::string& name, const io::Node& node,
                          const std::filesystem::path& named_games, const Registry& registry) {
  if (!node.is_map()) node.Expected("the keys of a stage, such as 'games' or 'from'");
  StageDefinition stage = {.name = name, .node = node, .sweep = Sweep(node)};
  ReadPlugin(stage, registry);
  ReadSources(stage, named_games, registry);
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
    if (stage.games) cells[i] = static_cast<double>(stage.games->size() * stage.methods.size());
    for (const std::size_t input : stage.inputs) {
      if (!definition.stages[input].has_cells) {
        stage.node.At("from").Fail(
            fmt::format("this stage needs strategies, but '{}' gives only a table",
                        definition.stages[input].name));
      }
      cells[i] += cells[input];
    }
    cells[i] *= static_cast<double>(stage.sweep.size());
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

Definition ReadDefinition(const std::filesystem::path& file,
                          const std::filesystem::path& named_games, const Registry& registry) {
  const std::string bytes = io::ReadBytes(file, io::kMaxYamlBytes);
  const io::Node root = io::ParseDocument(bytes, file);
  if (!root.is_map()) root.Expected("an experiment, with the key 'stages'");
  io::CheckFormat(root);
  if (root.Find("players")) root.Fail("this is a game, not an experiment; try 'lqgame solve'");
  root.CheckKeys({"format", "title", "description", "stages"});
  Definition definition = {file, OptionalText(root, "title"), OptionalText(root, "description"),
                           io::DecodeText(bytes, file.string())};
  if (definition.title.empty()) definition.title = file.stem().string();

  const auto entries = root.At("stages").Entries();
  if (entries.empty() || entries.size() > kMaxStages) {
    root.At("stages").Fail(fmt::format("expected from 1 to {} stages", kMaxStages));
  }
  for (const auto& [name, node] : entries) {
    definition.stages.push_back(ReadStage(name, node, named_games, registry));
  }
  for (StageDefinition& stage : definition.stages) Connect(stage, definition.stages);
  definition.order = OrderStages(definition.stages);
  CheckCells(definition);
  return definition;
}

}  // namespace lqgame::pipeline
