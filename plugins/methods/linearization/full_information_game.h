// The local game if every player sees the state. It gives what the paper's controller does, in less
// than half the time: it works on z = (x, u) whole, as the derivatives come, and copies no blocks.
#pragma once

#include "methods/linearization/local_game.h"

namespace lqgame::linearization {

/// It takes no tilt.
class FullInformationGame final : public LocalGame {
 public:
  /// Any sensors of the game are replaced by the state.
  explicit FullInformationGame(const Game& game);

  std::optional<int> Expand(const Path& path, const Tilt& tilt) override;
  std::optional<int> Backward(const Path& path, double regularization, Feedback* feedback) override;
  Prediction Predict(const Feedback& feedback) const override;
  Solution Transcribe(const Path& path, const std::vector<Matrix>& K) const override {
    return TranscribeGains(path, K);
  }

 private:
  Matrix CostToGoMatrix(int t, int objective) const override;
  /// Where an objective's [P p] of step t starts.
  Index Column(int t, Index objective) const { return (t * objectives_ + objective) * (n_ + 1); }
  auto CostToGo(int t, Index objective) {
    return closed_.block(0, Column(t, objective), n_, n_ + 1);
  }
  auto CostsToGo(int t) const { return closed_.block(0, Column(t, 0), n_, objectives_ * (n_ + 1)); }
  void SolveGains(int t);
  void CloseLoop(int t);

  Index n_, m_, objectives_;
  std::vector<Matrix> jacobians_;  // Of (x', costs), by step.
  Matrix closed_;  // Each [P p], side by side, above the rows of the inputs that went into it.

  // Of the last backward pass.
  double regularization_ = 0;
  Vector full_step_;  // By objective, what the whole step adds to the regularised cost.

  // Of one step.
  std::vector<Matrix> quadratics_;  // By objective: H, of the step and all that follows.
  Matrix slopes_;                   // Each g, side by side.
  Matrix transposed_, pulled_back_, curvature_, gains_, transposed_gains_;
};

}  // namespace lqgame::linearization
