// Where the players are in the plane, and where they believe each other to be.
//
// In relative coordinates the state holds pᵢ − p for each player i but one, whose own position p is
// lost. The dynamics are linear, so that player's share of the state obeys
//
//   s' = A s + B u + noise_share · w,   s₀ = 0,
//
// with its own columns of B and its own inputs, and p is minus the position entries of s.
#include <fmt/format.h>

#include <array>

#include "lqgame/linear_algebra.h"
#include "lqgame/nonlinear.h"
#include "stages/measures.h"
#include "stages/strategies.h"

namespace lqgame::stages {
namespace {

struct Body {
  int player = 0;
  std::optional<std::array<Index, 2>> entries;  ///< Of the state. Absent for the origin's player.

  double Offset(const Matrix& states, int axis, Index step) const {
    return entries ? states((*entries)[axis], step) : 0;
  }
};

std::array<Index, 2> ParseEntries(const std::string& text, const Game& game) {
  const Index num_states = game.num_states();
  std::vector<Index> entries;
  const auto items = SplitOption(text);
  for (const auto& [item, unused] : items) {
    for (Index i = 0; i < num_states; ++i) {
      const bool named = game.nonlinear() != nullptr && item == game.nonlinear()->states.at(i);
      if (named || item == std::to_string(i + 1)) entries.push_back(i);
    }
  }
  if (items.size() == 2 && entries.size() == 2) return {entries[0], entries[1]};
  throw InputError("coordinates",
                   fmt::format("expected two entries of the state, each from 1 to "
                               "{}{}, but found '{}'",
                               num_states, game.nonlinear() != nullptr ? " or by name" : "", text));
}

class Positions final : public CellStage {
 public:
  explicit Positions(const Options& options)
      : options_(ReadTrajectoryOptions(options)),
        coordinates_(options.Text("coordinates")),
        relative_to_(options.Text("relative_to")),
        noise_share_(options.Real("noise_share")) {}

  std::vector<std::string> Columns(const Cell& cell) const override {
    CheckTrajectoryOptions(options_, cell.game);
    Bodies(cell.game);
    if (cell.game.nonlinear() != nullptr && !relative_to_.empty()) {
      throw InputError("relative_to", "a path can be rebuilt from inputs only in a linear game");
    }
    std::vector<std::string> columns = {"player", "observer", "step", "x", "y"};
    Append(columns, ObjectiveColumns(cell.game, "cost"));
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    const Game& game = cell.game;
    const Trajectory trajectory = Play(cell, options_);
    const std::vector<Body> bodies = Bodies(game);
    const Matrix share = relative_to_.empty() ? Matrix() : Share(game, trajectory, bodies.back());
    // As in the stage that solves, only a solution has a cost.
    const std::vector<double> costs =
        cell.result->converged() ? ExactCosts(cell) : std::vector<double>();
    Table table = {.columns = Columns(cell)};
    for (const Body& observer : bodies) {
      for (const Body& body : bodies) {
        const bool own = &body == &observer;
        // The others are drawn against the origin's player, and not against each other.
        if (!own && !relative_to_.empty() && body.entries && observer.entries) continue;
        const Matrix& seen = own ? trajectory.states : trajectory.estimates[observer.player];
        for (Index step = 0; step < seen.cols(); ++step) {
          Row& row = table.rows.emplace_back(Row{game.player(body.player).name,
                                                 game.player(observer.player).name,
                                                 static_cast<double>(step)});
          for (const int axis : {0, 1}) {
            double position = body.Offset(seen, axis, step);
            if (!relative_to_.empty()) {
              position += observer.Offset(trajectory.states, axis, step) -
                          observer.Offset(seen, axis, step) - bodies[0].Offset(share, axis, step);
            }
            row.push_back(FromNumber(position));
          }
          row.insert(row.end(), costs.begin(), costs.end());
          row.resize(table.columns.size());
        }
      }
    }
    return {std::move(table)};
  }

 private:
  // The origin's player, if there is one, comes last.
  std::vector<Body> Bodies(const Game& game) const {
    std::vector<Body> bodies;
    for (const auto& [name, entries] : SplitOption(Required(coordinates_, "coordinates"))) {
      if (name == relative_to_) {
        throw InputError("coordinates", "the player in relative_to has no coordinates of its own");
      }
      bodies.push_back({PlayerIndex(game, name, "coordinates"), ParseEntries(entries, game)});
    }
    if (bodies.empty()) throw InputError("coordinates", "expected at least one player");
    if (!relative_to_.empty()) bodies.push_back({PlayerIndex(game, relative_to_, "relative_to")});
    return bodies;
  }

  Matrix Share(const Game& game, const Trajectory& trajectory, const Body& origin) const {
    const Range inputs = game.player(origin.player).inputs;
    Matrix share = Matrix::Zero(trajectory.states.rows(), trajectory.states.cols());
    for (int t = 0; t + 1 < share.cols(); ++t) {
      const Model& model = game.model(t);
      share.col(t + 1) = noise_share_ * trajectory.disturbances.col(t);
      MultiplyAdd(model.A, share.col(t), share.col(t + 1));
      MultiplyAdd(lqgame::Columns(model.B, inputs), Block(trajectory.inputs, inputs, {t, 1}),
                  share.col(t + 1));
    }
    return share;
  }

  TrajectoryOptions options_;
  std::string coordinates_, relative_to_;
  double noise_share_;
};

PluginInfo Describe() {
  return {
      .name = "positions",
      .summary = "A trajectory in the plane: where each player is, and believes the others to be.",
      .options = TrajectoryOptionSpecs(
          {TextOption("coordinates", "",
                      "By player, the two states of its position: from 1, or by name."),
           TextOption("relative_to", "", "The player from whom the state measures positions."),
           RealOption("noise_share", 0, 0, 1, "The share of the noise that moves that player.")}),
      .factory = MakeFactory<Positions>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
