// Problems from other projects, solved from their files. data/README.md credits the sources.
#include <algorithm>
#include <cmath>

#include "files.h"
#include "io/document.h"

namespace lqgame::test {
namespace {

void CheckAnswer(const Result& result, const io::Node& expected) {
  INFO(result.summary.message);
  REQUIRE(result.converged());
  const double tolerance = expected.At("tolerance").Number();
  if (const std::optional<io::Node> cost = expected.Find("cost")) {
    CHECK(std::abs(result.cost() / cost->Number() - 1) <= tolerance);
  }
  const std::optional<io::Node> gains = expected.Find("D");
  if (!gains) return;
  std::size_t player = 0;
  for (const io::Node& gain : gains->Items()) {
    const Matrix D = ParseMatrix(gain.ToYaml());
    const Matrix& found = result.strategies.at(player++).D.values().at(0);
    CAPTURE(D, found);
    REQUIRE((found.rows() == D.rows() && found.cols() == D.cols()));
    CHECK((found - D).norm() <= tolerance * std::max(D.norm(), 1.0));
  }
}

TEST_CASE("The outside cases have their known answers") {
  const std::vector<io::Node> cases = io::ReadDocument(Data("outside-cases.json")).Items();
  REQUIRE(!cases.empty());
  for (const io::Node& item : cases) {
    DYNAMIC_SECTION(item.At("name").Text()) {
      INFO("from " << item.At("source").Text());
      const Game game = FromText(item.At("game").ToYaml());
      const auto solve = [&] { return Solve(game, {.method = {item.At("method").Text()}}); };
      if (const std::optional<io::Node> reason = item.At("expect").Find("refused")) {
        CHECK_THAT(ErrorOf(solve), Catch::Contains(reason->Text()));
      } else {
        CheckAnswer(solve(), item.At("expect"));
      }
    }
  }
}

}  // namespace
}  // namespace lqgame::test
