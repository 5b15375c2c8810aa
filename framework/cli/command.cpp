#include "cli/command.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>

#include "lqgame/names.h"

namespace lqgame::cli {
namespace {

namespace po = boost::program_options;

std::vector<po::option> Tokenize(const Command& command, const std::vector<std::string>& words) {
  po::options_description known;
  known.add_options()("help,h", "");
  std::vector<std::string> names = {"--help"};
  for (const Flag& flag : command.flags) {
    const std::string forms = flag.letter == '\0' ? flag.name : flag.name + ',' + flag.letter;
    known.add_options()(forms.c_str(), new po::untyped_value(flag.value.empty()));
    names.push_back("--" + flag.name);
  }
  constexpr int kStyle =
      po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(known).style(kStyle).run().options;
  } catch (const po::unknown_option& error) {
    const std::string word = error.get_option_name();
    const std::string name = word.substr(0, word.find('='));
    throw UsageError(fmt::format("unknown option '{}'{}; {} takes {}", name,
                                 DidYouMean(name, names), command.name, JoinNames(names)));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

void CheckCounts(const Command& command, const Arguments& arguments) {
  for (const Flag& flag : command.flags) {
    if (!flag.repeatable && arguments.Values(flag.name).size() > 1) {
      throw UsageError(fmt::format("--{} is given more than once", flag.name));
    }
  }
  const std::size_t given = arguments.operands.size();
  if (given > command.operands.size()) {
    throw UsageError(
        fmt::format("unexpected argument '{}'", arguments.operands[command.operands.size()]));
  }
  if (given < command.operands.size() && !command.operands[given].starts_with('[')) {
    throw UsageError(fmt::format("{} needs {}", command.name, command.operands[given]));
  }
}

}  // namespace

ExitStatus ExitStatusOf(Status status) {
  if (status == Status::kConverged) return kSuccess;
  return status == Status::kFailed ? kFailure : kNoSolution;
}

std::optional<std::string> Arguments::Value(const std::string& flag) const {
  if (!Has(flag)) return std::nullopt;
  return flags.at(flag).front();
}

std::vector<std::string> Arguments::Values(const std::string& flag) const {
  return Has(flag) ? flags.at(flag) : std::vector<std::string>();
}

std::optional<std::int64_t> Arguments::Integer(const std::string& flag, std::int64_t min,
                                               std::int64_t max) const {
  const std::optional<std::string> text = Value(flag);
  if (!text) return std::nullopt;
  std::int64_t number = 0;
  const char* const end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, number);
  if (error != std::errc() || stop != end || number < min || number > max) {
    throw UsageError(
        fmt::format("--{} is '{}', but must be an integer from {} to {}", flag, *text, min, max));
  }
  return number;
}

Arguments Parse(const Command& command, const std::vector<std::string>& words) {
  if (std::find(words.begin(), words.end(), "") != words.end()) {
    throw UsageError("an argument is empty");
  }
  Arguments arguments;
  for (const po::option& option : Tokenize(command, words)) {
    const std::string value = option.value.empty() ? "" : option.value.front();
    if (option.position_key >= 0) {
      arguments.operands.push_back(value);
    } else if (value.starts_with("--")) {
      throw UsageError(fmt::format("--{} needs a value before {}", option.string_key, value));
    } else {
      arguments.flags[option.string_key].push_back(value);
    }
  }
  if (!arguments.Has("help")) CheckCounts(command, arguments);
  return arguments;
}

}  // namespace lqgame::cli
