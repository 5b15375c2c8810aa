// Running one table stage by itself.
#pragma once

#include "support/experiments.h"

namespace lqgame::test {

inline TableOutput Apply(const char* name, std::map<std::string, std::string> options,
                         const Table& input) {
  PluginChoice choice = name;
  choice.options = std::move(options);
  return Registry().Create<TableStage>(choice)->Run(input);
}

}  // namespace lqgame::test
