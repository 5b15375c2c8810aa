// The syntax `name:option=value,…`.
#include <fmt/format.h>

#include "lqgame/error.h"
#include "lqgame/options.h"

namespace lqgame {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view Trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == kNowhere) return {};
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

/// The index of the bracket or double quote that closes the one at `open`.
std::size_t FindCloser(std::string_view text, std::size_t open) {
  std::string awaited;
  for (std::size_t i = open; i < text.size(); ++i) {
    const char c = text[i];
    if (!awaited.empty() && c == awaited.back()) {
      awaited.pop_back();
      if (awaited.empty()) return i;
    } else if (awaited.ends_with('"')) {
      continue;
    } else if (const std::size_t kind = std::string_view("([{\"").find(c); kind != kNowhere) {
      awaited += ")]}\""[kind];
    } else if (c == ')' || c == ']' || c == '}') {
      break;
    }
  }
  return kNowhere;
}

/// The length of the text before its first comma outside brackets; kNowhere if they do not pair.
std::size_t ItemLength(std::string_view text) {
  std::size_t i = 0;
  while ((i = text.find_first_of(",([{\")]}", i)) != kNowhere) {
    if (text[i] == ',') return i;
    i = FindCloser(text, i);
    if (i == kNowhere) return kNowhere;
    ++i;
  }
  return text.size();
}

bool InParentheses(std::string_view text) {
  return text.starts_with('(') && FindCloser(text, 0) == text.size() - 1;
}

/// Parentheses and quotes only group. Square brackets stay, since they belong to a matrix.
std::string Unwrap(std::string_view value) {
  if (InParentheses(value)) return std::string(value.substr(1, value.size() - 2));
  if (!value.starts_with('"') || !value.ends_with('"')) return std::string(value);
  std::string text;
  for (std::size_t i = 1; i + 1 < value.size(); i += value[i] == '"' ? 2 : 1) text += value[i];
  return text;
}

std::string Wrap(const std::string& value) {
  if (ItemLength(value) == value.size() && Unwrap(Trim(value)) == value) return value;
  if (std::string grouped = "(" + value + ")"; InParentheses(grouped)) return grouped;
  std::string quoted = "\"";
  for (const char c : value) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

PluginChoice::PluginChoice(std::string_view text) {
  const auto refuse = [text](const std::string& reason) {
    return InputError(
        fmt::format("'{}': {}; expected name or name:option=value,option=value", text, reason));
  };
  const std::size_t colon = text.find(':');
  name = Trim(text.substr(0, colon));
  if (name.find_first_of("=,") != kNowhere) throw refuse("a colon must follow the name");
  if (colon == kNowhere) return;

  for (std::string_view rest = text.substr(colon + 1);;) {
    const std::size_t length = ItemLength(rest);
    if (length == kNowhere) throw refuse("its brackets or quotes do not pair up");
    const std::string_view item = Trim(rest.substr(0, length));
    const std::size_t equals = item.find('=');
    if (equals == kNowhere || equals == 0) {
      throw refuse(item.empty() ? "an option is missing"
                                : fmt::format("'{}' is not option=value", item));
    }
    const std::string option(Trim(item.substr(0, equals)));
    if (!options.emplace(option, Unwrap(Trim(item.substr(equals + 1)))).second) {
      throw refuse(fmt::format("option '{}' is set twice", option));
    }
    if (length == rest.size()) return;
    rest.remove_prefix(length + 1);
  }
}

std::string PluginChoice::ToString() const {
  std::string text = name;
  char separator = ':';
  for (const auto& [option, value] : options) {
    text += separator + option + '=' + Wrap(value);
    separator = ',';
  }
  return text;
}

}  // namespace lqgame
