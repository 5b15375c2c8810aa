// Help for a misspelt name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lqgame {

/// The valid name that `word` most likely stands for, if any is close enough.
std::optional<std::string> NearestName(std::string_view word,
                                       const std::vector<std::string>& names);

/// " (did you mean 'horizon'?)", or nothing if no name is close. It follows the misspelt word.
std::string DidYouMean(std::string_view word, const std::vector<std::string>& names);

/// "a, b, c"
std::string JoinNames(const std::vector<std::string>& names);

}  // namespace lqgame
