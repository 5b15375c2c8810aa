// Fixed-point problems x = T(x), and the plugins that solve them. Nothing here knows of games.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lqgame/matrix.h"
#include "lqgame/plugin.h"
#include "lqgame/summary.h"

namespace lqgame {

/// A map T from vectors to vectors of the same size.
class FixedPointMap {
 public:
  virtual ~FixedPointMap();

  virtual const Vector& start() const = 0;

  /// Sets `image` to T(x). Throws SolveError where T is not defined.
  virtual void Apply(const Vector& x, Vector* image) = 0;

  /// Sets `scale` to the natural size of each entry near x: positive, and in the units of that
  /// entry. The residual is the largest |T(x) − x| / scale. The default is max(|x|, 1).
  virtual void Scale(const Vector& x, Vector* scale) const;

  /// Why a fixed point x is not a solution, or nothing if it is one. It may be slow.
  virtual std::string Objection(const Vector& x);

  /// An estimate of error / residual at an x near the solution, if one is known: 1 / (1 − ρ) for a
  /// map that contracts at rate ρ. The default is 1. It may be slow.
  virtual double Amplification(const Vector& x);
};

struct StoppingRule {
  /// On the estimated relative error, which is the residual times its amplification. Where
  /// round-off in T leaves a larger error, the solve stops there, and converges if that error is at
  /// most 1e-5. The summary's message gives the error reached.
  double tolerance = 1e-9;
  int max_iterations = 200'000;
  IterationCallback callback = {};
};

/// A solver's view of one solve. It evaluates the map, keeps the history, and decides when to stop.
class FixedPointProblem {
 public:
  const Vector& start() const;
  Index size() const { return start().size(); }

  /// Sets `image` to T(x). False, with `image` unspecified, where T is undefined or not finite.
  [[nodiscard]] bool Apply(const Vector& x, Vector* image);

  /// See FixedPointMap::Scale.
  void Scale(const Vector& x, Vector* scale) const;

  /// The largest |image − x| / scale.
  double Residual(const Vector& x, const Vector& image);

  /// Whether a fixed point at x would be a solution. It may be slow.
  bool Admissible(const Vector& x);

  /// Reports one iteration, with image = T(x). False once the solver should return. The last x
  /// reported is the answer.
  [[nodiscard]] bool Continue(const Vector& x, const Vector& image);

  /// Records why the solver is about to return without an answer.
  void GiveUp(std::string reason);

 private:
  friend class FixedPointSolver;
  struct State;
  explicit FixedPointProblem(State* state) : state_(state) {}
  State* state_;
};

struct FixedPoint {
  Vector x;  ///< The solution if the summary says so; otherwise the last iterate.
  Summary summary;
};

/// The simplest solver is
///
///   void DoSolve(FixedPointProblem& problem) override {
///     Vector x = problem.start(), image;
///     while (problem.Apply(x, &image) && problem.Continue(x, image)) x = image;
///   }
class FixedPointSolver : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kSolver;

  /// Why this solver cannot take a problem with so many unknowns, or nothing if it can.
  virtual std::string Refusal(Index unknowns) const;

  /// Runs DoSolve, then checks the answer's residual and admissibility for itself. Throws
  /// InputError if the solver refuses the problem. Any other failure is in the summary.
  FixedPoint Solve(FixedPointMap& map, const StoppingRule& rule = {});

 private:
  virtual void DoSolve(FixedPointProblem& problem) = 0;
};

}  // namespace lqgame
