// What minimax aims at, and what it hands back: a security strategy for each player.
#pragma once

#include <array>
#include <string_view>

#include "lqgame/analysis.h"

namespace lqgame::guarantees {

struct MinimaxOptions {
  /// The accuracy of each stage before the last, where memory is added in stages.
  static constexpr double kCoarse = 1e-4;

  Index memory = 0;
  double tolerance = 1e-8;
  bool private_noise = false;
  /// Whether a strategy that has no use for some of its memory keeps that, at zero.
  bool pad = false;
};

/// The attempts at a first bounded strategy, in the order in which they are made.
enum class Start { kNone, kDesign, kProgram, kCautious, kContinuation };

inline std::string_view ToString(Start start) {
  constexpr std::array<std::string_view, 5> kNames = {
      "no bounded strategy", "an LQG design", "the semidefinite program's strategy",
      "a cautious strategy", "a strategy followed from an easier game"};
  return kNames[static_cast<std::size_t>(start)];
}

/// The variances of white noise on the opponent's input, relative to the cost of a step, against
/// which LQG designs are made. The more noise, the more a design trusts its sensor, and the nearer
/// it comes to the full-information strategy, which is bounded: this is loop transfer recovery.
/// They run from negligible to overwhelming, and lie closest where the design changes most.
inline constexpr std::array kDesignNoise = {1e-6, 1e-2, 1e-1, 1.0, 1e1, 1e2, 1e3, 1e4, 1e6, 1e8};

struct Security {
  Strategy strategy = {};
  /// The most that the player can lose with it, in the sign that the player minimises.
  double loss = kInfinity;
  bool converged = false;  ///< Whether that is a local minimum.
  Start start = Start::kNone;
};

}  // namespace lqgame::guarantees
