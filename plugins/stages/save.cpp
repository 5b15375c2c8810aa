#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <iterator>

#include "lqgame/io.h"
#include "lqgame/stage.h"

namespace lqgame::stages {
namespace {

// MATLAB's format can only be written to a file.
std::string MatFileOf(const Result& result) {
  struct Temporary {
    ~Temporary() { unlink(name.c_str()); }
    std::string name;
  } file = {(std::filesystem::temp_directory_path() / "lqgame-XXXXXX.mat").string()};
  const int descriptor = mkstemps(file.name.data(), sizeof(".mat") - 1);
  if (descriptor < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot create " + file.name);
  }
  close(descriptor);
  WriteResult(result, file.name);
  std::ifstream stream(file.name, std::ios::binary);
  if (!stream) throw std::system_error(errno, std::generic_category(), "cannot read " + file.name);
  return {std::istreambuf_iterator<char>(stream), {}};
}

class Save final : public CellStage {
 public:
  explicit Save(const Options& options)
      : format_(options.Text("format")), game_(options.Flag("game")) {}

  std::vector<std::string> Columns(const Cell& cell) const override {
    if (cell.designed_for != nullptr) {
      throw InputError(
          "the result is not that of this changed game; save from a certify stage that changes it");
    }
    std::vector<std::string> columns = {"file"};
    if (game_) columns.emplace_back("game_file");
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    CellOutput output = {{.columns = Columns(cell)}};
    output.table.rows.emplace_back(output.table.columns.size());
    output.files.push_back(
        {"file", "." + format_, format_ == "mat" ? MatFileOf(*cell.result) : ToJson(*cell.result)});
    if (game_) output.files.push_back({"game_file", ".game.json", ToJson(cell.game)});
    return output;
  }

 private:
  std::string format_;
  bool game_;
};

PluginInfo Describe() {
  return {.name = "save",
          .summary = "Writes each cell's result file, in a folder with the stage's name.",
          .options = {ChoiceOption("format", {"json", "mat"}, "Of the result files."),
                      FlagOption("game", false, "Also write each cell's game, as it was swept.")},
          .factory = MakeFactory<Save>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
