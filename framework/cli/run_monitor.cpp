#include "cli/run_monitor.h"

#include <fmt/format.h>

#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>

namespace lqgame::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::array kStopSignals = {SIGINT, SIGTERM};
constexpr std::chrono::milliseconds kTick(50);
// A plugin may never look for an interruption. Nothing is lost by leaving it, for a cell is stored
// whole or not at all.
constexpr std::chrono::milliseconds kGrace(500);
// Where no line can be rewritten, as in the log of a batch job, one is added this often.
constexpr std::chrono::seconds kLogInterval(60);

std::atomic<int> stop_signal = 0;

}  // namespace

RunMonitor::RunMonitor(std::string activity, std::string advice, const MpiSession& session)
    : activity_(std::move(activity)),
      advice_(std::move(advice)),
      session_(session),
      progress_(activity_),
      scope_([] { return stop_signal != 0; }) {
  struct sigaction action {};
  action.sa_handler = [](int signal) { stop_signal = signal; };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < kStopSignals.size(); ++i) {
    sigaction(kStopSignals[i], nullptr, &earlier_[i]);
    if (earlier_[i].sa_handler != SIG_IGN) sigaction(kStopSignals[i], &action, nullptr);
  }
  watcher_ = std::jthread([this](const std::stop_token& stop) { Watch(stop); });
}

RunMonitor::~RunMonitor() {
  watcher_ = {};
  for (std::size_t i = 0; i < kStopSignals.size(); ++i) {
    sigaction(kStopSignals[i], &earlier_[i], nullptr);
  }
  if (stop_signal != 0) Quit();
}

void RunMonitor::Quit() {
  const std::scoped_lock lock(quitting_);
  progress_.Clear();
  const CellCounts counts = session_.Counts();
  if (session_.cluster().rank == 0) {
    ReportError(counts.total == 0 ? "interrupted before any cell was computed"
                                  : fmt::format("interrupted; {}{} of {} cells are saved. {}",
                                                session_.cluster().size > 1 ? "at least " : "",
                                                counts.saved, counts.total, advice_));
  }
  std::signal(stop_signal, SIG_DFL);
  std::raise(stop_signal);
  std::_Exit(128 + stop_signal);  // As a shell reports it. The signal was blocked.
}

void RunMonitor::Watch(const std::stop_token& stop) {
  const Clock::time_point start = Clock::now();
  // A launcher never gives its ranks a terminal, so they say at once that they have begun.
  Clock::time_point next_line = session_.cluster().size > 1 ? start : start + kLogInterval;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any never;
  while (!never.wait_for(lock, stop, kTick, [&] { return stop.stop_requested(); })) {
    if (stop_signal != 0) {
      if (never.wait_for(lock, stop, kGrace, [&] { return stop.stop_requested(); })) return;
      Quit();
    }
    if (session_.cluster().rank != 0) continue;
    const auto [total, done, saved] = session_.Counts();
    const std::string state =
        fmt::format("{}, {:.0f} s",
                    total == 0     ? "checking the file"
                    : done < total ? fmt::format("{} of {} cells", done, total)
                                   : "making tables and figures",
                    std::chrono::duration<double>(Clock::now() - start).count());
    if (0 < done && done < total) {
      progress_.Show(static_cast<std::int64_t>(done), static_cast<std::int64_t>(total));
    } else {
      progress_.Show(state);
    }
    if (progress_.visible() || total == 0 || Clock::now() < next_line) continue;
    std::fputs(fmt::format("{}: {}\n", activity_, state).c_str(), stderr);
    next_line = Clock::now() + kLogInterval;
  }
}

}  // namespace lqgame::cli
