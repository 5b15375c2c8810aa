// The parts from which the checks of each kind are built.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lqgame/solve.h"

namespace lqgame::conformance {

/// The plugin under test.
struct Subject {
  template <typename Interface>
  std::shared_ptr<Interface> Create() const {
    return registry.Create<Interface>(choice);
  }

  Registry registry;
  PluginKind kind;
  PluginChoice choice;
};

/// It passes by returning. An InputError is the plugin's refusal, and any other exception a
/// failure.
struct Check {
  std::string name;
  std::function<void()> run;
};

void Expect(bool holds, const std::string& otherwise);
void ExpectConverged(const Summary& summary);
/// For a problem that may well have no answer: any status but that of a broken plugin.
void ExpectOrderlyEnd(const Summary& summary);
/// Throws InputError unless the refusal is empty.
void RespectRefusal(const std::string& refusal);

bool Identical(const Matrix& a, const Matrix& b);

/// The same matrix for the same arguments, with entries between −1 and 1 and no structure.
Matrix Scrambled(Index rows, Index columns, int seed);

struct SampleGame {
  std::string description;
  Game game;
};

/// Small, easy games with unequal sizes: on each horizon, and with three players. The first is
/// stationary and zero-sum.
const std::vector<SampleGame>& SampleGames();

/// For each sample game, that the default method solves it with the subject as one of its parts.
void AddChecksAsPart(const Subject& subject, std::vector<Check>* checks);

// The subject must outlive its checks.
std::vector<Check> EstimatorChecks(const Subject& subject);
std::vector<Check> ControllerChecks(const Subject& subject);
std::vector<Check> SolverChecks(const Subject& subject);
std::vector<Check> MethodChecks(const Subject& subject);
std::vector<Check> StageChecks(const Subject& subject);

}  // namespace lqgame::conformance
