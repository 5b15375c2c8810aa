#include "conformance/check.h"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

namespace lqgame::conformance {

void Expect(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

void ExpectConverged(const Summary& summary) {
  Expect(summary.converged(), fmt::format("{}: {}", ToString(summary.status), summary.message));
}

void ExpectOrderlyEnd(const Summary& summary) {
  Expect(summary.status != Status::kFailed, summary.message);
}

void RespectRefusal(const std::string& refusal) {
  if (!refusal.empty()) throw InputError(refusal);
}

bool Identical(const Matrix& a, const Matrix& b) {
  return a.rows() == b.rows() && a.cols() == b.cols() && a == b;
}

Matrix Scrambled(Index rows, Index columns, int seed) {
  Matrix M(rows, columns);
  for (Index i = 0; i < M.size(); ++i) M(i) = std::sin(static_cast<double>((i + seed) * (i + 7)));
  return M;
}

const std::vector<SampleGame>& SampleGames() {
  static const std::vector<SampleGame> games = [] {
    RandomGameOptions stationary{.states = 3,
                                 .inputs = {2, 1},
                                 .readings = {1, 2},
                                 .spectral_radius = 0.7,
                                 .penalty_margin = 20};
    RandomGameOptions finite = stationary, three_players = stationary;
    finite.horizon = 4;
    three_players.inputs = {1, 2, 1};
    three_players.readings = {2, 0, 1};
    return std::vector<SampleGame>{{"infinite horizon", Game(RandomGame(stationary, 1))},
                                   {"finite horizon", Game(RandomGame(finite, 2))},
                                   {"three players", Game(RandomGame(three_players, 3))}};
  }();
  return games;
}

void AddChecksAsPart(const Subject& subject, std::vector<Check>* checks) {
  for (const SampleGame& sample : SampleGames()) {
    checks->push_back({"solves a game in the default method: " + sample.description, [&] {
                         SolveOptions options{.certify = false};
                         options.method.options[std::string(ToString(subject.kind))] =
                             subject.choice.ToString();
                         ExpectConverged(Solve(sample.game, options, subject.registry).summary);
                       }});
  }
}

}  // namespace lqgame::conformance
