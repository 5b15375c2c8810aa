#include "io/json_writer.h"

#include <array>
#include <charconv>
#include <cmath>

#include "io/parsers.h"

namespace lqgame::io {

void JsonWriter::StartValue() {
  if (sink_ && text_.size() > kMiB) {
    sink_(text_);
    text_.clear();
  }
  if (!after_key_ && !closings_.empty()) {
    text_ += first_ ? "\n" : ",\n";
    text_.append(2 * closings_.size(), ' ');
  }
  first_ = after_key_ = false;
}

void JsonWriter::Begin(char opening, char closing) {
  StartValue();
  text_ += opening;
  closings_ += closing;
  first_ = true;
}

void JsonWriter::End() {
  if (!first_) text_.append(1, '\n').append(2 * (closings_.size() - 1), ' ');
  text_ += closings_.back();
  closings_.pop_back();
  first_ = false;
  if (!closings_.empty()) return;
  text_ += '\n';
  if (sink_) sink_(std::exchange(text_, {}));
}

Writer& JsonWriter::Key(std::string_view name) {
  Text(name);
  text_ += ": ";
  after_key_ = true;
  return *this;
}

void JsonWriter::Null() {
  StartValue();
  text_ += "null";
}

void JsonWriter::Flag(bool value) {
  StartValue();
  text_ += value ? "true" : "false";
}

void JsonWriter::Text(std::string_view text) {
  StartValue();
  text_ += QuoteJson(text);
}

void JsonWriter::Number(double value) {
  StartValue();
  Append(value);
}

void JsonWriter::Unsigned(std::uint64_t value) {
  StartValue();
  text_ += std::to_string(value);
}

void JsonWriter::Numbers(std::span<const double> values) {
  StartValue();
  Append(values.data(), std::ssize(values), 1);
}

void JsonWriter::Append(double value) {
  if (std::isnan(value)) {
    text_ += "null";
  } else if (std::isinf(value)) {
    text_ += value > 0 ? "\"inf\"" : "\"-inf\"";
  } else if (value == 0) {
    text_ += std::signbit(value) ? "-0.0" : "0";
  } else {
    // The shortest digits that read back exactly. A count must not turn into 1e+05.
    std::array<char, 32> digits{};
    char* const first = digits.data();
    char* const last = first + digits.size();
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    text_.append(first, whole ? std::to_chars(first, last, static_cast<std::int64_t>(value)).ptr
                              : std::to_chars(first, last, value).ptr);
  }
}

void JsonWriter::Append(const double* values, Index count, Index stride) {
  text_ += '[';
  for (Index i = 0; i < count; ++i) {
    if (i > 0) text_ += ", ";
    Append(values[i * stride]);
  }
  text_ += ']';
}

void JsonWriter::Append(const Vector& vector) { Append(vector.data(), vector.size(), 1); }

void JsonWriter::Append(const Matrix& matrix) {
  text_ += '[';
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (i > 0) text_ += ", ";
    Append(matrix.size() > 0 ? &matrix(i, 0) : nullptr, matrix.cols(), matrix.rows());
  }
  text_ += ']';
}

template <typename Dense>
void JsonWriter::Steps(const Schedule<Dense>& term) {
  if (term.varies()) {
    BeginMap();
    Key("steps").BeginList();
  }
  for (const Dense& step : term.values()) {
    StartValue();
    Append(step);
  }
  if (term.varies()) {
    End();
    End();
  }
}

template void JsonWriter::Steps(const Schedule<Matrix>& term);
template void JsonWriter::Steps(const Schedule<Vector>& term);

}  // namespace lqgame::io
