// The file that -o names.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"

namespace lqgame::cli {

/// The value of -o, if it is given. Call it before long work. Throws InputError if it is one of the
/// `inputs`, or has an extension other than these, and std::system_error if it could not be
/// written.
std::optional<std::string> OutputFile(const Arguments& arguments,
                                      const std::vector<std::string>& extensions,
                                      const std::vector<std::filesystem::path>& inputs);

}  // namespace lqgame::cli
