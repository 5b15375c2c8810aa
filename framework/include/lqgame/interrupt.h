// Stopping long work from outside, as Ctrl-C does.
#pragma once

#include <functional>

namespace lqgame {

/// Ends the work of an InterruptScope. It is no failure of a game or a plugin, and no
/// std::exception, so that their handlers let it pass. A `catch (...)` must throw it on.
class Interrupted {};

/// While it lives, this thread's work throws Interrupted soon after `requested` returns true.
class InterruptScope {
 public:
  /// It is called often, so it must be quick, and once it has returned true it must go on doing so.
  /// An experiment calls it from each of its threads.
  using Request = std::function<bool()>;

  /// An empty request never interrupts.
  explicit InterruptScope(Request requested);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  /// The request of this thread's innermost scope, or an empty one. Threads that share the work
  /// open scopes of their own with it.
  static Request Current();

 private:
  Request requested_;
  const Request* outer_;
};

/// Throws Interrupted if that is requested. It takes nanoseconds, and the framework calls it around
/// every step of a plugin. Call it in any other loop that may run for a good part of a second.
void CheckInterrupt();

}  // namespace lqgame
