// Every shipped experiment, in the reduced form of `lqgame run --quick`.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;

// The paper's has nothing to reduce, and a test of its own.
std::vector<fs::path> ShippedExperiments() {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(SourceDirectory() / "experiments")) {
    const fs::path& file = entry.path();
    if (file.extension() != ".yaml" || file.filename() == "paper.yaml") continue;
    if (ReadFile(file).find("\nstages:") != std::string::npos) files.push_back(file);
  }
  std::ranges::sort(files);
  return files;
}

TEST_CASE_METHOD(Workspace, "every shipped experiment runs as a trial, and shows all its parts") {
  const fs::path file = GENERATE(from_range(ShippedExperiments()));
  CAPTURE(file);
  options.quick = true;
  const ExperimentOutcome outcome = RunExperiment(file, options);
  CHECK(outcome.failures == std::vector<std::string>());
  CHECK(outcome.succeeded_cells > 0);
  // Some experiments are there to show where a method fails, but nothing in them may break.
  for (const std::string& warning : outcome.warnings) {
    CHECK_THAT(warning, !Catch::Contains("gnuplot") && !Catch::Contains("no result has"));
  }
  const nlohmann::json record = nlohmann::json::parse(Output("record.json"));
  for (const auto& [name, table] : outcome.tables) {
    CAPTURE(name);
    CHECK_FALSE(table.rows.empty());
    if (std::ranges::count(table.columns, "status") > 0) {
      CHECK(std::ranges::count(Values(table, "status"), Value("failed")) == 0);
    }
    if (!record["stages"][name]["options"].contains("x_label")) continue;
    const auto is_its_figure = [&stem = name](const fs::directory_entry& entry) {
      return entry.path().extension() == ".pdf" &&
             entry.path().filename().string().starts_with(stem);
    };
    CHECK(std::ranges::any_of(fs::directory_iterator(options.output), is_its_figure));
  }
}

}  // namespace
}  // namespace lqgame::test
