// Python's dicts, lists and arrays as the tree of a file, so that one reader checks both.
#pragma once

#include <string>

#include "bindings.h"
#include "io/document.h"

namespace lqgame::python {

/// `tree` is as lqgame._keys.plain leaves it. `name` stands in messages where a file's would.
io::Node ReadTree(nb::handle tree, const std::string& name);

}  // namespace lqgame::python
