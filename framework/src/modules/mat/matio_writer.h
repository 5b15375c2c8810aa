#pragma once

#include "modules/mat/interface.h"

namespace lqgame::mat {

/// See Module::write.
int MatioWrite(const std::string& file, const Variable& variables);

}  // namespace lqgame::mat
