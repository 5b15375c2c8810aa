#include "methods/guarantees/standard_form.h"

#include <cmath>
#include <utility>

#include "lqgame/analysis.h"
#include "lqgame/error.h"
#include "lqgame/solvability.h"
#include "methods/guarantees/matrices.h"
#include "methods/guarantees/restate.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::guarantees {
namespace {

RiccatiSolution RequireSaddle(const Game& game) {
  plugins::RequireWellPosed(game);
  RiccatiSolution saddle = SolveSaddlePoint(game);
  if (!saddle) plugins::ThrowNoSaddle(game, saddle.failure);
  return saddle;
}

Matrix InputScale(const Game& game, const Matrix& curvature) {
  std::vector<Matrix> blocks;
  for (const Player& player : game.players()) {
    blocks.emplace_back(
        Whitening(player.sign * Block(curvature, player.inputs, player.inputs)).transpose());
  }
  return BlockDiagonal(blocks);
}

Game Standardize(const Game& game, const Matrix& input_scale) {
  const double discount = game.discount(), root = std::sqrt(discount);
  const double lifetime = discount < 1 ? 1 / (1 - discount) : 1;
  Model model = ScaledWithoutMeans(game.model(), input_scale);
  model.A *= root;
  model.B *= root;
  model.W *= discount * lifetime;
  model.S *= root * lifetime;
  model.V *= lifetime;
  if (discount < 1) model.W += game.X0();
  for (const Player& player : game.players()) {
    Block(model.D, player.readings, player.inputs).setZero();
  }
  return Game(SpecFromModels(game.players(), {model}));
}

Vector SolveForMean(const Matrix& A, Vector b) {
  if (!SolveInPlace(A, b)) {
    throw SolveError(Status::kDiverged, "the means have a pole within round-off of 1");
  }
  return b;
}

/// The least-squares estimate of x from the memory, and the likeliest memory for each estimate.
void AddEstimate(const Matrix& covariance, Range x, Range memory, Strategy* strategy) {
  Matrix regression = Block(covariance, memory, x);
  SolveSemidefiniteInPlace(Block(covariance, memory, memory), regression);
  Matrix lift = Block(covariance, x, memory);
  SolveSemidefiniteInPlace(Congruence(regression.transpose(), Block(covariance, memory, memory)),
                           lift);
  strategy->from_estimate = lift.transpose();
  if (!strategy->reads_state) strategy->to_estimate = regression.transpose();
}

}  // namespace

StandardForm::StandardForm(Game original)
    : original_(std::move(original)),
      saddle_(RequireSaddle(original_)),
      input_scale_(InputScale(original_, saddle_.curvature)),
      game_(Standardize(original_, input_scale_)) {
  if (original_.affine() || (original_.discount() < 1 && !original_.x0().isZero(0))) {
    mean_input_ = SolveAffineTerms(original_.model(), original_.discount(), saddle_).k;
  } else if (original_.model().costs[0].constant == 0) {
    return;
  }
  const Compensator minimizer = FullInformation(0), maximizer = FullInformation(1);
  offset_ = Evaluate(original_, Restore(minimizer, maximizer)).costs[0] -
            Evaluate(game_, Pair(game_, 0, minimizer, maximizer)).costs[0];
}

Compensator StandardForm::FullInformation(int player) const {
  Matrix K = saddle_.K;
  if (!SolveInPlace(input_scale_, K)) {
    throw SolveError(Status::kDiverged, "R + B'PB is singular to working precision");
  }
  return Memoryless(Rows(K, game_.player(player).inputs), true);
}

