#include "methods/recursion/stationary_map.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "lqgame/analysis.h"
#include "lqgame/equations.h"
#include "methods/recursion/full_information.h"
#include "methods/recursion/packing.h"
#include "methods/recursion/transcript.h"

namespace lqgame::plugins {
namespace {

constexpr int kStationary = StepContext::kStationary;

// The share of its scale by which an iterate may fall short of semidefinite. A variance that should
// be zero holds only the round-off of the others, so it may fall short by a share of the largest.
constexpr double kSemidefiniteSlack = 1e-4;
constexpr double kRoundOffOfLargest = 1e-13;

// An unknown that decays to zero never settles relative to itself, so no scale falls below this
// share of its first value.
constexpr double kLeastScale = 1e-12;

Unknowns MovingPart(const Unknowns& unknowns, Moving moving) {
  return moving == Moving::kAll ? unknowns : Unknowns{unknowns.covariance, unknowns.moments};
}

// Bit for bit, which is several times as fast as comparing numbers.
bool AreEqual(const Vector& a, const Vector& b) {
  const auto bytes = sizeof(double) * static_cast<std::size_t>(a.size());
  return a.size() == b.size() && (bytes == 0 || std::memcmp(a.data(), b.data(), bytes) == 0);
}

bool IsNearlySemidefinite(Matrix M, const Matrix& scale) {
  if (M.size() == 0) return true;
  const double noise = kRoundOffOfLargest * scale.diagonal().head(M.rows()).maxCoeff();
  for (Index i = 0; i < M.rows(); ++i) {
    M(i, i) += noise > 0 ? kSemidefiniteSlack * scale(i, i) + noise : 1;
  }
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

StationaryMap::StationaryMap(Steps& steps, Unknowns start, Moving moving)
    : steps_(steps),
      game_(steps.game()),
      moving_(moving),
      now_(std::move(start)),
      next_(MovingPart(now_, moving)),
      scale_(next_) {
  Counter counter;
  Walk(now_, counter);
  size_ = counter.size;
  RestartFrom(now_);
  Pack(ScaleOf(now_), &least_scale_);
  least_scale_ *= kLeastScale;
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

Unknowns StationaryMap::LatestImage() const {
  if (moving_ == Moving::kAll) return next_;
  return {next_.covariance, next_.moments, now_.cost_to_go, now_.gains};
}

void StationaryMap::RestartFrom(const Unknowns& start) {
  Vector x;
  Pack(start, &x);
  Restart(std::move(x));
}

void StationaryMap::Apply(const Vector& x, Vector* image) {
  Unpack(x, &now_);
  stepped_ = false;
  stepped_from_ = x;
  stepped_ = Step(now_, &next_);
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
  if (const double discount = steps_.discount(); discount < 1) {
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

void StationaryMap::PackScale(const Vector& x) const {
  Pack(scale_, &packed_scale_);
  packed_scale_ = packed_scale_.cwiseMax(least_scale_);
  FinishScale(x, &packed_scale_);
  scaled_at_ = x;
}

const Unknowns& StationaryMap::ScaleOfArgument() {
  ScaleOf(now_);
  PackScale(stepped_from_);
  return scale_;
}

void StationaryMap::Scale(const Vector& x, Vector* scale) const {
  if (!AreEqual(scaled_at_, x)) {
    if (!measured_) measured_ = MovingPart(now_, moving_);
    Unpack(x, &*measured_);
    ScaleOf(*measured_);
    PackScale(x);
  }
  *scale = packed_scale_;
}

void StationaryMap::PlainStep(const Vector& x) {
  if (stepped_ && AreEqual(stepped_from_, x)) return;
  Unpack(x, &now_);
  stepped_ = false;
  stepped_ = StationaryMap::Step(now_, &next_);
  stepped_from_ = x;
}

double StationaryMap::ResidualOfImage(const Vector& x) const {
  Vector image;
  Pack(next_, &image);
  return Distance(x, image);
}

double StationaryMap::Residual(const Vector& x) {
  Vector image;
  Apply(x, &image);
  return ResidualOfImage(x);
}

double StationaryMap::PlainResidual(const Vector& x) {
  PlainStep(x);
  return ResidualOfImage(x);
}

double StationaryMap::Amplification(const Vector& x) {
  PlainStep(x);
  const double radius =
      std::max(SpectralRadius(forward_.transition), SpectralRadius(backward_.transition));
  const double rate = steps_.discount() * radius * radius;
  return rate < 1 ? 1 / (1 - rate) : 1;
}

Solution StationaryMap::SolutionAt(const Vector& x) {
  PlainStep(x);
  Transcript transcript(game_);
  transcript.AddEstimation(kStationary, next_.covariance, forward_.correction);
  transcript.AddControl(kStationary, forward_.filters, next_.gains, next_.cost_to_go);
  return transcript.Take();
}

Profile StationaryMap::StrategiesWithGainsAt(const Vector& x) {
  Unpack(x, &now_);
  stepped_ = false;
  Forward(now_, &next_);
  Transcript transcript(game_);
  transcript.AddControl(kStationary, forward_.filters, now_.gains, now_.cost_to_go);
  return transcript.Take().strategies;
}

bool StationaryMap::HasStabilityMargin(const Vector& x, double margin) {
  if (margin >= 1) return false;
  PlainStep(x);
  const double factor = std::sqrt(steps_.discount() / (1 - margin));
  const auto whole_loop = [&] { return steps_.ClosedLoop(forward_.filters, next_.gains); };
  if (!steps_.has_full_information_gains()) return IsStable(factor * whole_loop());
  // The state does not move the errors, so the loop is block triangular.
  const Model& model = game_.model();
  if (!IsStable(factor * (model.A + Product(model.B, next_.gains.K)))) return false;
  const Index errors = game_.num_errors();
  return (margin == 0 && AreEqual(errors_stable_at_, x)) ||
         IsStable(factor * whole_loop().bottomRightCorner(errors, errors));
}

// A maximiser need not keep the loop stable. Past the least penalty that gives a value, a fixed
// point can return against which it gains by letting the state grow. With sensors that shows in P.
bool StationaryMap::MinimizerNeedsHelp(const Unknowns& scale) const {
  if (!game_.zero_sum() || game_.num_players() < 2) return false;
  const Index n = game_.num_states();
  if (game_.num_errors() > 0 &&
      IsNearlySemidefinite(next_.cost_to_go[0].P.topLeftCorner(n, n), scale.cost_to_go[0].P)) {
    return false;
  }
  const Game seen = WithFullInformation(game_);
  Profile alone = IdleProfile(seen);
  alone[0].D = Matrix(Rows(next_.gains.K, game_.player(0).inputs));
  if (Evaluate(seen, alone).stable) return false;
  try {
    return !BestResponse(seen, alone, 1).bounded;
  } catch (const SolveError&) {
    return true;
  }
}

std::string StationaryMap::Objection(const Vector& x) {
  if (!HasStabilityMargin(x, 0)) return "its loop is not stable";
  const Unknowns& scale = ScaleOf(next_);
  if (!IsNearlySemidefinite(next_.covariance, scale.covariance)) {
    return "its Sigma is not a covariance";
  }
  if (steps_.discount() != game_.discount()) return {};  // The rest concerns the game itself.
  if (game_.has_multiplicative_noise() && !Evaluate(game_, SolutionAt(x).strategies).stable) {
    return "its loop is not stable in mean square";
  }
  if (MinimizerNeedsHelp(scale)) {
    return "the minimiser's gain is stabilising only with the maximiser's help";
  }
  return {};
}

}  // namespace lqgame::plugins
