// Text that stays text in LaTeX and in Markdown.
#include "pipeline/markup.h"

#include "support/catch.h"
#include "support/experiments.h"
#include "support/program.h"

namespace lqgame::test {
namespace {

using Catch::Contains;
using pipeline::EscapeLatex;

TEST_CASE("LaTeX gets commands for symbols, and forms no ligatures") {
  const auto [text, latex] = GENERATE(table<std::string, std::string>({
      {"H∞, γ=2", R"(H\ensuremath{\infty}, \ensuremath{\gamma}=2)"},
      {"--set a---b", "-{}-set a-{}-{}-b"},
      {"\"a\" `b`", R"(\texttt{\char34}a\texttt{\char34} \textasciigrave{}b\textasciigrave{})"},
      {"'a' A'", R"(\textquotesingle{}a\textquotesingle{} A\textquotesingle{})"},
      {"the paper's players' Moré", "the paper's players' Moré"},
      {"x\u0302₁", R"(\^{x}\ensuremath{{}_1})"},
      {"漢", R"({\ifdefined\Umathchar 漢\else[U+6F22]\fi})"},
      {"\xFF", "{\\ifdefined\\Umathchar \uFFFD\\else[U+FFFD]\\fi}"},
  }));
  CHECK(EscapeLatex(text) == latex);
}

TEST_CASE_METHOD(Workspace, "any character compiles under pdflatex") {
  if (RunShell("command -v pdflatex").status != 0) {
    WARN("pdflatex is absent, so nothing was compiled");
    return;
  }
  std::string body;
  for (const auto& [first, last] :
       {std::pair(0x20U, 0x47FU), {0x1D00U, 0x22FFU}, {0x27E0U, 0x27EFU}}) {
    for (unsigned code = first; code <= last; ++code) {
      std::string text = "a";
      const auto add = [&text](unsigned byte) { text += static_cast<char>(byte); };
      if (code >= 0x800) add(0xE0 | code >> 12);
      if (code >= 0x80) add((code >= 0x800 ? 0x80 : 0xC0) | (code >> 6 & 0x3F));
      add(code >= 0x80 ? 0x80 | (code & 0x3F) : code);
      body += EscapeLatex(text) + "\n";
    }
  }
  Run(R"(stages:
  solve: {games: game.yaml, methods: {"H∞, γ=2": lqg}}
  table: {from: solve, columns: [method, cost], caption: 'γ̂ "漢" 100% 😀'}
)");
  folder.Write("all.tex", "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n" +
                              body +
                              "\\input{out/table}\\ref{tab:table}\\listoftables\\end{document}\n");
  const std::string compile = "pdflatex -draftmode -interaction=nonstopmode all.tex";
  const ProgramRun run = RunShell("cd " + ShellQuote(folder.path()) + "; " + compile +
                                  " >/dev/null; " + compile + " | grep -A2 '^!\\|undefined'");
  CHECK(run.out == std::string());
  CHECK_THAT(ReadFile(folder.path() / "all.aux"), Contains("newlabel{tab:table}"));
}

TEST_CASE("a Markdown paragraph begins no list, rule or code") {
  const auto [text, markdown] = GENERATE(table<std::string, std::string>({
      {"1. First", "1\\. First"},
      {"12) x", "12\\) x"},
      {"- less", "\\- less"},
      {"---", "\\---"},
      {"+ more", "\\+ more"},
      {"     indented", "indented"},
      {"1.5 is a - number", "1.5 is a - number"},
  }));
  CHECK(pipeline::MarkdownParagraph(text) == markdown);
}

TEST_CASE_METHOD(Workspace, "headings are titles, and LaTeX numbers its own tables") {
  Run(R"(stages:
  solve: {games: game.yaml}
  main-costs: {uses: table, from: solve, notes: ["1. A note", "- another"]}
  b: {uses: table, from: solve, title: The second, caption: "Table 2: costs again."}
)");
  CHECK_THAT(Output("report.html"), Contains("<h2>Main costs</h2>") && Contains("<h2>The second<"));
  CHECK_THAT(Output("main-costs.tex"), Contains("\\caption{Main costs}\n\\label{tab:main-costs}"));
  CHECK_THAT(Output("b.tex"), Contains("\\caption{Costs again.}\n\\label{tab:b}"));
  CHECK_THAT(Output("b.tex"), Contains("\\begin{table*}") && Contains("\\end{table*}"));
  CHECK_THAT(Output("main-costs.md"), Contains("\n1\\. A note\n\n\\- another\n"));
}

TEST_CASE_METHOD(Workspace, "a failure's message wraps in LaTeX, and blames no opponent") {
  Run(R"(stages:
  solve:
    games: equal-sensors
    methods: {good: default, short: "policy-iteration:max_iterations=2"}
    unfinished: true
  t: {uses: table, from: solve, columns: [method, cost]}
  tournament: {from: solve}
  costs: {uses: pivot, from: tournament, rows: method, across: opponent}
)");
  CHECK_THAT(Output("t.tex"), Contains("p{0.4\\linewidth}}"));
  CHECK_THAT(Output("costs.csv"), Contains("the limit of 2") && !Contains("good: the limit"));
}

}  // namespace
}  // namespace lqgame::test
