#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <span>

#include "io/mat_file.h"
#include "io/matio_session.h"
#include "io/parsers.h"
#include "lqgame/error.h"
#include "lqgame/names.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

using Kind = Value::Kind;

[[noreturn]] void Damaged() {
  const std::string& cause = MatioSession::error();
  throw InputError("the .mat file is damaged or cut short" + (cause.empty() ? "" : ": " + cause));
}

std::vector<std::size_t> Dimensions(const matvar_t& variable) {
  if (variable.dims == nullptr) return {0, 0};
  return {variable.dims, variable.dims + variable.rank};
}

bool IsContainer(const matvar_t& variable) {
  return variable.class_type == MAT_C_STRUCT || variable.class_type == MAT_C_CELL;
}

// The cells, or the fields of one struct after another.
std::span<matvar_t* const> Children(const matvar_t& variable) {
  if (!IsContainer(variable) || variable.data == nullptr) return {};
  return {static_cast<matvar_t* const*>(variable.data), variable.nbytes / sizeof(matvar_t*)};
}

std::vector<std::string> FieldNames(matvar_t& variable) {
  char* const* names = Mat_VarGetStructFieldnames(&variable);
  if (names == nullptr) return {};
  return {names, names + Mat_VarGetNumberOfFields(&variable)};
}

// Measures a variable from its headers, before its data is read.
double DenseBytes(const matvar_t& variable) {
  double bytes = sizeof(double);
  for (const std::size_t extent : Dimensions(variable)) bytes *= static_cast<double>(extent);
  for (const matvar_t* child : Children(variable)) bytes += child ? DenseBytes(*child) : 0;
  return bytes;
}

template <typename T>
std::vector<double> Widen(const void* data, std::size_t count) {
  return {static_cast<const T*>(data), static_cast<const T*>(data) + count};
}

std::vector<double> ToDoubles(const void* data, matio_types type, std::size_t count) {
  if (count == 0) return {};
  if (data == nullptr) Damaged();
  switch (type) {
    case MAT_T_DOUBLE:
      return Widen<double>(data, count);
    case MAT_T_SINGLE:
      return Widen<float>(data, count);
    case MAT_T_INT8:
      return Widen<std::int8_t>(data, count);
    case MAT_T_UINT8:
      return Widen<std::uint8_t>(data, count);
    case MAT_T_INT16:
      return Widen<std::int16_t>(data, count);

    case MAT_T_UINT16:
      return Widen<std::uint16_t>(data, count);
    case MAT_T_INT32:
      return Widen<std::int32_t>(data, count);
    case MAT_T_UINT32:
      return Widen<std::uint32_t>(data, count);
    case MAT_T_INT64:
      return Widen<std::int64_t>(data, count);
    case MAT_T_UINT64:
      return Widen<std::uint64_t>(data, count);
    default:
      Damaged();
  }
}

std::vector<double> RealValues(const matvar_t& variable, const void* data, std::size_t count) {
  if (variable.isComplex == 0 || data == nullptr) return ToDoubles(data, variable.data_type, count);
  const auto& parts = *static_cast<const mat_complex_split_t*>(data);
  const std::vector<double> imaginary = ToDoubles(parts.Im, variable.data_type, count);
  if (std::ranges::any_of(imaginary, [](double x) { return x != 0; })) {
    throw InputError("complex numbers are not taken");
  }
  return ToDoubles(parts.Re, variable.data_type, count);
}

// From compressed columns.
void FillSparse(const matvar_t& variable, Array& array) {
  const auto* sparse = static_cast<const mat_sparse_t*>(variable.data);
  const std::size_t rows = array.shape[0];
  const std::size_t columns = array.shape[1];
  if (sparse == nullptr || sparse->njc <= columns) Damaged();
  const std::vector<double> values = RealValues(variable, sparse->data, sparse->ndata);
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t k = sparse->jc[j]; k < sparse->jc[j + 1]; ++k) {
      if (k >= values.size() || k >= sparse->nir || sparse->ir[k] >= rows) Damaged();
      array.values[sparse->ir[k] * columns + j] = values[k];
    }
  }
}

bool IsNumeric(const matvar_t& variable) {
  return variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64;
}

