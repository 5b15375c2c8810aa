// A libFuzzer target for the parsers of files and formulas. tests/fuzz/run builds and runs it.
//
// The first byte of an input chooses the parser. Anything but an InputError is a finding, and so is
// a game or result that is accepted but does not survive being written and read.
#include <cstdint>
#include <cstdlib>

#include "formula/formula.h"
#include "io/term.h"
#include "lqgame/io.h"

namespace lqgame {

// Stands in for the real one, so that no input opens a file: the name is the table itself.
const io::TableReading& io::MatrixFiles::Read(const Node& reference) {
  const std::string& text = reference.At("file").value()->text;
  return read_.emplace(text, ParseTable(text)).first->second;
}

std::set<std::filesystem::path> io::MatrixFiles::Paths(const Node& /*tree*/) { return {}; }

namespace {

void RequireSame(const std::string& json, std::string (*rewrite)(std::string_view)) {
  try {
    if (rewrite(json) == json) return;
  } catch (const InputError&) {
  }
  std::abort();
}

// Each '$' starts a setting.
std::string RewriteGame(std::string_view text) {
  std::vector<std::string> settings;
  for (std::size_t at = 0; (at = text.rfind('$')) != std::string_view::npos;) {
    settings.emplace_back(text.substr(at + 1));
    text = text.substr(0, at);
  }
  return ToJson(GameFile::FromText(text).Build(settings));
}

// A formula may be evaluated, or lowered with some of its parameters left open. The graph must then
// be one that can be evaluated.
void CheckFormula(std::string_view text) {
  const Parameters parameters = {
      {"a", Matrix::Constant(1, 1, 2)}, {"G", Matrix::Ones(2, 1)}, {"M", Matrix::Identity(2, 2)}};
  const formula::Formula parsed(text);
  const Matrix value = parsed.Evaluate(parameters, 1);
  formula::Graph graph;
  const formula::Symbols symbols = {{"a", graph.Variable(0)}, {"t", graph.Constant(1)}};
  const formula::NodeMatrix lowered = parsed.Lower(parameters, symbols, graph);
  if (lowered.rows != value.rows() || lowered.cols != value.cols()) std::abort();
  graph.Evaluate(std::vector{2.0});
}

void Parse(char parser, std::string_view text) {
  switch (parser) {
    case 'g':
      return RequireSame(RewriteGame(text), [](std::string_view json) {
        return ToJson(GameFile::FromText(json).Build());
      });
    case 'r':
      return RequireSame(ToJson(ParseResult(text)),
                         [](std::string_view json) { return ToJson(ParseResult(json)); });
    case 'f':
      return CheckFormula(text);
    case 'c':
      return void(ColumnFormula(text));
    case 'm':
      return void(ParseMatrix(text));
    case 't':
      return void(io::ParseTable(io::DecodeText(text, "table")));
    case 'h':
      return void(io::ParseTable(io::DecodeText(text, "table"), {.header = true, .index = true}));
    case 'n':
      return void(io::ParseNpy(text));
    default:
      return;
  }
}

}  // namespace
}  // namespace lqgame

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  try {
    if (!input.empty()) lqgame::Parse(input[0], input.substr(1));
  } catch (const lqgame::InputError&) {
  }
  return 0;
}
