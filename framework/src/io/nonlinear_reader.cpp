#include "io/nonlinear_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/equations_reader.h"
#include "io/term_reader.h"
#include "lqgame/names.h"
#include "nonlinear/limits.h"

namespace lqgame::io {
namespace {

// Keys that mean something in a linear game deserve more than a guess at their spelling.
void CheckNonlinearKeys(const Node& map, const std::vector<std::string>& known,
                        const std::vector<std::string>& only_linear) {
  for (const std::string& key : only_linear) {
    const OptionalNode node = map.is_map() ? map.Find(key) : std::nullopt;
    if (node)
      node->Fail("only a linear game has this key; a nonlinear one has " + JoinNames(known));
  }
  map.CheckKeys(known);
}

void CheckNonlinearKeys(const Node& root) {
  std::vector<std::string> keys{
      "format",        "name",       "horizon", "time", "sample_time", "substeps", "discount",
      "discount_rate", "parameters", "x0",      "X0",   "W",           "players"};
  std::vector<std::string> player_keys{"name", "V"};
  if (root.Find("model")) {
    for (const char* key : {"states", "dynamics", "cost"}) {
      if (root.Find(key)) root.At(key).Fail("the model gives this; have either, but not both");
    }
    keys.emplace_back("model");
  } else {
    keys.insert(keys.end(), {"states", "dynamics", "cost"});
    player_keys.insert(player_keys.end(), {"inputs", "sensor", "cost"});
  }
  CheckNonlinearKeys(root, keys, {"A", "c", "V", "multiplicative_noise"});
  for (const auto& [name, player] : NamedPlayers(root)) {
    CheckNonlinearKeys(player, player_keys, {"B", "C", "D", "S", "delay"});
  }
}

// `name:option=value,…`, or a map with `name` and the options, which settings can reach into.
NonlinearSpec ReadModel(const Node& node, const Registry& registry) {
  PluginChoice choice;
  if (node.is_map()) {
    choice.name = node.At("name").Text();
    for (const auto& [option, value] : node.Entries()) {
      if (option != "name") choice.options[option] = value.Text();
    }
  }
  const std::string text = node.is_map() ? "" : node.Text();
  try {
    return LoadModel(node.is_map() ? choice : PluginChoice(text), registry);
  } catch (const InputError& error) {
    node.Fail(error.what());
  }
}

// `has_time` is whether the spec's equations come with a kind of time, which the file cannot
// change.
void ReadTime(const Node& root, TermReader& terms, bool has_time, NonlinearSpec* spec) {
  if (!terms.horizon() && (root.Find("horizon") || spec->horizon < 1)) {
    root.Find("horizon")
        .value_or(root.WithKey("horizon"))
        .Fail("a nonlinear game needs a finite horizon: give the number of steps");
  }
  spec->horizon = terms.horizon().value_or(spec->horizon);
  terms.set_horizon(spec->horizon);

  const Timing timing = terms.ReadTiming();
  const bool was_continuous = spec->sample_time.has_value();
  const bool continuous = timing.time ? timing.time == TimeDomain::kContinuous : was_continuous;
  if (has_time && continuous != was_continuous) {
    root.At("time").Fail(
        fmt::format("the model is in {} time", was_continuous ? "continuous" : "discrete"));
  }
  for (const char* key : {"sample_time", "substeps"}) {
    if (!continuous && root.Find(key)) root.At(key).Fail("this is only for 'time: continuous'");
  }
  if (timing.sample_time) spec->sample_time = timing.sample_time;
  if (continuous && !spec->sample_time) {
    root.WithKey("sample_time").Fail("this key is missing; it is how long each input is held");
  }
  if (const OptionalNode node = root.Find("substeps")) {
    spec->substeps = terms.Integer(*node, 1, nonlinear::kMaxSubsteps);
  }
  if (root.Find("discount")) spec->discount = timing.discount;
  if (root.Find("discount_rate")) spec->discount_rate = timing.discount_rate;
}

void ReadNoise(const Node& root, TermReader& terms, NonlinearSpec* spec) {
  const Index n = std::ssize(spec->states);
  if (const OptionalNode node = root.Find("x0")) {
    spec->x0 = TermReader::Constant(root, "x0", terms.Vectors(node, n));
  }
  if (const OptionalNode node = root.Find("X0")) {
    spec->X0 = TermReader::Constant(root, "X0", terms.Symmetric(node, n));
  }
  if (const OptionalNode node = root.Find("W")) spec->W = terms.Symmetric(node, n);

  std::vector<std::string> names;
  names.reserve(spec->players.size());
  for (const NonlinearPlayer& player : spec->players) names.push_back(player.name);
  for (const auto& [name, node] : NamedPlayers(root)) {
    const auto player = std::ranges::find(spec->players, name, &NonlinearPlayer::name);
    if (player == spec->players.end()) {
      node.Fail(fmt::format("the model has no such player{}; it has {}", DidYouMean(name, names),
                            JoinNames(names)));
    }
    const OptionalNode V = node.Find("V");
    if (V && !player->sensor) V->Fail("this player has no sensor, and so sees the state");
    if (V) player->V = terms.Symmetric(V, player->sensor->num_values());
  }
}

Game Complete(NonlinearSpec spec, const EditedGame& game, TermReader& terms) {
  if (const OptionalNode name = game.root.Find("name")) spec.name = name->Text();
  ReadTime(game.root, terms, !spec.model.name.empty(), &spec);
  ReadNoise(game.root, terms, &spec);
  terms.CheckEntriesSet();
  return Located(game, [&] { return NonlinearGame(std::move(spec)); });
}

}  // namespace

bool IsNonlinearGame(const Node& root) {
  return root.Find("dynamics") || root.Find("model") || (root.Find("states") && !root.Find("A"));
}

Game ReadNonlinearGame(const EditedGame& game, MatrixFiles& files, const std::string& default_name,
                       const Registry* registry) {
  CheckNonlinearKeys(game.root);
  TermReader terms(game, files);
  const OptionalNode model = game.root.Find("model");
  NonlinearSpec spec = model ? ReadModel(*model, registry != nullptr ? *registry : Registry())
                             : ReadEquations(game.root, terms.parameters());
  spec.name = default_name;
  return Complete(std::move(spec), game, terms);
}

Game CompleteNonlinearGame(NonlinearSpec spec, const EditedGame& game, MatrixFiles& files) {
  TermReader terms(game, files);
  return Complete(std::move(spec), game, terms);
}

}  // namespace lqgame::io
