#include "io/json_writer.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <utility>

#include "io/parsers.h"

namespace lqgame::io {

namespace {

// Small enough for the disk to work on one piece while the next is being made.
constexpr std::size_t kPieceBytes = kMiB / 4;
// Below this order, looking for symmetry saves nothing.
constexpr Index kLeastMirroredOrder = 8;
constexpr std::string_view kComma = ", ";

// To the bit, since 0 and −0 are written differently.
bool IsOwnTranspose(const Matrix& M) {
  if (M.rows() != M.cols()) return false;
  for (Index j = 0; j < M.cols(); ++j) {
    for (Index i = 0; i < j; ++i) {
      if (std::bit_cast<std::uint64_t>(M(i, j)) != std::bit_cast<std::uint64_t>(M(j, i)))
        return false;
    }
  }
  return true;
}

}  // namespace

void JsonWriter::SendPiece() {
  if (!sink_ || text_.size() - sent_ < kPieceBytes) return;
  sink_(std::string_view(text_).substr(sent_));
  sent_ = text_.size();
}

void JsonWriter::StartValue() {
  SendPiece();
  text_.erase(0, std::exchange(sent_, 0));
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
  if (!sink_) return;
  sink_(std::string_view(text_).substr(std::exchange(sent_, 0)));
  text_.clear();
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
    const char* const end = whole ? std::to_chars(first, last, static_cast<std::int64_t>(value)).ptr
                                  : std::to_chars(first, last, value).ptr;
    text_.append(first, end - first);
  }
}

void JsonWriter::Append(const double* values, Index count, Index stride) {
  text_ += '[';
  for (Index i = 0; i < count; ++i) {
    if (i > 0) text_ += kComma;
    Append(values[i * stride]);
  }
  text_ += ']';
}

void JsonWriter::Append(const Vector& vector) { Append(vector.data(), vector.size(), 1); }

void JsonWriter::Append(const Matrix& matrix) {
  if (matrix.rows() >= kLeastMirroredOrder && IsOwnTranspose(matrix))
    return AppendSymmetric(matrix);
  text_ += '[';
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (i > 0) text_ += kComma;
    Append(matrix.size() > 0 ? &matrix(i, 0) : nullptr, matrix.cols(), matrix.rows());
    SendPiece();
  }
  text_ += ']';
}

// Finding a number's digits takes far longer than copying them from the row above.
void JsonWriter::AppendSymmetric(const Matrix& matrix) {
  const Index n = matrix.rows();
  // For each finished row, where the entry starts that the next row will copy.
  std::vector<std::size_t> next(n);
  text_ += '[';
  for (Index i = 0; i < n; ++i) {
    text_ += i > 0 ? ", [" : "[";
    for (Index j = 0; j < i; ++j) {
      // An entry of the last column ends its row.
      const std::size_t size = text_.find(i + 1 < n ? ',' : ']', next[j]) - next[j];
      text_.append(text_, next[j], size).append(kComma);
      next[j] += size + kComma.size();
    }
    Append(matrix(i, i));
    next[i] = text_.size() + kComma.size();
    for (Index j = i + 1; j < n; ++j) {
      text_ += kComma;
      Append(matrix(j, i));
    }
    text_ += ']';
    SendPiece();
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
