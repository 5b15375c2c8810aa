// Progress, interruption and MPI.
#include <regex>

#include "experiments/terminal.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

// The last cell would take days.
constexpr const char* kEndless = R"(stages:
  solve: {games: game.yaml, sweep: {W: [1, 2, 3]}}
  monte-carlo: {from: solve, where: {W: 3}, runs: 2000000000}
)";

// Open MPI leaks, in components that it unloads before a suppression could name them.
constexpr const char* kMpirun =
    "ASAN_OPTIONS=detect_leaks=0 "
    R"(mpirun --allow-run-as-root --oversubscribe --mca btl self,vader -n 2 "$lqgame" run )";

TEST_CASE_METHOD(Terminal, "an interrupted run says how many cells are saved, and they are") {
  const auto [signal, status] = GENERATE(table<std::string, int>({{"INT", 130}, {"TERM", 143}}));
  folder.Write("x.yaml", kEndless);
  // sh starts a background job with SIGINT ignored.
  const ProgramRun stopped =
      Shell(R"sh(env --default-signal "$lqgame" run x.yaml -o out -j 1 --fresh & pid=$!
    while kill -0 $pid && [ "$(find out/cells -type f ! -name '*.tmp' | wc -l)" -lt 3 ]; do
      sleep 0.01
    done
    kill -)sh" +
            signal + " $pid; wait $pid");
  CHECK(stopped.status == status);
  CHECK_THAT(stopped.err, Contains("3 of 4 cells are saved") && Contains("without --fresh"));
  folder.Write("x.yaml", std::regex_replace(kEndless, std::regex("2000000000"), "2"));
  CHECK_THAT(Shell(R"("$lqgame" run x.yaml -o out)").out, Contains("Cells: 4 (3 from earlier"));
}

TEST_CASE_METHOD(Terminal, "a terminal shows progress before the first cell is done") {
  folder.Write("x.yaml", R"(stages:
  solve:
    games: noisy-pursuer
    methods: nash  # It would take minutes.
    set: {horizon: 4000}
)");
  // `script` gives the program a terminal, whose input comes from the pipe.
  const ProgramRun run = Shell(R"sh(export lqgame TERM=xterm SHELL=/bin/sh; : >screen
    { i=0; until grep -q cells screen || [ $((i += 1)) -gt 600 ]; do sleep 0.05; done; printf '\003'; } |
      script -qf -c 'exec "$lqgame" run x.yaml' screen)sh");
  CHECK_THAT(run.out, Contains("running x: 0 of 1 cells") && Contains("interrupted; 0 of 1"));
}

TEST_CASE_METHOD(Terminal, "one thread, two threads and two MPI ranks agree") {
  folder.Write("x.yaml", R"(stages:
  solve: {games: game.yaml, methods: [default, lqg], sweep: {W: {linear: [1, 2], points: 70}}}
  monte-carlo: {from: solve, runs: 5}
  tournament: {from: solve}
  table: {from: [monte-carlo, tournament]}
)");
  REQUIRE(Shell(R"("$lqgame" run x.yaml -o one -j 1)").status == 0);
  REQUIRE(Shell(R"("$lqgame" run x.yaml -o two -j 2)").status == 0);
  CHECK(Read("two/table.csv") == Read("one/table.csv"));

  const ProgramRun ranks = Shell(kMpirun + std::string("x.yaml -o ranks"));
  if (ranks.status == 127 || ranks.err.find("built without MPI") != std::string::npos) {
    WARN("MPI is absent, so the ranks were not tried");
    return;
  }
  REQUIRE(ranks.status == 0);
  CHECK(Read("ranks/table.csv") == Read("one/table.csv"));
  CHECK_THAT(Read("ranks/record.json"), Contains("\"ranks\": 2"));
  CHECK(ranks.out.find("Report:") == ranks.out.rfind("Report:"));
  CHECK(Shell(kMpirun + std::string("absent.yaml")).status == 2);
}

TEST_CASE_METHOD(Terminal, "the launcher of another MPI is refused") {
  folder.Write("x.yaml", "stages: {solve: {games: game.yaml}}");
  // What MPICH's launcher sets. No MPI finds the other two processes from this alone.
  const ProgramRun run =
      Shell(R"(ASAN_OPTIONS=detect_leaks=0 PMI_SIZE=3 PMI_RANK=1 "$lqgame" run x.yaml -o out)");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("started 3 processes (PMI_SIZE)") || Contains("built without MPI"));
  CHECK_FALSE(std::filesystem::exists(options.output));
  CHECK(Shell(R"(PMI_SIZE=1 "$lqgame" run x.yaml -o out)").status == 0);
}

TEST_CASE_METHOD(Terminal, "without a launcher MPI is not loaded") {
  folder.Write("x.yaml", "stages: {solve: {games: game.yaml}}");
  CHECK_THAT(Shell(R"(LD_DEBUG=files "$lqgame" run x.yaml)").err,
             Contains("liblqgame") && !Contains("mpi.so"));
}

}  // namespace
}  // namespace lqgame::test
