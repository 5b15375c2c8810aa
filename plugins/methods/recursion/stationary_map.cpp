#include "methods/recursion/stationary_map.h"

#include <algorithm>
#include <cmath>

#include "lqgame/analysis.h"
#include "lqgame/equations.h"
#include "methods/recursion/packing.h"
#include "methods/recursion/posing.h"
#include "methods/recursion/transcript.h"

namespace lqgame::plugins {
namespace {

constexpr int kStationary = StepContext::kStationary;

bool IsNearlySemidefinite(Matrix M, const Matrix& scale) {
  for (Index i = 0; i < M.rows(); ++i) M(i, i) += scale(i, i) > 0 ? 1e-4 * scale(i, i) : 1;
  return IsDefinite(M);
}

}  // namespace

void StationaryMap::Walk(auto& unknowns, auto&& walker) const {
  walker.Symmetric(unknowns.covariance);
  walker.Symmetric(unknowns.moments);
  if (moving_ == Moving::kFilters) return;
  WalkCostToGo(game_, unknowns.cost_to_go, walker);
  WalkGains(game_, unknowns.gains, walker);
}

StationaryMap::StationaryMap(Steps& steps, const Unknowns& start, Moving moving)
    : steps_(steps),
      game_(steps.game()),
      moving_(moving),
      now_(start),
      next_(start),
      measured_(start),
      scale_(start) {
  Counter counter;
  Walk(start, counter);
  size_ = counter.size;
  RestartFrom(start);
  // An unknown that decays to zero never settles relative to itself.
  Pack(ScaleOf(start), &least_scale_);
  least_scale_ *= 1e-12;
}

void StationaryMap::Pack(const Unknowns& unknowns, Vector* x) const {
  x->resize(size_);
  Walk(unknowns, Packer{x->data()});
}

void StationaryMap::Unpack(const Vector& x, Unknowns* unknowns) const {
  Walk(*unknowns, Unpacker{x.data()});
}

Unknowns StationaryMap::UnknownsAt(const Vector& x) const {
  Unknowns unknowns = now_;
  Unpack(x, &unknowns);
  return unknowns;
}

void StationaryMap::RestartFrom(const Unknowns& start) {
  Vector x;
  Pack(start, &x);
  Restart(std::move(x));
}

void StationaryMap::Apply(const Vector& x, Vector* image) {
  Unpack(x, &now_);
  stepped_ = false;
  stepped_ = Step(now_, &next_);
  stepped_from_ = x;
  Pack(next_, image);
}

bool StationaryMap::Step(const Unknowns& now, Unknowns* next) {
  Forward(now, next);
  Backward(now, next);
  return true;
}

// With a discount γ, a stationary filter is to be good on average over time with the weights of the
// cost. Those averages are the moments of a process that restarts with probability 1 − γ.
void StationaryMap::Forward(const Unknowns& now, Unknowns* next) {
  steps_.Forward(kStationary, {now.covariance, now.gains, now.cost_to_go}, now.moments, &forward_);
  next->covariance.swap(forward_.covariance);
  next->moments = now.moments;
  steps_.Advance(kStationary, forward_.filters, now.gains, &next->moments);
  if (const double discount = game_.discount(); discount < 1) {
    next->covariance = discount * next->covariance + (1 - discount) * steps_.first_covariance();
    next->moments = discount * next->moments + (1 - discount) * steps_.first_moments();
  }
}

void StationaryMap::Backward(const Unknowns& now, Unknowns* next) {
  steps_.Backward(kStationary, now.cost_to_go, forward_.filters, &backward_);
  next->cost_to_go.swap(backward_.cost_to_go);
  std::swap(next->gains, backward_.gains);
}

const Unknowns& StationaryMap::ScaleOf(const Unknowns& unknowns) const {
  const Model& model = game_.model();
  covariance_scales_.OfCovariance(model, unknowns.covariance, &scale_.covariance);
  moment_scales_.OfCovariance(model, unknowns.moments, &scale_.moments);
  if (moving_ == Moving::kFilters) return scale_;
  control_scales_.OfControl(game_, model, unknowns.cost_to_go, unknowns.gains, &scale_.cost_to_go,
                            &scale_.gains);
  return scale_;
}

void StationaryMap::Scale(const Vector& x, Vector* scale) const {
  Unpack(x, &measured_);
  Pack(ScaleOf(measured_), scale);
  *scale = scale->cwiseMax(least_scale_);
  FinishScale(x, scale);
}

void StationaryMap::PlainStep(const Vector& x) {
  if (stepped_ && stepped_from_ == x) return;
  Unpack(x, &now_);
  stepped_ = false;
  stepped_ = StationaryMap::Step(now_, &next_);
  stepped_from_ = x;
}

double StationaryMap::PlainResidual(const Vector& x) {
  Vector image, scale;
  PlainStep(x);
  Pack(next_, &image);
  Scale(x, &scale);
  return (image - x).cwiseQuotient(scale).cwiseAbs().maxCoeff();
}

double StationaryMap::Amplification(const Vector& x) {
  PlainStep(x);
  const double radius =
      std::max(SpectralRadius(forward_.transition), SpectralRadius(backward_.transition));
  const double rate = game_.discount() * radius * radius;
  return rate < 1 ? 1 / (1 - rate) : 1;
}

Solution StationaryMap::SolutionAt(const Vector& x) {
  PlainStep(x);
  Transcript transcript(game_);
  transcript.AddCovariance(kStationary, next_.covariance);
  transcript.AddControl(kStationary, forward_.filters, next_.gains, next_.cost_to_go);
  return transcript.Take();
}

bool StationaryMap::IsLoopStable(const Vector& x) {
  if (game_.has_multiplicative_noise()) return Evaluate(game_, SolutionAt(x).strategies).stable;
  PlainStep(x);
  return IsStable(std::sqrt(game_.discount()) * steps_.ClosedLoop(forward_.filters, next_.gains));
}

std::string StationaryMap::Objection(const Vector& x) {
  if (!IsLoopStable(x)) {
    return game_.has_multiplicative_noise() ? "its loop is not stable in mean square"
                                            : "its loop is not stable";
  }
  const Unknowns& scale = ScaleOf(next_);
  if (!IsNearlySemidefinite(next_.covariance, scale.covariance)) {
    return "its Sigma is not a covariance";
  }
  const Range x_block{0, game_.num_states()};
  if (game_.zero_sum() && game_.num_players() == 2 &&
      (game_.num_errors() == 0 ||
       !IsNearlySemidefinite(Block(next_.cost_to_go[0].P, x_block, x_block),
                             scale.cost_to_go[0].P)) &&
      !MinimizerStabilizes(game_, next_.gains.K)) {
    return "the minimiser's gain is stabilising only with the maximiser's help";
  }
  return {};
}

}  // namespace lqgame::plugins
