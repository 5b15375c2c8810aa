// What the tests of the command line expect of a run.
#pragma once

#include <nlohmann/json.hpp>
#include "support/catch.h"

#include "support/paths.h"
#include "support/program.h"

namespace lqgame::test {

using Catch::Contains;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

inline std::string MainGame() { return ShippedGame("equal-sensors"); }

inline ProgramRun RunExpecting(int status, const Words& arguments) {
  ProgramRun run = RunLqgame(arguments);
  CAPTURE(arguments, run.out, run.err);
  REQUIRE(run.status == status);
  return run;
}

/// The whole of standard output must be one JSON value.
inline Json RunForJson(Words arguments, int status = 0) {
  arguments.emplace_back("--json");
  return Json::parse(RunExpecting(status, arguments).out);
}

inline void CheckBadInput(const Words& arguments, const std::string& reason) {
  const ProgramRun run = RunExpecting(2, arguments);
  CHECK(run.out.empty());
  CHECK_THAT(run.err, Catch::StartsWith("lqgame: error: ") && Contains(reason));
}

inline void CheckClose(const Json& found, double expected) {
  CHECK(found.get<double>() == Approx(expected).epsilon(1e-7));
}

}  // namespace lqgame::test
