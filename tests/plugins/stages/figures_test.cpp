// What the figures show, and that it fits.
#include <regex>

#include "plugins/stages/apply.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

Table SweptAndNot() {
  return {{"method", "order", "status", "message", "cost", "low", "high"},
          {{"swept", 1.0, "converged", {}, 4.0, 3.0, 6.0},
           {"swept", 2.0, "converged", {}, 2.0, 1.0, HUGE_VAL},
           {"baseline", {}, "converged", {}, 3.0, {}, {}}}};
}

Figure PlotWith(std::map<std::string, std::string> options) {
  options.insert({{"x", "order"}, {"y", "cost"}});
  const TableOutput output = Apply("plot", options, SweptAndNot());
  CHECK(output.notes.empty());
  return output.figures.at(0);
}

std::pair<double, double> RangeIn(const std::string& script, const std::string& axis) {
  std::smatch match;
  REQUIRE(std::regex_search(script, match, std::regex(axis + R"(range \[(.*):(.*)\])")));
  return {std::stod(match[1]), std::stod(match[2])};
}

TEST_CASE("a method without an x is a level line across the whole range") {
  const Figure figure = PlotWith({{"x_range", "[0, 5]"}, {"y_range", "[0, auto]"}});
  CHECK_THAT(figure.data, Contains("# baseline\n0 3\n5 3\n"));
  CHECK(RangeIn(figure.script, "y").first == 0);
  CHECK(RangeIn(figure.script, "y").second == Approx(4).epsilon(0.05));
}

TEST_CASE("bands and error bars hold their ends, and an infinite one runs to the border") {
  const Figure band = PlotWith({{"band", "[low, high]"}, {"y_range", "[0, 10]"}});
  CHECK_THAT(band.script, Contains("filledcurves"));
  CHECK_THAT(band.data, Contains("1 4 3 6\n2 2 1 10\n"));
  const Figure bars = PlotWith({{"error_bars", "low"}});
  CHECK_THAT(bars.script, Contains("with vectors"));
  CHECK_THAT(bars.data, Contains("1 4 1 7\n2 2 1 3\n"));
  CHECK(RangeIn(bars.script, "y").second > 7);
}

TEST_CASE("a range that cannot be drawn is refused") {
  CHECK_THROWS_WITH(PlotWith({{"y_range", "[2, 1]"}}), Contains("lower end"));
  CHECK_THROWS_WITH(PlotWith({{"y_range", "[1]"}}), Contains("two ends"));
  CHECK_THROWS_WITH(PlotWith({{"y_range", "[0, 1]"}, {"log", "y"}}), Contains("cannot reach zero"));
  CHECK_THROWS_WITH(PlotWith({{"x", "method"}, {"x_range", "[0, 1]"}}), Contains("names"));
}

TEST_CASE("an axis stays finite over the whole range of numbers") {
  const Table extremes = {{"x", "y"}, {{1e-300, -1e300}, {1e300, 1e300}, {1.7e308, 1.0}}};
  for (const char* stage : {"plot", "heat-map"}) {
    std::map<std::string, std::string> options = {{"x", "x"}, {"y", "y"}, {"log", "x"}};
    if (stage != std::string("plot")) options["value"] = "y";
    const std::string script = Apply(stage, options, extremes).figures.at(0).script;
    CHECK(RangeIn(script, "x").first > 0);
    CHECK(RangeIn(script, "x").second >= 1e300);
    CHECK_THAT(script, !Contains("inf") && !Contains("nan"));
  }
}

TEST_CASE("long text is broken into lines, or the figure grows to hold it") {
  CHECK(PlotWith({}).width == 3.5);
  const std::string word(70, 'n');  // 4.3 inches in Arial.
  CHECK(PlotWith({{"x_label", word}}).width > 4.3);
  CHECK(PlotWith({{"y_label", word}}).height > 4.3);
  Table named = SweptAndNot();
  named.rows[2][0] = word;
  CHECK(Apply("plot", {{"x", "order"}, {"y", "cost"}}, named).figures.at(0).width > 4.6);
  const Figure broken = PlotWith({{"y_label", word.substr(45) + " " + word.substr(45)}});
  CHECK(broken.height == PlotWith({}).height);
  CHECK_THAT(broken.script, Contains('"' + word.substr(45) + '"'));
}

TEST_CASE("the paths fill their own axes, however far off an estimate is") {
  const Table positions = {{"player", "observer", "x", "y", "cost"},
                           {{"a", "a", -10.0, 0.0, 2.87155e-3},
                            {"a", "a", 2.0, 100.0, 2.87155e-3},
                            {"b", "a", 500.0, 0.0, 2.87155e-3}}};
  const std::string script =
      Apply("plane", {{"costs", "true"}, {"heading", "Figure 1"}}, positions).figures.at(0).script;
  CHECK(RangeIn(script, "x").first == Approx(-10).margin(1));
  CHECK(RangeIn(script, "x").second == Approx(2).margin(1));
  CHECK(RangeIn(script.substr(script.find("reset")), "x").second > 500);
  CHECK_THAT(script, Contains("\"Figure 1\"") && Contains("total cost 2.872×10⁻³"));

  const std::string equal =
      Apply("plane", {{"equal_axes", "true"}}, positions).figures.at(0).script;
  CHECK(RangeIn(equal, "x").first < -40);
  CHECK_THAT(equal, Contains("set size ratio -1"));
}

}  // namespace
}  // namespace lqgame::test
