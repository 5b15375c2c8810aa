#include "pipeline/entries.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "io/text.h"
#include "lqgame/names.h"
#include "lqgame/result.h"

namespace lqgame::pipeline {
namespace {

struct EntryName {
  std::string matrix;
  std::vector<Index> indices;  // From 0.
};

std::optional<EntryName> ParseEntry(std::string_view name) {
  constexpr std::string_view kPrefix = "details.";
  if (name.starts_with(kPrefix)) name.remove_prefix(kPrefix.size());
  const std::size_t open = name.rfind('(');
  if (open == name.npos || !name.ends_with(')') || name[0] < 'A' || name[0] > 'Z') return {};
  EntryName entry = {std::string(name.substr(0, open)), {}};
  for (std::size_t start = open + 1; start < name.size();) {
    const std::size_t end = name.find_first_of(",)", start);
    const std::string_view text = io::Trim(name.substr(start, end - start));
    Index index = 0;
    const auto read = std::from_chars(text.data(), text.data() + text.size(), index);
    if (index < 1 || read.ptr != text.data() + text.size()) return {};
    entry.indices.push_back(index - 1);
    start = end + 1;
  }
  return entry.indices.size() <= 3 ? std::optional(entry) : std::nullopt;
}

std::map<std::string, const Schedule<Matrix>*> MatricesOf(const Result& result) {
  std::map<std::string, const Schedule<Matrix>*> matrices;
  for (const Strategy& strategy : result.strategies) {
    for (const auto& [letter, term] : {std::pair("F.", &strategy.F),
                                       {"G.", &strategy.G},
                                       {"H.", &strategy.H},
                                       {"D.", &strategy.D}}) {
      if (!term->empty()) matrices[letter + strategy.player] = term;
    }
  }
  for (const auto& [name, term] : result.details.matrices) {
    if (!term.empty()) matrices[name] = &term;
  }
  return matrices;
}

}  // namespace

bool IsEntry(std::string_view name) { return ParseEntry(name).has_value(); }

Value EntryOf(const Result& result, std::string_view name) {
  const std::optional<EntryName> entry = ParseEntry(name);
  if (!entry || !result.converged()) return {};
  const auto matrices = MatricesOf(result);
  const auto found = matrices.find(entry->matrix);
  if (found == matrices.end()) return {};
  const Schedule<Matrix>& term = *found->second;
  std::vector<Index> at = entry->indices;
  const Index step = at.size() == 3 ? at[2] : 0;
  if (term.varies() && step >= std::ssize(term.values())) return {};
  const Matrix& M = term[static_cast<int>(step)];
  if (at.size() == 1) {
    if (M.rows() > 1 && M.cols() > 1) return {};
    at.insert(M.rows() == 1 ? at.begin() : at.end(), 0);
  }
  if (at[0] >= M.rows() || at[1] >= M.cols() || std::isnan(M(at[0], at[1]))) return {};
  return M(at[0], at[1]);
}

std::string DescribeMatrices(const Result& result) {
  std::vector<std::string> names;
  for (const auto& [name, term] : MatricesOf(result)) {
    names.push_back(fmt::format("{} ({} by {})", name, (*term)[0].rows(), (*term)[0].cols()));
  }
  return JoinNames(names);
}

}  // namespace lqgame::pipeline