Profile StandardForm::Restore(const Compensator& minimizer, const Compensator& maximizer) const {
  const Evaluation moments = Evaluate(game_, Pair(game_, 0, minimizer, maximizer));
  Profile profile = {Rescale(0, minimizer), Rescale(1, maximizer)};
  const Range x{0, game_.num_states()};
  Range memory = x;
  for (int player = 0; player < 2; ++player) {
    Strategy& strategy = profile[player];
    memory = {memory.start + memory.size, strategy.memory()};
    if (moments.stable && memory.size > 0) {
      AddEstimate(moments.covariance, x, memory, &strategy);
      if (original_.discount() == 1) {
        strategy.initial = Product(strategy.from_estimate, original_.x0());
      }
    }
    if (mean_input_.size() > 0) AddMeans(player, &strategy);
  }
  return profile;
}

Strategy StandardForm::Rescale(int player, Compensator c) const {
  const Player& who = original_.player(player);
  const double discount = original_.discount();
  const Matrix scale = Block(input_scale_, who.inputs, who.inputs);
  c.H = Product(scale, c.H);
  c.D = Product(scale, c.D);
  c.F /= std::sqrt(discount);
  c.G /= std::sqrt(discount);
  if (discount < 1) c.L *= std::sqrt((1 - discount) / discount);
  if (!c.reads_state) {
    MultiplyAdd(Product(c.G, Block(original_.model().D, who.readings, who.inputs)), c.H, c.F, -1);
  }
  return ToStrategy(original_, player, c);
}

// The strategy acts on y − ȳ and adds ū to its input. Along the saddle path the cost is stationary
// in both inputs, so neither player gains by leaving it, whatever feedback the other applies.
void StandardForm::AddMeans(int player, Strategy* strategy) const {
  const Model& model = original_.model();
  const Player& who = original_.player(player);
  const Index n = original_.num_states(), k = strategy->memory();
  const Compensator c = FromStrategy(
      strategy->reads_state ? original_.WithStateSeenBy({player}) : original_, player, *strategy);

  // Each of these maps (x̄, 1) to a mean.
  const Matrix state = Matrix::Identity(n, n + 1), inputs = Beside(saddle_.K, mean_input_);
  Matrix next = Product(model.A, state) + Product(model.B, inputs);
  next.col(n) += model.c;
  Matrix readings = state;
  if (!c.reads_state) {
    readings =
        Product(Rows(model.C, who.readings), state) + Product(Rows(model.D, who.readings), inputs);
  }
  const Matrix to_memory = Product(c.G, readings, -1);
  const Matrix to_input = Rows(inputs, who.inputs) - Product(c.D, readings);

  if (original_.discount() == 1) {
    // Only the steady mean counts. The memory is shifted so as to go on estimating x itself.
    Vector mean = Vector::Ones(n + 1);
    mean.head(n) = SolveForMean(Matrix::Identity(n, n) - next.leftCols(n), next.col(n));
    Vector shift = Vector::Zero(k);
    if (strategy->from_estimate.size() > 0) Multiply(strategy->from_estimate, mean.head(n), shift);
    if (k > 0) strategy->f = Vector(Product(to_memory, mean) + shift - Product(c.F, shift));
    strategy->h = Vector(Product(to_input, mean) - Product(c.H, shift));
    return;
  }
  const Matrix nothing = Matrix::Zero(n, n);
  const Matrix step = Join(c.F, to_memory, Matrix::Zero(n, k), next);
  strategy->F = Matrix(step.leftCols(k + n));
  strategy->f = Vector(step.col(k + n));
  strategy->G = Resized(c, k + n).G;
  strategy->H = Beside(c.H, to_input.leftCols(n));
  strategy->h = Vector(to_input.col(n));
  if (!strategy->Z.empty()) strategy->Z = BlockDiagonal({strategy->Z[0], nothing});
  strategy->initial = Above(strategy->initial, original_.x0());
  if (strategy->from_estimate.size() > 0) {
    strategy->from_estimate = Above(strategy->from_estimate, nothing);
  }
  if (strategy->to_estimate.size() > 0) {
    strategy->to_estimate = Beside(strategy->to_estimate, Matrix::Identity(n, n));
  }
}

}  // namespace lqgame::guarantees
