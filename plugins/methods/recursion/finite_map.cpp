#include "methods/recursion/finite_map.h"

#include <fmt/format.h>

#include <limits>

#include "methods/recursion/packing.h"

namespace lqgame::plugins {

void RethrowInStep(const char* pass, int t, const SolveError& error) {
  throw SolveError(error.status(),
                   fmt::format("in step {} of the {} pass, {}", t, pass, error.what()));
}

void FiniteMap::WalkStep(auto& gains, auto& next_cost_to_go, auto&& walker) const {
  WalkGains(game_, gains, walker);
  if (holds_cost_to_go_) WalkCostToGo(game_, next_cost_to_go, walker);
}

void FiniteMap::WalkFilters(auto&& walker) {
  for (std::size_t i = 0; i < forward_.filters.size(); ++i) {
    if (game_.players()[i].sees_state) continue;
    auto& [A, B, C, L, c] = forward_.filters[i];
    for (Matrix* M : {&A, &B, &C, &L}) walker.Dense(*M);
    walker.Dense(c);
  }
}

FiniteMap::FiniteMap(Steps& steps)
    : steps_(steps),
      game_(steps.game()),
      holds_cost_to_go_(steps.shows_cost_to_go()),
      final_cost_(steps.OnJointState(game_.final_costs())),
      filter_starts_(static_cast<std::size_t>(game_.horizon())),
      gains_(ZeroGains(game_)),
      next_(final_cost_),
      cost_scale_(final_cost_),
      steady_state_(steps) {
  Counter counter;
  WalkStep(gains_, next_, counter);
  step_size_ = counter.size;
  Restart(Vector::Zero(step_size_ * game_.horizon()));
}

void FiniteMap::StartFromGains(const Vector& gains) {
  const Index per_step = gains.size() / game_.horizon();
  Vector x = Vector::Zero(start().size());
  for (Index t = 0; t < game_.horizon(); ++t) {
    x.segment(t * step_size_, per_step) = gains.segment(t * per_step, per_step);
  }
  Restart(std::move(x));
}

void FiniteMap::StartFromConstantGains(const Gains& gains) {
  Vector x = Vector::Zero(start().size());
  for (Index t = 0; t < game_.horizon(); ++t) {
    Packer packer{x.data() + t * step_size_};
    WalkGains(game_, gains, packer);
  }
  Restart(std::move(x));
}

std::shared_ptr<GameMap> FiniteMap::AfterWarmUp(const Vector& x) {
  auto map = std::make_shared<FiniteMap>(steps_);
  map->StartFromGains(x);
  return map;
}

void FiniteMap::Apply(const Vector& x, Vector* image) {
  if (!transcript_) transcript_.emplace(game_);
  transcript_->Rewind();
  transcribed_.setConstant(x.size(), std::numeric_limits<double>::quiet_NaN());  // If it throws.
  ForwardPass(x, *transcript_);
  BackwardPass(image, *transcript_);
  transcribed_ = x;
}

void FiniteMap::ForwardPass(const Vector& x, Transcript& transcript) {
  covariance_ = steps_.first_covariance();
  moments_ = steps_.first_moments();
  filters_.clear();
  const auto unknowns = [&](int t) { return x.segment(t * step_size_, step_size_); };
  Counter filter_size;
  bool steady = false;
  for (int t = 0; t < game_.horizon(); ++t) {
    const auto step = static_cast<std::size_t>(t);
    if (steady && unknowns(t) == unknowns(t - 1)) {
      filter_starts_[step] = filter_starts_[step - 1];
      transcript.RepeatEstimation(t);
      continue;
    }
    WalkStep(gains_, next_, Unpacker{unknowns(t).data()});
    InStep("forward", t, [&] {
      steps_.Forward(t, {covariance_, gains_, next_}, moments_, &forward_);
    });
    transcript.AddEstimation(t, covariance_, forward_.correction);
    if (t == 0) WalkFilters(filter_size);
    filter_starts_[step] = filters_.size();
    filters_.resize(filters_.size() + static_cast<std::size_t>(filter_size.size));
    WalkFilters(Packer{filters_.data() + filter_starts_[step]});
    steps_.Advance(t, forward_.filters, gains_, &moments_);
    steady = steady_state_.OfCovariance(t, covariance_, forward_.covariance);
    covariance_.swap(forward_.covariance);
  }
}

void FiniteMap::BackwardPass(Vector* image, Transcript& transcript) {
  image->resize(start().size());
  Vector scale(scale_.size() == 0 ? image->size() : 0);
  const auto repeat = [&](int t, Vector* x) {
    x->segment(t * step_size_, step_size_) = x->segment((t + 1) * step_size_, step_size_);
  };
  next_ = final_cost_;
  bool steady = false;
  for (int t = game_.horizon() - 1; t >= 0; --t) {
    const auto step = static_cast<std::size_t>(t);
    if (steady && filter_starts_[step] == filter_starts_[step + 1]) {
      repeat(t, image);
      if (scale.size() > 0) repeat(t, &scale);
      transcript.RepeatControl(t);
      continue;
    }
    WalkFilters(Unpacker{filters_.data() + filter_starts_[step]});
    InStep("backward", t, [&] { steps_.Backward(t, next_, forward_.filters, &backward_); });
    WalkStep(backward_.gains, next_, Packer{image->data() + t * step_size_});
    if (scale.size() > 0) MeasureStep(t, &scale);
    transcript.AddControl(t, forward_.filters, backward_.gains, backward_.cost_to_go);
    steady = steady_state_.OfControl(t, next_, backward_);
    next_.swap(backward_.cost_to_go);
  }
  if (scale.size() > 0) scale_ = std::move(scale);
}

void FiniteMap::MeasureStep(int t, Vector* scale) {
  scales_.OfControl(game_, game_.model(t), backward_.cost_to_go, backward_.gains, &cost_scale_,
                    &gains_);
  WalkStep(gains_, cost_scale_, Packer{scale->data() + t * step_size_});
}

void FiniteMap::Scale(const Vector& x, Vector* scale) const {
  if (scale_.size() == 0) return FixedPointMap::Scale(x, scale);
  *scale = scale_;
  FinishScale(x, scale);
}

Solution FiniteMap::SolutionAt(const Vector& x) {
  Vector image;
  if (!transcript_ || transcribed_ != x) Apply(x, &image);
  Solution solution = transcript_->Take();
  transcript_.reset();
  return solution;
}

}  // namespace lqgame::plugins
