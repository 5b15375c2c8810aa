// The output folder. A manifest lists what lqgame has written there, so that a later run removes
// its own stale files and touches no others.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace lqgame::pipeline {

/// The subfolder of stored cells.
inline constexpr const char* kCellsFolder = "cells";

/// Contents by name. A name may begin with one subfolder.
using Files = std::map<std::string, std::string>;

/// Turns the user's names into ones that are safe, and distinct, on any file system.
class FileNamer {
 public:
  /// A name without an extension, of letters, digits, '-', '_' and, after its start, `also`.
  std::string Claim(std::string_view wanted, std::string_view also = "");

 private:
  std::map<std::string, int> copies_;  // By name in lower case.
};

/// Whether the text can end the name of a file, as CellFile::ending says.
bool IsSafeEnding(std::string_view ending);

class OutputFolder {
 public:
  /// `inputs` are the files that the run reads. It never changes one, by any path or link.
  OutputFolder(std::filesystem::path folder, const std::vector<std::filesystem::path>& inputs);

  /// Creates the folder. Throws InputError if one of the files would replace an input or one that
  /// lqgame did not write, and std::system_error if the folder cannot be written.
  void Prepare(const Files& files) const;

  /// Writes the files, removes those that only earlier runs wrote, and returns any warnings. Throws
  /// as Prepare does, before it writes anything.
  std::vector<std::string> Write(const Files& files) const;

 private:
  /// The input that the file is, or null.
  const std::filesystem::path* AsInput(const std::filesystem::path& file) const;
  void CheckAgainstInputs(const Files& files) const;

  std::filesystem::path folder_;
  std::map<std::pair<std::uintmax_t, std::uintmax_t>, std::filesystem::path> inputs_;  // By inode.
};

}  // namespace lqgame::pipeline
