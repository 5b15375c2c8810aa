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

constexpr std::string_view kLinkCeres =
    "\n# For the jets that differentiate the model.\n"
    "find_package(Ceres REQUIRED)\n"
    "target_link_libraries(plugin PRIVATE Ceres::ceres)\n";

struct Project {
  PluginKind kind;
  std::string name;
  fs::path folder;
  bool python;

  std::string source() const { return name + (python ? ".py" : ".cpp"); }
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

bool InPython(const Arguments& arguments) {
  const std::string language = arguments.Value("language").value_or("c++");
  if (language == "python" || language == "c++" || language == "cpp") return language == "python";
  throw UsageError(
      fmt::format("unknown language '{}'; the languages are c++ and python", language));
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
  const bool model = project.kind == PluginKind::kModel;
  const std::string kind(ToString(project.kind));
  std::map<std::string, std::string> files = {
      {project.source(), fill(project.python ? "python/" + kind + ".py" : kind + ".cpp")},
      {"game.yaml", model ? fmt::format("model: {}\nhorizon: 60\n", project.name)
                          : ReadText(ShippedFolder("experiments/games") / "equal-sensors.yaml")}};
  if (!project.python) {
    std::string& cmake = files["CMakeLists.txt"];
    cmake = Replace(fill("CMakeLists.txt"), "@LQGAME_DIR@", ForCMake(PackageFolder().string()));
    if (model) cmake += kLinkCeres;
  }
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

std::string NextSteps(const Project& project, const Host& host) {
  const auto path = [&](const std::string& name) { return ForShell(project.folder / name); };
  const std::string plugin =
      path(project.python ? project.source() : "build/lib" + project.name + ".so");
  std::string trial = fmt::format("solve {} --plugin {}", path("game.yaml"), plugin);
  if (project.kind == PluginKind::kStage) {
    trial =
        fmt::format("run {} --plugin {} -o {}", path("experiment.yaml"), plugin, path("results"));
  } else if (project.kind != PluginKind::kModel) {
    trial += fmt::format(" --{} {}", ToString(project.kind), project.name);
  }
  std::string how = "To try it:\n\n";
  std::string program = ForShell(host.program);
  if (!project.python) {
    how = fmt::format("To build and try it:\n\n  cmake -S {0} -B {1}\n  cmake --build {1}\n",
                      ForShell(project.folder), path("build"));
  } else if (!host.loaders.contains(".py")) {
    how = "To try it, with the lqgame that pip installs:\n\n";
    program = "lqgame";
  }
  return fmt::format("Wrote a working {0} in {1}. {2}  {3} test-plugin {4}\n  {3} {5}\n",
                     ToString(project.kind), path(project.source()), how, program, plugin, trial);
}

ExitStatus RunNewPlugin(const Arguments& arguments) {
  const std::string& name = arguments.operands[1];
  const Project project{ParseKind(arguments.operands[0]), name,
                        arguments.Value("output").value_or(name), InPython(arguments)};
  CheckName(project);
  Write(project);
  Print(NextSteps(project, arguments.host));
  return kSuccess;
}

}  // namespace

Command NewPluginCommand() {
  return {
      .name = "new-plugin",
      .operands = {"KIND", "NAME"},
      .summary = "Start a plugin of your own.",
      .description =
          "Writes a small working plugin, as a CMake project or a Python file, and prints the "
          "commands that try it. KIND is estimator, controller, solver, method, stage or model.",
      .flags = {{"output", "DIR", "The project's folder, new or empty. NAME by default.", 'o'},
                {"language", "L", "c++, the default, or python."}},
      .examples = {"new-plugin solver momentum --language python",
                   "new-plugin estimator cautious -o ~/cautious"},
      .run = RunNewPlugin};
}

}  // namespace lqgame::cli
