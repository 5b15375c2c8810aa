#include <fmt/format.h>

#include "conformance/check.h"
#include "conformance/nonlinear_checks.h"

namespace lqgame::conformance {
namespace {

void SolvesRepeatably(const Subject& subject, const Game& game) {
  const auto method = subject.Create<Method>();
  const Solution first = method->Solve(game);
  // No sample cost charges the others' inputs, so a method that seeks guarantees finds none.
  if (!game.zero_sum() && first.summary.status == Status::kUnbounded && first.strategies.empty()) {
    return ExpectOrderlyEnd(first.summary);
  }
  // Among three players, beliefs about beliefs can outgrow any memory before they settle.
  const bool ran_out = game.num_players() > 2 && first.summary.status == Status::kNotConverged &&
                       !first.strategies.empty();
  if (!ran_out) ExpectConverged(first.summary);
  const Evaluation evaluation = Evaluate(game, first.strategies);
  Expect(evaluation.stable, "its strategies do not keep the loop stable");

  const Solution again = method->Solve(game);
  Expect(again.summary.status == first.summary.status &&
             Evaluate(game, again.strategies).costs == evaluation.costs,
         "a second solve of the same game gave other strategies");
}

/// The first sample game, with a first state that grows and that no input reaches.
Game Unstabilisable() {
  GameSpec spec = SampleGames().front().game.spec();
  Matrix& A = spec.A.values().front();
  A.row(0).setZero();
  A(0, 0) = 2;
  for (PlayerSpec& player : spec.players) player.B.values().front().row(0).setZero();
  return Game(std::move(spec));
}

void FailsOnUnstabilisable(const Subject& subject) {
  const auto method = subject.Create<Method>();
  RespectRefusal(method->Refusal(SampleGames().front().game));
  try {
    const Summary summary = method->Solve(Unstabilisable()).summary;
    ExpectOrderlyEnd(summary);
    Expect(!summary.converged(), "it claims to have converged");
  } catch (const InputError&) {
    // To refuse this game, of a kind that it otherwise takes, is as good an answer.
  }
}

void StopsWhenTold(const Subject& subject, const Game& game) {
  int calls = 0;
  const auto stop = [&calls](const Iteration&) {
    ++calls;
    return false;
  };
  ExpectOrderlyEnd(subject.Create<Method>()->Solve(game, stop).summary);
  Expect(calls <= 1,
         fmt::format("it ran {} more iterations after the callback returned false", calls - 1));
}

}  // namespace

std::vector<Check> MethodChecks(const Subject& subject) {
  std::vector<Check> checks;
  const auto add = [&](const SampleGame& sample) {
    checks.push_back({"gives the same stable strategies twice: " + sample.description,
                      [&] { SolvesRepeatably(subject, sample.game); }});
    checks.push_back({"stops when told to: " + sample.description,
                      [&] { StopsWhenTold(subject, sample.game); }});
  };
  for (const SampleGame& sample : SampleGames()) add(sample);
  if (subject.Create<Method>()->takes_nonlinear_games()) add(NonlinearSample());
  checks.push_back(
      {"fails honestly on an unstabilisable game", [&] { FailsOnUnstabilisable(subject); }});
  return checks;
}

}  // namespace lqgame::conformance
