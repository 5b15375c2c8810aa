#include "pipeline/provenance.h"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <array>
#include <ctime>
#include <fstream>
#include <nlohmann/json.hpp>

#include "lqgame/solve.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

using Json = nlohmann::ordered_json;

std::string Now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts));
  return text.data();
}

std::string Processor() {
  std::ifstream lines("/proc/cpuinfo");
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("model name")) continue;
    return std::string(io::Trim(line.substr(line.find(':') + 1)));
  }
  return "unknown processor";
}

Json Machine() {
  utsname names{};
  uname(&names);
  return {{"host", std::string(names.nodename)},
          {"system", fmt::format("{} {} {}", names.sysname, names.release, names.machine)},
          {"processor", Processor()},
          {"cores", AvailableCores()},
          {"compiler", __VERSION__}};
}

Json Stages(const Definition& definition, const RunPlan& plan, const Registry& registry) {
  Json stages = Json::object();
  for (std::size_t i = 0; i < definition.stages.size(); ++i) {
    const StageDefinition& stage = definition.stages[i];
    Json& json = stages[stage.name];
    json["uses"] = stage.choice.name;
    json["options"] = registry.Resolve(PluginKind::kStage, stage.choice).options;
    for (const char* key : {"from", "where", "set", "sweep"}) {
      if (const auto node = stage.node.Find(key)) json[key] = OptionText(*node);
    }
    if (stage.has_cells) json["cells"] = JobsOf(plan, i).size();
    if (!stage.games) continue;
    json["games"] = stage.games->Describe();
    json["methods"] = plan.methods[i];
  }
  return stages;
}

}  // namespace

Provenance RecordRun(const Definition& definition, const RunPlan& plan, const Binaries& binaries,
                     const ExperimentOptions& options, const ExperimentOutcome& outcome,
                     double seconds, const Registry& registry) {
  const std::string now = Now();
  Json json;
  json["format"] = io::kFormat;
  json["version"] = Version();
  json["title"] = definition.title;
  json["file"] = std::filesystem::absolute(definition.file).lexically_normal().string();
  json["finished"] = now;
  json["seconds"] = seconds;
  json["quick"] = definition.quick;
  json["jobs"] = options.jobs;
  json["ranks"] = options.cluster.size;
  json["cells"] = {
      {"total", outcome.cells}, {"reused", outcome.reused_cells}, {"failed", outcome.failed_cells}};
  json["failures"] = outcome.failures;
  json["machine"] = Machine();
  json["binaries"] = binaries;
  json["stages"] = Stages(definition, plan, registry);
  json["experiment"] = definition.text;
  return {fmt::format("lqgame {} · {} · {} · cells: {}, of which {} failed", Version(), now,
                      Processor(), outcome.cells, outcome.failed_cells),
          json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"};
}

}  // namespace lqgame::pipeline
