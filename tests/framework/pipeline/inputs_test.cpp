// A run never changes a file that it reads.
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* kWritesTable = "stages: {solve: {games: game.yaml}, table: {from: solve}}";

TEST_CASE_METHOD(Workspace, "an output is refused if it is an input by any link") {
  Run(kWritesTable);  // Now lqgame takes table.csv for its own.
  const std::string input = GENERATE("game.yaml", "experiment.yaml");
  const std::string output = GENERATE("table.csv", "report.html", ".lqgame-files");
  const bool hard = GENERATE(false, true);
  const std::string before = ReadFile(folder.path() / input);
  fs::remove(options.output / output);
  hard ? fs::create_hard_link(folder.path() / input, options.output / output)
       : fs::create_symlink("../" + input, options.output / output);
  CHECK_THROWS_WITH(RunExperiment(folder.path() / "experiment.yaml", options),
                    Contains("would overwrite the input") && Contains(input));
  CHECK(ReadFile(folder.path() / input) == before);
}

TEST_CASE_METHOD(Workspace, "a matrix file that an earlier run wrote is not replaced or removed") {
  Run("stages: {solve: {games: game.yaml}, table: {from: solve, columns: [cost]}}");
  const std::string before = Output("table.csv");
  const std::string reads = GENERATE("set: {W: {file: out/table.csv}}",
                                     "sweep: {W: [1, {file: ./out/../out/table.csv}]}");
  const std::string solve = "stages: {solve: {games: game.yaml, " + reads + "}";
  CHECK_THROWS_WITH(Run(solve + ", table: {from: solve}}"), Contains("would overwrite the input"));
  CHECK_THAT(Run(solve + "}").warnings.at(0), Contains("is an input of this one"));
  CHECK(Output("table.csv") == before);
}

TEST_CASE_METHOD(Workspace, "a saved game can be the next run's input") {
  Run("stages: {solve: {games: game.yaml, methods: lqg}, save: {from: solve, game: true}}");
  const std::string before = Output("save/scalar_lqg.game.json");
  const std::string solve =
      "stages: {solve: {games: out/save/scalar_lqg.game.json, methods: lqg, set: {W: 2}}";
  CHECK_THROWS_WITH(Run(solve + ", save: {from: solve, game: true}}"), Contains("the input"));
  Run(solve + "}");
  CHECK(Output("save/scalar_lqg.game.json") == before);
  CHECK_FALSE(fs::exists(options.output / "save/scalar_lqg.json"));
}

// Gives the size of the file that its option names.
class FileSize final : public CellStage {
 public:
  explicit FileSize(const Options& options) : file_(options.Text("of")) {}
  std::vector<std::string> Columns(const Cell& /*cell*/) const override { return {"size"}; }
  CellOutput Run(const Cell& /*cell*/) override {
    return {{{"size"}, {{static_cast<double>(fs::file_size(file_))}}}};
  }

 private:
  std::string file_;
};

TEST_CASE_METHOD(Workspace, "a file that an option names is an input, and part of a cell's key") {
  registry.Add({.name = "size",
                .summary = "Measures a file.",
                .options = {TextOption("of", "", "The file.")},
                .factory = MakeFactory<FileSize>(),
                .fingerprint = "1"});
  const auto size_of = [&](const fs::path& file) {
    const std::string stage = "size: {from: solve, of: '" + file.string() + "'}";
    return Joined(Run("stages: {solve: {games: game.yaml}, " + stage + "}").tables.at("size"),
                  "size");
  };
  CHECK(size_of(folder.Write("data", "12")) == "2");
  CHECK(size_of(folder.Write("data", "123")) == "3");
  CHECK_THROWS_WITH(size_of(options.output / "size.csv"), Contains("would overwrite the input"));
}

}  // namespace
}  // namespace lqgame::test
