#include "cli/terminal.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace lqgame::cli {
namespace {

constexpr std::size_t kLineWidth = 100;
constexpr std::size_t kNarrowestColumn = 40;
constexpr std::string_view kEraseLine = "\r\033[K";
constexpr std::chrono::milliseconds kFirstDraw(300), kRedraw(100);

int output_error = 0;

void WriteToStandardError(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

std::size_t Characters(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

/// Continues a line that is `indent` long.
std::string Wrap(std::string_view text, std::size_t indent) {
  const std::size_t width = std::max(kLineWidth, indent + kNarrowestColumn) - indent;
  std::string lines;
  while (text.size() > width) {
    const std::size_t space = std::min(text.rfind(' ', width), text.find(' ', width));
    if (space == std::string_view::npos) break;
    lines += fmt::format("{}\n{:{}}", text.substr(0, space), "", indent);
    text.remove_prefix(space + 1);
  }
  return fmt::format("{}{}\n", lines, text);
}

bool CanRewriteLine() {
  const char* const terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t TerminalWidth() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void Print(std::string_view text) {
  const bool written = std::fwrite(text.data(), 1, text.size(), stdout) == text.size();
  if (!written || std::fflush(stdout) != 0) output_error = errno;
}

void FinishOutput() {
  Print("");
  if (std::ferror(stdout) == 0 || output_error == EPIPE) return;
  throw std::system_error(output_error == 0 ? EIO : output_error, std::generic_category(),
                          "cannot write to standard output");
}

void Warn(std::string_view message) {
  WriteToStandardError(fmt::format("lqgame: warning: {}\n", message));
}

void ReportError(std::string_view message) {
  WriteToStandardError(fmt::format("lqgame: error: {}\n", message));
}

std::string Paragraph(std::string_view text) { return Wrap(text, 0); }

std::string Align(const Listing& rows, LongLines long_lines) {
  std::size_t indent = 0;
  for (const ListingRow& row : rows) indent = std::max(indent, Characters(row.label) + 2);
  std::string text;
  for (const ListingRow& row : rows) {
    text += row.label;
    if (!row.text.empty()) text.append(indent - Characters(row.label), ' ');
    text += long_lines == LongLines::kWrap ? Wrap(row.text, indent) : row.text + '\n';
  }
  return text;
}

Progress::Progress(std::string activity)
    : activity_(std::move(activity)), visible_(CanRewriteLine()), next_draw_(start_ + kFirstDraw) {}

void Progress::Show(std::string_view state) {
  if (!visible_) return;
  const std::lock_guard lock(mutex_);
  if (Clock::now() < next_draw_) return;
  next_draw_ = Clock::now() + kRedraw;
  const std::string line = fmt::format("{}: {}", activity_, state);
  WriteToStandardError(fmt::format("{}{:.{}}", kEraseLine, line, TerminalWidth() - 1));
  drawn_ = true;
}

void Progress::Show(std::int64_t done, std::int64_t total) {
  if (!visible_ || done <= 0 || done > total) return;
  constexpr int kBarWidth = 24;
  const double share = static_cast<double>(done) / static_cast<double>(total);
  const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
  const std::string bar(static_cast<std::size_t>(share * kBarWidth), '#');
  Show(fmt::format("[{:<{}}] {} of {}, {:.0f} s left", bar, kBarWidth, done, total,
                   elapsed * (1 - share) / share));
}

void Progress::Clear() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(drawn_, false)) WriteToStandardError(kEraseLine);
}

}  // namespace lqgame::cli
