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
  /// The place of an objective's matrices at step t.
  Index At(int t, Index objective) const { return t * objectives_ + objective; }
  auto CostToGo(int t, Index objective) {
    return cost_to_go_.middleCols(At(t, objective) * (n_ + 1), n_ + 1);
  }
  void SolveStep(int t);

  Index n_, m_, objectives_;
  std::vector<Matrix> jacobians_;  // Of (x', costs), by step.
  std::vector<Matrix> weights_;    // Half the Hessians of the Lagrangians.
  Matrix cost_to_go_;              // Each [P p], side by side.

  // Of one step.
  std::vector<Matrix> quadratics_;  // By objective: [H g], of the step and all that follows.
  Matrix transposed_, pulled_back_, curvature_, gains_, transposed_gains_;
};

}  // namespace lqgame::linearization
