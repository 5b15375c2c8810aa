#include <fmt/format.h>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/text_output.h"
#include "lqgame/io.h"
#include "lqgame/json_reports.h"

namespace lqgame::cli {
namespace {

constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();

Vector ParseState(const Game& game, const std::string& flag, const std::string& text) {
  Matrix entries;
  try {
    entries = ParseMatrix(text.starts_with('[') ? text : '[' + text + ']');
  } catch (const InputError& error) {
    throw InputError(flag, error.what());
  }
  if (entries.size() != game.num_states() || (entries.rows() > 1 && entries.cols() > 1)) {
    throw InputError(flag, fmt::format("expected a list of {} numbers", game.num_states()));
  }
  return Eigen::Map<const Vector>(entries.data(), entries.size());
}

TrajectoryOptions StartOfTrajectories(const Arguments& arguments, const Game& game) {
  TrajectoryOptions options;
  if (const auto state = arguments.Value("state"))
    options.state = ParseState(game, "--state", *state);
  for (const std::string& estimate : arguments.Values("estimate")) {
    const std::size_t equals = estimate.rfind('=');
    if (equals == std::string::npos) throw UsageError("--estimate takes PLAYER=VECTOR");
    const std::string& name = game.player(FindPlayer(game, estimate.substr(0, equals))).name;
    if (options.estimates.contains(name)) throw UsageError("--estimate is given twice for " + name);
    options.estimates[name] = ParseState(game, "--estimate", estimate.substr(equals + 1));
  }
  return options;
}

/// The prefix comes first, so that a spreadsheet takes no player's name for a formula.
std::string Headings(const std::string& prefix, Index count) {
  std::string quoted;
  for (const char c : prefix) quoted.append(c == '"' ? 2 : 1, c);
  const char* const quote = prefix.find_first_of(",\"\r\n") == std::string::npos ? "" : "\"";
  std::string headings;
  for (Index i = 1; i <= count; ++i) headings += fmt::format(",{0}{1}{2}{0}", quote, quoted, i);
  return headings;
}

struct ColumnPrefixes {
  std::string state, estimate;
};

ColumnPrefixes ChooseColumns(const Arguments& arguments) {
  const std::string names = arguments.Value("columns").value_or("short");
  if (names == "short") return {"x", "z."};
  if (names == "stage") return {"x.", "estimate."};
  throw UsageError(fmt::format("--columns takes short or stage, not '{}'", names));
}

std::string Header(const Game& game, const Trajectory& trajectory, const ColumnPrefixes& prefixes) {
  std::string header = "trajectory,step" + Headings(prefixes.state, game.num_states());
  for (const Player& player : game.players()) {
    header += Headings("u." + player.name + '.', player.inputs.size);
  }
  for (std::size_t i = 0; i < trajectory.estimates.size(); ++i) {
    header +=
        Headings(prefixes.estimate + game.players()[i].name + '.', trajectory.estimates[i].rows());
  }
  return header + '\n';
}

void AppendRows(std::string_view label, const Trajectory& trajectory, std::string* csv) {
  for (Index t = 0; t < trajectory.states.cols(); ++t) {
    const auto append = [t, csv](const Matrix& series) {
      for (Index i = 0; i < series.rows(); ++i) {
        *csv += t < series.cols() ? fmt::format(",{}", series(i, t)) : ",";
      }
    };
    *csv += fmt::format("{},{}", label, t);
    append(trajectory.states);
    append(trajectory.inputs);
    for (const Matrix& estimates : trajectory.estimates) append(estimates);
    *csv += '\n';
  }
}

std::string TrajectoriesCsv(const Game& game, const Profile& profile, TrajectoryOptions options,
                            const MonteCarloOptions& sampling, const ColumnPrefixes& prefixes) {
  options.steps = sampling.steps;
  const Trajectory mean = Simulate(game, profile, options);
  std::string csv = Header(game, mean, prefixes);
  AppendRows("mean", mean, &csv);
  options.seed = sampling.seed;
  AppendRows("sampled", Simulate(game, profile, options), &csv);
  return csv;
}

SampledCost SampleWithProgress(const Game& game, const Profile& profile,
                               MonteCarloOptions options) {
  Progress progress("simulating");
  options.progress = [&](std::int64_t done) { progress.Show(done, options.runs); };
  return MonteCarlo(game, profile, options);
}

std::string SimulateReport(const Game& game, const SampledCost& sampled,
                           const std::vector<double>& exact, std::uint64_t seed) {
  Listing rows = {
      GameRow(game),
      {"runs", fmt::format("{} of {} steps, seed {}", sampled.runs, sampled.steps, seed)}};
  for (int i = 0; i < game.num_objectives(); ++i) {
    rows.push_back({"sampled " + CostLabel(game, i), FormatCost(sampled.costs.at(i))});
    rows.push_back({"  standard error", fmt::format("{:.2e}", sampled.standard_errors.at(i))});
    rows.push_back({game.nonlinear() != nullptr ? "  predicted cost" : "  exact cost",
                    FormatCost(exact.at(i))});
  }
  return Align(rows, LongLines::kKeep);
}

ExitStatus RunSimulate(const Arguments& arguments) {
  MonteCarloOptions options;
  options.runs = arguments.Integer("runs", 2, kLargest).value_or(options.runs);
  options.steps = arguments.Integer("steps", 1);
  options.seed = arguments.Integer("seed", 0, kLargest).value_or(options.seed);
  const ColumnPrefixes prefixes = ChooseColumns(arguments);
  if (!arguments.Has("output") && arguments.Has("columns")) {
    throw UsageError("--columns names the columns of the trajectories, which need -o FILE");
  }
  if (!arguments.Has("output") && (arguments.Has("state") || arguments.Has("estimate"))) {
    throw UsageError("--state and --estimate start the trajectories, which need -o FILE");
  }
  const auto [game, inputs] = LoadInputs(arguments);
  const std::optional<std::string> output = OutputFile(arguments, {".csv"}, inputs);
  const Profile profile = LoadResult(arguments, game).strategies;

  // First, since even an unstable loop has trajectories.
  if (output) {
    const TrajectoryOptions start = StartOfTrajectories(arguments, game);
    WriteFileAtomically(*output, TrajectoriesCsv(game, profile, start, options, prefixes));
  }
  const SampledCost sampled = SampleWithProgress(game, profile, options);
  const std::vector<double> exact = Evaluate(game, profile).costs;
  Print(arguments.Has("json") ? SimulationJson(game, sampled, exact, options.seed)
                              : SimulateReport(game, sampled, exact, options.seed));
  for (const std::string& warning : sampled.warnings) Warn(warning);
  return kSuccess;
}

}  // namespace

Command SimulateCommand() {
  const MonteCarloOptions defaults;
  return {
      .name = "simulate",
      .operands = {"GAME", "RESULT"},
      .summary = "Play saved strategies out, and sample their cost.",
      .description =
          "Estimates the cost of the strategies in a result file by Monte Carlo, and prints it "
          "with its standard error beside the exact cost. It can also save the mean trajectory and "
          "a sampled one: states x, inputs u and each player's estimates z. A nonlinear game is "
          "played in its true equations, with a warning if the sample disagrees with the predicted "
          "cost.",
      .flags = {{"runs", "N", fmt::format("The number of runs ({} by default).", defaults.runs)},
                {"steps", "N", "The length of a run on an infinite horizon."},
                {"seed", "N", fmt::format("The seed of the noise ({} by default).", defaults.seed)},
                SetFlag(),
                PluginFlag(),
                JsonFlag(),
                {"output", "FILE", "Save the two trajectories, as CSV.", 'o'},
                {"columns", "NAMES",
                 "How the CSV names its columns: short (x1, z.pursuer.1; the default), or stage "
                 "(x.1, estimate.pursuer.1), as an experiment does."},
                {"state", "VECTOR", "The first state of the trajectories."},
                {"estimate", "PLAYER=VECTOR", "What a player takes that state to be.", '\0', true}},
      .examples = {"simulate game.yaml result.json --runs 10000",
                   "simulate game.yaml result.json -o chase.csv --state=-10,0,0,0 --estimate "
                   "evader=0,5,0,0"},
      .run = RunSimulate};
}

}  // namespace lqgame::cli
