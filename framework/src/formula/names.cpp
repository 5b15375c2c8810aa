#include "lqgame/names.h"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <numeric>

namespace lqgame {
namespace {

constexpr std::size_t kLongestWord = 100;

/// Case, and the choice between '-' and '_', are the cheapest slips of all.
std::string Fold(std::string_view word) {
  std::string folded(word);
  for (char& c : folded) {
    c = c == '-' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return folded;
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t EditDistance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> NearestName(std::string_view word,
                                       const std::vector<std::string>& names) {
  if (word.size() > kLongestWord) return std::nullopt;
  const std::string typed = Fold(word);
  std::optional<std::string> nearest;
  std::size_t least = kLongestWord;
  for (const std::string& name : names) {
    const std::string valid = Fold(name);
    const std::size_t distance = EditDistance(typed, valid);
    const bool slip = distance <= std::max(typed.size(), valid.size()) / 3;
    const bool abbreviation = typed.size() >= 3 && valid.starts_with(typed);
    if ((slip || abbreviation) && distance < least) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

std::string DidYouMean(std::string_view word, const std::vector<std::string>& names) {
  const std::optional<std::string> nearest = NearestName(word, names);
  return nearest ? " (did you mean '" + *nearest + "'?)" : "";
}

std::string JoinNames(const std::vector<std::string>& names) {
  std::string joined;
  for (const std::string& name : names) joined += (joined.empty() ? "" : ", ") + name;
  return joined;
}

}  // namespace lqgame
