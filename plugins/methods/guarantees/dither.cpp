#include "methods/guarantees/dither.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "methods/guarantees/matrices.h"
#include "methods/guarantees/static_loop.h"

namespace lqgame::guarantees {
namespace {

constexpr int kFrequencies = 60;

/// Adding Re(d e^{iωt}) to (ξ', u) costs `price` a step. The columns of `phasor` are Re d, −Im d.
struct Tone {
  double frequency = 0;
  double price = 0;
  Matrix phasor;
};

// The state follows as X = (e^{iω} − Ā)⁻¹ B d, and the cost is ½ Re[dᴴ (R + BᵀPB) d + 2 dᴴ slope
// X]. Real and imaginary parts are stacked. `units` are those of d.
Tone CheapestTone(const StaticLoop& loop, const Matrix& units, double frequency) {
  const auto twice = [](const Matrix& M) { return BlockDiagonal({M, M}); };
  const Matrix I = Matrix::Identity(loop.P.rows(), loop.P.cols());
  const Matrix real = std::cos(frequency) * I - loop.transition,
               imaginary = std::sin(frequency) * I;
  Matrix X = twice(loop.plant.B);
  if (!SolveInPlace(Join(real, -imaginary, imaginary, real), X)) return {};
  Matrix price = twice(loop.plant.costs[0].R + Congruence(loop.plant.B.transpose(), loop.P));
  MultiplyAdd(twice(loop.slope), X, price, 2);
  Symmetrize(price);
  const SymmetricEigensystem prices = DecomposeSymmetric(Congruence(twice(units), price));
  Matrix phasor = Product(twice(units), prices.vectors.col(0)).reshaped(units.rows(), 2);
  phasor.col(1) *= -1;
  return {frequency, prices.values(0) / 2, std::move(phasor)};
}

// The oscillator has the mean square length 1, and a band of an eighth of its frequency.
Compensator WithTone(const Compensator& strategy, const Tone& tone, double amplitude) {
  const Index k = strategy.memory();
  const double radius = std::exp(-tone.frequency / 8);
  const double c = radius * std::cos(tone.frequency), s = radius * std::sin(tone.frequency);
  Compensator dithered = Resized(strategy, k + 2);
  dithered.F.bottomRightCorner(2, 2) << c, -s, s, c;
  dithered.F.topRightCorner(k, 2) = amplitude * tone.phasor.topRows(k);
  dithered.H.rightCols(2) = amplitude * tone.phasor.bottomRows(strategy.H.rows());
  dithered.L = Beside(dithered.L, std::sqrt(1 - radius * radius) * Vector::Unit(k + 2, k));
  return dithered;
}

}  // namespace

Guarantee AddDither(const Game& game, const Guarantee& guarantee, const Guarantee& rival,
                    double barrier, double scale) {
  Guarantee best = Assess(game, guarantee.player, guarantee.strategy, barrier);
  if (!best.bounded()) return guarantee;
  const std::optional<Balanced> balanced = Balance(game, best.player, best.strategy, best.reply);
  if (!balanced) return best;
  Guarantee from = best;
  from.strategy = balanced->strategy;
  const std::optional<StaticLoop> loop = StaticLoop::Close(game, from);
  if (!loop) return best;

  const Index k = from.strategy.memory(), size = loop->Theta.rows();
  Matrix units = Matrix::Identity(size, size);
  units.diagonal().head(k) = balanced->values.head(k).cwiseSqrt().cwiseInverse();
  const double slowest = std::max(1 - SpectralRadius(loop->transition), 1e-6) / 4;
  for (int i = 0; i < kFrequencies; ++i) {
    const double frequency = slowest * std::pow(std::numbers::pi / slowest, 1.0 * i / kFrequencies);
    const Tone tone = CheapestTone(*loop, units, frequency);
    if (!(tone.price < 0)) continue;
    // The reply adapts, so that the gain falls short of its promise as the amplitude grows.
    double last = from.barrier_loss;
    for (double promise = 1e-5; promise < 1; promise *= 3) {
      const double amplitude = std::sqrt(promise * scale / -tone.price);
      Guarantee trial =
          Assess(game, from.player, WithTone(from.strategy, tone, amplitude), barrier);
      if (!(trial.barrier_loss < last) || IsBluff(game, trial, rival)) break;
      last = trial.barrier_loss;
      if (last < best.barrier_loss) best = std::move(trial);
    }
  }
  return best;
}

}  // namespace lqgame::guarantees
