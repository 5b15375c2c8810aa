#include "pipeline/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "lqgame/names.h"
#include "pipeline/figures.h"
#include "pipeline/table_formats.h"

namespace lqgame::pipeline {
namespace {

constexpr const char* kRecordFile = "record.json";

// A figure is made for print, and a screen is read from further away.
constexpr double kReportPixelsPerInch = 150;

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 72rem; margin: 2rem auto; padding: 0 1.5rem; }
h1 { font-size: 1.7rem; line-height: 1.25; margin-bottom: .3rem; }
h2 { font-size: 1.15rem; margin: 2.5rem 0 .4rem; border-bottom: 1px solid #ddd; }
p { max-width: 56rem; margin: .5rem 0; }
.note, figcaption { font-size: .875rem; color: #505050; }
.failure, .warning { border-left: 4px solid #D55E00; background: #FDF3EB; padding: .4rem .8rem; }
.warning { border-color: #E69F00; background: #FEF9EC; }
.table { overflow: auto; max-height: 48rem; margin: .8rem 0; }
table { border-collapse: collapse; border-block: 2px solid; font-size: .875rem; }
th { border-bottom: 1px solid; vertical-align: bottom; }
th, td { padding: .25rem .6rem; text-align: left; }
td { white-space: nowrap; vertical-align: top; }
td.long { white-space: normal; min-width: 18rem; }
tr:nth-child(odd) td { background: #f6f6f6; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.figures { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: flex-end; }
figure { margin: 0; max-width: 100%; text-align: center; }
img { width: 100%; }
a { color: #0072B2; }
pre { font-size: .8rem; white-space: pre-wrap; background: #f6f6f6; padding: .8rem; }
</style>
)";

std::string Base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

std::string Paragraphs(const char* style, const std::vector<std::string>& texts) {
  std::string html;
  for (const std::string& text : texts) {
    if (!text.empty()) html += fmt::format("<p class=\"{}\">{}</p>\n", style, EscapeHtml(text));
  }
  return html;
}

// The stage's title, or else its name as words: "Success rate".
std::string Heading(const StageDefinition& stage) {
  if (!stage.title.empty()) return stage.title;
  std::string words = stage.name;
  if (std::ranges::count(words, ' ') == 0) {
    std::ranges::replace_if(
        words, [](char c) { return c == '-' || c == '_'; }, ' ');
  }
  return Capitalised(words);
}

std::string Folded(const char* summary, const std::string& text) {
  return fmt::format("<details><summary>{}</summary><pre>{}</pre></details>\n", summary,
                     EscapeHtml(text));
}

}  // namespace

Report::Report(const Definition& definition, const std::vector<TableOutput>& outputs,
               const Table& failed_cells, Files cell_files)
    : definition_(definition), files_(std::move(cell_files)) {
  files_.insert({{kReportFile, ""}, {kRecordFile, ""}});
  const std::string name = namer_.Claim("failed-cells");
  if (!failed_cells.rows.empty()) {
    ShownTable shown = {failed_cells, {}};
    for (const std::string& column : failed_cells.columns) shown.columns.push_back({column});
    files_[name + ".csv"] = ToCsv(shown);
    failed_cells_ = "<h2>Cells that failed</h2>\n" + pipeline::ToHtml(shown);
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) Add(definition.stages[i], outputs[i]);
}

void Report::Add(const StageDefinition& stage, const TableOutput& output) {
  Section section = {.stage = &stage, .notes = stage.notes};
  section.notes.insert(section.notes.end(), output.notes.begin(), output.notes.end());
  if (!output.shown.empty()) {
    const std::string name = namer_.Claim(stage.name);
    ShownTable shown = {output.table, output.shown, stage.caption, section.notes, name};
    section.files = {name + ".csv", name + ".md", name + ".tex"};
    files_[section.files[0]] = ToCsv(shown);
    files_[section.files[1]] = ToMarkdown(shown);
    section.table = pipeline::ToHtml(shown);
    if (stage.caption.empty() || !stage.title.empty()) text_ += OneLine(Heading(stage)) + "\n\n";
    text_ += ToPlainText(shown) + "\n";
    if (stage.caption.empty()) shown.caption = Heading(stage);  // A label needs a caption.
    files_[section.files[2]] = ToLatex(shown);
  }
  for (const Figure& figure : output.figures) {
    const std::string name = namer_.Claim(stage.name + "-" + figure.name);
    AddFigureSources(name, figure, files_);
    section.figures.push_back({name, figure.name, figure.width});
    section.files.push_back(name + ".{svg,pdf,dat,gp}");
  }
  if (!section.files.empty() || !section.notes.empty()) sections_.push_back(std::move(section));
}

std::vector<std::string> Report::Draw() {
  std::vector<std::string> names;
  for (const Section& section : sections_) {
    for (const Drawn& figure : section.figures) names.push_back(figure.file);
  }
  return DrawFigures(names, files_);
}

// As an image, an SVG can run no script and cannot clash with the identifiers of another.
std::string Report::ToHtml(const Section& section) const {
  std::string html = "<h2>" + EscapeHtml(Heading(*section.stage)) + "</h2>\n" +
                     Paragraphs("caption", {section.stage->caption}) + section.table +
                     "<div class=\"figures\">\n";
  for (const auto& [name, title, width] : section.figures) {
    const auto svg = files_.find(name + ".svg");
    if (svg == files_.end()) continue;
    html += fmt::format(
        "<figure style=\"width: {:.0f}px\"><img alt=\"{}\" src=\"data:image/svg+xml;base64,{}\">"
        "<figcaption>{}</figcaption></figure>\n",
        kReportPixelsPerInch * width, name, Base64(svg->second), EscapeHtml(title));
  }
  html += "</div>\n" + Paragraphs("note", section.notes);
  return section.files.empty() ? html
                               : html + Paragraphs("note", {"Files: " + JoinNames(section.files)});
}

void Report::Finish(const Provenance& provenance, const ExperimentOutcome& outcome) {
  std::string html = kHead;
  html += fmt::format("<title>{0}</title>\n<h1>{0}</h1>\n", EscapeHtml(definition_.title));
  html += Paragraphs("note", {provenance.summary}) + Paragraphs("", {definition_.description});
  if (definition_.quick) html += Paragraphs("warning", {"This is a trial, with fewer cells."});
  html += Paragraphs("failure", outcome.failures) + Paragraphs("warning", outcome.warnings);
  for (const Section& section : sections_) html += ToHtml(section);
  html += failed_cells_ + "<h2>Record</h2>\n" + Folded("The experiment file", definition_.text) +
          Folded("Version, options, seeds and machine", provenance.json) + "</html>\n";
  files_[kReportFile] = std::move(html);
  files_[kRecordFile] = provenance.json;
}

}  // namespace lqgame::pipeline
