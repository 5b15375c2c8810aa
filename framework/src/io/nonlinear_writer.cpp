#include "io/nonlinear_writer.h"

#include <algorithm>

#include "io/document.h"
#include "lqgame/nonlinear.h"
#include "nonlinear/formula_function.h"

namespace lqgame::io {
namespace {

[[noreturn]] void ThrowUnwritable() {
  throw InputError(
      "this nonlinear game cannot be written to a file: its functions are neither the formulas of "
      "one game file nor those of one model plugin");
}

const nonlinear::FormulaFunction::Source& SourceOf(const SharedFunction& function) {
  const auto* formulas = dynamic_cast<const nonlinear::FormulaFunction*>(function.get());
  if (formulas == nullptr) ThrowUnwritable();
  return formulas->source();
}

class NonlinearWriter {
 public:
  NonlinearWriter(const Game& game, Writer& out)
      : game_(game), spec_(*game.nonlinear()), from_model_(!spec_.model.name.empty()), out_(out) {}

  void Write() {
    out_.BeginMap();
    out_.Key("format").Number(kFormat);
    out_.Key("name").Text(game_.name());
    out_.Key("horizon").Number(game_.horizon());
    if (spec_.sample_time) {
      out_.Key("time").Text("continuous");
      out_.Key("sample_time").Number(*spec_.sample_time);
      out_.Key("substeps").Number(spec_.substeps);
      if (spec_.discount_rate != 0 || from_model_) {
        out_.Key("discount_rate").Number(spec_.discount_rate);
      }
    } else if (game_.discount() != 1 || from_model_) {
      out_.Key("discount").Number(game_.discount());
    }
    if (from_model_) {
      WriteModel();
    } else {
      WriteDynamics();
    }
    // Zeros are written too, since a model has defaults of its own.
    out_.TermIfPresent("x0", game_.x0());
    out_.TermIfPresent("X0", game_.X0());
    out_.TermIfPresent("W", game_.spec().W.empty() ? game_.model().W : game_.spec().W);
    out_.Key("players").BeginList();
    for (int i = 0; i < game_.num_players(); ++i) WritePlayer(i);
    out_.End();
    WriteCost(spec_.cost);
    out_.End();
  }

 private:
  void WriteModel() { out_.Key("model").Text(spec_.model.ToString()); }

  void WriteDynamics() {
    const Parameters& parameters = *SourceOf(spec_.dynamics).parameters;
    if (!parameters.empty()) {
      out_.Key("parameters").BeginMap();
      for (const auto& [name, value] : parameters) {
        value.size() == 1 ? out_.Key(name).Number(value(0))
                          : out_.Key(name).Term(Schedule<Matrix>(value));
      }
      out_.End();
    }
    out_.Key("states").Texts(spec_.states);
    out_.Key("dynamics").BeginMap();
    for (std::size_t k = 0; k < spec_.states.size(); ++k) {
      out_.Key(spec_.states[k]).Text(Formulas(spec_.dynamics)[k]);
    }
    out_.End();
  }

  void WritePlayer(int i) {
    const NonlinearPlayer& player = spec_.players[i];
    const bool senses = !game_.player(i).sees_state;
    if (from_model_ && player.sensor && !senses) ThrowUnwritable();
    out_.BeginMap();
    out_.Key("name").Text(player.name);
    if (!from_model_) out_.Key("inputs").Texts(player.inputs);
    if (!from_model_ && senses) {
      out_.Key("sensor").BeginList();
      for (Index k = 0; const std::string& formula : Formulas(player.sensor)) {
        const bool is_angle = std::ranges::count(player.angles, k++) > 0;
        if (is_angle) out_.BeginMap();
        (is_angle ? out_.Key("angle") : out_).Text(formula);
        if (is_angle) out_.End();
      }
      out_.End();
    }
    out_.TermIfPresent("V", game_.spec().players[i].V);
    WriteCost(player.cost);
    out_.End();
  }

  void WriteCost(const std::optional<NonlinearCost>& cost) {
    if (!cost || from_model_) return;
    out_.Key("cost").BeginMap();
    out_.Key("stage").Text(cost->stage ? Formulas(cost->stage)[0] : "0");
    if (cost->final) out_.Key("final").Text(Formulas(cost->final)[0]);
    out_.End();
  }

  const std::vector<std::string>& Formulas(const SharedFunction& function) const {
    if (SourceOf(function).parameters != SourceOf(spec_.dynamics).parameters) ThrowUnwritable();
    return SourceOf(function).formulas;
  }

  const Game& game_;
  const NonlinearSpec& spec_;
  bool from_model_;
  Writer& out_;
};

}  // namespace

void WriteNonlinearGame(const Game& game, Writer& out) { NonlinearWriter(game, out).Write(); }

}  // namespace lqgame::io
