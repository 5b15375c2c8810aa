#include "methods/guarantees/finite_form.h"

#include <utility>

#include "lqgame/method.h"
#include "lqgame/registry.h"
#include "methods/guarantees/matrices.h"
#include "methods/guarantees/restate.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::guarantees {
namespace {

Profile FiniteSaddle(const Game& game) {
  Solution saddle = Registry().Create<Method>("full-information")->Solve(game);
  if (!saddle.summary.converged()) plugins::ThrowNoSaddle(game, saddle.summary.message);
  return std::move(saddle.strategies);
}

// Against one side of the saddle point, the other has the saddle's own cost-to-go.
std::vector<Matrix> InputScales(const Game& game, const Profile& saddle) {
  const Game seen = GameAsPlayed(game, saddle);
  std::vector<Matrix> scales(static_cast<std::size_t>(game.horizon()));
  for (const int opponent : {1, 0}) {
    const WorstCase reply =
        WorstCaseAnalysis(seen, opponent).Find(ToSteps(seen, opponent, saddle[opponent]));
    if (!reply.bounded()) plugins::ThrowNoSaddle(game, "R + B'PB is singular to working precision");
    for (std::size_t t = 0; t < scales.size(); ++t) {
      scales[t] = BlockDiagonal({scales[t], Whitening(reply.curvatures[t]).transpose()});
    }
  }
  return scales;
}

Game StandardizeSteps(const Game& game, const std::vector<Matrix>& input_scales) {
  std::vector<Model> models;
  models.reserve(input_scales.size());
  for (int t = 0; t < game.horizon(); ++t) {
    models.push_back(ScaledWithoutMeans(game.model(t), input_scales[t]));
  }
  GameSpec spec = SpecFromModels(game.players(), models);
  spec.horizon = game.horizon();
  spec.discount = game.discount();
  spec.X0 = game.X0();
  if (spec.cost) spec.cost->Q_final = game.final_costs()[0].Q;
  return Game(std::move(spec));
}

}  // namespace

FiniteForm::FiniteForm(Game original)
    : original_(std::move(original)),
      saddle_(FiniteSaddle(original_)),
      input_scales_(InputScales(original_, saddle_)),
      game_(StandardizeSteps(original_, input_scales_)),
      informed_(FiniteSaddle(game_)),
      offset_(Evaluate(original_, saddle_).costs[0] - Evaluate(game_, informed_).costs[0]) {}

// The strategy acts on y − ȳ, and adds ū to its input.
Strategy FiniteForm::Restore(int player, Steps steps) const {
  const Player& who = original_.player(player);
  std::vector<Vector> f, h;
  Vector state = original_.x0();
  for (int t = 0; t < original_.horizon(); ++t) {
    const Model& model = original_.model(t);
    Vector inputs = Vector::Zero(original_.num_inputs());
    for (int i = 0; i < 2; ++i) {
      auto own = Rows(inputs, original_.player(i).inputs);
      if (!saddle_[i].h.empty()) own = saddle_[i].h[t];
      if (!saddle_[i].D.empty()) MultiplyAdd(saddle_[i].D[t], state, own);
    }
    Vector readings = state;
    if (!who.sees_state) {
      readings = Product(Rows(model.C, who.readings), state) +
                 Product(Rows(model.D, who.readings), inputs);
    }
    Compensator& c = steps[t];
    c.H = Product(Block(input_scales_[t], who.inputs, who.inputs), c.H);
    c.D = Product(Block(input_scales_[t], who.inputs, who.inputs), c.D);
    f.emplace_back(Product(c.G, readings, -1));
    h.emplace_back(Rows(inputs, who.inputs) - Product(c.D, readings));
    state = Product(model.A, state) + Product(model.B, inputs) + model.c;
  }
  Strategy strategy = ToStrategy(original_, player, steps);
  if (strategy.memory() > 0) strategy.f = Schedule<Vector>::Steps(std::move(f));
  strategy.h = Schedule<Vector>::Steps(std::move(h));
  return strategy;
}

}  // namespace lqgame::guarantees
