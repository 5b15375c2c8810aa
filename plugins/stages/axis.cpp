#include "stages/axis.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxCategories = 200;
constexpr double kAxisMargin = 0.04;        // Of the data's span.
constexpr double kTickRoom = 0.23;          // The least distance between numbers, in inches.
constexpr double kFewestTicks = 5;          // Rounding the step up leaves at least two of them.
constexpr double kTickSlack = 1e-9;         // Keeps a tick at the very end of an axis.
constexpr double kLargestPosition = 1e305;  // Leaves room for a margin, without overflow.

std::string WithMinus(std::string_view text) {
  std::string typeset;
  for (const char c : text) typeset += c == '-' ? "\u2212" : std::string(1, c);
  return typeset;
}

std::string TickNumber(double number) {
  std::string text = fmt::format("{:.12g}", number);
  if (std::abs(number) >= 1e6) {
    text = fmt::format("{:.11e}", number);
    const std::size_t e = text.find('e'), end = text.find_last_not_of('0', e - 1);
    text = text.substr(0, text[end] == '.' ? end : end + 1) + text.substr(e);
  }
  const std::size_t e = text.find('e');
  if (e == std::string::npos) return WithMinus(text);
  return WithMinus(fmt::format("{}×10^{{{}}}", text.substr(0, e), std::stoi(text.substr(e + 1))));
}

std::optional<double> ReadEnd(const std::string& text, const std::string& option) {
  if (text.empty() || text == "auto") return std::nullopt;
  if (const std::optional<double> number = ToFiniteNumber(text)) return number;
  throw InputError(option, "expected a number or auto, but found '" + text + "'");
}

}  // namespace

void Extent::Include(double value) {
  if (std::isnan(value)) return;
  if (empty()) low = high = value;
  low = std::min(low, value);
  high = std::max(high, value);
}

bool IsLogarithmic(const Options& options, const std::string& axis) {
  bool listed = false;
  for (const auto& [name, unused] : SplitOption(options.Text("log"))) {
    if (name != "x" && name != "y" && name != "value") {
      throw InputError("log", "expected x, y, value or a list of them, but found '" + name + "'");
    }
    listed = listed || name == axis;
  }
  return listed;
}

Axis::Axis(std::string name, std::string option, std::string label, bool logarithmic,
           const Options& options)
    : name_(std::move(name)),
      option_(std::move(option)),
      label_(std::move(label)),
      logarithmic_(logarithmic) {
  if (!options.Text(option_ + "_label").empty()) label_ = options.Text(option_ + "_label");
  const std::string range = option_ + "_range";
  const auto ends = SplitOption(options.Text(range));
  if (ends.empty()) return;
  if (ends.size() != 2) throw InputError(range, "expected two ends, such as [0, 1] or [0, auto]");
  from_ = ReadEnd(ends[0].first, range);
  to_ = ReadEnd(ends[1].first, range);
  if (from_ && to_ && *from_ >= *to_) throw InputError(range, "the lower end must come first");
  if (logarithmic && (from_ == 0.0 || to_ == 0.0 || (from_ && to_ && *from_ < 0 && *to_ > 0))) {
    throw InputError(range, "a logarithmic axis cannot reach zero");
  }
}

void Axis::Include(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) {
    negative_ = negative_ || *number < 0;
    positive_ = positive_ || *number > 0;
    fractional_ = fractional_ || *number != std::floor(*number);
  } else if (!IsEmpty(value) && std::ranges::count(categories_, ToString(value)) == 0) {
    if (from_ || to_) throw InputError(option_ + "_range", "this axis shows names, not numbers");
    categories_.push_back(ToString(value));
    if (categories_.size() <= kMaxCategories) return;
    throw InputError(name_, fmt::format("an axis can show at most {} names", kMaxCategories));
  }
}

double Axis::Position(const Value& value) const {
  constexpr double kNowhere = std::numeric_limits<double>::quiet_NaN();
  if (categorical()) {
    const auto found = std::ranges::find(categories_, ToString(value));
    return found == categories_.end() ? kNowhere : static_cast<double>(found - categories_.begin());
  }
  const double position = (mirrored() ? -1 : 1) * Number(value, name_);
  const bool on_scale = position >= 1 / kLargestPosition || !logarithmic();
  return std::abs(position) <= kLargestPosition && on_scale ? position : kNowhere;
}

Extent Axis::Padded(Extent positions, bool from_zero) const {
  auto [low, high] = positions;
  if (categorical()) return {-0.6, static_cast<double>(categories_.size()) - 0.4};
  if (logarithmic()) {
    const double factor = high > low ? std::pow(high, kAxisMargin) / std::pow(low, kAxisMargin) : 2;
    return {low / (from_zero ? 2 * factor : factor), high * factor};
  }
  if (from_zero) low = std::min(low, 0.0), high = std::max(high, 0.0);
  const double size = std::max(std::abs(low), std::abs(high));
  const double margin = high - low > 1e-5 * size ? kAxisMargin * (high - low)
                        : size > 0               ? 0.01 * size
                                                 : 1;
  return {from_zero && low == 0 ? 0 : low - margin, high + margin};
}

