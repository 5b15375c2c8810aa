// The file that -o names.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"

namespace lqgame::cli {

/// The value of -o, if it is given, for a command whose first operand is a game. Call it before
/// long work. Throws InputError if the name has an extension other than these, or if the file is
/// one that the command reads: an operand, a file that the game names, a plugin library or one of
/// `more_inputs`. Throws std::system_error if it could not be written.
std::optional<std::string> OutputFile(const Arguments& arguments,
                                      const std::vector<std::string>& extensions,
                                      std::vector<std::filesystem::path> more_inputs = {});

}  // namespace lqgame::cli
