#include "lqgame/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/names.h"
#include "registry/option_values.h"

namespace lqgame {
namespace {

using Type = OptionSpec::Type;

std::optional<double> ParseNumber(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

std::string DescribeRange(double min, double max, double largest) {
  const bool below = min > -largest, above = max < largest;
  if (below && above) return fmt::format(" from {} to {}", min, max);
  if (below) return fmt::format(" of at least {}", min);
  return above ? fmt::format(" of at most {}", max) : "";
}

OptionSpec Declare(std::string name, Type type, std::string default_value, std::string help) {
  return {std::move(name), type, std::move(default_value), std::move(help)};
}

OptionSpec DeclareNumber(std::string name, Type type, double default_value, double min, double max,
                         std::string help) {
  return {std::move(name), type, fmt::format("{}", default_value), std::move(help), min, max};
}

}  // namespace

std::string_view ToString(PluginKind kind) {
  switch (kind) {
    case PluginKind::kEstimator:
      return "estimator";
    case PluginKind::kController:
      return "controller";
    case PluginKind::kSolver:
      return "solver";
    case PluginKind::kMethod:
      return "method";
    case PluginKind::kModel:
      return "model";
    case PluginKind::kStage:
      break;
  }
  return "stage";
}

OptionSpec RealOption(std::string name, double default_value, double min, double max,
                      std::string help) {
  return DeclareNumber(std::move(name), Type::kReal, default_value, min, max, std::move(help));
}

OptionSpec IntegerOption(std::string name, int default_value, int min, int max, std::string help) {
  return DeclareNumber(std::move(name), Type::kInteger, default_value, min, max, std::move(help));
}

OptionSpec FlagOption(std::string name, bool default_value, std::string help) {
  return Declare(std::move(name), Type::kFlag, default_value ? "true" : "false", std::move(help));
}

OptionSpec ChoiceOption(std::string name, std::vector<std::string> choices, std::string help) {
  OptionSpec spec =
      Declare(std::move(name), Type::kChoice, choices.empty() ? "" : choices[0], std::move(help));
  spec.choices = std::move(choices);
  return spec;
}

OptionSpec TextOption(std::string name, std::string default_value, std::string help) {
  return Declare(std::move(name), Type::kText, std::move(default_value), std::move(help));
}

OptionSpec PluginOption(std::string name, PluginKind kind, std::string default_value,
                        std::string help) {
  OptionSpec spec =
      Declare(std::move(name), Type::kPlugin, std::move(default_value), std::move(help));
  spec.plugin_kind = kind;
  return spec;
}

std::string AllowedValues(const OptionSpec& spec) {
  switch (spec.type) {
    case Type::kReal:
      return "a number" + DescribeRange(spec.min, spec.max, std::numeric_limits<double>::max());
    case Type::kInteger:
      return "an integer" + DescribeRange(spec.min, spec.max, std::numeric_limits<int>::max());
    case Type::kFlag:
      return "true or false";
    case Type::kChoice:
      return "one of " + JoinNames(spec.choices);
    case Type::kPlugin:
      return fmt::format("any {}", ToString(spec.plugin_kind));
    case Type::kText:
      break;
  }
  return "text";
}

OptionValue ParseOption(const OptionSpec& spec, std::string_view text) {
  OptionValue value{.name = spec.name, .type = spec.type, .text = std::string(text)};
  bool valid = true;
  if (spec.type == Type::kReal || spec.type == Type::kInteger) {
    value.number = ParseNumber(text).value_or(std::nan(""));
    value.text = fmt::format("{}", value.number);
    const bool whole = value.number == std::trunc(value.number) &&
                       value.number >= std::numeric_limits<int>::min() &&
                       value.number <= std::numeric_limits<int>::max();
    // Infinity stands only for an option that has it as its default, to mean "no limit".
    valid = value.number >= spec.min && value.number <= spec.max &&
            (std::isfinite(value.number) || value.text == spec.default_value) &&
            (spec.type == Type::kReal || whole);
  } else if (spec.type == Type::kFlag) {
    value.number = text == "true" ? 1 : 0;
    valid = text == "true" || text == "false";
  } else if (spec.type == Type::kChoice) {
    valid = std::find(spec.choices.begin(), spec.choices.end(), text) != spec.choices.end();
  }
  if (!valid) {
    throw InputError(fmt::format("option '{}' is '{}'{}, but must be {}", spec.name, text,
                                 DidYouMean(text, spec.choices), AllowedValues(spec)));
  }
  return value;
}

const OptionValue& Options::Data::Get(const Options& options, std::string_view name, Type type) {
  static const Data kNoOptions;
  for (const OptionValue& value : (options.data_ ? *options.data_ : kNoOptions).values) {
    if (value.name != name) continue;
    if (value.type == type || (value.type == Type::kChoice && type == Type::kText)) return value;
    throw std::logic_error(fmt::format("option '{}' is read as another type than declared", name));
  }
  throw std::logic_error(fmt::format("option '{}' is read but not declared", name));
}

double Options::Real(std::string_view name) const {
  return Data::Get(*this, name, Type::kReal).number;
}

int Options::Integer(std::string_view name) const {
  return static_cast<int>(Data::Get(*this, name, Type::kInteger).number);
}

bool Options::Flag(std::string_view name) const {
  return Data::Get(*this, name, Type::kFlag).number != 0;
}

const std::string& Options::Text(std::string_view name) const {
  return Data::Get(*this, name, Type::kText).text;
}

std::shared_ptr<Plugin> Options::CreatePlugin(std::string_view name, PluginKind kind) const {
  const OptionValue& value = Data::Get(*this, name, Type::kPlugin);
  if (value.plugin_kind != kind) {
    throw std::logic_error(fmt::format("option '{}' is read as another kind than declared", name));
  }
  return value.create();
}

}  // namespace lqgame
