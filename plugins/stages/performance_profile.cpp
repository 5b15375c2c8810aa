// The performance profiles of E. D. Dolan and J. J. Moré, "Benchmarking optimization software with
// performance profiles", Mathematical Programming 91, 2002: for each solver, the share of all
// problems that it solves within a factor τ of the best solver's effort on that problem.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "stages/drawing.h"
#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

struct SolverProfile {
  Group solver;
  std::map<double, double> shares = {{1.0, 0.0}};  // By τ, from 1 on, wherever the share rises.
};

class PerformanceProfile final : public TableStage {
 public:
  explicit PerformanceProfile(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    const auto by = ListedColumns(input, Required(options_.Text("by"), "by"), "by");
    TableOutput output;
    for (const char* option : {"each", "by"}) {
      for (const auto& [name, unused] : SplitOption(options_.Text(option))) {
        AddColumn(output.table, name, option);
      }
    }
    for (const char* name : {"ratio", "share"}) AddColumn(output.table, name, "by");

    for (const Group& figure : SplitIntoFigures(input, options_)) {
      const std::vector<Group> problems = GroupBy(figure.rows, ProblemColumns(input, by));
      const std::vector<SolverProfile> all = Compare(input, figure, problems, by);
      for (const auto& [solver, shares] : all) {
        for (const auto& [ratio, share] : shares) {
          Row& row = output.table.rows.emplace_back(figure.key);
          Append(row, solver.key);
          Append(row, {ratio, share});
        }
      }
      Draw(figure.Name(), all, output);
    }
    return output;
  }

 private:
  std::vector<std::size_t> ProblemColumns(const Table& table,
                                          const std::vector<std::size_t>& by) const {
    if (!options_.Text("problem").empty()) {
      return ListedColumns(table, options_.Text("problem"), "problem");
    }
    std::vector<std::size_t> columns;
    for (const std::string& name : LabelNames(table)) {
      const std::size_t column = Position(table, name);
      if (std::ranges::count(by, column) == 0) columns.push_back(column);
    }
    if (!columns.empty()) return columns;
    throw InputError("problem", "name the columns that tell the problems apart");
  }

  std::vector<SolverProfile> Compare(const Table& table, const Group& figure,
                                     const std::vector<Group>& problems,
                                     const std::vector<std::size_t>& by) const {
    const std::size_t column = table.Column(options_.Text("value"), "value");
    const double floor = options_.Real("floor");
    const auto effort = [&](const Row& row) {
      const double value = Number(row[column], "value");
      if (Failed(table, row) || std::isnan(value)) return HUGE_VAL;
      if (std::max(value, floor) > 0) return std::max(value, floor);
      throw InputError("value", fmt::format("ratios need positive values, but one is {}; give a "
                                            "positive floor",
                                            value));
    };
    std::vector<SolverProfile> all;
    std::map<Row, std::size_t> places;
    for (Group& solver : GroupBy(figure.rows, by)) {
      places[solver.key] = all.size();
      all.push_back({std::move(solver)});
    }
    for (const Group& problem : problems) {
      double best = HUGE_VAL;
      for (const Row* row : problem.rows) best = std::min(best, effort(*row));
      const std::vector<Group> attempts = GroupBy(problem.rows, by);
      if (attempts.size() != all.size() || problem.rows.size() != all.size()) {
        throw InputError("by", fmt::format("each problem needs one row for each of the {} solvers, "
                                           "but '{}' has {}; list in 'by' every column that tells "
                                           "solvers apart, and the others in 'problem'",
                                           all.size(), problem.Name(), problem.rows.size()));
      }
      for (const Group& attempt : attempts) {
        const double own = effort(*attempt.rows[0]);
        if (std::isfinite(own)) all[places[attempt.key]].shares[own / best] += 1;
      }
    }
    for (SolverProfile& profile : all) {
      double solved = 0;
      for (auto& [ratio, share] : profile.shares) {
        solved += share;
        share = solved / static_cast<double>(problems.size());
      }
    }
    return all;
  }

  void Draw(const std::string& name, const std::vector<SolverProfile>& all,
            TableOutput& output) const {
    Panel panel = {Axis("x", "x", options_.Text("value") + " over the best", true, options_),
                   Axis("y", "y", "share of problems", false, options_), HeightOr(options_, 2)};
    double largest = 0;
    for (const SolverProfile& profile : all) {
      const auto& [ratio, share] = *profile.shares.rbegin();
      if (share > 0) largest = std::max(largest, ratio);
    }
    if (largest == 0) {
      output.notes.emplace_back("A profile is left out, because no problem was solved.");
      return;
    }
    panel.x.Span({1, panel.x.Padded({1, std::max(largest, 2.0)}).high});
    panel.y.Span({0, 1.02});
    Drawing drawing(name, options_);
    for (std::size_t i = 0; i < all.size(); ++i) {
      std::string lines;
      double before = all[i].shares.at(1);
      for (const auto& [ratio, share] : all[i].shares) {
        lines += fmt::format("{0} {1}\n{0} {2}\n", ratio, before, share);
        before = share;
      }
      lines += fmt::format("{} {}\n", std::max(largest, panel.x.span().high), before);
      const std::string style = fmt::format("with lines linewidth 1.4 {} {}", Dashes(i), Colour(i));
      panel.elements.push_back(drawing.AddData(all[i].solver.Name(), lines) + " " + style);
      drawing.Explain(style, all[i].solver.Name());
    }
    output.figures.push_back(drawing.Finish({panel}));
  }

  Options options_;
};

PluginInfo Describe() {
  return {
      .name = "performance-profile",
      .summary = "Draws the share of games that each method solves within a factor of the best.",
      .options = FigureOptionSpecs(
          {TextOption("value", "seconds", "The column with the effort. Less is better."),
           TextOption("by", "method", "The columns that tell the solvers apart."),
           TextOption("problem", "", "Those that tell problems apart. Default: other labels."),
           RealOption("floor", 0, 0, 1e300, "A smaller value counts as this one.")}),
      .factory = MakeFactory<PerformanceProfile>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
