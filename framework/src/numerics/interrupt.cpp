#include "lqgame/interrupt.h"

#include <utility>

namespace lqgame {
namespace {

thread_local const InterruptScope::Request* innermost_request = nullptr;

}  // namespace

InterruptScope::InterruptScope(Request requested)
    : requested_(std::move(requested)), outer_(innermost_request) {
  innermost_request = requested_ ? &requested_ : nullptr;
}

InterruptScope::~InterruptScope() { innermost_request = outer_; }

InterruptScope::Request InterruptScope::Current() {
  return innermost_request != nullptr ? *innermost_request : Request();
}

void CheckInterrupt() {
  const InterruptScope::Request* const requested = innermost_request;
  if (requested != nullptr && (*requested)()) throw Interrupted();
}

}  // namespace lqgame
