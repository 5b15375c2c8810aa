#include "methods/guarantees/optimize.h"

#include <utility>

#include "methods/guarantees/chart.h"
#include "methods/guarantees/static_loop.h"

namespace lqgame::guarantees {
namespace {

class StationarySearch final : public BarrierProblem {
 public:
  StationarySearch(const Game& game, const Guarantee& start, const Guarantee& rival, double scale)
      : game_(game), rival_(rival), scale_(scale), best_(start), centre_(start) {}

  const Guarantee& best() const { return best_; }
  const Guarantee& centre() const { return centre_; }

  void SetBarrier(double barrier) override {
    barrier_ = barrier * scale_;
    Guarantee moved = Assess(game_, centre_.player, centre_.strategy, barrier_);
    if (moved.bounded()) centre_ = std::move(moved);
  }

  double value() const override { return centre_.barrier_loss / scale_; }

  int ChooseUnknowns() override {
    const std::optional<Balanced> balanced =
        Balance(game_, centre_.player, centre_.strategy, centre_.reply);
    if (!balanced) return 0;
    Guarantee rebased = centre_;
    rebased.strategy = balanced->strategy;
    const std::optional<Sensitivity> sensitivity = Differentiate(game_, rebased);
    if (!sensitivity) return 0;
    const Metric metric{sensitivity->signals, balanced->values, balanced->values,
                        sensitivity->persistence};
    return chart_.emplace(balanced->strategy, metric, scale_).size();
  }

  bool Evaluate(const double* theta, double* value, double* gradient) override {
    if (!chart_) return false;
    Guarantee trial = Assess(game_, centre_.player, chart_->At(theta), barrier_);
    if (!trial.bounded() || IsBluff(game_, trial, rival_)) return false;
    *value = trial.barrier_loss / scale_;
    if (gradient != nullptr) {
      const std::optional<Sensitivity> sensitivity = Differentiate(game_, trial);
      if (!sensitivity) return false;
      chart_->Pull(sensitivity->gradient / scale_, gradient);
    }
    if (trial.loss < best_.loss) best_ = trial;
    if (trial.barrier_loss < centre_.barrier_loss) centre_ = std::move(trial);
    return true;
  }

 private:
  const Game& game_;
  const Guarantee& rival_;
  double scale_;
  Guarantee best_, centre_;
  double barrier_ = 0;
  std::optional<Chart> chart_;
};

}  // namespace

Optimum Optimize(const Game& game, const Guarantee& start, const Guarantee& rival, const Path& path,
                 Recorder& recorder) {
  if (start.strategy.memory() == 0 && !start.strategy.reads_state) return {start, true, start};
  StationarySearch search(game, start, rival, path.scale);
  const bool converged = FollowCentralPath(search, path, recorder);
  return {search.best(), converged, search.centre()};
}

}  // namespace lqgame::guarantees
