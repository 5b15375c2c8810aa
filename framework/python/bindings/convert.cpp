#include "convert.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace lqgame::python {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The memory of a NumPy array of doubles in C order.
class Buffer {
 public:
  explicit Buffer(nb::handle array) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_C_CONTIGUOUS) != 0) throw nb::python_error();
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  std::span<double> values() const {
    return {static_cast<double*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(double)};
  }
  std::vector<std::size_t> shape() const { return {view_.shape, view_.shape + view_.ndim}; }

 private:
  Py_buffer view_{};
};

/// The steps, one after another, in an array of this shape.
template <typename Dense>
nb::object NewArray(const nb::tuple& shape, std::span<const Dense> steps) {
  nb::object array = Bridge("empty")(shape);
  const Buffer buffer(array);
  double* next = buffer.values().data();
  for (const Dense& step : steps) {
    if (step.rows() != steps[0].rows() || step.cols() != steps[0].cols()) {
      throw SolveError(Status::kFailed, "a term changes its size from one step to another");
    }
    Eigen::Map<RowMajor>(next, step.rows(), step.cols()) = step;
    next += step.size();
  }
  return array;
}

template <typename Dense>
Dense StepOf(const io::Array& array, std::size_t t, std::size_t rows, std::size_t columns) {
  return Eigen::Map<const RowMajor>(array.values.data() + t * rows * columns,
                                    static_cast<Index>(rows), static_cast<Index>(columns));
}

template <typename Dense>
Schedule<Dense> StepsOf(const io::Array& array, const std::string& key) {
  if (array.shape[0] == 0) throw InputError(key, "expected at least one step");
  std::vector<Dense> steps(array.shape[0]);
  for (std::size_t t = 0; t < steps.size(); ++t) {
    steps[t] = StepOf<Dense>(array, t, array.shape[1], array.rank() == 3 ? array.shape[2] : 1);
  }
  return Schedule<Dense>::Steps(std::move(steps));
}

Matrix AsMatrix(const io::Array& array, const std::string& key) {
  if (array.rank() == 2) return StepOf<Matrix>(array, 0, array.shape[0], array.shape[1]);
  if (array.rank() < 2 && array.values.size() == 1) return StepOf<Matrix>(array, 0, 1, 1);
  throw InputError(key, "expected a matrix, found " + Describe(array));
}

Vector AsVector(const io::Array& array, const std::string& key) {
  if (array.rank() > 2 || (array.rank() == 2 && std::ranges::count(array.shape, 1) == 0)) {
    throw InputError(key, "expected a vector, found " + Describe(array));
  }
  return StepOf<Vector>(array, 0, array.values.size(), 1);
}

}  // namespace

io::Array ReadArray(nb::handle object, const std::string& key) {
  const nb::object array = Bridge("real_array")(object);
  if (nb::isinstance<nb::str>(array)) throw InputError(key, Read<std::string>(array, key));
  const Buffer buffer(array);
  return {buffer.shape(), {buffer.values().begin(), buffer.values().end()}};
}

void WrongType(nb::handle object, const std::string& key, const std::string& expected) {
  throw InputError(key, fmt::format("expected {}, found {}", expected,
                                    object.is_none() ? "None" : nb::inst_name(object).c_str()));
}

void CheckSize(const Matrix& M, Index rows, Index columns, const std::string& key) {
  if (M.rows() == rows && M.cols() == columns) return;
  throw InputError(
      key, fmt::format("expected size {} x {}, found {} x {}", rows, columns, M.rows(), M.cols()));
}

nb::object ToPython(bool flag) { return nb::bool_(flag); }
nb::object ToPython(int number) { return nb::int_(number); }
nb::object ToPython(std::int64_t number) { return nb::int_(number); }
nb::object ToPython(std::size_t number) { return nb::int_(number); }
nb::object ToPython(double number) { return nb::float_(number); }
nb::object ToPython(const std::filesystem::path& path) { return nb::cast(path); }
nb::object ToPython(Status status) { return ToPython(std::string(ToString(status))); }
nb::object ToPython(const Game& game) { return Bridge("wrap_game")(nb::cast(game)); }
nb::object ToPython(const Result& result) { return Bridge("Result")(nb::cast(result)); }

