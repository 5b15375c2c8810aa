#include "io/equations_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "formula/formula.h"
#include "io/array_reader.h"
#include "io/settings.h"
#include "model/limits.h"
#include "nonlinear/formula_function.h"

namespace lqgame::io {
namespace {

std::vector<Node> OneOrMore(const Node& node, std::string_view what) {
  if (node.is_null()) node.Expected(what);
  std::vector<Node> items = node.is_list() ? node.Items() : std::vector{node};
  if (items.empty()) node.Expected(what);
  if (items.size() > kMaxDimension) {
    node.Fail(fmt::format("{} are past the limit of {}", items.size(), kMaxDimension));
  }
  return items;
}

class EquationsReader {
 public:
  explicit EquationsReader(const Parameters& parameters)
      : parameters_(std::make_shared<const Parameters>(parameters)) {}

  NonlinearSpec Read(const Node& root) {
    NonlinearSpec spec{.states = Declare(root.At("states"))};
    num_states_ = signals_.size();
    const auto players = NamedPlayers(root);
    if (players.empty()) root.At("players").Expected("a list such as [{name: pilot, inputs: [u]}]");
    if (players.size() > kMaxPlayers) {
      root.At("players").Fail(fmt::format("there can be at most {}", kMaxPlayers));
    }
    for (const auto& [name, node] : players) {
      spec.players.push_back({.name = name, .inputs = Declare(node.At("inputs"))});
    }
    spec.dynamics = ReadDynamics(root.At("dynamics"), spec.states);
    spec.cost = ReadCost(root);
    for (std::size_t i = 0; i < players.size(); ++i) {
      const Node& node = players[i].second;
      if (const std::optional<Node> sensor = node.Find("sensor")) {
        ReadSensor(*sensor, &spec.players[i]);
      }
      spec.players[i].cost = ReadCost(node);
    }
    return spec;
  }

 private:
  std::vector<std::string> Declare(const Node& list) {
    std::vector<std::string> names;
    for (const Node& item : OneOrMore(list, "a list of names")) {
      const std::string& name = names.emplace_back(item.Text());
      if (const std::string why = formula::NameRefusal(name); !why.empty()) item.Fail(why);
      if (parameters_->contains(name))
        item.Fail(fmt::format("'{}' names a parameter already", name));
      if (std::ranges::count(signals_, name) > 0) {
        item.Fail(fmt::format("'{}' names a state or an input already", name));
      }
      signals_.push_back(name);
    }
    return names;
  }

  SharedFunction ReadDynamics(const Node& map, const std::vector<std::string>& states) const {
    if (!map.is_map())
      map.Expected(fmt::format("a formula for each state, as in {{{}: ...}}", states[0]));
    map.CheckKeys(states);
    std::vector<Node> formulas;
    for (const std::string& state : states) {
      const std::optional<Node> node = map.Find(state);
      if (!node) map.Fail(fmt::format("the formula of the state '{}' is missing", state));
      formulas.push_back(*node);
    }
    return Compile(map, formulas, signals_.size());
  }

  void ReadSensor(const Node& list, NonlinearPlayer* player) const {
    std::vector<Node> formulas = OneOrMore(list, "a formula for each reading");
    for (std::size_t k = 0; k < formulas.size(); ++k) {
      if (!formulas[k].is_map()) continue;
      formulas[k].CheckKeys({"angle"});
      formulas[k] = formulas[k].At("angle");
      player->angles.push_back(static_cast<Index>(k));
    }
    player->sensor = Compile(list, formulas, signals_.size());
  }

  std::optional<NonlinearCost> ReadCost(const Node& owner) const {
    const std::optional<Node> map = owner.Find("cost");
    if (!map) return {};
    if (!map->is_map()) map->Expected("formulas under the keys stage and final");
    map->CheckKeys({"stage", "final"});
    NonlinearCost cost;
    const std::optional<Node> last = map->Find("final");
    if (last) cost.final = Compile(*last, {*last}, num_states_);
    if (!last || map->Find("stage")) {
      cost.stage = Compile(map->At("stage"), {map->At("stage")}, signals_.size());
    }
    return cost;
  }

  // A function of the first so many signals.
  SharedFunction Compile(const Node& whole, const std::vector<Node>& nodes,
                         std::size_t arguments) const {
    formula::Graph graph;
    formula::Symbols symbols{{"t", graph.Variable(static_cast<int>(arguments))}};
    for (std::size_t j = 0; j < arguments; ++j) {
      symbols[signals_[j]] = graph.Variable(static_cast<int>(j));
    }
    std::vector<formula::NodeId> values;
    nonlinear::FormulaFunction::Source source{.parameters = parameters_};
    for (const Node& node : nodes) {
      if (!node.is_scalar()) node.Expected("a formula; put it in quotes if it starts with '['");
      const std::string& text = node.Text();
      try {
        const formula::Formula parsed(text);
        for (std::size_t j = arguments; j < signals_.size(); ++j) {
          if (!parsed.Uses(signals_[j])) continue;
          throw InputError(fmt::format(
              "there is no input at the end, so a final cost cannot use '{}'", signals_[j]));
        }
        values.push_back(parsed.LowerScalar(*parameters_, symbols, graph));
      } catch (const formula::FormulaError& error) {
        FailFormula(node, text, error);
      } catch (const InputError& error) {
        node.Fail(error.what());
      }
      source.formulas.push_back(text);
    }
    try {
      return std::make_shared<nonlinear::FormulaFunction>(
          std::move(graph), static_cast<Index>(arguments), values, std::move(source));
    } catch (const InputError& error) {
      whole.Fail(fmt::format("with its derivatives, {}", error.what()));
    }
  }

  std::shared_ptr<const Parameters> parameters_;
  std::vector<std::string> signals_;  // The states, and then the inputs.
  std::size_t num_states_ = 0;
};

}  // namespace

NonlinearSpec ReadEquations(const Node& root, const Parameters& parameters) {
  return EquationsReader(parameters).Read(root);
}

}  // namespace lqgame::io