// MATLAB's first index runs fastest, and time is its last.
Array ToArray(const matvar_t& variable) {
  Array array{Dimensions(variable), {}};
  if (array.rank() < 2) Damaged();
  if (array.rank() == 3) array.shape = {array.shape[2], array.shape[0], array.shape[1]};
  const std::size_t count = CheckedSize(array.shape);
  array.values.resize(count);
  if (variable.class_type == MAT_C_SPARSE) {
    FillSparse(variable, array);
    return array;
  }
  if (variable.nbytes < count * Mat_SizeOf(variable.data_type)) Damaged();
  const std::vector<double> values = RealValues(variable, variable.data, count);
  const std::size_t rows = variable.dims[0];
  const std::size_t columns = variable.dims[1];
  for (std::size_t at = 0; at < count; ++at) {
    const std::size_t in_step = at % (rows * columns);
    array.values[at - in_step + in_step % rows * columns + in_step / rows] = values[at];
  }
  return array;
}

std::string ToText(const matvar_t& variable) {
  if (variable.data == nullptr || variable.nbytes == 0) return "";
  const std::string_view bytes(static_cast<const char*>(variable.data), variable.nbytes);
  if (Mat_SizeOf(variable.data_type) != 2) return std::string(bytes);
  return ToUtf8(bytes, "UTF-16LE").value_or("");
}

class MatReader {
 public:
  explicit MatReader(const std::filesystem::path& path) {
    OpenForReading(path, kMaxBytes);
    file_.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
    if (!file_) {
      throw InputError(fmt::format(
          "{}: expected one of MATLAB's binary formats; in Octave, write it with save -v7",
          path.string()));
    }
    cut_short_ = Mat_GetVersion(file_.get()) == MAT_FT_MAT5 && IsCutShort(path);
  }

  std::vector<std::string> Names() {
    if (cut_short_) Damaged();
    std::size_t count = 0;
    char* const* names = Mat_GetDir(file_.get(), &count);
    std::vector<std::string> found;
    for (std::size_t i = 0; names != nullptr && i < count; ++i) {
      if (names[i] != nullptr && names[i][0] != '\0') found.emplace_back(names[i]);
    }
    return found;
  }

  MatVariable Read(const std::string& name) {
    MatVariable variable(Mat_VarReadInfo(file_.get(), name.c_str()));
    if (!variable) Damaged();
    // matio loses the class of a version 7.3 array that Python wrote. HDF5 converts any numbers.
    if (variable->class_type == MAT_C_EMPTY && Mat_GetVersion(file_.get()) == MAT_FT_MAT73) {
      variable->class_type = MAT_C_DOUBLE;
      variable->data_type = MAT_T_DOUBLE;
    }
    if (!IsNumeric(*variable) && !IsContainer(*variable) && variable->class_type != MAT_C_CHAR) {
      return variable;
    }
    if (IsNumeric(*variable)) CheckedSize(Dimensions(*variable));
    if (DenseBytes(*variable) > static_cast<double>(kMaxBytes)) {
      throw InputError(fmt::format("'{}' is past the limit of {} GiB", name, kMaxBytes >> 30));
    }
    const bool clean = MatioSession::error().empty();
    if (Mat_VarReadDataAll(file_.get(), variable.get()) != 0 ||
        (clean && !MatioSession::error().empty())) {
      Damaged();
    }
    return variable;
  }

 private:
  MatioSession session_;
  MatFile file_;
  bool cut_short_ = false;
};

std::size_t PlaceOf(const std::string& name, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw InputError(
      fmt::format("{}; there is {}",
                  name.empty() ? "say which variable to read, as in {file: model.mat, variable: A}"
                               : fmt::format("there is no '{}'{}", name, DidYouMean(name, names)),
                  names.empty() ? "nothing" : JoinNames(names)));
}

Array FindNumbers(matvar_t* variable, const std::string& fields) {
  if (variable == nullptr) Damaged();
  if (variable->class_type == MAT_C_STRUCT) {
    const std::vector<std::string> names = FieldNames(*variable);
    if (Children(*variable).size() != names.size()) throw InputError("expected a single struct");
    const std::size_t dot = std::min(fields.find('.'), fields.size());
    if (fields.empty()) {
      throw InputError("this is a struct; add one of its fields after a dot: " + JoinNames(names));
    }
    return FindNumbers(Children(*variable)[PlaceOf(fields.substr(0, dot), names)],
                       fields.substr(std::min(dot + 1, fields.size())));
  }
  if (!IsNumeric(*variable) || !fields.empty()) {
    throw InputError(
        "expected a numeric array; save the matrices of an ss model from ssdata, and "
        "a cell array as cat(3, M{:})");
  }
  return ToArray(*variable);
}

