#include "io/game_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/game_sizes.h"
#include "io/settings.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

// The row and column, from 0, that a setting names.
std::pair<Index, Index> EntryOf(const EntrySetting& entry, Shape shape) {
  std::vector<std::size_t> place = entry.place;
  if (place.size() == 1 && shape.columns == 1) place.push_back(1);
  if (place.size() == 1 && shape.rows == 1) place.insert(place.begin(), 1);
  if (place.size() == 1 || std::cmp_greater(place[0], shape.rows) ||
      std::cmp_greater(place[1], shape.columns)) {
    entry.value.Fail(
        fmt::format("expected an entry from (1,1) to ({},{})", shape.rows, shape.columns));
  }
  return {static_cast<Index>(place[0]) - 1, static_cast<Index>(place[1]) - 1};
}

void CheckAllKeys(const Node& root) {
  const auto check_cost = [](const Node& owner) {
    if (const std::optional<Node> cost = owner.Find("cost")) {
      cost->CheckKeys(
          {"Q", "R", "N", "q", "r", "x_ref", "u_ref", "Q_final", "q_final", "x_ref_final"});
    }
  };
  root.CheckKeys({"format", "name", "horizon", "discount", "A", "W", "c", "x0", "X0", "players",
                  "cost", "multiplicative_noise"});
  root.At("A");
  check_cost(root);
  for (const auto& [name, player] : NamedPlayers(root)) {
    player.CheckKeys({"name", "B", "C", "V", "D", "cost"});
    check_cost(player);
    if (player.Find("C").has_value() != player.Find("V").has_value() ||
        (player.Find("D") && !player.Find("C"))) {
      player.WithKey(JoinKeys(player.key(), player.Find("C") ? "V" : "C"))
          .Fail(
              "this key is missing; a sensor needs both C and V, and a player without them sees "
              "the state");
    }
  }
}

std::optional<int> ReadHorizon(const Node& root) {
  const std::optional<Node> node = root.Find("horizon");
  if (!node) return std::nullopt;
  const std::string text = Lowercase(Trim(node->value()->text));
  const std::optional<double> number = ParseNumber(text);
  if (text == "infinite" || (number && std::isinf(*number) && *number > 0)) return std::nullopt;
  if (!number) node->Expected("'infinite' or a number of steps");
  if (*number > kMaxHorizon)
    node->Fail(fmt::format("{} steps are past the limit of {}", text, kMaxHorizon));
  return static_cast<int>(node->Integer(1, kMaxHorizon));
}

class SpecReader {
 public:
  SpecReader(const EditedGame& game, MatrixFiles& files)
      : root_(game.root),
        entries_(game.entries),
        terms_(files),
        horizon_(ReadHorizon(root_)),
        sizes_(InferSizes(root_, terms_)),
        n_(sizes_.states) {}

  GameExtent extent() const {
    const auto senses = [](const PlayerSizes& player) { return player.readings.size > 0; };
    return {.horizon = horizon_,
            .states = n_,
            .inputs = sizes_.inputs,
            .readings = sizes_.readings,
            .sensors = std::ranges::count_if(sizes_.players, senses),
            .objectives = root_.Find("cost") ? 1 : std::ssize(sizes_.players)};
  }

  GameSpec Read(const std::string& default_name) {
    GameSpec spec;
    const std::optional<Node> name = root_.Find("name");
    spec.name = name ? name->Text() : default_name;
    spec.horizon = horizon_;
    if (const std::optional<Node> discount = root_.Find("discount"))
      spec.discount = discount->Number();
    spec.A = Matrices(root_.Find("A"), {n_, n_});
    spec.W = Symmetric(root_.Find("W"), n_);
    spec.c = Vectors(root_.Find("c"), n_);
    spec.x0 = Constant(root_, "x0", Vectors(root_.Find("x0"), n_));
    spec.X0 = Constant(root_, "X0", Symmetric(root_.Find("X0"), n_));
    for (const PlayerSizes& player : sizes_.players) spec.players.push_back(ReadPlayer(player));
    if (const std::optional<Node> cost = root_.Find("cost")) spec.cost = ReadCost(*cost, nullptr);
    if (const std::optional<Node> noises = root_.Find("multiplicative_noise")) {
      for (const Node& noise : noises->Items())
        spec.multiplicative_noise.push_back(ReadNoise(noise));
    }
    for (const EntrySetting& entry : entries_) {
      if (!edited_.contains(entry.value.key()))
        entry.value.Fail("this is not one matrix or vector, so it has no entry to set");
    }
    return spec;
  }

 private:
  using OptionalNode = std::optional<Node>;

