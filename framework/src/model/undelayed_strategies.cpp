// The strategies of a game with delays, to and from those of its undelayed form.
#include <algorithm>

#include "lqgame/linear_algebra.h"
#include "model/spec_of_models.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

// The error of a cost grows about as the fourth power of a change of coordinates, so one with
// entries of this size leaves ten digits.
constexpr double kLargestStretch = 30;

// One step of a strategy, with every term present.
struct StrategyStep {
  Matrix F, G, H, D, Z;
  Vector f, h;
};

struct Ports {
  Index inputs, readings;
};

template <typename T>
T TermAt(const Schedule<T>& term, int t, Index rows, Index cols = 1) {
  return term.empty() ? T(T::Zero(rows, cols)) : term[t];
}

StrategyStep StepOf(const Strategy& s, int t, Ports ports) {
  const Index k = s.memory(), m = ports.inputs, p = ports.readings;
  return {TermAt(s.F, t, k, k), TermAt(s.G, t, k, p), TermAt(s.H, t, m, k), TermAt(s.D, t, m, p),
          TermAt(s.Z, t, k, k), TermAt(s.f, t, k),    TermAt(s.h, t, m)};
}

template <typename T>
Schedule<T> Collect(std::vector<StrategyStep>& steps, T StrategyStep::*term, bool keep_zero) {
  const T& first = steps[0].*term;
  const auto same = [&](const StrategyStep& step) { return step.*term == first; };
  if (std::ranges::all_of(steps, same)) {
    return keep_zero || !first.isZero(0) ? Schedule<T>(first) : Schedule<T>();
  }
  std::vector<T> values;
  values.reserve(steps.size());
  for (StrategyStep& step : steps) values.push_back(std::move(step.*term));
  return Schedule<T>::Steps(std::move(values));
}

// Replaces the terms by those that `make` gives for each step. It may read the old ones.
template <typename Make>
void Rewrite(int horizon, bool has_D, Strategy* s, Make make) {
  std::vector<StrategyStep> steps;
  for (int t = 0; t < std::max(horizon, 1); ++t) steps.push_back(make(t));
  s->F = Collect(steps, &StrategyStep::F, true);
  s->G = Collect(steps, &StrategyStep::G, true);
  s->H = Collect(steps, &StrategyStep::H, true);
  s->D = has_D ? Collect(steps, &StrategyStep::D, true) : Schedule<Matrix>();
  s->Z = Collect(steps, &StrategyStep::Z, false);
  s->f = Collect(steps, &StrategyStep::f, false);
  s->h = Collect(steps, &StrategyStep::h, false);
}

StrategyStep WithMemory(StrategyStep step, Index size) {
  step.F = PaddedTo(step.F, size, size);
  step.G = PaddedTo(step.G, size, step.G.cols());
  step.H = PaddedTo(step.H, step.H.rows(), size);
  step.Z = PaddedTo(step.Z, size, size);
  step.f = PaddedTo(step.f, size, 1);
  return step;
}

// The rest of a strategy whose memory has grown to this size.
void GrowMemory(Index size, Strategy* s) {
  s->initial = PaddedTo(s->initial, size, 1);
  if (s->from_estimate.size() > 0) {
    s->from_estimate = PaddedTo(s->from_estimate, size, s->from_estimate.cols());
  }
  if (s->to_estimate.size() > 0) {
    s->to_estimate = PaddedTo(s->to_estimate, s->to_estimate.rows(), size);
  }
}

// A reading that was held back enters where the strategy's own dynamics would have carried it.
void LiftLate(int delay, int horizon, Ports ports, Strategy* s) {
  Rewrite(horizon, false, s, [&](int t) {
    StrategyStep step = StepOf(*s, t, ports);
    const int taken = t - (delay - 1);
    step.G.setZero();
    if (horizon > 0 && taken < 0) return step;
    step.G = StepOf(*s, taken, ports).G;
    for (int k = taken + 1; k <= t; ++k) {
      step.G = Product(TermAt(s->F, k, s->memory(), s->memory()), step.G);
    }
    return step;
  });
}

