// Running the built program as a user would.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lqgame::test {

struct ProgramRun {
  int status = -1;  ///< Above 128 if a signal ended it.
  std::string out;
  std::string err;
};

/// build/lqgame, quoted for the shell.
std::string Program();

std::string ShellQuote(const std::string& word);

/// Runs a line of sh, without the caller's LQGAME_PLUGIN_PATH.
ProgramRun RunShell(const std::string& line);

ProgramRun RunLqgame(const std::vector<std::string>& arguments);

/// A library built from tests/framework/plugin/libraries.
std::filesystem::path SampleLibrary(const std::string& name);

}  // namespace lqgame::test
