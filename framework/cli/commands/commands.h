// The commands. Each has its own file in this folder.
#pragma once

#include <vector>

#include "cli/command.h"

namespace lqgame::cli {

Command SolveCommand();
Command CertifyCommand();
Command SimulateCommand();
Command LinearizeCommand();
Command RunCommand();
Command ReproduceCommand();
Command CheckCommand();
Command PluginsCommand();
Command NewPluginCommand();
Command TestPluginCommand();

/// In the order of the help.
inline std::vector<Command> AllCommands() {
  return {
      SolveCommand(),       //
      CertifyCommand(),     //
      SimulateCommand(),    //
      LinearizeCommand(),   //
      RunCommand(),         //
      ReproduceCommand(),   //
      CheckCommand(),       //
      PluginsCommand(),     //
      NewPluginCommand(),   //
      TestPluginCommand(),  //
  };
}

}  // namespace lqgame::cli
