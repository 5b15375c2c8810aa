// The stages of an experiment as a directed graph.
#pragma once

#include "pipeline/definition.h"

namespace lqgame::pipeline {

/// An order in which each stage follows its inputs. Throws InputError, naming its stages, on a
/// cycle.
std::vector<std::size_t> OrderStages(const std::vector<StageDefinition>& stages);

/// `cells` holds the number of cells of each stage.
std::string ToGraphviz(const Definition& definition, const std::vector<std::size_t>& cells);

}  // namespace lqgame::pipeline
