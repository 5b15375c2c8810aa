#include "pipeline/figures.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "io/text.h"
#include "pipeline/markup.h"
#include "pipeline/store.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNoGnuplot =
    "gnuplot was not found, so no figure is drawn; their data and scripts (*.dat, *.gp) are "
    "written";

// gnuplot works here, so that the output folder never holds a half-drawn figure.
class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "lqgame-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot create " + path_);
    }
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  fs::path path() const { return path_; }

 private:
  std::string path_;
};

// No shell is involved. Returns what went wrong, or nothing.
std::string RunGnuplot(const fs::path& folder, const std::string& name) {
  std::string program = "gnuplot", defaults = "--default-settings", script = name + ".gp";
  const std::array<char*, 4> arguments = {program.data(), defaults.data(), script.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) return kNoGnuplot;
  if (error != 0) return "cannot start gnuplot: " + std::generic_category().message(error);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status == 0) return {};
  const std::string log(io::Trim(TryToRead(folder / "log").value_or("")));
  return fmt::format("gnuplot could not draw {}: {}", name,
                     OneLine(io::Trim(log.substr(log.rfind('\n') + 1))));
}

std::string Draw(const std::string& name, const Files& sources, Files& drawn) {
  const ScratchFolder scratch;
  for (const std::string& file : {name + ".gp", name + ".dat"}) {
    std::ofstream stream(scratch.path() / file, std::ios::binary);
    stream << sources.at(file) << std::flush;
    if (!stream) return "cannot write " + (scratch.path() / file).string();
  }
  std::string problem = RunGnuplot(scratch.path(), name);
  for (const std::string& file : {name + ".svg", name + ".pdf"}) {
    std::optional<std::string> image = TryToRead(scratch.path() / file);
    if (problem.empty() && image) drawn[file] = std::move(*image);
  }
  return problem;
}

}  // namespace

void AddFigureSources(const std::string& name, const Figure& figure, Files& files) {
  // Both fonts come out at 8 points.
  constexpr double kPixelsPerInch = 100;
  files[name + ".dat"] = figure.data;
  files[name + ".gp"] = fmt::format(
      "# To draw the figure again: gnuplot {0}.gp\n"
      "set encoding utf8\n"
      "data = \"{0}.dat\"\n"
      "set terminal svg size {1:.0f},{2:.0f} dynamic font \"Arial,11\" background \"white\"\n"
      "set output \"{0}.svg\"\n\n"
      "{5}\n"
      "set terminal pdfcairo size {3:.2f}in,{4:.2f}in font \"Arial,12\" linewidth 1.2\n"
      "set output \"{0}.pdf\"\n"
      "{6}",
      name, kPixelsPerInch * figure.width, kPixelsPerInch * figure.height, figure.width,
      figure.height, figure.script,
      // replot would repeat only the last of several panels.
      figure.script.find("set multiplot") == std::string::npos ? "replot\n"
                                                               : "reset\n\n" + figure.script);
}

std::vector<std::string> DrawFigures(const std::vector<std::string>& names, Files& files) {
  std::vector<Files> drawn(names.size());
  std::vector<std::string> warnings(names.size());
  ForEach(names.size(), [&](std::size_t i) { warnings[i] = Draw(names[i], files, drawn[i]); });
  for (Files& images : drawn) files.merge(images);
  std::erase(warnings, "");
  warnings.erase(std::unique(warnings.begin(), warnings.end()), warnings.end());
  return warnings;
}

}  // namespace lqgame::pipeline
