// Quantiles, confidence intervals and performance profiles.
#include <cmath>
#include <random>

#include "plugins/stages/apply.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

double StatisticOf(const std::string& statistic, const Table& table) {
  return NumberAt(Apply("summarise", {{"columns", "{s: '" + statistic + "'}"}}, table).table, 0,
                  "s");
}

TEST_CASE("statistics agree with SciPy") {
  Table squares = {{"x", "message"}};
  for (int i = 20; i >= 1; --i) squares.rows.push_back({1.0 * i * i, i <= 3 ? "lost" : Value()});
  const auto [statistic, value] = GENERATE(table<std::string, double>({
      {"quantile(x, 0.9)", 327.7},
      {"quantile(max(x, 50), 0.1)", 50},
      {"sem(x)", 28.5998251743},
      {"ci_low(mean(x))", 83.6398779583},
      {"ci_high(mean(x), 0.99)", 225.32222958},
      {"ci_low(success())", 0.621073173455},
      {"ci_high(success())", 0.967929062814},
      {"ci_low(median(x))", 36},
      {"ci_high(median(x))", 225},
      {"ci_low(quantile(x, 0.3), 0.8)", 9},
      {"ci_high(quantile(x, 0.3), 0.8)", 100},
  }));
  CAPTURE(statistic);
  CHECK(StatisticOf(statistic, squares) == Approx(value).epsilon(1e-9));
}

TEST_CASE("an interval for a median covers it as often as it claims") {
  std::mt19937_64 random(1);
  Table samples = {{"sample", "x"}};
  for (int i = 0; i < 2000 * 15; ++i) {  // Cubes of uniform numbers are far from normal.
    const double uniform = std::ldexp(static_cast<double>(random()), -64);
    samples.rows.push_back({static_cast<double>(i % 2000), std::pow(uniform, 3)});
  }
  const Table intervals =
      Apply("summarise",
            {{"by", "sample"}, {"columns", "{a: ci_low(median(x)), b: ci_high(median(x))}"}},
            samples)
          .table;
  // The 4th and 12th of 15 values miss with probability 2 · 576 / 2¹⁵.
  CHECK(StatisticOf("mean(max(0, min(1, 1e12 * (0.125 - a) * (b - 0.125))))", intervals) ==
        Approx(1 - 1152.0 / 32768).margin(0.015));
}

TEST_CASE("a small sample has no false interval, and a bad statistic says why") {
  const Table few = {{"x"}, {{1.0}, {2.0}, {HUGE_VAL}}};
  CHECK(StatisticOf("ci_low(median(x))", few) == -HUGE_VAL);
  CHECK(StatisticOf("quantile(x, 0.5)", few) == 2);
  CHECK(StatisticOf("quantile(x, 0.6)", few) == HUGE_VAL);
  CHECK(StatisticOf("ci_high(success())", few) == 1);
  CHECK_THROWS_WITH(StatisticOf("quantile(x, 90)", few), Contains("from 0 to 1"));
  CHECK_THROWS_WITH(StatisticOf("ci_low(max(x))", few), Contains("expected mean, median"));
  CHECK_THROWS_WITH(StatisticOf("ci_low(mean(x), 95)", few), Contains("between 0 and 1"));
}

TEST_CASE("a performance profile counts a failure as never solved, however quick") {
  Table runs = {{"game", "method", "status", "message", "seconds"},
                {{"a", "x", "converged", {}, 1.0},
                 {"a", "y", "converged", {}, 3.0},
                 {"b", "x", "converged", {}, 8.0},
                 {"b", "y", "converged", {}, 2.0},
                 {"c", "x", "converged", {}, 5.0},
                 {"c", "y", "diverged", "it blew up", 0.1},
                 {"d", "x", "diverged", "it blew up", 1.0},
                 {"d", "y", "diverged", "it blew up", 1.0}}};
  const TableOutput output = Apply("performance-profile", {}, runs);
  CHECK(Joined(output.table, "method") == "x | x | y | y");
  CHECK(Joined(output.table, "ratio") == "1 | 4 | 1 | 3");
  CHECK(Joined(output.table, "share") == "0.5 | 0.75 | 0.25 | 0.5");
  CHECK_THAT(output.figures.at(0).data, Contains("4 0.5\n4 0.75\n"));

  runs.rows[0].back() = 0.0;
  CHECK_THROWS_WITH(Apply("performance-profile", {}, runs), Contains("positive floor"));
  runs.rows.pop_back();
  CHECK_THROWS_WITH(Apply("performance-profile", {{"floor", "1"}}, runs), Contains("'d' has 1"));
}

}  // namespace
}  // namespace lqgame::test
