// Showing how far an experiment has come, and answering Ctrl-C.
#pragma once

#include <array>
#include <csignal>
#include <mutex>
#include <thread>

#include "cli/mpi_session.h"
#include "cli/terminal.h"
#include "lqgame/interrupt.h"

namespace lqgame::cli {

/// While it lives, SIGINT and SIGTERM interrupt the work of the thread that made it. There is one
/// at a time.
class RunMonitor {
 public:
  /// `advice` tells how to resume.
  RunMonitor(std::string activity, std::string advice, const MpiSession& session);
  RunMonitor(const RunMonitor&) = delete;
  RunMonitor& operator=(const RunMonitor&) = delete;
  ~RunMonitor();

  /// After an interruption: says how many cells are saved, and ends the program by that signal.
  [[noreturn]] void Quit();

 private:
  void Watch(const std::stop_token& stop);

  const std::string activity_, advice_;
  const MpiSession& session_;
  Progress progress_;
  InterruptScope scope_;
  std::array<struct sigaction, 2> earlier_{};
  std::mutex quitting_;
  std::jthread watcher_;
};

}  // namespace lqgame::cli
