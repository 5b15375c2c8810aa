// JSON with the conventions of lqgame's files.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "io/writer.h"

namespace lqgame::io {

/// Numbers read back exactly. Infinities are "inf" and "-inf", NaN is null, and a time-varying term
/// is {"steps": […]}.
class JsonWriter final : public Writer {
 public:
  using Sink = std::function<void(std::string_view)>;

  /// A sink is handed the text piece by piece. Without one, Take returns it all.
  explicit JsonWriter(Sink sink = {}) : sink_(std::move(sink)) {}

  /// The text, if there is no sink. It ends in a line end once the outermost value is closed.
  std::string Take() { return std::move(text_); }

  void BeginMap() override { Begin('{', '}'); }
  void BeginList() override { Begin('[', ']'); }
  void End() override;
  Writer& Key(std::string_view name) override;

  void Null() override;
  void Flag(bool value) override;
  void Text(std::string_view text) override;
  void Number(double value) override;
  /// For seeds, which may have more digits than a double holds.
  void Unsigned(std::uint64_t value);
  void Numbers(std::span<const double> values) override;
  void Term(const Schedule<Matrix>& term) override { Steps(term); }
  void Term(const Schedule<Vector>& term) override { Steps(term); }

 private:
  void Begin(char opening, char closing);
  void SendPiece();
  void StartValue();
  void Append(double value);
  void Append(const double* values, Index count, Index stride);
  void Append(const Vector& vector);
  void Append(const Matrix& matrix);
  void AppendSymmetric(const Matrix& matrix);
  template <typename Dense>
  void Steps(const Schedule<Dense>& term);

  Sink sink_;
  std::string text_;
  /// The start of `text_` that the sink has had. It stays until a value ends.
  std::size_t sent_ = 0;
  std::string closings_;  ///< Of the open maps and lists.
  bool first_ = true;
  bool after_key_ = false;
};

}  // namespace lqgame::io
