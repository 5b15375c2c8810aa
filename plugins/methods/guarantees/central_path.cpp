#include "methods/guarantees/central_path.h"

#include <algorithm>
#include <vector>

#include "lqgame/analysis.h"
#include "methods/guarantees/quasi_newton.h"

namespace lqgame::guarantees {
namespace {

/// The path bends while the barrier is large, and ε then falls by tens. Below kStraightBelow it is
/// nearly straight, and ε falls by hundreds.
constexpr double kShortReduction = 10;
constexpr double kLongReduction = 100;
constexpr double kStraightBelow = 2e-4;

/// A barrier within this factor of the last is not worth a stage of its own.
constexpr double kLeastReduction = 2;

/// A stage before the last is solved to this share of its barrier, which starts the next one near
/// the path.
constexpr double kCentringAccuracy = 1e-2;

/// With a curvature of about 1, a slope g promises a gain of about g². The search has ended if that
/// is a negligible share of the tolerance, or if it is a modest multiple and kWindow steps together
/// have gained less than the tolerance.
constexpr double kNegligiblePromise = 1e-4;
constexpr double kModestPromise = 100;
constexpr int kWindow = 20;

/// The unknowns lose their scaling as the strategy moves, and are chosen again after so many steps.
constexpr int kStepsPerChart = 400;

/// A line search that fails on a steeper slope has met an obstacle, and not a minimum.
constexpr double kLargestSlopeOfRoundOff = 0.1;

class Centring {
 public:
  Centring(BarrierProblem& problem, double tolerance, int patience, Recorder& recorder)
      : problem_(problem),
        tolerance_(tolerance),
        deadline_(recorder.iterations() + patience),
        recorder_(recorder) {}

  /// Restarts BFGS in fresh unknowns until that gains less than the tolerance. Returns whether it
  /// came to that.
  bool Run() {
    while (recorder_.running() && recorder_.iterations() < deadline_) {
      const double before = problem_.value();
      slope_ = kInfinity;
      if (RunBfgs()) return true;
      if (before - problem_.value() > tolerance_) continue;
      return slope_ < kLargestSlopeOfRoundOff && recorder_.running();
    }
    return false;
  }

 private:
  /// Returns whether it ended because the loss had levelled off.
  bool RunBfgs() {
    const int size = problem_.ChooseUnknowns();
    if (size == 0) return false;
    // Ceres would stop without a word at a slope of exactly zero, as where memory is of no use.
    const std::vector<double> origin(size);
    std::vector<double> gradient(size);
    if (double value = 0; !problem_.Evaluate(origin.data(), &value, gradient.data())) return false;
    if (gradient == origin) return true;

    bool flat = false;
    std::vector<double> losses;
    const auto proceed = [&](double slope) {
      slope_ = slope;
      losses.push_back(problem_.value());
      const int steps = static_cast<int>(losses.size()) - 1;
      const double promise = slope * slope / tolerance_;
      flat = promise < kNegligiblePromise ||
             (steps >= kWindow && losses[steps - kWindow] - losses[steps] < tolerance_ &&
              promise < kModestPromise);
      return (steps == 0 || recorder_.Record(slope)) && !flat && steps < kStepsPerChart &&
             recorder_.iterations() < deadline_;
    };
    MinimizeSmooth({size,
                    [&](const double* theta, double* value, double* gradient) {
                      return problem_.Evaluate(theta, value, gradient);
                    },
                    proceed, problem_.cheap()});
    return flat;
  }

  BarrierProblem& problem_;
  double tolerance_;
  int deadline_;
  Recorder& recorder_;
  double slope_ = 0;
};

}  // namespace

bool FollowCentralPath(BarrierProblem& problem, const Path& path, Recorder& recorder) {
  for (double barrier = std::max(path.first_barrier, path.last_barrier);;) {
    const bool last = barrier <= path.last_barrier;
    problem.SetBarrier(barrier);
    const double tolerance = last ? barrier : kCentringAccuracy * barrier;
    const bool centred = Centring(problem, tolerance, path.patience, recorder).Run();
    if (last || !recorder.running()) return last && centred;
    barrier /= barrier > kStraightBelow ? kShortReduction : kLongReduction;
    if (barrier < kLeastReduction * path.last_barrier) barrier = path.last_barrier;
  }
}

}  // namespace lqgame::guarantees