void Axis::Span(Extent positions) {
  const double least = logarithmic() ? 1 / kLargestPosition : -kLargestPosition;
  span_ = {std::clamp(positions.low, least, kLargestPosition),
           std::clamp(positions.high, least, kLargestPosition)};
  const double low = Position(FromNumber((mirrored() ? to_ : from_).value_or(std::nan(""))));
  const double high = Position(FromNumber((mirrored() ? from_ : to_).value_or(std::nan(""))));
  if (!std::isnan(low)) span_.low = low;
  if (!std::isnan(high)) span_.high = high;
  if (span_.low < span_.high) return;
  // All the data lie beyond one end.
  const double end = std::isnan(low) ? span_.high : low;
  span_ = Padded({end, end});
  (std::isnan(low) ? span_.high : span_.low) = end;
}

std::string Axis::Commands(double inches) const {
  std::string ticks;
  for (const auto& [text, position] : Ticks(inches)) {
    std::string format;  // gnuplot reads the label of a tick as a printf format.
    for (const char c : text) format.append(c == '%' ? 2 : 1, c);
    ticks += fmt::format("{}{} {:.15g}{}", ticks.empty() ? "" : ", ", Quote(format), position,
                         text.empty() ? " 1" : "");
  }
  const bool reversed = mirrored() && name_ != "cb";
  return (logarithmic() ? "set logscale " + name_ + "\n" : "") +
         fmt::format("set {0}range [{1:.15e}:{2:.15e}]\nset {0}tics {3}{4}offset {5} ({6})\n",
                     name_, reversed ? span_.high : span_.low, reversed ? span_.low : span_.high,
                     categorical() ? "noenhanced " : "",
                     Slanted(inches) ? fmt::format("rotate by {} right ", kSlant) : "",
                     name_ == "x"   ? "0, 0.25"
                     : name_ == "y" ? "0.4, 0"
                                    : "-0.6, 0",
                     ticks);
}

std::vector<std::string> Axis::TickTexts(double inches) const {
  std::vector<std::string> texts;
  for (auto& [text, position] : Ticks(inches)) {
    if (!categorical())
      std::erase_if(text, [](char c) { return c == '^' || c == '{' || c == '}'; });
    texts.push_back(std::move(text));
  }
  return texts;
}

bool Axis::Slanted(double inches) const {
  const double room = inches / (static_cast<double>(categories_.size()) + 0.2);
  return name_ == "x" && std::ranges::any_of(categories_, [&](const std::string& text) {
           return TextWidth(text + " ") > room;
         });
}

std::vector<Axis::Tick> Axis::Ticks(double inches) const {
  std::vector<Tick> ticks;
  for (const std::string& name : categories_) {
    ticks.push_back({name, static_cast<double>(ticks.size())});
  }
  if (categorical()) return ticks;
  const auto with_room = [&](double room) {
    const double most = std::max(kFewestTicks, inches / room);
    return logarithmic() ? LogarithmicTicks(most) : LinearTicks(most);
  };
  if (name_ != "x") return with_room(kTickRoom);
  double room = kTickRoom;  // Side by side, numbers need room for their digits.
  for (const Tick& tick : with_room(room)) {
    room = std::max(room, TextWidth(tick.text.substr(0, tick.text.find('^')) + "000"));
  }
  return with_room(room);
}

std::vector<Axis::Tick> Axis::LinearTicks(double most) const {
  const double length = span_.high - span_.low;
  const bool whole = (negative_ || positive_) && !fractional_ && name_ == "x" && length > 2;
  const double least = std::max(length / most, whole ? 1 : 1 / kLargestPosition);
  const double power = std::pow(10, std::floor(std::log10(least)));
  const double step = power * (least <= power       ? 1
                               : least <= 2 * power ? 2
                               : least <= 5 * power ? 5
                                                    : 10);
  const double size = std::max(-span_.low, span_.high);
  const bool plain = size >= 1e-3 && size < 1e6;  // Then all have as many decimals.
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + kTickSlack)));
  const double first = std::ceil(span_.low / step - kTickSlack);
  std::vector<Tick> ticks;
  for (int i = 0; i <= most && first + i <= span_.high / step + kTickSlack; ++i) {
    const double position = (first + i) * step + 0.0;  // The sum turns −0 into 0.
    const double number = mirrored() ? -position : position;
    ticks.push_back(
        {plain ? WithMinus(fmt::format("{:.{}f}", number, decimals)) : TickNumber(number),
         position});
  }
  return ticks;
}

std::vector<Axis::Tick> Axis::LogarithmicTicks(double most) const {
  const double low = std::log10(span_.low), high = std::log10(span_.high);
  if (high - low < 1) return LinearTicks(most / 1.5);  // They crowd towards the upper end.
  // Powers of ten alone would leave a short axis nearly bare.
  const bool between = 3 * (high - low) <= most || high - low < 2.5;
  const int stride = between ? 1 : static_cast<int>(std::ceil((high - low) / most));
  std::vector<Tick> ticks;
  for (int power = static_cast<int>(std::floor(low)); power <= high + kTickSlack; ++power) {
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const double position = digit * std::pow(10, power), exponent = std::log10(position);
      if (exponent < low - kTickSlack || exponent > high + kTickSlack) continue;
      std::string text;
      if (between && (digit == 1 || digit == 2 || digit == 5)) {
        text = TickNumber(mirrored() ? -position : position);
      } else if (!between && digit == 1 && power % stride == 0) {
        text = WithMinus(fmt::format("{}10^{{{}}}", mirrored() ? "-" : "", power));
      }
      ticks.push_back({text, position});
    }
  }
  return ticks;
}

}  // namespace lqgame::stages
