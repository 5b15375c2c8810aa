// The structs that Python has as dataclasses, with the fields that it has of each.
#pragma once

#include "convert.h"
#include "lqgame/controller.h"
#include "lqgame/equations.h"
#include "lqgame/estimator.h"
#include "lqgame/experiment.h"
#include "lqgame/gradient.h"
#include "lqgame/simulation.h"

namespace lqgame::python {

// NOLINTBEGIN(bugprone-macro-parentheses): a type or a member cannot stand in parentheses.
#define LQGAME_RECORD(Struct, ...)             \
  template <>                                  \
  inline constexpr auto kRecord<Struct> = [] { \
    using Self = Struct;                       \
    return Record(#Struct, __VA_ARGS__);       \
  }()
#define FIELD(name, ...) \
  Field { #name, &Self::name __VA_OPT__(, Form::__VA_ARGS__) }
// NOLINTEND(bugprone-macro-parentheses)

LQGAME_RECORD(Player, FIELD(name), FIELD(sees_state), FIELD(inputs), FIELD(readings), FIELD(error),
              FIELD(objective), FIELD(sign), FIELD(delay));
LQGAME_RECORD(Cost, FIELD(Q), FIELD(N), FIELD(R), FIELD(q), FIELD(r), FIELD(constant));
LQGAME_RECORD(MultiplicativeNoise, FIELD(A), FIELD(B), FIELD(C), FIELD(c));
LQGAME_RECORD(Model, FIELD(A), FIELD(B), FIELD(C), FIELD(D), FIELD(c), FIELD(d), FIELD(W), FIELD(V),
              FIELD(S), FIELD(costs), FIELD(multiplicative_noise));
LQGAME_RECORD(Plan, FIELD(x, kByStep), FIELD(u, kByStep), FIELD(y, kByStep), FIELD(K));
LQGAME_RECORD(Strategy, FIELD(player), FIELD(reads_state), FIELD(F), FIELD(G), FIELD(H), FIELD(D),
              FIELD(Z), FIELD(f), FIELD(h), FIELD(initial), FIELD(from_estimate, kOptional),
              FIELD(to_estimate, kOptional), FIELD(plan));
LQGAME_RECORD(Iteration, FIELD(number), FIELD(residual), FIELD(seconds));
LQGAME_RECORD(Details, FIELD(matrices), FIELD(values), FIELD(series));
LQGAME_RECORD(Nominal, FIELD(x, kByStep), FIELD(u, kByStep), FIELD(costs),
              FIELD(exact_derivatives));
LQGAME_RECORD(OuterBounds, FIELD(lower), FIELD(upper), FIELD(regret));
LQGAME_RECORD(Certificate, FIELD(lower), FIELD(upper), FIELD(gap), FIELD(regret), FIELD(scope),
              FIELD(warnings), FIELD(outer), FIELD(noise_free_regret));
LQGAME_RECORD(Evaluation, FIELD(stable), FIELD(costs), FIELD(mean), FIELD(covariance));
LQGAME_RECORD(SampledCost, FIELD(costs), FIELD(standard_errors), FIELD(runs), FIELD(steps),
              FIELD(warnings));
LQGAME_RECORD(Gradient, FIELD(cost), FIELD(by), FIELD(signals));
LQGAME_RECORD(RiccatiSolution, FIELD(P), FIELD(K), FIELD(curvature), FIELD(residual));
LQGAME_RECORD(Gains, FIELD(K), FIELD(k));
LQGAME_RECORD(Filter, FIELD(A), FIELD(B), FIELD(C), FIELD(L), FIELD(c));
LQGAME_RECORD(CostToGo, FIELD(P), FIELD(p));
LQGAME_RECORD(ErrorDynamics, FIELD(A), FIELD(C));
LQGAME_RECORD(JointDynamics, FIELD(A), FIELD(B), FIELD(G), FIELD(c));
LQGAME_RECORD(EstimatorOutput, FIELD(filters), FIELD(covariance), FIELD(transition, kOptional),
              FIELD(correction, kOptional));
LQGAME_RECORD(ControllerOutput, FIELD(gains), FIELD(cost_to_go), FIELD(transition, kOptional));
LQGAME_RECORD(Table, FIELD(columns), FIELD(rows));
LQGAME_RECORD(ShownColumn, FIELD(name), FIELD(heading), FIELD(format));
LQGAME_RECORD(Figure, FIELD(name), FIELD(script), FIELD(data), FIELD(width), FIELD(height));
LQGAME_RECORD(TableOutput, FIELD(table), FIELD(shown), FIELD(figures), FIELD(notes),
              FIELD(failures));
LQGAME_RECORD(ExperimentOutcome, FIELD(tables), FIELD(text), FIELD(report), FIELD(cells),
              FIELD(reused_cells), FIELD(failed_cells), FIELD(warnings), FIELD(failures));

#undef FIELD
#undef LQGAME_RECORD

}  // namespace lqgame::python
