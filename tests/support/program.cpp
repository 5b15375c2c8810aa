#include "support/program.h"

#include <sys/wait.h>

#include <cstdlib>

#include "support/paths.h"

namespace lqgame::test {

std::string Program() { return ShellQuote(BuildDirectory() / "lqgame"); }

std::string ShellQuote(const std::string& word) {
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

ProgramRun RunShell(const std::string& line) {
  const TemporaryDirectory folder;
  const std::filesystem::path out = folder.path() / "out", err = folder.path() / "err";
  const std::string command = "unset LQGAME_PLUGIN_PATH; (" + line + ") </dev/null >" +
                              ShellQuote(out) + " 2>" + ShellQuote(err);
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), ReadFile(out),
          ReadFile(err)};
}

ProgramRun RunLqgame(const std::vector<std::string>& arguments) {
  std::string line = Program();
  for (const std::string& argument : arguments) line += ' ' + ShellQuote(argument);
  return RunShell(line);
}

std::filesystem::path SampleLibrary(const std::string& name) {
  return BuildDirectory() / "tests" / "libraries" / ("lib" + name + ".so");
}

}  // namespace lqgame::test
