#include "methods/guarantees/continuation.h"

#include <algorithm>

namespace lqgame::guarantees {
namespace {

/// A path that needs more stages is creeping towards a limit short of 1.
constexpr int kMostStages = 40;

/// So is one on which a stage covers less than this share of the way that is left.
constexpr double kLeastAdvance = 2e-3;

/// Enough to place the edge to a hundredth of that least advance.
constexpr int kBisections = 16;

/// At the edge itself the barrier is infinite, so a stage gives back this share of its advance.
constexpr double kMargin = 0.2;

/// Centring need not be exact, since the next stage moves the centre again.
constexpr int kCentringSteps = 30;

}  // namespace

bool Continue(const Homotopy& homotopy, const Recorder& recorder) {
  double parameter = 0;
  for (int stage = 0; !homotopy.bounded(1); ++stage) {
    if (stage == kMostStages || !recorder.running()) return false;
    double safe = parameter, unsafe = 1;
    for (int step = 0; step < kBisections; ++step) {
      const double middle = (safe + unsafe) / 2;
      (homotopy.bounded(middle) ? safe : unsafe) = middle;
    }
    if (safe - parameter <= kLeastAdvance * (1 - parameter)) return false;
    // The first edge may be very near 1, so the margin there is measured from that end.
    parameter = stage == 0 ? std::max(safe - (1 - safe) / 2, safe / 2)
                           : safe - kMargin * (safe - parameter);
    if (!homotopy.centre(parameter)) return false;
  }
  return true;
}

Path CentringPath(double cost) {
  return {.scale = cost, .first_barrier = 1, .last_barrier = 1, .patience = kCentringSteps};
}

}  // namespace lqgame::guarantees
