// The paper's forward and backward steps on a nonlinear game: expand it about a path, solve that
// linear-quadratic game, move the path, and repeat.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "lqgame/io.h"
#include "methods/linearization/plugin_game.h"
#include "methods/linearization/solve.h"

namespace lqgame::plugins {
namespace {

using linearization::Start;

// Two searches have found the same equilibrium if their inputs differ by less than this share.
constexpr double kSameEquilibrium = 1e-3;

struct Equilibrium {
  Solution solution;
  std::vector<double> costs;  ///< Expected, by objective.

  const Plan& plan() const { return solution.strategies.front().plan.value(); }
};

class IteratedLinearization final : public Method {
 public:
  explicit IteratedLinearization(const Options& options)
      : settings_{.estimator = options.Create<Estimator>("estimator"),
                  .controller = options.Create<Controller>("controller"),
                  .solver = options.Create<FixedPointSolver>("solver"),
                  .tolerance = options.Real("tolerance"),
                  .max_iterations = options.Integer("max_iterations"),
                  .belief_space = options.Flag("belief_space")},
        start_file_(options.Text("start")),
        starts_(options.Integer("starts")),
        pick_(options.Integer("pick")) {
    if (pick_ > starts_) throw InputError("pick", "cannot be more than starts");
    if (options.Text("inputs").empty()) return;
    if (!start_file_.empty()) throw InputError("inputs", "cannot be given with start");
    try {
      inputs_ = ParseMatrix(options.Text("inputs"));
    } catch (const InputError& error) {
      throw InputError("inputs", error.what());
    }
  }

  bool takes_nonlinear_games() const override { return true; }

  std::string Refusal(const Game& game) const override {
    if (game.nonlinear() == nullptr) return "it takes only nonlinear games";
    const Game shell = linearization::LinearShell(game);
    if (const std::string why = settings_.estimator->Refusal(shell); !why.empty()) {
      return settings_.estimator->label() + ": " + why;
    }
    const std::string why = settings_.controller->Refusal(shell);
    return why.empty() ? why : settings_.controller->label() + ": " + why;
  }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const Discretization equations(game);
    const Start given = start_file_.empty()
                            ? linearization::StartFromInputs(equations, inputs_)
                            : linearization::StartFromResult(equations, ReadResult(start_file_));
    Recorder recorder(starts_ * settings_.max_iterations, callback);
    Solution first = SolveFrom(game, settings_, given, recorder);
    if (starts_ == 1) return first;

    std::vector<Equilibrium> found;
    int converged = Collect(game, first, &found);
    for (int k = 1; k < starts_ && recorder.running(); ++k) {
      try {
        converged += Collect(
            game, SolveFrom(game, settings_, RandomStart(game, given, k), recorder), &found);
      } catch (const InputError&) {
        // A formula is undefined at this start, which is not the user's.
      }
    }
    if (found.empty()) {
      first.summary = recorder.Summarize(
          first.summary.status, fmt::format("none of {} starts converged. From the first, {}",
                                            starts_, first.summary.message));
      return first;
    }
    return Choose(game, std::move(found), converged, recorder);
  }

  // Returns 1 if the search converged.
  int Collect(const Game& game, const Solution& solution, std::vector<Equilibrium>* found) const {
    if (!solution.summary.converged()) return 0;
    Equilibrium candidate{solution, Evaluate(game, solution.strategies).costs};
    const double share = std::max(kSameEquilibrium, 30 * settings_.tolerance);
    const auto is_same = [&](const Equilibrium& known) {
      return linearization::IsSamePath(game, known.plan(), candidate.plan(), share);
    };
    if (std::ranges::none_of(*found, is_same)) found->push_back(std::move(candidate));
    return 1;
  }

  Solution Choose(const Game& game, std::vector<Equilibrium> found, int converged,
                  const Recorder& recorder) const {
    // In a zero-sum game of two, none is better than another.
    if (game.num_objectives() == game.num_players()) {
      std::ranges::stable_sort(found, {}, [](const Equilibrium& equilibrium) {
        return std::accumulate(equilibrium.costs.begin(), equilibrium.costs.end(), 0.0);
      });
    }
    const std::string count =
        fmt::format("{} of {} starts converged, to {} {}", converged, starts_, found.size(),
                    found.size() == 1 ? "equilibrium" : "equilibria");
    if (pick_ > std::ssize(found)) {
      return {recorder.Summarize(Status::kNotConverged,
                                 fmt::format("equilibrium {} is asked for, but {}", pick_, count))};
    }
    Matrix costs(std::ssize(found), game.num_objectives());
    for (Index k = 0; k < costs.rows(); ++k) {
      costs.row(k) = Eigen::Map<const Vector>(found[k].costs.data(), costs.cols());
    }
    Solution solution = std::move(found[pick_ - 1].solution);
    solution.details.values["equilibria"] = static_cast<double>(found.size());
    solution.details.matrices["equilibrium_costs"] = std::move(costs);
    solution.summary = recorder.Summarize(
        Status::kConverged,
        fmt::format("{}; this is number {}, where {}", count, pick_, solution.summary.message));
    return solution;
  }

  linearization::Settings settings_;
  std::string start_file_;
  Matrix inputs_;
  int starts_, pick_;
};

PluginInfo Describe() {
  // Their product must fit an int.
  constexpr int kMostStarts = 1000, kMostIterations = 1'000'000;
  return {
      .name = "iterated-linearization",
      .summary = "A local equilibrium of a nonlinear game, with a filter for each sensor.",
      .options =
          {PluginOption("estimator", PluginKind::kEstimator, "paper", "The forward step."),
           PluginOption("controller", PluginKind::kController, "paper", "The backward step."),
           PluginOption("solver", PluginKind::kSolver, "anderson",
                        "What finishes a search that converges slowly."),
           RealOption("tolerance", 1e-9, 1e-16, 0.1,
                      "The relative size of the step, and change of the gains, at which to stop."),
           IntegerOption("max_iterations", linearization::kDefaultIterations, 1, kMostIterations,
                         "The number of iterations after which to give up a start."),
           FlagOption("belief_space", false,
                      "Also minimise the cost of noise, so that a player moves in order to see."),
           TextOption("start", "", "A result file to start from."),
           TextOption("inputs", "",
                      "The inputs of all players to start from: one row, or a row for each step. "
                      "The default is zero."),
           IntegerOption("starts", 1, 1, kMostStarts,
                         "How many searches to run. All but the first start from random inputs."),
           IntegerOption("pick", 1, 1, kMostStarts,
                         "Which equilibrium to return: by the sum of the players' costs, or in a "
                         "zero-sum game as they were found.")},
      .factory = MakeFactory<IteratedLinearization>(),
      .nonlinear_priority = 10};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
