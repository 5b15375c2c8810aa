#include "io/game_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/term_reader.h"

namespace lqgame::io {
namespace {

// A setting may have left out "parameters.".
void CheckTopKeys(const Node& root) {
  const std::vector<std::string> known = {"format",
                                          "name",
                                          "parameters",
                                          "time",
                                          "sample_time",
                                          "horizon",
                                          "discount",
                                          "discount_rate",
                                          "A",
                                          "W",
                                          "V",
                                          "c",
                                          "x0",
                                          "X0",
                                          "players",
                                          "cost",
                                          "multiplicative_noise"};
  const OptionalNode parameters = root.Find("parameters");
  if (parameters) {
    for (const auto& [name, node] : root.Entries()) {
      if (std::ranges::count(known, name) > 0 || !parameters->Find(name)) continue;
      node.Fail(fmt::format("unknown key; the parameter is 'parameters.{}'", name));
    }
  }
  root.CheckKeys(known);
}

}  // namespace

void CheckGameKeys(const Node& root) {
  const auto check_cost = [](const Node& owner) {
    if (const OptionalNode cost = owner.Find("cost")) {
      cost->CheckKeys({"Q", "R", "N", "q", "r", "x_ref", "u_ref", "constant", "Q_final", "q_final",
                       "x_ref_final"});
    }
  };
  CheckTopKeys(root);
  root.At("A");
  check_cost(root);
  const bool stacked_noise = root.Find("V").has_value();
  for (const auto& [name, player] : NamedPlayers(root)) {
    player.CheckKeys({"name", "B", "C", "V", "D", "S", "delay", "cost"});
    check_cost(player);
    const bool sensor = player.Find("C").has_value();
    if (sensor ? !player.Find("V") && !stacked_noise
               : player.Find("V") || player.Find("D") || player.Find("S")) {
      player.WithKey(JoinKeys(player.key(), sensor ? "V" : "C"))
          .Fail(
              "this key is missing; a sensor needs both C and V, and a player without them sees "
              "the state");
    }
    if (const OptionalNode delay = player.Find("delay"); delay && !sensor) {
      delay->Fail(
          "a player without a sensor sees the state at once; to see it late, give it C: 1 and "
          "V: 0");
    }
  }
}

}  // namespace lqgame::io