// A message may quote a file's bytes, which need not be UTF-8.
nb::object ToPython(const std::string& text) {
  PyObject* const decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

nb::object ToPython(Range range) {
  return nb::handle(reinterpret_cast<PyObject*>(&PySlice_Type))(range.start,
                                                                range.start + range.size);
}

nb::object ToPython(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) return ToPython(*number);
  if (const std::string* text = std::get_if<std::string>(&value)) return ToPython(*text);
  return nb::none();
}

nb::object ToPython(const Vector& vector) {
  return NewArray<Vector>(nb::make_tuple(vector.size()), {&vector, 1});
}

nb::object ToPython(const Matrix& matrix) {
  return NewArray<Matrix>(nb::make_tuple(matrix.rows(), matrix.cols()), {&matrix, 1});
}

nb::object ToPython(const Matrix& matrix, Form form) {
  if (form != Form::kPlain && matrix.size() == 0) return nb::none();
  return form == Form::kByStep ? ToPython(Matrix(matrix.transpose())) : ToPython(matrix);
}

nb::object ToPython(const std::vector<double>& numbers) {
  return ToPython(Vector(Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers))));
}

nb::object ToPython(const Schedule<Vector>& term) {
  if (term.empty()) return nb::none();
  if (!term.varies()) return ToPython(term[0]);
  return NewArray<Vector>(nb::make_tuple(term.values().size(), term[0].size()), term.values());
}

nb::object ToPython(const Schedule<Matrix>& term) {
  if (term.empty()) return nb::none();
  if (!term.varies()) return ToPython(term[0]);
  return NewArray<Matrix>(nb::make_tuple(term.values().size(), term[0].rows(), term[0].cols()),
                          term.values());
}

void Assign(nb::handle object, const std::string& /*key*/, bool* flag) {
  *flag = static_cast<bool>(nb::bool_(object));
}

void Assign(nb::handle object, const std::string& key, double* number) {
  if (!nb::try_cast(object, *number)) WrongType(object, key, "a number");
}

void Assign(nb::handle object, const std::string& key, std::string* text) {
  if (!nb::try_cast(object, *text)) WrongType(object, key, "text");
}

void Assign(nb::handle object, const std::string& key, Status* status) {
  const auto text = Read<std::string>(object, key);
  for (const Status candidate : {Status::kConverged, Status::kNotConverged, Status::kDiverged,
                                 Status::kUnbounded, Status::kFailed}) {
    *status = candidate;
    if (ToString(candidate) == text) return;
  }
  throw InputError(key, fmt::format("expected converged, not_converged, diverged, unbounded or "
                                    "failed, found '{}'",
                                    text));
}

void Assign(nb::handle object, const std::string& key, Value* value) {
  if (object.is_none()) return;
  if (nb::isinstance<nb::str>(object)) return Assign(object, key, &value->emplace<std::string>());
  if (!nb::try_cast(object, value->emplace<double>())) {
    WrongType(object, key, "a number, text or None");
  }
}

void Assign(nb::handle object, const std::string& key, Vector* vector) {
  *vector = AsVector(ReadArray(object, key), key);
}

void Assign(nb::handle object, const std::string& key, Matrix* matrix) {
  *matrix = AsMatrix(ReadArray(object, key), key);
}

void Assign(nb::handle object, const std::string& key, Matrix* matrix, Form form) {
  if (form != Form::kPlain && object.is_none()) return matrix->resize(0, 0);
  Assign(object, key, matrix);
  if (form == Form::kByStep) matrix->transposeInPlace();
}

void Assign(nb::handle object, const std::string& key, std::vector<double>* numbers) {
  const auto vector = Read<Vector>(object, key);
  numbers->assign(vector.begin(), vector.end());
}

void Assign(nb::handle object, const std::string& key, Schedule<Vector>* term) {
  if (object.is_none()) return;
  const io::Array array = ReadArray(object, key);
  *term = array.rank() == 2 ? StepsOf<Vector>(array, key) : Schedule<Vector>(AsVector(array, key));
}

void Assign(nb::handle object, const std::string& key, Schedule<Matrix>* term) {
  if (object.is_none()) return;
  const io::Array array = ReadArray(object, key);
  *term = array.rank() == 3 ? StepsOf<Matrix>(array, key) : Schedule<Matrix>(AsMatrix(array, key));
}

}  // namespace lqgame::python
