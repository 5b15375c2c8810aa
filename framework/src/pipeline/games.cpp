#include "pipeline/games.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "lqgame/io.h"
#include "lqgame/names.h"

namespace lqgame::pipeline {
namespace {

namespace fs = std::filesystem;

int ReadInt(const io::Node& node) {
  return static_cast<int>(node.Integer(0, std::numeric_limits<int>::max()));
}

std::vector<int> ReadSizes(const io::Node& node) {
  std::vector<int> sizes;
  for (const io::Node& item : node.Items()) sizes.push_back(ReadInt(item));
  return sizes;
}

void SetRandomOption(RandomGameOptions& options, const std::string& name, const io::Node& value) {
  if (name == "states") {
    options.states = ReadInt(value);
  } else if (name == "inputs") {
    options.inputs = ReadSizes(value);
  } else if (name == "readings") {
    options.readings = ReadSizes(value);
  } else if (name == "horizon") {
    options.horizon = value.Text() == "infinite" ? std::nullopt : std::optional(ReadInt(value));
  } else if (name == "spectral_radius") {
    options.spectral_radius = value.Number();
  } else if (name == "penalty_margin") {
    options.penalty_margin = value.Number();
  } else if (name == "general_sum") {
    options.general_sum = value.Flag();
  } else if (name == "all_features") {
    options.all_features = value.Flag();
  } else {
    const std::vector<std::string> names = {"states",      "inputs",          "readings",
                                            "horizon",     "spectral_radius", "penalty_margin",
                                            "general_sum", "all_features"};
    value.Fail(fmt::format("unknown option '{}'{}; those of a random game are {}", name,
                           DidYouMean(name, names), JoinNames(names)));
  }
}

fs::path Locate(const io::Node& node, const fs::path& named_games) {
  const fs::path name = node.Text();
  const fs::path beside = node.source().folder / name;
  const fs::path named = named_games / (node.Text() + ".yaml");
  std::error_code ignored;
  const bool use_named = !named_games.empty() && !name.has_extension() &&
                         !fs::is_regular_file(beside, ignored) && fs::exists(named, ignored);
  return use_named ? named : beside;
}

}  // namespace

struct GameList::Entry {
  Entry(const io::Node& node, const fs::path& named_games, std::size_t first_index,
        const Registry& registry)
      : first(first_index) {
    if (node.is_map()) ReadKeys(node);
    if (random) return;
    const std::optional<io::Node> text = node.is_map() ? node.Find("game") : std::nullopt;
    const fs::path path = text ? node.source().folder / "game"
                               : Locate(node.is_map() ? node.At("file") : node, named_games);
    origin = text ? "written in the experiment" : path.lexically_normal().string();
    try {
      file = text ? GameFile::FromText(text->ToYaml(), path) : GameFile(path);
      if (name.empty()) name = file->Build(settings, registry).name();
      if (name.empty()) name = path.stem().string();
    } catch (const InputError& error) {
      node.Fail(error.what());
    }
  }

  void ReadKeys(const io::Node& node) {
    node.CheckKeys({"file", "game", "random", "name", "set", "count", "first_seed"});
    const auto has = [&](const char* key) { return node.Find(key) ? 1 : 0; };
    if (has("file") + has("game") + has("random") != 1) {
      node.Fail("expected exactly one of 'file', 'game' and 'random'");
    }
    if (const auto label = node.Find("name")) name = label->Text();
    if (const auto set = node.Find("set")) {
      for (const auto& [path, value] : set->Entries()) {
        settings.push_back(path + "=" + value.ToYaml());
      }
    }
    const std::optional<io::Node> family = node.Find("random");
    if (!family) {
      if (has("count") + has("first_seed") > 0)
        node.Fail("only random games have a count or seeds");
      return;
    }
    random.emplace();
    if (!family->is_null()) {
      for (const auto& [option, value] : family->Entries()) SetRandomOption(*random, option, value);
    }
    count = node.At("count").Integer(1, kMaxCells);
    if (const auto seed = node.Find("first_seed")) first_seed = ReadInt(*seed);
    if (name.empty()) name = "random";
    origin = fmt::format("random, seeds {} to {}", first_seed, first_seed + count - 1);
  }

  void Thin(const Trial& trial) {
    const std::vector<std::string> wanted = trial.Wanted("seed");
    for (std::size_t seed = first_seed; seed < first_seed + count; ++seed) {
      const auto spells = [&](const auto& text) { return Equals(static_cast<double>(seed), text); };
      if (kept.size() < 2 || std::ranges::any_of(wanted, spells)) kept.push_back(seed);
    }
    count = kept.size();
    origin += fmt::format(", of which the trial keeps {}", count);
  }

  std::size_t Seed(std::size_t index) const {
    return kept.empty() ? first_seed + index - first : kept[index - first];
  }

  std::string name, origin;
  std::vector<std::string> settings;
  std::optional<GameFile> file;
  std::optional<RandomGameOptions> random;
  std::size_t first = 0, count = 1, first_seed = 1;
  std::vector<std::size_t> kept;  // The seeds of a trial.
};

GameList::GameList(const io::Node& node, const fs::path& named_games,
                   const std::optional<Trial>& trial, const Registry& registry) {
  for (const io::Node& item : OneOrMany(node)) {
    auto entry = std::make_shared<Entry>(item, named_games, size_, registry);
    if (trial && entry->random) entry->Thin(*trial);
    if (std::ranges::count(entries_, entry->name, &Entry::name) > 0) {
      item.Fail("two games are called '" + entry->name + "'; give one a 'name' of its own");
    }
    size_ += entry->count;
    entries_.push_back(std::move(entry));
  }
  if (entries_.empty()) node.Fail("expected at least one game");
}

bool GameList::has_random_games() const {
  return std::ranges::any_of(entries_, [](const auto& entry) { return entry->random.has_value(); });
}

const GameList::Entry& GameList::EntryAt(std::size_t index) const {
  return **std::prev(std::ranges::upper_bound(entries_, index, {}, &Entry::first));
}

Labels GameList::LabelsAt(std::size_t index) const {
  const Entry& entry = EntryAt(index);
  Labels labels = {{"game", entry.name}};
  if (entry.random) {
    labels.emplace_back("seed", static_cast<double>(entry.Seed(index)));
  }
  return labels;
}

Game GameList::Build(std::size_t index, const std::vector<Setting>& settings,
                     const Registry& registry) const {
  const Entry& entry = EntryAt(index);
  std::vector<std::string> texts = entry.settings;
  RandomGameOptions random = entry.random.value_or(RandomGameOptions());
  for (const auto& [target, path, value, axis] : settings) {
    if (target == Setting::Target::kGame) texts.push_back(path + "=" + value.ToYaml());
    if (target == Setting::Target::kRandom) SetRandomOption(random, path, value);
  }
  if (entry.file) return entry.file->Build(texts, registry);
  Game game(RandomGame(random, entry.Seed(index)));
  return texts.empty() ? game : GameFile::FromText(ToJson(game), "random game").Build(texts);
}

std::vector<fs::path> GameList::Files() const {
  std::vector<fs::path> files;
  for (const auto& entry : entries_) {
    if (entry->file) Append(files, entry->file->Inputs());
  }
  return files;
}

std::vector<std::string> GameList::Describe() const {
  std::vector<std::string> lines;
  lines.reserve(entries_.size());
  for (const auto& entry : entries_) lines.push_back(entry->name + ": " + entry->origin);
  return lines;
}

}  // namespace lqgame::pipeline
