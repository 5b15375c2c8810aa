#include "pipeline/graph.h"

#include <fmt/format.h>

#include <algorithm>

// Boost.Graph 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

namespace lqgame::pipeline {
namespace {

// An edge leads from a stage to its input, so a search finishes inputs first.
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

class Orderer : public boost::default_dfs_visitor {
 public:
  Orderer(const std::vector<StageDefinition>& stages, std::vector<std::size_t>& order)
      : stages_(stages), order_(order) {}

  void discover_vertex(std::size_t stage, const Graph& /*graph*/) { path_.push_back(stage); }

  void finish_vertex(std::size_t stage, const Graph& /*graph*/) {
    path_.pop_back();
    order_.push_back(stage);
  }

  void back_edge(const Graph::edge_descriptor& edge, const Graph& graph) const {
    const std::size_t first = boost::target(edge, graph);
    std::string cycle;
    for (auto stage = std::ranges::find(path_, first); stage != path_.end(); ++stage) {
      cycle += stages_[*stage].name + " <- ";
    }
    stages_[first].node.At("from").Fail("the stages form a cycle: " + cycle + stages_[first].name);
  }

 private:
  const std::vector<StageDefinition>& stages_;
  std::vector<std::size_t>& order_;
  std::vector<std::size_t> path_;
};

std::string Escape(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    if (c == '&') escaped += "amp;";
  }
  return escaped;
}

}  // namespace

std::vector<std::size_t> OrderStages(const std::vector<StageDefinition>& stages) {
  Graph graph(stages.size());
  for (std::size_t i = 0; i < stages.size(); ++i) {
    for (const std::size_t input : stages[i].inputs) boost::add_edge(i, input, graph);
  }
  std::vector<std::size_t> order;
  std::vector<boost::default_color_type> colours(stages.size());
  boost::depth_first_search(graph, Orderer(stages, order), colours.data());
  return order;
}

std::string ToGraphviz(const Definition& definition, const std::vector<std::size_t>& cells) {
  std::string text = "digraph experiment {\n  rankdir=LR;\n";
  for (const std::size_t i : definition.order) {
    const StageDefinition& stage = definition.stages[i];
    text += fmt::format("  stage{} [shape={}, label=\"{}\\n({}{})\"];\n", i,
                        stage.has_cells ? "box" : "ellipse", Escape(stage.name), stage.choice.name,
                        stage.has_cells ? fmt::format(", cells: {}", cells[i]) : "");
    for (const std::size_t input : stage.inputs) {
      text += fmt::format("  stage{} -> stage{};\n", input, i);
    }
  }
  return text + "}\n";
}

}  // namespace lqgame::pipeline
