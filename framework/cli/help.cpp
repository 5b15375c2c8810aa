#include <fmt/format.h>

#include "cli/command.h"
#include "cli/terminal.h"

namespace lqgame::cli {
namespace {

std::string Synopsis(const Command& command) {
  std::string synopsis = command.name;
  for (const std::string& operand : command.operands) synopsis += ' ' + operand;
  return synopsis;
}

std::string Forms(const Flag& flag) {
  return fmt::format("  {}--{}{}{}", flag.letter == '\0' ? "" : fmt::format("-{}, ", flag.letter),
                     flag.name, flag.value.empty() ? "" : " ", flag.value);
}

}  // namespace

std::string Help(const Command& command) {
  std::string help = fmt::format(
      "Usage: lqgame {}{}\n\n{}", Synopsis(command), command.flags.empty() ? "" : " [OPTION]...",
      Paragraph(command.description.empty() ? command.summary : command.description));
  Listing flags;
  for (const Flag& flag : command.flags) {
    flags.push_back({Forms(flag), flag.help + (flag.repeatable ? " May be repeated." : "")});
  }
  if (!flags.empty()) help += "\nOptions:\n" + Align(flags);
  help += "\nExamples:\n";
  for (const std::string& example : command.examples) help += "  lqgame " + example + '\n';
  return help;
}

std::string Help(const std::vector<Command>& commands) {
  Listing summaries;
  std::string examples;
  for (const Command& command : commands) {
    summaries.push_back({"  " + Synopsis(command), command.summary});
    if (!command.examples.empty()) examples += "  lqgame " + command.examples.front() + '\n';
  }
  return fmt::format(
      "Usage: lqgame COMMAND [ARGUMENT]...\n\n"
      "Solves linear-quadratic-Gaussian games in which each player has its own noisy sensor, and\n"
      "certifies how far each answer is from an equilibrium.\n\n"
      "Commands:\n{}\n"
      "Examples:\n{}\n"
      "'lqgame COMMAND --help' describes a command, and 'lqgame --version' prints the version.\n"
      "Exit status: 0 solved, 2 bad input or usage, 3 no solution, 1 anything else.\n",
      Align(summaries), examples);
}

}  // namespace lqgame::cli
