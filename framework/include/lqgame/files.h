// Finding out, before long work, whether its output can be saved.
#pragma once

#include <filesystem>
#include <vector>

namespace lqgame {

/// Throws InputError if writing `file` would change one of the `inputs`, by whatever path or link,
/// and std::system_error if it could not be written. It leaves nothing behind.
void CheckOutput(const std::filesystem::path& file,
                 const std::vector<std::filesystem::path>& inputs);

}  // namespace lqgame