// The memory gains a shift register, whose oldest reading feeds the rest.
void LowerLate(Index held, int horizon, Ports ports, Strategy* s) {
  const Index k = s->memory(), p = ports.readings;
  Rewrite(horizon, false, s, [&](int t) {
    StrategyStep step = WithMemory(StepOf(*s, t, ports), k + held);
    step.F.rightCols(p) = step.G;
    step.F.block(k + p, k, held - p, held - p).setIdentity();
    step.G.setZero();
    step.G.middleRows(k, p).setIdentity();
    return step;
  });
  GrowMemory(k + held, s);
}

// (I − gain · seen)⁻¹, or nothing if that stretches the memory too far.
std::optional<Matrix> Uncorrect(const Matrix& gain, const Matrix& seen) {
  const Matrix unexplained = Matrix::Identity(seen.rows(), seen.rows()) - Product(seen, gain);
  Matrix inverse = Matrix::Identity(seen.rows(), seen.rows());
  if (!SolveInPlace(unexplained, inverse)) return {};
  Matrix stretch = Product(gain, Product(inverse, seen));
  stretch.diagonal().array() += 1;
  if (!(stretch.array().abs() < kLargestStretch).all()) return {};
  return stretch;
}

}  // namespace

Profile Undelayed::Lift(const Profile& profile) const {
  Profile lifted = profile;
  for (int i = 0; i < given_.num_players() && given_.has_delays(); ++i) {
    Strategy& s = lifted[static_cast<std::size_t>(i)];
    const Seat& seat = SeatOf(i);
    const bool sees_state = plain_.player(i).sees_state;
    const Ports ports{given_.player(i).inputs.size, sees_state ? states_ : seat.readings.size};
    const Index k = s.memory();
    s.to_estimate = Matrix();
    s.from_estimate = PaddedTo(s.from_estimate, k, states_);
    if (seat.delay == 0) LiftEarly(i, &s);
    if (seat.delay > 1) LiftLate(seat.delay, given_.horizon(), ports, &s);
    if (lead_ == 0) continue;
    Rewrite(plain_.horizon(), sees_state, &s, [&](int t) {
      if (t >= lead_) return StepOf(s, t - lead_, ports);
      StrategyStep idle = StepOf({.initial = s.initial}, 0, ports);
      idle.F.topLeftCorner(k, k).setIdentity();
      if (seat.delay == 0 && t == lead_ - 1) idle.G = s.G[0];
      return idle;
    });
  }
  return lifted;
}

// The memory gains the reading that the input uses.
void Undelayed::LiftEarly(int player, Strategy* s) const {
  const Index k = s->memory(), p = SeatOf(player).readings.size;
  Rewrite(given_.horizon(), false, s, [&](int t) {
    StrategyStep step = WithMemory(StepOf(*s, t, {given_.player(player).inputs.size, p}), k + p);
    step.F.rightCols(p) = step.G;
    step.H.rightCols(p) = step.D;
    step.G.setZero();
    step.G.bottomRows(p).setIdentity();
    step.f.tail(p) = ReadingOffset(player, t);
    return step;
  });
  GrowMemory(k + p, s);
  const Matrix C = Sensor(player, 0);
  s->initial.tail(p) = Product(C, given_.x0());
  s->from_estimate = PaddedTo(s->from_estimate, k + p, states_);
  s->from_estimate.block(k, 0, p, C.cols()) = C;
  s->reads_state = false;
}

Strategy Undelayed::Lower(int player, Strategy strategy, Matrix* into_memory) const {
  if (!given_.has_delays()) return strategy;
  const Index n = given_.num_states();
  const Seat& seat = SeatOf(player);
  strategy.from_estimate = PaddedTo(strategy.from_estimate, strategy.memory(), states_).leftCols(n);
  if (strategy.to_estimate.size() > 0)
    strategy.to_estimate = strategy.to_estimate.topRows(n).eval();
  const Matrix first_gain = DropLead(player, &strategy);
  if (seat.delay == 0) LowerEarly(player, first_gain, &strategy, into_memory);
  if (seat.delay > 1) {
    LowerLate(seat.held.size, given_.horizon(),
              {given_.player(player).inputs.size, seat.readings.size}, &strategy);
    if (into_memory != nullptr && into_memory->size() > 0) {
      *into_memory = PaddedTo(*into_memory, strategy.memory(), into_memory->cols());
    }
  }
  return strategy;
}

