#include "bindings.h"
#include "lqgame/solve.h"

namespace lqgame::python {

nb::object Bridge(const char* name) {
  // An import can release the GIL, and would then deadlock with the guard of a static initialiser.
  static nb::handle bridge;
  if (!bridge.is_valid()) bridge = nb::module_::import_("lqgame._bridge").release();
  return bridge.attr(name);
}

}  // namespace lqgame::python

NB_MODULE(_core, module) {
  using namespace lqgame::python;
  // The registry holds its Python classes, and they their module, until the process ends.
  nb::set_leak_warnings(false);
  module.attr("version") = std::string(lqgame::Version());
  BindErrors(module);
  BindRegistry(module);
  BindGames(module);
  BindNonlinearGames(module);
  BindSolving(module);
  BindAnalyses(module);
  BindSteps(module);
  BindIterations(module);
  BindExperiments(module);
}
