// Calls from Python into the library and back again: the GIL, Ctrl-C and exceptions.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "bindings.h"

namespace lqgame::python {

enum class Mode {
  /// An exception in Python code ends the call, which raises that very exception.
  kRaise,
  /// It fails only the plugin's own work, with its traceback in the message.
  kReport,
  /// The same, for work on many threads. The caller's own stays free to watch for Ctrl-C.
  kParallel,
};

/// Runs library code for Python, without the GIL and until Ctrl-C.
void RunCall(const std::function<void()>& work, Mode mode);

template <typename Work>
auto Call(Work work, Mode mode = Mode::kRaise) {
  std::optional<std::invoke_result_t<Work>> answer;
  RunCall([&] { answer.emplace(work()); }, mode);
  return std::move(*answer);  // NOLINT(bugprone-unchecked-optional-access): or RunCall threw.
}

/// Runs Python code for the library, with the GIL, from any thread. InputError and SolveError
/// become the library's. What becomes of another exception depends on the enclosing call's Mode.
void Invoke(const std::function<void()>& python_code);

/// A Python object that may be copied and dropped without the GIL.
class Held {
 public:
  explicit Held(nb::handle object);

  /// Needs the GIL.
  nb::handle get() const { return object_.get(); }

 private:
  std::shared_ptr<PyObject> object_;
};

/// Lends Python something that serves one caller at a time, for as long as the lender says. Python
/// may keep the loan, or pass it to another thread; it then gets an error.
template <typename T>
class Loan {
 public:
  explicit Loan(T& object) : state_(std::make_shared<State>(&object)) {}

  /// Runs `work(object)` without the GIL.
  template <typename Work>
  auto Use(Work work) const {
    if (state_->object == nullptr || state_->thread != PyThread_get_thread_ident()) {
      throw std::runtime_error("this object serves only the call and thread that it was given to");
    }
    T* const object = std::exchange(state_->object, nullptr);
    const std::unique_ptr<State, Return> lent(state_.get(), {object});
    const nb::gil_scoped_release release;
    return work(*object);
  }

  /// Gives Python the loan for the length of `python_code`. Needs the GIL.
  static void Lend(T& object, const std::function<void(nb::handle loan)>& python_code) {
    const Loan loan(object);
    const std::unique_ptr<State, Return> end(loan.state_.get(), {nullptr});
    python_code(nb::cast(loan));
  }

 private:
  struct State {
    explicit State(T* lent) : object(lent) {}
    T* object;
    unsigned long thread = PyThread_get_thread_ident();
  };
  struct Return {
    void operator()(State* state) const { state->object = object; }
    T* object;
  };

  std::shared_ptr<State> state_;
};

}  // namespace lqgame::python
