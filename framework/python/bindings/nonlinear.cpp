#include "plugins.h"

namespace lqgame::python {

std::unique_ptr<Plugin> NewModel(const Held& /*instance*/) { return nullptr; }

void BindNonlinearGames(nb::module_& /*module*/) {}

}  // namespace lqgame::python
