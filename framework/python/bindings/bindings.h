// The module lqgame._core. It is no public interface: the package wraps it in typed classes.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

namespace lqgame::python {

namespace nb = nanobind;

void BindErrors(nb::module_& module);
void BindGames(nb::module_& module);
void BindNonlinearGames(nb::module_& module);
void BindSolving(nb::module_& module);
void BindAnalyses(nb::module_& module);
void BindRegistry(nb::module_& module);
void BindSteps(nb::module_& module);
void BindIterations(nb::module_& module);
void BindExperiments(nb::module_& module);

/// A class or function of the package, from lqgame._bridge.
nb::object Bridge(const char* name);

}  // namespace lqgame::python
