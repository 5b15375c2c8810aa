#include "methods/linearization/acceleration.h"

#include <algorithm>
#include <limits>

namespace lqgame::linearization {
namespace {

// The solver is stopped after so many iterations that have not halved its residual.
constexpr int kPatience = 25;

// The unknowns are the path, the gains if filters depend on them, and the tilt. A solver's
// combination of paths does not obey the dynamics, so it is first followed with feedback.
class StepMap final : public FixedPointMap {
 public:
  StepMap(LocalGame& local, const Iterate& iterate) : local_(local), origin_(iterate) {
    Iterate scales = iterate;
    const auto by_row = [](Matrix& M, const Vector& sizes) { M.colwise() = sizes; };
    // The states follow from the inputs, so their share of the residual can be small.
    scales.path.x.setConstant(kUnmeasured * (1 + iterate.path.x.cwiseAbs().maxCoeff()));
    by_row(scales.path.u, InputScales(local, iterate.path));
    const Vector gains = GainScales(iterate.K);
    for (Matrix& K : scales.K) by_row(K, gains);
    for (Matrix& tilt : scales.tilt) tilt.setConstant(tilt.cwiseAbs().maxCoeff());
    start_ = Pack(iterate);
    scale_ = Pack(scales);
    for (double& scale : scale_) scale = scale > 0 ? scale : 1;
  }

  const Vector& start() const override { return start_; }
  void Scale(const Vector& /*x*/, Vector* scale) const override { *scale = scale_; }

  void Apply(const Vector& x, Vector* image) override {
    const Iterate at = Unpack(x);
    Require(local_.Expand(at.path, at.tilt));
    local_.Forward(at.K);
    Require(local_.Backward(at.path, 0, &feedback_));
    Iterate next{.K = feedback_.K, .tilt = NextTilt(local_, at, 1)};
    Require(Rollout(local_.equations(), at.path, feedback_, 1, &next.path));
    *image = Pack(next);
  }

  Iterate Unpack(const Vector& x) const {
    Iterate iterate = origin_;
    Index at = 0;
    ForEachUnknown(iterate, [&](Matrix& M) {
      std::copy_n(x.data() + at, M.size(), M.data());
      at += M.size();
    });
    const Path about = iterate.path;
    Require(Rollout(local_.equations(), about, {iterate.K}, 0, &iterate.path));
    return iterate;
  }

 private:
  static constexpr double kUnmeasured = 1000;

  static void Require(std::optional<int> undefined_at) {
    if (undefined_at) throw SolveError(Status::kDiverged, "a formula is undefined on this path");
  }

  template <typename Unknowns, typename Visit>
  void ForEachUnknown(Unknowns& iterate, Visit visit) const {
    visit(iterate.path.x);
    visit(iterate.path.u);
    if (local_.game().num_errors() > 0) std::ranges::for_each(iterate.K, visit);
    std::ranges::for_each(iterate.tilt, visit);
  }

  Vector Pack(const Iterate& iterate) const {
    std::vector<double> x;
    ForEachUnknown(iterate,
                   [&](const Matrix& M) { x.insert(x.end(), M.data(), M.data() + M.size()); });
    return Eigen::Map<const Vector>(x.data(), std::ssize(x));
  }

  LocalGame& local_;
  Iterate origin_;
  Vector start_, scale_;
  Feedback feedback_;
};

}  // namespace

void Accelerate(LocalGame& local, FixedPointSolver& solver, double residual, double tolerance,
                Recorder& recorder, Iterate* iterate) {
  StepMap map(local, *iterate);
  if (!solver.Refusal(map.start().size()).empty()) return;
  double latest = residual, mark = std::numeric_limits<double>::infinity();
  int idle = 0;
  const auto record = [&](const Iteration& iteration) {
    latest = iteration.residual;
    idle = latest < mark / 2 ? 0 : idle + 1;
    if (idle == 0) mark = latest;
    return recorder.Record(latest) && idle < kPatience;
  };
  const FixedPoint found = solver.Solve(map, {.tolerance = tolerance, .callback = record});
  if (found.summary.status == Status::kFailed) {
    throw SolveError(Status::kFailed, found.summary.message);
  }
  if (!(latest < residual) || found.x.size() != map.start().size()) return;
  try {
    *iterate = map.Unpack(found.x);
  } catch (const SolveError& error) {
    if (error.status() == Status::kFailed) throw;
  }
}

}  // namespace lqgame::linearization
