#include "conformance/nonlinear_checks.h"

#include <fmt/format.h>

#include <cmath>
#include <future>
#include <limits>

#include "lqgame/io.h"
#include "lqgame/nonlinear.h"

namespace lqgame::conformance {
namespace {

constexpr int kProbes = 4;
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// One of the model's functions, at a point near the start.
struct Probe {
  std::string key;
  SharedFunction function;
  int t;
  Vector z;
};

// A model that makes no game has failed, and has not refused.
Game GameOf(const Subject& subject) {
  try {
    return NonlinearGame(LoadModel(subject.choice, subject.registry));
  } catch (const InputError& error) {
    throw std::runtime_error(error.what());
  }
}

std::vector<Probe> Probes(const Subject& subject) {
  const Game game = GameOf(subject);
  const NonlinearSpec& spec = *game.nonlinear();
  const Index n = game.num_states();
  std::vector<Probe> probes;
  for (int k = 0; k < kProbes; ++k) {
    Vector z = Scrambled(n + game.num_inputs(), 1, k) / 20;
    z.head(n) += game.x0() + z.head(n).cwiseProduct(game.x0());
    const int t = k * (game.horizon() - 1) / (kProbes - 1);
    const auto add_cost = [&](const std::string& key, const std::optional<NonlinearCost>& cost) {
      if (!cost) return;
      probes.push_back({key + ".stage", cost->stage, t, z});
      probes.push_back({key + ".final", cost->final, game.horizon(), z.head(n)});
    };
    probes.push_back({"dynamics", spec.dynamics, t, z});
    add_cost("cost", spec.cost);
    for (const NonlinearPlayer& player : spec.players) {
      probes.push_back({"players." + player.name + ".sensor", player.sensor, t, z});
      add_cost("players." + player.name + ".cost", player.cost);
    }
  }
  std::erase_if(probes, [](const Probe& probe) { return !probe.function; });
  return probes;
}

// The outputs arrive full of `filler`, as they may in a solve.
struct Expansion {
  Expansion(const Probe& probe, double filler) {
    const auto& [key, f, t, z] = probe;
    weights = Scrambled(f->num_values(), 1, kProbes);
    f->Evaluate(t, z, &value.setConstant(f->num_values(), filler));
    f->Jacobian(t, z, &jacobian.setConstant(f->num_values(), z.size(), filler));
    f->AddHessian(t, z, weights, &hessian.setZero(z.size(), z.size()));
    Expect(value.size() == f->num_values() && jacobian.rows() == f->num_values() &&
               jacobian.cols() == z.size() && hessian.rows() == z.size() &&
               hessian.cols() == z.size(),
           key + " changed the size of an output");
  }

  bool finite() const { return value.allFinite() && jacobian.allFinite() && hessian.allFinite(); }
  bool Equals(const Expansion& other) const {
    return Identical(value, other.value) && Identical(jacobian, other.jacobian) &&
           Identical(hessian, other.hessian);
  }

  Vector weights, value;
  Matrix jacobian, hessian;
};

// A model may be undefined at some of the points, but each function must be defined at one.
std::vector<Probe> DefinedProbes(const Subject& subject) {
  const std::vector<Probe> all = Probes(subject);
  std::vector<Probe> defined = all;
  std::erase_if(defined, [](const Probe& probe) { return !Expansion(probe, 0).finite(); });
  for (const Probe& probe : all) {
    Expect(std::ranges::count(defined, probe.key, &Probe::key) > 0,
           probe.key + " or a derivative of it is not finite anywhere near x0");
  }
  return defined;
}

void WritesEveryOutput(const Subject& subject) {
  for (const Probe& probe : DefinedProbes(subject)) {
    const Expansion expansion(probe, kNaN);
    Expect(expansion.finite(), probe.key + " leaves entries of its value or Jacobian unwritten");
    Matrix twice = expansion.hessian;
    probe.function->AddHessian(probe.t, probe.z, expansion.weights, &twice);
    Expect((twice - 2 * expansion.hessian).norm() <= 1e-12 * twice.norm(),
           probe.key + " overwrites the Hessian, where it should add to it");
  }
}

// `round_off` is the size of what was differenced.
void ExpectAgreement(const std::string& what, const Matrix& given, const Matrix& differenced,
                     double round_off) {
  Index row = 0, column = 0;
  const double miss = (given - differenced).cwiseAbs().maxCoeff(&row, &column);
  Expect(miss <= 1e-4 * differenced.cwiseAbs().maxCoeff() + 1e-6 * round_off,
         fmt::format("the {} has {:.6g} at ({}, {}), where finite differences give {:.6g}", what,
                     given(row, column), row, column, differenced(row, column)));
}

void HasTrueDerivatives(const Subject& subject) {
  for (const Probe& probe : DefinedProbes(subject)) {
    const Expansion given(probe, 0);
    Matrix jacobian, hessian = Matrix::Zero(probe.z.size(), probe.z.size());
    probe.function->SmoothFunction::Jacobian(probe.t, probe.z, &jacobian);
    probe.function->SmoothFunction::AddHessian(probe.t, probe.z, given.weights, &hessian);
    if (!jacobian.allFinite() || !hessian.allFinite()) continue;  // At the edge of its domain.
    ExpectAgreement("Jacobian of " + probe.key, given.jacobian, jacobian, given.value.norm());
    ExpectAgreement("Hessian of " + probe.key, given.hessian, hessian,
                    given.value.norm() + given.jacobian.norm());
  }
}

void IsPure(const Subject& subject) {
  constexpr int kRounds = 20;
  const std::vector<Probe> probes = DefinedProbes(subject);
  std::vector<Expansion> first;
  first.reserve(probes.size());
  for (const Probe& probe : probes) first.emplace_back(probe, 0);
  const auto repeat = [&](bool backwards) {
    for (std::size_t k = 0; k < kRounds * probes.size(); ++k) {
      const std::size_t i = backwards ? probes.size() - 1 - k % probes.size() : k % probes.size();
      Expect(Expansion(probes[i], 0).Equals(first[i]),
             probes[i].key + " gave another answer for the same arguments");
    }
  };
  repeat(true);
  std::future<void> other = std::async(std::launch::async, repeat, false);
  repeat(true);
  other.get();
}

constexpr const char* kNonlinearSample = R"(
horizon: 15
states: [x, y, heading]
dynamics: {x: x + 0.1 * cos(heading), y: y + 0.1 * (sin(heading) + gust), heading: heading + turn}
x0: [0, 0.3, 0]
X0: 1e-3
W: 1e-4
players:
  - {name: pilot, inputs: [turn], sensor: [x, y + sin(heading)], V: 0.01}
  - {name: wind, inputs: [gust]}
cost: {stage: y^2 + 10 * turn^2 - 20 * gust^2, final: y^2}
)";

}  // namespace

std::vector<Check> ModelChecks(const Subject& subject) {
  return {{"describes a valid game", [&] { GameOf(subject); }},
          {"is defined near the start", [&] { DefinedProbes(subject); }},
          {"writes every output", [&] { WritesEveryOutput(subject); }},
          {"has derivatives that agree with its values", [&] { HasTrueDerivatives(subject); }},
          {"gives the same answers again, and on two threads", [&] { IsPure(subject); }}};
}

const SampleGame& NonlinearSample() {
  static const SampleGame sample{"nonlinear", GameFile::FromText(kNonlinearSample).Build()};
  return sample;
}

}  // namespace lqgame::conformance