void AddVariable(matvar_t* variable, TreeBuilder& tree);

void AddStruct(std::vector<std::string> names, std::span<matvar_t* const> fields,
               TreeBuilder& tree) {
  if (!names.empty() && names.back() == kOriginalNames && fields.back() != nullptr) {
    const std::span<matvar_t* const> originals = Children(*fields.back());
    names.pop_back();
    for (std::size_t i = 0; i < std::min(names.size(), originals.size()); ++i) {
      if (originals[i] && originals[i]->class_type == MAT_C_CHAR) names[i] = ToText(*originals[i]);
    }
  }
  tree.Open(Kind::kMap, 0);
  for (std::size_t i = 0; i < names.size(); ++i) {
    tree.Add(tree.Leaf(Kind::kScalar, names[i], 0), 0);
    AddVariable(fields[i], tree);
  }
  tree.Close();
}

void AddContainer(matvar_t& variable, TreeBuilder& tree) {
  const std::span<matvar_t* const> children = Children(variable);
  const bool cells = variable.class_type == MAT_C_CELL;
  const std::vector<std::string> names = cells ? std::vector<std::string>() : FieldNames(variable);
  if (!cells && (names.empty() || children.size() == names.size())) {
    return AddStruct(names, children, tree);
  }
  tree.Open(Kind::kList, 0);
  const std::size_t stride = cells ? 1 : names.size();
  for (std::size_t i = 0; i + stride <= children.size(); i += stride) {
    cells ? AddVariable(children[i], tree) : AddStruct(names, children.subspan(i, stride), tree);
  }
  tree.Close();
}

void AddVariable(matvar_t* variable, TreeBuilder& tree) {
  if (variable != nullptr && IsContainer(*variable)) return AddContainer(*variable, tree);
  if (variable != nullptr && variable->class_type == MAT_C_CHAR) {
    return tree.Add(tree.Leaf(Kind::kScalar, ToText(*variable), 0), 0);
  }
  if (variable == nullptr || variable->class_type == MAT_C_EMPTY) {
    return tree.Add(tree.Leaf(Kind::kNull, "", 0), 0);
  }
  if (!IsNumeric(*variable)) return tree.Add(tree.Leaf(Kind::kScalar, "a MATLAB object", 0), 0);
  Array array = ToArray(*variable);
  if (array.rank() == 2 && array.values.size() == 1) return tree.AddNumber(array.values[0], 0);
  if (array.shape == std::vector<std::size_t>{0, 0}) return AddVariable(nullptr, tree);
  tree.AddPacked(std::move(array));
}

}  // namespace

bool HasMatExtension(const std::filesystem::path& file) {
  return Lowercase(file.extension().string()) == ".mat";
}

Array ReadMatVariable(const std::filesystem::path& file, const std::string& name) {
  MatReader reader(file);
  try {
    const std::vector<std::string> names = reader.Names();
    const std::size_t dot = std::min(name.find('.'), name.size());
    const std::size_t place =
        name.empty() && names.size() == 1 ? 0 : PlaceOf(name.substr(0, dot), names);
    return FindNumbers(reader.Read(names[place]).get(),
                       name.substr(std::min(dot + 1, name.size())));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

Node ReadMatDocument(const std::filesystem::path& file) {
  MatReader reader(file);
  TreeBuilder tree(std::make_shared<const Source>(Source{file.string(), file.parent_path()}));
  try {
    tree.Open(Kind::kMap, 0);
    for (const std::string& name : reader.Names()) {
      tree.Add(tree.Leaf(Kind::kScalar, name, 0), 0);
      AddVariable(reader.Read(name).get(), tree);
    }
    return Node(tree.Close());
  } catch (const InputError& error) {
    tree.Fail(0, error.what());
  }
}

}  // namespace lqgame::io
