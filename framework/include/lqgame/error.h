// How things go wrong. The library never prints and never exits.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace lqgame {

/// How a solve ended. Only kConverged is a success.
enum class Status {
  kConverged,
  kNotConverged,  ///< Ran out of iterations, stalled, or was stopped by the callback.
  kDiverged,      ///< The iterates blew up, or led to a point that is not a solution.
  kUnbounded,     ///< A player can improve its payoff without bound.
  kFailed,        ///< A plugin threw, or returned NaN or wrong sizes.
};

/// "converged", "not_converged", "diverged", "unbounded" or "failed".
std::string_view ToString(Status status);

/// The caller's mistake: a bad file, game or option, or a game that a plugin does not take.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message);

  /// Blames the value at `key`, a path such as "players.evader.V". what() is "key: message".
  InputError(std::string key, const std::string& message);

  const std::string& key() const { return key_; }

 private:
  std::string key_;
};

/// The input is well formed, but the computation has no answer. `Solve` turns this into the
/// status and message of its result.
class SolveError : public std::runtime_error {
 public:
  SolveError(Status status, const std::string& message);

  Status status() const { return status_; }

 private:
  Status status_;
};

}  // namespace lqgame
