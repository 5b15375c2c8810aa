#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

#include "cli/commands/commands.h"
#include "cli/files.h"
#include "cli/terminal.h"
#include "lqgame/io.h"
#include "lqgame/names.h"
#include "lqgame/options.h"

namespace lqgame::cli {
namespace {

namespace fs = std::filesystem;

struct Project {
  PluginKind kind;
  std::string name;
  fs::path folder;
};

PluginKind ParseKind(const std::string& word) {
  std::vector<std::string> kinds;
  for (const PluginKind kind : kPluginKinds) {
    if (ToString(kind) == word) return kind;
    kinds.emplace_back(ToString(kind));
  }
  throw UsageError(fmt::format("unknown kind '{}'{}; the kinds are {}", word,
                               DidYouMean(word, kinds), JoinNames(kinds)));
}

/// By the registry's own rules, so that the plugin will load.
void CheckName(const Project& project) {
  const auto nothing = [](const Options&) { return std::unique_ptr<Plugin>(); };
  Registry().Add({.name = project.name, .summary = "New.", .factory = {project.kind, nothing}});
}

std::string Replace(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string ForCMake(std::string text) {
  for (const char special : {'\\', '"', '$'}) {
    text = Replace(text, std::string{special}, std::string{'\\', special});
  }
  return text;
}

std::string ForShell(const std::string& word) {
  if (word.find_first_of(" \t\n!\"#$&'()*;<>?[\\]^`{|}~") == std::string::npos) return word;
  return "'" + Replace(word, "'", "'\\''") + "'";
}

std::string ReadText(const fs::path& file) {
  std::ifstream in(file);
  if (!in) throw std::system_error(errno, std::generic_category(), "cannot read " + file.string());
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

/// The contents of each file, by name.
std::map<std::string, std::string> Files(const Project& project) {
  const fs::path templates = ShippedFolder("template");
  const auto fill = [&](const std::string& file) {
    return Replace(ReadText(templates / file), "my-plugin", project.name);
  };
  std::map<std::string, std::string> files = {
      {"CMakeLists.txt",
       Replace(fill("CMakeLists.txt"), "@LQGAME_DIR@", ForCMake(PackageFolder().string()))},
      {project.name + ".cpp", fill(fmt::format("{}.cpp", ToString(project.kind)))},
      {"game.yaml", ReadText(ShippedFolder("experiments/games") / "equal-sensors.yaml")}};
  if (project.kind == PluginKind::kStage) files["experiment.yaml"] = fill("experiment.yaml");
  return files;
}

void Write(const Project& project) {
  const fs::path& folder = project.folder;
  if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
    throw InputError(folder.string(), "exists and is not an empty folder; choose another with -o");
  }
  const std::map<std::string, std::string> files = Files(project);
  fs::create_directories(folder);
  try {
    for (const auto& [name, text] : files) WriteFileAtomically(folder / name, text);
  } catch (...) {
    std::error_code ignored;
    for (const auto& [name, text] : files) fs::remove(folder / name, ignored);
    throw;
  }
}

std::string NextSteps(const Project& project) {
  const auto path = [&](const std::string& name) { return ForShell(project.folder / name); };
  const std::string library = path("build/lib" + project.name + ".so");
  const std::string trial = project.kind == PluginKind::kStage
                                ? fmt::format("run {} --plugin {} -o {}", path("experiment.yaml"),
                                              library, path("results"))
                                : fmt::format("solve {} --plugin {} --{} {}", path("game.yaml"),
                                              library, ToString(project.kind), project.name);
  return fmt::format(
      "Wrote a working {kind} in {source}. To build and try it:\n\n"
      "  cmake -S {folder} -B {build}\n"
      "  cmake --build {build}\n"
      "  {lqgame} test-plugin {library}\n"
      "  {lqgame} {trial}\n",
      fmt::arg("kind", ToString(project.kind)), fmt::arg("source", path(project.name + ".cpp")),
      fmt::arg("folder", ForShell(project.folder)), fmt::arg("build", path("build")),
      fmt::arg("lqgame", ForShell(program_invocation_name)), fmt::arg("library", library),
      fmt::arg("trial", trial));
}

ExitStatus RunNewPlugin(const Arguments& arguments) {
  const std::string& name = arguments.operands[1];
  const Project project{ParseKind(arguments.operands[0]), name,
                        arguments.Value("output").value_or(name)};
  CheckName(project);
  Write(project);
  Print(NextSteps(project));
  return kSuccess;
}

}  // namespace

Command NewPluginCommand() {
  return {.name = "new-plugin",
          .operands = {"KIND", "NAME"},
          .summary = "Start a plugin of your own.",
          .description =
              "Writes a small working CMake project, and prints the commands that build and try "
              "it. KIND is estimator, controller, solver, method or stage.",
          .flags = {{"output", "DIR", "The project's folder, new or empty. NAME by default.", 'o'}},
          .examples = {"new-plugin solver momentum", "new-plugin estimator cautious -o ~/cautious"},
          .run = RunNewPlugin};
}

}  // namespace lqgame::cli
