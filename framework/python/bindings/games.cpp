#include "calls.h"
#include "io/game_reader.h"
#include "lqgame/io.h"
#include "records.h"
#include "tree.h"

namespace lqgame::python {
namespace {

Game GameFromTree(nb::handle tree, const Registry& registry) {
  const io::Node root = ReadTree(tree, "game");
  return Call([&] {
    io::MatrixFiles files;
    return io::BuildGame(root, {}, files, "game", &registry);
  });
}

nb::tuple GameFromFile(const std::filesystem::path& path, const std::vector<std::string>& settings,
                       const Registry& registry) {
  const GameFile file = Call([&] { return GameFile(path); });
  Game game = Call([&] { return file.Build(settings, registry); });
  return nb::make_tuple(std::move(game), ToPython(file.Inputs(settings)));
}

Game NewRandomGame(unsigned long long seed, int states, const std::vector<int>& inputs,
                   const std::vector<int>& readings, std::optional<int> horizon,
                   double spectral_radius, double penalty_margin, bool general_sum) {
  const RandomGameOptions options{states,          inputs,         readings,   horizon,
                                  spectral_radius, penalty_margin, general_sum};
  return Call([&] { return Game(RandomGame(options, seed)); });
}

nb::object ModelAt(const Game& game, int t) {
  if (t < 0 || (game.finite() && t >= game.horizon())) {
    throw InputError("t",
                     "expected a step from 0 and below the horizon, found " + std::to_string(t));
  }
  return ToPython(game.model(t));
}

}  // namespace

void BindGames(nb::module_& module) {
  nb::class_<Game>(module, "Game")
      .def("name", [](const Game& self) { return ToPython(self.name()); })
      .def("horizon", [](const Game& self) { return self.spec().horizon; })
      .def("sample_time", [](const Game& self) { return self.spec().sample_time; })
      .def("discount", &Game::discount)
      .def("zero_sum", &Game::zero_sum)
      .def("nonlinear", [](const Game& self) { return self.nonlinear() != nullptr; })
      .def("num_states", &Game::num_states)
      .def("players", [](const Game& self) { return ToPython(self.players()); })
      .def("model", ModelAt)
      .def("final_costs", [](const Game& self) { return ToPython(self.final_costs()); })
      .def("x0", [](const Game& self) { return ToPython(self.x0()); })
      .def("X0", [](const Game& self) { return ToPython(self.X0()); })
      .def("warnings",
           [](const Game& self) { return ToPython(Call([&] { return self.Warnings(); })); })
      .def("to_json", [](const Game& self) { return ToPython(ToJson(self)); })
      .def("save", WriteGame);
  module.def("game_from_tree", GameFromTree);
  module.def("game_from_file", GameFromFile);
  module.def("game_from_text", [](const std::string& text, const Registry& registry) {
    return Call([&] { return GameFile::FromText(text).Build({}, registry); });
  });
  module.def("random_game", NewRandomGame);
}

}  // namespace lqgame::python
