#include "pipeline/cell_files.h"

#include "pipeline/record.h"

namespace lqgame::pipeline {
namespace {

// "equal-sensors_nash_penalty=-8"
std::string StemOf(const Labels& labels) {
  std::string stem;
  for (const auto& [name, value] : labels) {
    if (value == Value()) continue;
    if (!stem.empty()) stem += '_';
    if (name != "game" && name != "method") stem += name + '=';
    stem += ToString(value);
  }
  return stem;
}

}  // namespace

Files TakeCellFiles(const Definition& definition, RunPlan& plan) {
  Files files;
  FileNamer folder_namer;
  folder_namer.Claim(kCellsFolder);
  std::vector<std::string> folders(definition.stages.size());
  std::vector<FileNamer> namers(definition.stages.size());
  const auto take = [&](Job& job) {
    if (!HasFiles(job.record)) return;
    Record record = Decode(job.record);
    std::string& folder = folders[job.stage];
    if (folder.empty()) folder = folder_namer.Claim(definition.stages[job.stage].name);
    const std::string stem = folder + '/' + namers[job.stage].Claim(StemOf(job.labels), ".=+-");
    for (CellFile& file : record.files) {
      const std::size_t column = record.table.Column(file.column, "");
      for (std::vector<Value>& row : record.table.rows) row[column] = stem + file.ending;
      if (!files.emplace(stem + file.ending, std::move(file.contents)).second) {
        throw std::runtime_error("two cells' files are called " + stem + file.ending);
      }
    }
    record.files.clear();
    job.record = Encode(record);
  };
  for (Job& first : plan.jobs) Visit(first, take);
  return files;
}

}  // namespace lqgame::pipeline
