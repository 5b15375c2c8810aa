// The files that a run writes.
#include <cmath>
#include <regex>

#include "pipeline/table_formats.h"
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* kTableAndPlot = R"(stages:
  solve: {games: game.yaml, sweep: {W: [1, 2]}}
  table: {from: solve, columns: [W, cost]}
  plot: {from: solve, x: W, y: cost}
)";

// What a browser shows for the markup of an SVG.
std::string TextOf(std::string svg) {
  for (const auto& [entity, text] : {std::pair<std::string, std::string>{"&lt;", "<"},
                                     {"&gt;", ">"},
                                     {"&amp;", "&"},
                                     {"\u200B", ""}}) {
    for (std::size_t at = svg.find(entity); at != std::string::npos;
         at = svg.find(entity, at + 1)) {
      svg.replace(at, entity.size(), text);
    }
  }
  return svg;
}

TEST_CASE("each format writes numbers in its own way") {
  const Table table = {{"name", "cost", "gap"},
                       {{"a", 2.871546210e-3, 0.0169}, {"b", 3.86231, HUGE_VAL}, {"c", {}, {}}}};
  const pipeline::ShownTable shown = {table, {{"name"}, {"cost", "J", ".3e"}, {"gap", "", ".1%"}}};
  CHECK(ToCsv(shown) == "name,cost,gap\na,0.00287154621,0.0169\nb,3.86231,inf\nc,,\n");
  CHECK(ToMarkdown(shown) ==
        "| name | J | gap |\n|:--|--:|--:|\n| a | 2.872e-3 | 1.7% |\n| b | 3.862 | inf |\n"
        "| c |  |  |\n");
  CHECK_THAT(ToLatex(shown), Contains("{lrr}\n\\toprule\nname & J & gap \\\\\n\\midrule\n"
                                      "a & $2.872 \\times 10^{-3}$ & $1.7\\%$ \\\\\n"
                                      "b & $3.862$ & $\\infty$ \\\\\n"));
  CHECK(ToPlainText(shown) ==
        "  name         J   gap\n  a     2.872e-3  1.7%\n  b        3.862   inf\n  c\n");
}

TEST_CASE("awkward names stay text in tables") {
  const Table table = {{"=name"},
                       {{"=1+1"},
                        {" @SUM(A1)"},
                        {"-2+3"},
                        {"a,\"b\"\nc"},
                        {-2.0},
                        {"\\input{x} 5% & $y_1^2$"},
                        {"<script>|*"}}};
  const pipeline::ShownTable shown = {table, {{"=name"}}, "\\end{table}"};
  CHECK_THAT(ToCsv(shown),
             Catch::StartsWith("'=name\n'=1+1\n' @SUM(A1)\n'-2+3\n\"a,\"\"b\"\"\nc\"\n-2\n"));
  CHECK_THAT(ToLatex(shown),
             Contains(R"(\textbackslash{}input\{x\} 5\% \& \$y\_1\textasciicircum{}2\$)") &&
                 Contains(R"(\caption{\textbackslash{}end\{table\}})"));
  CHECK_THAT(ToMarkdown(shown), Contains(R"(| &lt;script&gt;\|\* |)"));
  CHECK_THAT(ToHtml(shown), Contains("&lt;script&gt;") && !Contains("<script>"));
}

TEST_CASE_METHOD(Workspace, "awkward names stay text in figures, the report and file names") {
  const std::string trace = (folder.path() / "trace").string();
  const std::string name =
      GENERATE_COPY("`touch " + trace + "`", "\"; system(\"touch " + trace + "\"); \"",
                    "'; !touch " + trace + " #", std::string("<script>alert(1)</script> &#x41;"),
                    std::string("../../a_b^c{d} @data 100%s \\n \\"), std::string("é Σ ü"));
  CAPTURE(name);
  const std::string quoted = "'" + std::regex_replace(name, std::regex("'"), "''") + "'";
  const ExperimentOutcome outcome = Run("title: &name " + quoted + R"(
stages:
  solve: {games: [game.yaml, {file: game.yaml, name: *name}], sweep: {W: [1, 2]}}
  legend: {uses: plot, from: solve, x: W, y: cost, caption: *name, notes: *name}
  ticks: {uses: plot, from: solve, x: game, y: cost, by: W}
  label: {uses: heat-map, from: solve, x: W, y: method, value: cost, each: game, x_label: *name}
  )" + quoted + ": {uses: table, from: solve}");

  CHECK(outcome.warnings == std::vector<std::string>());
  for (const char* figure : {"legend.svg", "ticks.svg", "label-scalar.svg"}) {
    CHECK_THAT(TextOf(Output(figure)), Contains(name));
    CHECK_THAT(Output(figure), !Contains("<script"));
  }
  CHECK_THAT(Output("report.html"), Contains(pipeline::EscapeHtml(name)) && !Contains("<script"));
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 3);  // No trace, no escape.
  for (const auto& entry : fs::directory_iterator(options.output)) {
    CHECK_THAT(entry.path().filename().string(), Catch::Matches(R"(\.?\w[\w-]*(\.\w+)?)"));
  }
}

TEST_CASE_METHOD(Workspace, "a figure comes with its sources, and the report stands alone") {
  const ExperimentOutcome outcome = Run(kTableAndPlot);
  CHECK_THAT(Output("plot.svg"), Contains("<svg"));
  CHECK_THAT(Output("plot.pdf"), Catch::StartsWith("%PDF"));
  CHECK_THAT(Output("plot.gp"), Contains("plot.dat"));
  CHECK_THAT(Output("plot.dat"),
             Contains("2 " + ToString(Values(outcome.tables.at("solve"), "cost")[1])));
  CHECK_THAT(ReadFile(outcome.report),
             Contains("src=\"data:image/svg+xml") && !Contains("href=") && !Contains("://"));
}

TEST_CASE_METHOD(Workspace, "a rerun removes its own stale files and touches no others") {
  Run(kTableAndPlot);
  folder.Write("out/mine.csv", "mine");
  folder.Write("out/plot.gp", "edited");
  const ExperimentOutcome outcome = Run("stages: {solve: {games: game.yaml}}");
  CHECK_FALSE(fs::exists(options.output / "table.csv"));
  CHECK_FALSE(fs::exists(options.output / "plot.svg"));
  CHECK(Output("plot.gp") == "edited");
  CHECK(outcome.warnings.size() == 1);

  CHECK_THROWS_WITH(Run("stages: {mine: {uses: solve, games: game.yaml}}"), Contains("in the way"));
  CHECK(Output("mine.csv") == "mine");
}

TEST_CASE_METHOD(Workspace, "an output folder that cannot be made is an error") {
  options.output = folder.path() / "game.yaml" / "out";
  CHECK_THROWS_AS(Run(kTableAndPlot), std::system_error);
}

}  // namespace
}  // namespace lqgame::test
