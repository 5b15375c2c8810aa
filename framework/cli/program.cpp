#include "cli/program.h"

#include <fmt/format.h>

#include <csignal>
#include <exception>
#include <new>

#include "cli/commands/commands.h"
#include "cli/process.h"
#include "cli/terminal.h"
#include "lqgame/interrupt.h"
#include "lqgame/names.h"
#include "lqgame/solve.h"

namespace lqgame::cli {
namespace {

const Command& FindCommand(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(fmt::format("unknown command '{}'{}; the commands are {}. See 'lqgame --help'.",
                               name, DidYouMean(name, names), JoinNames(names)));
}

ExitStatus Execute(const Command& command, const std::vector<std::string>& words,
                   const Host& host) {
  try {
    Arguments arguments = Parse(command, words);
    arguments.host = host;
    if (!arguments.Has("help")) return command.run(arguments);
    Print(Help(command));
    return kSuccess;
  } catch (const UsageError& error) {
    throw InputError(fmt::format("{}. See 'lqgame {} --help'.", error.what(), command.name));
  }
}

ExitStatus Dispatch(const std::vector<std::string>& words, const Host& host) {
  const std::vector<Command> commands = AllCommands();
  if (words.empty()) throw InputError("a command is missing\n\n" + Help(commands));
  const std::string& first = words.front();
  const std::vector<std::string> rest(words.begin() + 1, words.end());
  if (first == "--version") {
    if (!rest.empty()) throw InputError("--version takes no arguments");
    Print(fmt::format("lqgame {}\n", Version()));
  } else if (first == "--help" || first == "-h" || first == "help") {
    Print(rest.empty() ? Help(commands) : Help(FindCommand(commands, rest.front())));
  } else {
    return Execute(FindCommand(commands, first), rest, host);
  }
  return kSuccess;
}

/// A closed pipe or a limit on file size then fails the write, which is reported, and does not kill
/// the program. Unlike SIG_IGN, a handler does not pass to child processes.
void SurviveFailedWrites() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, [](int) {});
}

}  // namespace

int Main(const std::vector<std::string>& words,
         const std::map<std::string, Registry::Loader>& loaders) {
  if (words.empty()) return kBadInput;
  SurviveFailedWrites();
  PrepareHeap();
  try {
    const ExitStatus status = Dispatch({words.begin() + 1, words.end()}, {words[0], loaders});
    FinishOutput();
    return status;
  } catch (const InputError& error) {
    ReportError(error.what());
    return kBadInput;
  } catch (const SolveError& error) {
    ReportError(error.what());
    return ExitStatusOf(error.status()) == kNoSolution ? kNoSolution : kFailure;
  } catch (const std::bad_alloc&) {
    ReportError("out of memory");
  } catch (const std::exception& error) {
    ReportError(error.what());
  } catch (const Interrupted&) {
    ReportError("interrupted");
  } catch (...) {
    ReportError("a plugin threw something that is not a std::exception");
  }
  return kFailure;
}

}  // namespace lqgame::cli
