// Reading the signatures of lqgame/abi.h.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lqgame::abi {

/// Every signature in the contents of a binary file.
std::vector<std::string_view> FindSignatures(std::string_view binary);

/// How code with this signature differs from the library and what to do, or nothing if it fits.
std::string Mismatch(std::string_view signature);

}  // namespace lqgame::abi