  PlayerSpec ReadPlayer(const PlayerSizes& player) {
    const Node& node = player.node;
    const Index p = player.readings.size;
    PlayerSpec spec{.name = player.name};
    spec.B = Matrices(node.Find("B"), {n_, player.inputs.size});
    spec.C = Matrices(node.Find("C"), {p, n_});
    spec.V = Symmetric(node.Find("V"), p);
    spec.D = OverInputs(node.Find("D"), p);
    if (const OptionalNode cost = node.Find("cost")) spec.cost = ReadCost(*cost, &player);
    return spec;
  }

  // `owner` is null for the cost that the players share.
  CostSpec ReadCost(const Node& node, const PlayerSizes* owner) {
    CostSpec cost;
    cost.Q = Symmetric(node.Find("Q"), n_);
    cost.R = Penalty(node.At("R"), owner);
    cost.N = OverInputs(node.Find("N"), n_);
    cost.q = Vectors(node.Find("q"), n_);
    cost.r = InputVectors(node.Find("r"));
    cost.x_ref = Vectors(node.Find("x_ref"), n_);
    cost.u_ref = InputVectors(node.Find("u_ref"));
    cost.Q_final = Constant(node, "Q_final", Symmetric(node.Find("Q_final"), n_));
    cost.q_final = Constant(node, "q_final", Vectors(node.Find("q_final"), n_));
    cost.x_ref_final = Constant(node, "x_ref_final", Vectors(node.Find("x_ref_final"), n_));
    return cost;
  }

  MultiplicativeNoiseSpec ReadNoise(const Node& node) {
    node.CheckKeys({"variance", "A", "B", "C"});
    MultiplicativeNoiseSpec noise{.variance = node.At("variance").Number()};
    noise.A = Matrices(node.Find("A"), {n_, n_});
    noise.B = OverInputs(node.Find("B"), n_);
    const OptionalNode C = node.Find("C");
    if (C && sizes_.readings == 0) C->Fail("no player has a sensor");
    if (!C || !IsByPlayer(*C)) {
      noise.C = Matrices(C, {sizes_.readings, n_});
      return noise;
    }
    for (const auto& [player, block] : Blocks(*C)) {
      if (player->readings.size == 0) block.Fail("this player has no sensor");
      Place(Matrices(block, {player->readings.size, n_}), {player->readings.start, 0},
            {sizes_.readings, n_}, block, noise.C);
    }
    return noise;
  }

  // ---- Terms that may be given by player. ----

  std::vector<std::pair<const PlayerSizes*, Node>> Blocks(const Node& map) const {
    std::vector<std::string> names;
    std::vector<std::pair<const PlayerSizes*, Node>> blocks;
    for (const PlayerSizes& player : sizes_.players) {
      names.push_back(player.name);
      if (const OptionalNode block = map.Find(player.name)) blocks.emplace_back(&player, *block);
    }
    map.CheckKeys(names);
    return blocks;
  }

  // Copies a block into every step of the whole, which starts as zero.
  template <typename Dense>
  void Place(const Schedule<Dense>& block, Shape corner, Shape shape, const Node& node,
             Schedule<Dense>& whole) {
    if (whole.empty()) whole = Dense(Dense::Zero(shape.rows, shape.columns));
    if (block.varies() && !whole.varies()) {
      Reserve(node, block.values().size(), shape);
      whole = Schedule<Dense>::Steps(std::vector<Dense>(block.values().size(), whole[0]));
    }
    int t = 0;
    for (Dense& step : whole.values()) {
      step.block(corner.rows, corner.columns, block[0].rows(), block[0].cols()) = block[t++];
    }
  }

  Schedule<Matrix> OverInputs(const OptionalNode& node, Index rows) {
    if (!node || !IsByPlayer(*node)) return Matrices(node, {rows, sizes_.inputs});
    Schedule<Matrix> whole;
    for (const auto& [player, block] : Blocks(*node)) {
      Place(Matrices(block, {rows, player->inputs.size}), {0, player->inputs.start},
            {rows, sizes_.inputs}, block, whole);
    }
    return whole;
  }

  Schedule<Vector> InputVectors(const OptionalNode& node) {
    if (!node || !IsByPlayer(*node)) return Vectors(node, sizes_.inputs);
    Schedule<Vector> whole;
    for (const auto& [player, block] : Blocks(*node)) {
      Place(Vectors(block, player->inputs.size), {player->inputs.start, 0}, {sizes_.inputs, 1},
            block, whole);
    }
    return whole;
  }

