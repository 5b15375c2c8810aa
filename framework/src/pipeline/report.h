// All that a run shows: files of tables and figures, the terminal's text, and the HTML report.
#pragma once

#include "pipeline/definition.h"
#include "pipeline/folder.h"
#include "pipeline/provenance.h"

namespace lqgame::pipeline {

inline constexpr const char* kReportFile = "report.html";

class Report {
 public:
  /// It refers to its arguments. `outputs` is by stage. Its files begin with those of the cells.
  Report(const Definition& definition, const std::vector<TableOutput>& outputs,
         const Table& failed_cells, Files cell_files);

  /// Runs gnuplot, and returns any warnings.
  std::vector<std::string> Draw();

  /// Adds the report itself and the record of the run to the files.
  void Finish(const Provenance& provenance, const ExperimentOutcome& outcome);

  const Files& files() const { return files_; }
  const std::string& text() const { return text_; }

 private:
  struct Drawn {
    std::string file, name;
    double width;  ///< In inches.
  };

  struct Section {
    const StageDefinition* stage;
    std::string table = {};  ///< HTML.
    std::vector<std::string> notes = {};
    std::vector<Drawn> figures = {};
    std::vector<std::string> files = {};
  };

  void Add(const StageDefinition& stage, const TableOutput& output);
  std::string ToHtml(const Section& section) const;

  const Definition& definition_;
  FileNamer namer_;
  std::vector<Section> sections_;
  std::string failed_cells_;  // HTML.
  Files files_;
  std::string text_;
};

}  // namespace lqgame::pipeline