// Carries the start through the idle steps, with each reading at its mean. Returns the G of the
// step before the first, by which y₀ enters.
Matrix Undelayed::DropLead(int player, Strategy* s) const {
  const bool sees_state = plain_.player(player).sees_state;
  const Ports ports{given_.player(player).inputs.size,
                    sees_state ? states_ : SeatOf(player).readings.size};
  Matrix gain = StepOf(*s, std::max(lead_ - 1, 0), ports).G;
  if (lead_ == 0) return gain;
  for (int t = 0; t < lead_; ++t) {
    const StrategyStep step = StepOf(*s, t, ports);
    s->initial = Product(step.F, s->initial) + step.f;
    s->from_estimate = Product(step.F, s->from_estimate);
    if (!sees_state && !(is_early(player) && t == lead_ - 1)) continue;
    const Matrix on_state = Product(step.G, Sensor(player, 0));
    MultiplyAdd(on_state, given_.x0(), s->initial);
    s->from_estimate += on_state;
  }
  Rewrite(given_.horizon(), sees_state, s, [&](int t) { return StepOf(*s, t + lead_, ports); });
  return gain;
}

// The given memory has taken in this step's reading, through the last step's G. It becomes
// (I − G C T) ξ + G y, where T ξ is then the estimate before the reading, as in a textbook's
// current estimator. If the reading leaves too little of that estimate, it becomes ξ + G y, with no
// T.
void Undelayed::LowerEarly(int player, const Matrix& first_gain, Strategy* s,
                           Matrix* into_memory) const {
  const Ports ports{given_.player(player).inputs.size, SeatOf(player).readings.size};
  const int horizon = given_.horizon();
  const auto gain = [&](int t) {
    return t == 0 ? first_gain : TermAt(s->G, t - 1, s->memory(), ports.readings);
  };
  const auto seen = [&](int t) { return Product(Sensor(player, t), s->to_estimate); };
  std::vector<Matrix> stretches;
  for (int t = 0; t <= std::max(horizon, 1) && s->to_estimate.size() > 0; ++t) {
    std::optional<Matrix> stretch = Uncorrect(gain(t), seen(t));
    if (stretch) stretches.push_back(std::move(*stretch));
    if (!stretch) s->to_estimate = Matrix();
  }
  const bool keeps_estimate = s->to_estimate.size() > 0;

  Rewrite(horizon, true, s, [&](int t) {
    StrategyStep step = StepOf(*s, t, ports);
    MultiplyAdd(step.G, ReadingOffset(player, t), step.f, -1);
    step.G = Product(step.F, gain(t));
    step.D = Product(step.H, gain(t));
    if (!keeps_estimate) return step;
    MultiplyAdd(step.G, seen(t), step.F, -1);
    MultiplyAdd(step.D, seen(t), step.H, -1);
    const Matrix& stretch = stretches[static_cast<std::size_t>(t) + 1];
    step.F = Product(stretch, step.F);
    step.G = Product(stretch, step.G);
    step.f = Product(stretch, step.f);
    step.Z = Congruence(stretch, step.Z);
    return step;
  });
  const Matrix on_state = Product(first_gain, Sensor(player, 0));
  MultiplyAdd(on_state, given_.x0(), s->initial, -1);
  s->from_estimate -= on_state;
  s->reads_state = given_.player(player).sees_state;
  if (!keeps_estimate) return;
  s->initial = Product(stretches[0], s->initial);
  s->from_estimate = Product(stretches[0], s->from_estimate);
  if (into_memory != nullptr && into_memory->size() > 0) {
    *into_memory = Product(stretches[0], *into_memory);
  }
}

}  // namespace lqgame
