// Running the program on an experiment, as a user would.
#pragma once

#include "support/experiments.h"
#include "support/program.h"

namespace lqgame::test {

struct Terminal : Workspace {
  /// Runs a line of sh in the folder, in which $lqgame is the program.
  ProgramRun Shell(const std::string& line) const {
    return RunShell("cd " + ShellQuote(folder.path()) + "; lqgame=" + Program() + "; " + line);
  }

  std::string Read(const std::string& name) const { return ReadFile(folder.path() / name); }
};

}  // namespace lqgame::test
