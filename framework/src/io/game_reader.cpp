#include "io/game_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/game_keys.h"
#include "io/game_sizes.h"
#include "io/nonlinear_reader.h"
#include "io/settings.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

class SpecReader {
 public:
  SpecReader(const EditedGame& game, MatrixFiles& files)
      : root_(game.root),
        terms_(game, files),
        sizes_(InferSizes(root_, terms_)),
        n_(sizes_.states) {}

  GameExtent extent() const {
    const auto senses = [](const PlayerSizes& player) { return player.readings.size > 0; };
    return {.horizon = terms_.horizon(),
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
    spec.horizon = terms_.horizon();
    const Timing timing = terms_.ReadTiming();
    spec.time = timing.time;
    spec.sample_time = timing.sample_time;
    spec.discount = timing.discount;
    spec.discount_rate = timing.discount_rate;
    spec.A = terms_.Matrices(root_.Find("A"), {n_, n_});
    spec.W = terms_.Symmetric(root_.Find("W"), n_);
    const OptionalNode V = root_.Find("V");
    if (V && sizes_.readings == 0) V->Fail("no player has a sensor");
    spec.V = terms_.Symmetric(V, sizes_.readings);
    spec.c = terms_.Vectors(root_.Find("c"), n_);
    spec.x0 = TermReader::Constant(root_, "x0", terms_.Vectors(root_.Find("x0"), n_));
    spec.X0 = TermReader::Constant(root_, "X0", terms_.Symmetric(root_.Find("X0"), n_));
    for (const PlayerSizes& player : sizes_.players) spec.players.push_back(ReadPlayer(player));
    if (const std::optional<Node> cost = root_.Find("cost")) spec.cost = ReadCost(*cost, nullptr);
    if (const std::optional<Node> noises = root_.Find("multiplicative_noise")) {
      for (const Node& noise : noises->Items())
        spec.multiplicative_noise.push_back(ReadNoise(noise));
    }
    terms_.CheckEntriesSet();
    return spec;
  }

 private:
  PlayerSpec ReadPlayer(const PlayerSizes& player) {
    const Node& node = player.node;
    const Index p = player.readings.size;
    PlayerSpec spec{.name = player.name};
    spec.B = terms_.Matrices(node.Find("B"), {n_, player.inputs.size});
    spec.C = terms_.Matrices(node.Find("C"), {p, n_});
    spec.V = terms_.Symmetric(node.Find("V"), p);
    spec.D = OverInputs(node.Find("D"), p);
    spec.S = terms_.Matrices(node.Find("S"), {n_, p});
    if (const OptionalNode delay = node.Find("delay")) {
      spec.delay = terms_.Integer(*delay, 0, kMaxDimension);
    }
    if (const OptionalNode cost = node.Find("cost")) spec.cost = ReadCost(*cost, &player);
    return spec;
  }

  // `owner` is null for the cost that the players share.
  CostSpec ReadCost(const Node& node, const PlayerSizes* owner) {
    CostSpec cost;
    cost.Q = terms_.Symmetric(node.Find("Q"), n_);
    cost.R = Penalty(node.At("R"), owner);
    cost.N = OverInputs(node.Find("N"), n_);
    cost.q = terms_.Vectors(node.Find("q"), n_);
    cost.r = InputVectors(node.Find("r"));
    cost.x_ref = terms_.Vectors(node.Find("x_ref"), n_);
    cost.u_ref = InputVectors(node.Find("u_ref"));
    cost.constant = Numbers(node.Find("constant"));
    cost.Q_final =
        TermReader::Constant(node, "Q_final", terms_.Symmetric(node.Find("Q_final"), n_));
    cost.q_final = TermReader::Constant(node, "q_final", terms_.Vectors(node.Find("q_final"), n_));
    cost.x_ref_final =
        TermReader::Constant(node, "x_ref_final", terms_.Vectors(node.Find("x_ref_final"), n_));
    return cost;
  }

  Schedule<double> Numbers(const OptionalNode& node) {
    const Schedule<Vector> term = terms_.Vectors(node, 1);
    if (!term.varies()) return term.empty() ? Schedule<double>() : term[0](0);
    std::vector<double> steps;
    for (const Vector& step : term.values()) steps.push_back(step(0));
    return Schedule<double>::Steps(std::move(steps));
  }

  MultiplicativeNoiseSpec ReadNoise(const Node& node) {
    node.CheckKeys({"variance", "A", "B", "C"});
    MultiplicativeNoiseSpec noise{.variance = terms_.Number(node.At("variance"))};
    noise.A = terms_.Matrices(node.Find("A"), {n_, n_});
    noise.B = OverInputs(node.Find("B"), n_);
    const OptionalNode C = node.Find("C");
    if (C && sizes_.readings == 0) C->Fail("no player has a sensor");
    if (!C || !IsByPlayer(*C)) {
      noise.C = terms_.Matrices(C, {sizes_.readings, n_});
      return noise;
    }
    for (const auto& [player, block] : Blocks(*C)) {
      if (player->readings.size == 0) block.Fail("this player has no sensor");
      Place(terms_.Matrices(block, {player->readings.size, n_}), {player->readings.start, 0},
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
      terms_.Reserve(node, block.values().size(), shape);
      whole = Schedule<Dense>::Steps(std::vector<Dense>(block.values().size(), whole[0]));
    }
    int t = 0;
    for (Dense& step : whole.values()) {
      step.block(corner.rows, corner.columns, block[0].rows(), block[0].cols()) = block[t++];
    }
  }

  Schedule<Matrix> OverInputs(const OptionalNode& node, Index rows) {
    if (!node || !IsByPlayer(*node)) return terms_.Matrices(node, {rows, sizes_.inputs});
    Schedule<Matrix> whole;
    for (const auto& [player, block] : Blocks(*node)) {
      Place(terms_.Matrices(block, {rows, player->inputs.size}), {0, player->inputs.start},
            {rows, sizes_.inputs}, block, whole);
    }
    return whole;
  }

  Schedule<Vector> InputVectors(const OptionalNode& node) {
    if (!node || !IsByPlayer(*node)) return terms_.Vectors(node, sizes_.inputs);
    Schedule<Vector> whole;
    for (const auto& [player, block] : Blocks(*node)) {
      Place(terms_.Vectors(block, player->inputs.size), {player->inputs.start, 0},
            {sizes_.inputs, 1}, block, whole);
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
      return terms_.Symmetric(node, sizes_.inputs);
    }
    Schedule<Matrix> whole;
    for (const auto& [player, block] : Blocks(node)) {
      const Range inputs = player->inputs;
      Place(terms_.Symmetric(block, inputs.size), {inputs.start, inputs.start},
            {sizes_.inputs, sizes_.inputs}, block, whole);
    }
    for (const PlayerSizes& player : sizes_.players) {
      if (owner == nullptr || owner == &player) node.At(player.name);
    }
    return whole;
  }

  const Node& root_;
  TermReader terms_;
  GameSizes sizes_;
  Index n_;
};

Game ReadLinearGame(const EditedGame& game, MatrixFiles& files, const std::string& default_name) {
  CheckGameKeys(game.root);
  SpecReader reader(game, files);
  Located(game, [&] { CheckMemory(reader.extent()); });
  GameSpec spec = reader.Read(default_name);
  return Located(game, [&] { return Game(std::move(spec)); });
}

Game WithEncodingWarnings(Game game, const Node& root) {
  std::vector<std::string> warnings;
  const auto check = [&](const Node& owner) {
    const OptionalNode name = owner.Find("name");
    std::string warning = name ? EncodingWarning(*name) : "";
    if (!warning.empty()) warnings.push_back(std::move(warning));
  };
  check(root);
  for (const auto& [name, player] : NamedPlayers(root)) check(player);
  if (warnings.empty()) return game;
  GameSpec spec = game.spec();
  spec.warnings = std::move(warnings);
  return Game(std::move(spec));
}

}  // namespace

Game BuildGame(const Node& game, const std::vector<std::string>& settings, MatrixFiles& files,
               const std::string& default_name, const Registry* registry) {
  if (!game.is_map()) game.Expected("a game, with keys such as A, players and cost");
  CheckFormat(game);
  if (game.Find("strategies")) game.Fail("expected a game, but this is a result");
  const EditedGame edited = ApplySettings(game.WithKey(""), settings);
  CheckFormat(edited.root);
  return WithEncodingWarnings(IsNonlinearGame(edited.root)
                                  ? ReadNonlinearGame(edited, files, default_name, registry)
                                  : ReadLinearGame(edited, files, default_name),
                              edited.root);
}

std::string EncodingWarning(const Node& name) {
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  if (!name.source().guessed_encoding || std::ranges::all_of(name.value()->text, is_ascii)) {
    return {};
  }
  return fmt::format(
      "{} is not in UTF-8, so the name {} was read as Windows-1252; if that is not the name, save "
      "it as UTF-8",
      name.source().name, Excerpt(name.value()->text));
}

}  // namespace lqgame::io
