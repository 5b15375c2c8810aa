// MATLAB's files.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "io/document.h"
#include "modules/mat/interface.h"

namespace lqgame::io {

class Writer;

/// A struct with keys that are not MATLAB names has their true spellings in this field.
inline constexpr const char* kOriginalNames = "original_names";

/// Opens it on first use.
const mat::Module& MatModule();

bool HasMatExtension(const std::filesystem::path& file);

/// The numbers of a variable, or of a field such as "plant.A". The name may be empty if the file
/// has one variable. Throws InputError.
Array ReadMatVariable(const std::filesystem::path& file, const std::string& name);

/// The variables as a map. A struct is a map, a cell or struct array a list, and [] is null.
Node ReadMatDocument(const std::filesystem::path& file);

/// Each key of the outermost map that `write` gives becomes a variable. Replaces the file
/// atomically.
void WriteMatFile(const std::filesystem::path& file, const std::function<void(Writer&)>& write);

}  // namespace lqgame::io
