// What a command declares, and the arguments that it receives.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lqgame/registry.h"

namespace lqgame::cli {

enum ExitStatus { kSuccess = 0, kFailure = 1, kBadInput = 2, kNoSolution = 3 };

ExitStatus ExitStatusOf(Status status);

/// A mistake on the command line itself, to which the command's help is the answer.
class UsageError : public InputError {
 public:
  using InputError::InputError;
};

struct Flag {
  std::string name;        ///< Without its dashes.
  std::string value = {};  ///< What the help calls its value. Empty if it takes none.
  std::string help;
  char letter = '\0';  ///< Its short form, if any.
  bool repeatable = false;
};

/// The program that runs the command: lqgame itself, or Python.
struct Host {
  std::string program;                              ///< As the user called it.
  std::map<std::string, Registry::Loader> loaders;  ///< Of other plugin files, by extension.
};

/// A parsed command line. Flags go by their long names.
struct Arguments {
  bool Has(const std::string& flag) const { return flags.contains(flag); }
  std::optional<std::string> Value(const std::string& flag) const;
  std::vector<std::string> Values(const std::string& flag) const;

  /// Throws UsageError unless the value is an integer from min to max.
  std::optional<std::int64_t> Integer(const std::string& flag, std::int64_t min,
                                      std::int64_t max = std::numeric_limits<int>::max()) const;

  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>> flags;
  Host host;
};

struct Command {
  std::string name;
  std::vector<std::string> operands;  ///< Such as "GAME", or "[NAME]" if it may be left out.
  std::string summary;                ///< A few words, for the list of commands.
  std::string description = {};       ///< A paragraph, for the command's own help.
  std::vector<Flag> flags = {};
  std::vector<std::string> examples;  ///< Each without the leading "lqgame".
  /// It may also throw: InputError gives kBadInput, and SolveError the exit status of its own.
  ExitStatus (*run)(const Arguments& arguments) = nullptr;
};

/// Throws UsageError on an unknown, abbreviated or repeated flag, or the wrong number of operands.
/// Every command takes --help, which needs no operands.
Arguments Parse(const Command& command, const std::vector<std::string>& words);

std::string Help(const Command& command);
std::string Help(const std::vector<Command>& commands);

}  // namespace lqgame::cli
