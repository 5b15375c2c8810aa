#include "lqgame/json_reports.h"

#include "io/json_writer.h"
#include "io/result_writer.h"
#include "io/text.h"

namespace lqgame {
namespace {

using OptionType = OptionSpec::Type;

void NumberIfPresent(std::string_view name, const std::optional<double>& value, io::Writer& out) {
  if (value) out.Key(name).Number(*value);
}

void WritePeak(const Peak& peak, io::Writer& out) {
  out.Key("gain").Number(peak.gain);
  out.Key("frequency").Number(peak.frequency);
  if (peak.direction.empty()) return;
  std::vector<double> real, imaginary;
  for (const std::complex<double>& entry : peak.direction) {
    real.push_back(entry.real());
    imaginary.push_back(entry.imag());
  }
  out.Key("direction").BeginMap();
  out.Key("real").Numbers(real);
  out.Key("imaginary").Numbers(imaginary);
  out.End();
}

void WriteDiagnosis(const PayoffDiagnosis& diagnosis, io::Writer& out) {
  out.BeginMap();
  out.Key("explanation").Text(diagnosis.explanation);
  out.Key("unstable").Flag(diagnosis.unstable);
  NumberIfPresent("spectral_radius", diagnosis.spectral_radius, out);
  if (diagnosis.peak) WritePeak(*diagnosis.peak, out);
  NumberIfPresent("penalty_factor", diagnosis.penalty_factor, out);
  out.End();
}

// States are counted from 1, as in the explanation.
void WriteMode(const Mode& mode, io::Writer& out) {
  std::vector<double> states(mode.states.begin(), mode.states.end());
  for (double& state : states) ++state;
  out.BeginMap();
  out.Key("real").Number(mode.eigenvalue.real());
  out.Key("imaginary").Number(mode.eigenvalue.imag());
  if (!states.empty()) out.Key("states").Numbers(states);
  out.End();
}

void WriteFinding(const Finding& finding, io::Writer& out) {
  out.BeginMap();
  out.Key("property").Text(finding.property);
  if (!finding.player.empty()) out.Key("player").Text(finding.player);
  finding.verdict == Finding::Verdict::kNotApplicable
      ? out.Key("holds").Null()
      : out.Key("holds").Flag(finding.verdict == Finding::Verdict::kHolds);
  out.Key("explanation").Text(finding.explanation);
  if (!finding.modes.empty()) {
    out.Key("modes").BeginList();
    for (const Mode& mode : finding.modes) WriteMode(mode, out);
    out.End();
  }
  out.End();
}

void WriteOption(const OptionSpec& option, io::Writer& out) {
  static const std::map<OptionType, std::string> kTypeNames = {
      {OptionType::kReal, "real"}, {OptionType::kInteger, "integer"},
      {OptionType::kFlag, "flag"}, {OptionType::kChoice, "choice"},
      {OptionType::kText, "text"}, {OptionType::kPlugin, "plugin"}};
  out.BeginMap();
  out.Key("name").Text(option.name);
  out.Key("type").Text(kTypeNames.at(option.type));
  if (option.type == OptionType::kFlag) {
    out.Key("default").Flag(option.default_value == "true");
  } else if (option.type == OptionType::kReal || option.type == OptionType::kInteger) {
    out.Key("default").Number(io::ParseNumber(option.default_value).value_or(0));
    out.Key("min").Number(option.min);
    out.Key("max").Number(option.max);
  } else {
    out.Key("default").Text(option.default_value);
  }
  if (option.type == OptionType::kChoice) out.Key("choices").Texts(option.choices);
  if (option.type == OptionType::kPlugin) out.Key("kind").Text(ToString(option.plugin_kind));
  out.Key("help").Text(option.help);
  out.End();
}

}  // namespace

std::string CertificateJson(const Result& result,
                            const std::map<std::string, PayoffDiagnosis>& diagnoses) {
  io::JsonWriter out;
  out.BeginMap();
  out.Key("game").Text(result.game);
  io::WriteByObjective("cost", result.costs, result.players, result.zero_sum, out);
  if (result.certificate) {
    io::WriteCertificate(*result.certificate, result.players, result.zero_sum, out);
  } else {
    out.Key("certificate").Null();
  }
  out.Key("diagnosis").BeginMap();
  for (const auto& [player, diagnosis] : diagnoses) WriteDiagnosis(diagnosis, out.Key(player));
  out.End();
  out.End();
  return out.Take();
}

std::string SimulationJson(const Game& game, const SampledCost& sampled,
                           const std::vector<double>& exact_costs, std::uint64_t seed) {
  std::vector<std::string> players;
  for (const Player& player : game.players()) players.push_back(player.name);
  io::JsonWriter out;
  out.BeginMap();
  out.Key("game").Text(game.name());
  io::WriteByObjective("cost", sampled.costs, players, game.zero_sum(), out);
  io::WriteByObjective("standard_error", sampled.standard_errors, players, game.zero_sum(), out);
  io::WriteByObjective("exact_cost", exact_costs, players, game.zero_sum(), out);
  out.Key("runs").Number(static_cast<double>(sampled.runs));
  out.Key("steps").Number(sampled.steps);
  out.Key("seed");
  out.Unsigned(seed);
  if (game.nonlinear()) out.Key("warnings").Texts(sampled.warnings);
  out.End();
  return out.Take();
}

std::string CheckJson(const Game& game, const GameDiagnosis& diagnosis,
                      const std::optional<LeastPenalty>& least) {
  io::JsonWriter out;
  out.BeginMap();
  out.Key("game").Text(game.name());
  out.Key("checks").BeginList();
  for (const Finding& finding : diagnosis.findings) WriteFinding(finding, out);
  out.End();
  NumberIfPresent("penalty_factor", diagnosis.penalty_factor, out);
  NumberIfPresent("critical_penalty", diagnosis.critical_penalty, out);
  if (least) {
    out.Key("least_penalty").BeginMap();
    out.Key("factor").Number(least->factor);
    NumberIfPresent("penalty", least->penalty, out);
    out.Key("sufficient").Flag(least->sufficient);
    out.Key("explanation").Text(least->explanation);
    out.End();
  }
  out.End();
  return out.Take();
}

std::string PluginsJson(const std::vector<PluginInfo>& plugins) {
  io::JsonWriter out;
  out.BeginList();
  for (const PluginInfo& plugin : plugins) {
    out.BeginMap();
    out.Key("kind").Text(ToString(plugin.factory.kind));
    out.Key("name").Text(plugin.name);
    out.Key("summary").Text(plugin.summary);
    out.Key("options").BeginList();
    for (const OptionSpec& option : plugin.options) WriteOption(option, out);
    out.End();
    out.End();
  }
  out.End();
  return out.Take();
}

}  // namespace lqgame