  Schedule<Matrix> Penalty(const Node& node, const PlayerSizes* owner) {
    if (!IsByPlayer(node)) {
      const Array& sample = terms_.Get(node).sample();
      if (sizes_.players.size() > 1 && sample.rank() > 0 &&
          std::ssize(sample.values) != sizes_.inputs * sizes_.inputs) {
        node.Fail(
            fmt::format("expected a {0} x {0} matrix over all inputs, or one for each player "
                        "as in {{{1}: 1, ...}}; found {2}",
                        sizes_.inputs, sizes_.players[0].name, Describe(sample)));
      }
      return Symmetric(node, sizes_.inputs);
    }
    Schedule<Matrix> whole;
    for (const auto& [player, block] : Blocks(node)) {
      const Range inputs = player->inputs;
      Place(Symmetric(block, inputs.size), {inputs.start, inputs.start},
            {sizes_.inputs, sizes_.inputs}, block, whole);
    }
    for (const PlayerSizes& player : sizes_.players) {
      if (owner == nullptr || owner == &player) node.At(player.name);
    }
    return whole;
  }

  // ---- Single terms. An absent one stays absent. ----

  Schedule<Matrix> Matrices(const OptionalNode& node, Shape shape, bool symmetric = false) {
    if (!node) return {};
    return Edited(Checked(*node, shape).AsMatrices(shape), *node, symmetric);
  }

  Schedule<Matrix> Symmetric(const OptionalNode& node, Index size) {
    return Matrices(node, {size, size}, /*symmetric=*/true);
  }

  Schedule<Vector> Vectors(const OptionalNode& node, Index size) {
    if (!node) return {};
    return Edited(Checked(*node, {size, 1}).AsVectors(size, horizon_), *node, /*symmetric=*/false);
  }

  template <typename Dense>
  static Dense Constant(const Node& map, std::string_view name, const Schedule<Dense>& term) {
    if (term.varies()) map.At(name).Fail("this cannot vary with time");
    return term.empty() ? Dense() : term[0];
  }

  const Term& Checked(const Node& node, Shape shape) {
    const Term& term = terms_.Get(node);
    if (term.varies() && !horizon_) {
      node.Fail(fmt::format(
          "this varies over {0} steps, which needs a finite horizon; add 'horizon: {0}'",
          term.num_steps()));
    }
    if (term.varies() && std::cmp_not_equal(term.num_steps(), *horizon_)) {
      node.Fail(fmt::format(
          "expected {} steps, one for each of the horizon, found {}{}", *horizon_, term.num_steps(),
          node.Find("file") ? "; time is the first axis in a .npy file, and the last in a .mat file"
                            : ""));
    }
    Reserve(node, term.num_steps(), shape);
    return term;
  }

  void Reserve(const Node& node, std::size_t steps, Shape shape) {
    bytes_ += steps * static_cast<std::size_t>(shape.rows * shape.columns) * sizeof(double);
    if (bytes_ > kMaxBytes) {
      node.Fail(fmt::format("the matrices would take {} GiB, which is past the limit of {} GiB",
                            (bytes_ >> 30) + 1, kMaxBytes >> 30));
    }
  }

  template <typename Dense>
  Schedule<Dense> Edited(Schedule<Dense> term, const Node& node, bool symmetric) {
    for (const EntrySetting& entry : entries_) {
      if (entry.value.key() != node.key()) continue;
      const auto [i, j] = EntryOf(entry, {term[0].rows(), term[0].cols()});
      for (Dense& step : term.values()) {
        step(i, j) = entry.value.Number();
        if (symmetric) step(j, i) = step(i, j);
      }
      edited_.insert(node.key());
    }
    return term;
  }

  const Node& root_;
  const std::vector<EntrySetting>& entries_;
  Terms terms_;
  std::optional<int> horizon_;
  GameSizes sizes_;
  Index n_;
  std::size_t bytes_ = 0;
  std::set<std::string> edited_;
};

// The model's checks name the key at fault, and the file knows where that is.
template <typename Check>
auto Located(const EditedGame& game, Check check) {
  try {
    return check();
  } catch (const InputError& error) {
    Node node = NearestNode(game.root, error.key());
    for (const EntrySetting& entry : game.entries) {
      if (entry.value.key() == error.key()) node = entry.value;
    }
    const std::string text = error.what();
    node.WithKey(error.key()).Fail(text.substr(error.key().empty() ? 0 : error.key().size() + 2));
  }
}

}  // namespace

Game BuildGame(const Node& game, const std::vector<std::string>& settings, MatrixFiles& files,
               const std::string& default_name, const Registry* /*registry*/) {
  if (!game.is_map()) game.Expected("a game, with keys such as A, players and cost");
  CheckFormat(game);
  if (game.Find("strategies")) game.Fail("expected a game, but this is a result");
  const EditedGame edited = ApplySettings(game.WithKey(""), settings);
  CheckFormat(edited.root);
  CheckAllKeys(edited.root);
  SpecReader reader(edited, files);
  Located(edited, [&] { CheckMemory(reader.extent()); });
  GameSpec spec = reader.Read(default_name);
  return Located(edited, [&] { return Game(std::move(spec)); });
}

}  // namespace lqgame::io
