// All that the program needs of MPI. A module provides it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lqgame::cli {

/// For one thread at a time.
class Messenger {
 public:
  struct Message {
    int sender, tag;
    std::string bytes;
  };

  /// MPI counts in int, so a longer text must go in pieces.
  static constexpr std::size_t kMaxBytes = 1 << 24;

  virtual ~Messenger() = default;

  /// Such as "Open MPI v4.1.4".
  virtual std::string Library() const = 0;
  virtual int Rank() const = 0;
  virtual int Size() const = 0;

  virtual void Send(int receiver, int tag, std::string_view bytes) = 0;

  /// The next message from any rank, if one has arrived.
  virtual std::optional<Message> Poll() = 0;

  /// Waits for the other ranks, and ends MPI.
  virtual void Finish() = 0;
};

}  // namespace lqgame::cli

/// Starts MPI, which a process can do once. The module owns the object.
extern "C" [[gnu::visibility("default")]] lqgame::cli::Messenger* lqgame_start_mpi();
