#include "cli/output.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "lqgame/files.h"
#include "lqgame/names.h"

namespace lqgame::cli {
namespace {

// A name without one, such as /dev/stdout, gets the first format.
void CheckExtension(const std::filesystem::path& file, const std::vector<std::string>& extensions) {
  std::string extension = file.extension();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (extension.empty() || std::ranges::count(extensions, extension) > 0) return;
  throw UsageError(fmt::format("cannot write {}: this command does not write {} files, but {}",
                               file.string(), extension, JoinNames(extensions)));
}

}  // namespace

std::optional<std::string> OutputFile(const Arguments& arguments,
                                      const std::vector<std::string>& extensions,
                                      const std::vector<std::filesystem::path>& inputs) {
  std::optional<std::string> file = arguments.Value("output");
  if (!file) return file;
  CheckOutput(*file, inputs);
  CheckExtension(*file, extensions);
  return file;
}

}  // namespace lqgame::cli
