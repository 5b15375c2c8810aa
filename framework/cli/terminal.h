// Results go to standard output; progress and warnings go to standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace lqgame::cli {

/// Writes to standard output. A failure does not stop the command, which may still have files to
/// save; FinishOutput reports it.
void Print(std::string_view text);

/// Throws std::system_error if anything meant for standard output was lost, unless its reader had
/// closed the pipe, as head does.
void FinishOutput();

/// Each writes one line to standard error.
void Warn(std::string_view message);
void ReportError(std::string_view message);

/// The text in lines that fit a terminal, each ending in a newline.
std::string Paragraph(std::string_view text);

struct ListingRow {
  std::string label;
  std::string text;
};
using Listing = std::vector<ListingRow>;

/// Two columns. Long text continues in its own column, unless it is to stay whole for searching.
enum class LongLines { kWrap, kKeep };
std::string Align(const Listing& rows, LongLines long_lines = LongLines::kWrap);

/// One line on standard error that rewrites itself, and is erased at the end. It appears only on a
/// terminal, and only once the work has taken long enough to wonder about. Thread-safe.
class Progress {
 public:
  explicit Progress(std::string activity);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { Clear(); }

  /// False if nothing will ever be shown.
  bool visible() const { return visible_; }

  void Show(std::string_view state);
  /// A bar, with the time that is left.
  void Show(std::int64_t done, std::int64_t total);

  /// Makes way for other output. The next Show brings the line back.
  void Clear();

 private:
  using Clock = std::chrono::steady_clock;

  const std::string activity_;
  const bool visible_;
  const Clock::time_point start_ = Clock::now();
  std::mutex mutex_;
  Clock::time_point next_draw_;
  bool drawn_ = false;
};

}  // namespace lqgame::cli
