#include "cli/json_output.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "lqgame/io.h"
#include "lqgame/options.h"

namespace lqgame::cli {
namespace {

using Json = nlohmann::ordered_json;
using Type = OptionSpec::Type;

std::string Dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json Number(double value) {
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  return value;
}

/// One value under `key`, or in a general-sum game one for each player under its plural.
void SetByObjective(const Game& game, const std::string& key, const std::vector<double>& values,
                    Json* json) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    Json& entry = game.zero_sum() ? (*json)[key] : (*json)[key + 's'][game.players()[i].name];
    entry = Number(values[i]);
  }
}

Json DiagnosisJson(const PayoffDiagnosis& diagnosis) {
  Json json;
  json["explanation"] = diagnosis.explanation;
  json["unstable"] = diagnosis.unstable;
  if (diagnosis.spectral_radius) json["spectral_radius"] = Number(*diagnosis.spectral_radius);
  if (diagnosis.peak) {
    json["gain"] = Number(diagnosis.peak->gain);
    json["frequency"] = diagnosis.peak->frequency;
    for (const std::complex<double>& entry : diagnosis.peak->direction) {
      json["direction"]["real"].push_back(entry.real());
      json["direction"]["imaginary"].push_back(entry.imag());
    }
  }
  if (diagnosis.penalty_factor) json["penalty_factor"] = Number(*diagnosis.penalty_factor);
  return json;
}

/// States are counted from 1, as in the explanation.
Json FindingJson(const Finding& finding) {
  Json json;
  json["property"] = finding.property;
  if (!finding.player.empty()) json["player"] = finding.player;
  json["holds"] = finding.verdict == Finding::Verdict::kNotApplicable
                      ? Json()
                      : Json(finding.verdict == Finding::Verdict::kHolds);
  json["explanation"] = finding.explanation;
  for (const Mode& mode : finding.modes) {
    Json& entry = json["modes"].emplace_back();
    entry["real"] = mode.eigenvalue.real();
    entry["imaginary"] = mode.eigenvalue.imag();
    for (const Index state : mode.states) entry["states"].push_back(state + 1);
  }
  return json;
}

Json OptionJson(const OptionSpec& option) {
  static const std::map<Type, std::string> kTypeNames = {
      {Type::kReal, "real"},     {Type::kInteger, "integer"}, {Type::kFlag, "flag"},
      {Type::kChoice, "choice"}, {Type::kText, "text"},       {Type::kPlugin, "plugin"}};
  const auto typed = [&option](double number) {
    const bool whole = option.type == Type::kInteger && std::isfinite(number);
    return whole ? Json(std::llround(number)) : Number(number);
  };
  const double default_number = std::strtod(option.default_value.c_str(), nullptr);
  Json json;
  json["name"] = option.name;
  json["type"] = kTypeNames.at(option.type);
  json["default"] = option.default_value;
  if (option.type == Type::kFlag) json["default"] = option.default_value == "true";
  if (option.type == Type::kReal || option.type == Type::kInteger) {
    json["default"] = typed(default_number);
    json["min"] = typed(option.min);
    json["max"] = typed(option.max);
  }
  if (option.type == Type::kChoice) json["choices"] = option.choices;
  if (option.type == Type::kPlugin) json["kind"] = ToString(option.plugin_kind);
  json["help"] = option.help;
  return json;
}

}  // namespace

std::string CertificateJson(const Result& result,
                            const std::map<std::string, PayoffDiagnosis>& diagnoses) {
  const Json file = Json::parse(ToJson(Result{.game = result.game,
                                              .zero_sum = result.zero_sum,
                                              .players = result.players,
                                              .costs = result.costs,
                                              .certificate = result.certificate}));
  Json json;
  for (const char* key : {"game", "cost", "costs", "certificate"}) {
    if (file.contains(key)) json[key] = file[key];
  }
  json["diagnosis"] = Json::object();
  for (const auto& [player, diagnosis] : diagnoses) {
    json["diagnosis"][player] = DiagnosisJson(diagnosis);
  }
  return Dump(json);
}

std::string SimulationJson(const Game& game, const SampledCost& sampled,
                           const std::vector<double>& exact_costs, std::uint64_t seed) {
  Json json;
  json["game"] = game.name();
  SetByObjective(game, "cost", sampled.costs, &json);
  SetByObjective(game, "standard_error", sampled.standard_errors, &json);
  SetByObjective(game, "exact_cost", exact_costs, &json);
  json["runs"] = sampled.runs;
  json["steps"] = sampled.steps;
  json["seed"] = seed;
  return Dump(json);
}

std::string CheckJson(const Game& game, const GameDiagnosis& diagnosis) {
  Json json;
  json["game"] = game.name();
  for (const Finding& finding : diagnosis.findings) {
    json["checks"].push_back(FindingJson(finding));
  }
  if (diagnosis.penalty_factor) json["penalty_factor"] = *diagnosis.penalty_factor;
  if (diagnosis.critical_penalty) json["critical_penalty"] = *diagnosis.critical_penalty;
  return Dump(json);
}

std::string PluginsJson(const std::vector<PluginInfo>& plugins) {
  Json list = Json::array();
  for (const PluginInfo& plugin : plugins) {
    Json& json = list.emplace_back();
    json["kind"] = ToString(plugin.factory.kind);
    json["name"] = plugin.name;
    json["summary"] = plugin.summary;
    json["options"] = Json::array();
    for (const OptionSpec& option : plugin.options) json["options"].push_back(OptionJson(option));
  }
  return Dump(list);
}

}  // namespace lqgame::cli
