#include "calls.h"

#include <atomic>
#include <chrono>
#include <ctime>
#include <future>
#include <system_error>
#include <thread>

#include "convert.h"
#include "lqgame/interrupt.h"

namespace lqgame::python {
namespace {

using std::chrono::milliseconds;

/// Quick to the user, and rare enough that waiting for a busy GIL costs a solve little.
constexpr milliseconds kSignalInterval(100);
/// How long the interpreter's exit waits for the solves of daemon threads to stop.
constexpr milliseconds kLongestExit(2000);

std::atomic<int> calls_under_way = 0;
std::atomic<std::thread::id> exiting_thread;

bool OvertakenByExit(std::thread::id thread) {
  const std::thread::id exiting = exiting_thread.load(std::memory_order_relaxed);
  return exiting != std::thread::id() && exiting != thread;
}

// A fifth of the cost of steady_clock, and it is read at every step of a solve.
milliseconds CoarseNow() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return std::chrono::seconds(now.tv_sec) +
         std::chrono::duration_cast<milliseconds>(std::chrono::nanoseconds(now.tv_nsec));
}

/// One call from Python. It lives on the caller's thread, and begins and ends with the GIL.
class Caller {
 public:
  explicit Caller(Mode mode) : mode_(mode), outer_(std::exchange(current, this)) {
    ++calls_under_way;
  }
  Caller(const Caller&) = delete;
  Caller& operator=(const Caller&) = delete;
  ~Caller() {
    current = outer_;
    --calls_under_way;
  }

  /// From any thread. Only the caller's own runs Python's signal handlers.
  bool MustStop() {
    if (stopped_ || OvertakenByExit(thread_) || (outer_request_ && outer_request_())) return true;
    if (std::this_thread::get_id() != thread_ || CoarseNow() < next_look_) return false;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) Stop(nb::python_error());
    next_look_ = CoarseNow() + kSignalInterval;
    return stopped_;
  }

  void Stop(const nb::python_error& error) {
    if (!error_) error_.emplace(error);
    stopped_ = true;
  }

  void RaiseIfStopped() {
    if (error_) throw nb::python_error(std::move(*error_));
  }

  Mode mode() const { return mode_; }

  static inline thread_local Caller* current = nullptr;

  /// The latest InputError of Python code, as the cause of the library's own.
  nb::object refusal;

 private:
  Mode mode_;
  Caller* outer_;
  InterruptScope::Request outer_request_ = InterruptScope::Current();
  std::thread::id thread_ = std::this_thread::get_id();
  milliseconds next_look_ = CoarseNow() + kSignalInterval;
  std::atomic<bool> stopped_ = false;
  std::optional<nb::python_error> error_;
};

void RunWithoutGil(const std::function<void()>& work, Caller& caller) {
  const nb::gil_scoped_release release;
  const auto interruptible = [&] {
    const InterruptScope scope([&caller] { return caller.MustStop(); });
    work();
  };
  if (caller.mode() != Mode::kParallel) return interruptible();
  std::future<void> done = std::async(std::launch::async, interruptible);
  while (done.wait_for(kSignalInterval) != std::future_status::ready) caller.MustStop();
  done.get();
}

nb::object PythonInputError(const InputError& error) {
  return Bridge("InputError")(ToPython(std::string(error.what())), ToPython(error.key()));
}

void SetError(const nb::object& error) { PyErr_SetObject(error.type().ptr(), error.ptr()); }

void TranslateException(const std::exception_ptr& exception, void* /*payload*/) {
  try {
    std::rethrow_exception(exception);
  } catch (const InputError& error) {
    SetError(PythonInputError(error));
  } catch (const SolveError& error) {
    SetError(Bridge("SolveError")(ToPython(error.status()), ToPython(std::string(error.what()))));
  } catch (const std::system_error& error) {
    SetError(nb::handle(PyExc_OSError)(error.code().value(), ToPython(std::string(error.what()))));
  } catch (const Interrupted&) {
    const bool exiting = OvertakenByExit(std::this_thread::get_id());
    PyErr_SetNone(exiting ? PyExc_SystemExit : PyExc_KeyboardInterrupt);
  }
}

// Python kills a thread that asks for the GIL once its exit is under way, and C++ does not survive
// that. So daemon threads leave the library first.
void StopOtherThreads() {
  exiting_thread = std::this_thread::get_id();
  const nb::gil_scoped_release release;
  for (const milliseconds end = CoarseNow() + kLongestExit;
       calls_under_way > 0 && CoarseNow() < end;) {
    std::this_thread::sleep_for(milliseconds(1));
  }
}

}  // namespace

void RunCall(const std::function<void()>& work, Mode mode) {
  if (OvertakenByExit(std::this_thread::get_id())) throw Interrupted();
  Caller caller(mode);
  try {
    RunWithoutGil(work, caller);
  } catch (const InputError& error) {
    caller.RaiseIfStopped();
    if (!caller.refusal.is_valid()) throw;
    const nb::object raised = PythonInputError(error);
    raised.attr("__cause__") = caller.refusal;
    SetError(raised);
    throw nb::python_error();
  } catch (...) {
    caller.RaiseIfStopped();
    throw;
  }
  caller.RaiseIfStopped();
}

void Invoke(const std::function<void()>& python_code) {
  CheckInterrupt();
  const nb::gil_scoped_acquire gil;
  try {
    python_code();
  } catch (const nb::python_error& error) {
    Caller* const caller = Caller::current;
    const auto text = [&] { return Read<std::string>(Bridge("describe")(error.value()), ""); };
    if (error.matches(Bridge("InputError"))) {
      if (caller != nullptr) caller->refusal = nb::borrow(error.value());
      throw InputError(text());
    }
    if (error.matches(Bridge("SolveError"))) {
      throw SolveError(Read<Status>(error.value().attr("status"), "status"), text());
    }
    const bool raise = caller != nullptr && caller->mode() == Mode::kRaise;
    if (!raise && !error.matches(PyExc_KeyboardInterrupt)) throw std::runtime_error(text());
    if (caller != nullptr) caller->Stop(error);
    throw Interrupted();
  }
}

Held::Held(nb::handle object)
    : object_(object.inc_ref().ptr(), [](PyObject* held) {
        if (!nb::is_alive()) return;
        const nb::gil_scoped_acquire gil;
        Py_DECREF(held);
      }) {}

void BindErrors(nb::module_& /*module*/) {
  nb::register_exception_translator(TranslateException);
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(StopOtherThreads));
}

}  // namespace lqgame::python
