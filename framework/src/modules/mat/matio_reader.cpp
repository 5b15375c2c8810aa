#include <algorithm>
#include <climits>
#include <stdexcept>

#include "modules/mat/matio_session.h"
#include "modules/mat/outline.h"
#include "modules/mat/reading.h"

namespace lqgame::mat {
namespace {

std::vector<std::size_t> Dimensions(const matvar_t& variable) {
  if (variable.dims == nullptr) return {0, 0};
  return {variable.dims, variable.dims + variable.rank};
}

bool IsNumeric(const matvar_t& variable) {
  return variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64;
}

bool IsContainer(const matvar_t& variable) {
  return variable.class_type == MAT_C_STRUCT || variable.class_type == MAT_C_CELL;
}

// The cells, or the fields of one struct after another.
std::span<matvar_t* const> Children(const matvar_t& variable) {
  if (!IsContainer(variable) || variable.data == nullptr) return {};
  return {static_cast<matvar_t* const*>(variable.data), variable.nbytes / sizeof(matvar_t*)};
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

std::vector<double> RealParts(const matvar_t& from, const void* data, std::size_t count,
                              Variable& to) {
  if (from.isComplex == 0 || data == nullptr) return ToDoubles(data, from.data_type, count);
  const auto& parts = *static_cast<const mat_complex_split_t*>(data);
  CheckReal(ToDoubles(parts.Im, from.data_type, count), to);
  return ToDoubles(parts.Re, from.data_type, count);
}

void CopyNumbers(const matvar_t& from, Variable& to) {
  if (to.shape.size() < 2) Damaged();
  if (from.class_type == MAT_C_SPARSE) {
    const auto* sparse = static_cast<const mat_sparse_t*>(from.data);
    if (sparse == nullptr || sparse->jc == nullptr || (sparse->nir > 0 && !sparse->ir)) Damaged();
    return Fill({.column_starts = {sparse->jc, sparse->jc + sparse->njc},
                 .rows = {sparse->ir, sparse->ir + sparse->nir},
                 .values = RealParts(from, sparse->data, sparse->ndata, to)},
                to);
  }
  std::size_t count = 1;
  for (const std::size_t extent : to.shape) count *= extent;
  if (from.nbytes < count * Mat_SizeOf(from.data_type)) Damaged();
  to.numbers = RealParts(from, from.data, count, to);
}

// Measures a variable from its headers, before its data is read.
void Charge(const matvar_t& variable, Budget& budget) {
  budget.Take(Dimensions(variable));
  for (const matvar_t* child : Children(variable)) {
    if (child != nullptr) Charge(*child, budget);
  }
}

// Version 4 stores a sparse matrix as a table. A row has the place of an entry, counted from 1, its
// real part and perhaps its imaginary part. The last row has the matrix's size. matio expects the
// rows to be sorted, which SciPy's are not, so the table is read as it is.
Variable FromTable(const Variable& table, Budget& budget) {
  const std::size_t rows = table.shape[0], columns = table.shape[1];
  if (rows == 0 || columns < 3 || columns > 4) Damaged();
  const auto whole = [&](std::size_t row, std::size_t column, std::size_t least, std::size_t most) {
    const double x = table.numbers[column * rows + row];
    if (!(x >= static_cast<double>(least) && x <= static_cast<double>(most))) Damaged();
    return static_cast<std::size_t>(x);
  };
  Variable matrix{.shape = {whole(rows - 1, 0, 0, INT_MAX), whole(rows - 1, 1, 0, INT_MAX)}};
  matrix.numbers.resize(budget.Take(matrix.shape));
  for (std::size_t k = 0; k + 1 < rows; ++k) {
    const std::size_t i = whole(k, 0, 1, matrix.shape[0]), j = whole(k, 1, 1, matrix.shape[1]);
    matrix.numbers[(j - 1) * matrix.shape[0] + i - 1] += table.numbers[2 * rows + k];
  }
  CheckReal(std::span(table.numbers).subspan(3 * rows), matrix);
  return matrix;
}

// An object among the fields of a struct must not make the others unreadable, so each value is read
// on its own.
Variable Load(mat_t* file, matvar_t* from) {
  if (from == nullptr || from->class_type == MAT_C_EMPTY) return {};
  Variable to{.shape = Dimensions(*from)};
  if (IsContainer(*from)) {
    to.kind = from->class_type == MAT_C_CELL ? Variable::Kind::kCell : Variable::Kind::kStruct;
    if (char* const* names = Mat_VarGetStructFieldnames(from)) {
      to.fields = {names, names + Mat_VarGetNumberOfFields(from)};
    }
    for (matvar_t* child : Children(*from)) to.children.push_back(Load(file, child));
    return to;
  }
  if (!IsNumeric(*from) && from->class_type != MAT_C_CHAR) return {.kind = Variable::Kind::kObject};
  MatioSession::error().clear();
  if (Mat_VarReadDataAll(file, from) != 0 || !MatioSession::error().empty()) {
    Damaged(MatioSession::error());
  }
  if (IsNumeric(*from)) {
    CopyNumbers(*from, to);
    return to;
  }
  to.kind = Variable::Kind::kText;
  to.utf16 = Mat_SizeOf(from->data_type) == 2;
  if (from->data != nullptr) to.text.assign(static_cast<const char*>(from->data), from->nbytes);
  return to;
}

struct OpenFile {
  explicit OpenFile(const std::string& path) : file(Mat_Open(path.c_str(), MAT_ACC_RDONLY)) {
    if (!file) {
      throw std::runtime_error(
          "expected one of MATLAB's binary formats; in Octave, write it with save -v7");
    }
    if (Mat_GetVersion(file.get()) == MAT_FT_MAT5) outline = ReadOutline(path);
    if (outline.cut_short) Damaged();
  }

  std::span<char* const> Directory() const {
    std::size_t count = 0;
    char* const* names = Mat_GetDir(file.get(), &count);
    return {names, names == nullptr ? 0 : count};
  }

  // Octave's save -append adds a second variable of the same name, and its load takes the last.
  MatioVariable FindLast(const std::string& name) const {
    const std::span<char* const> names = Directory();
    const auto is_named = [&](const char* other) { return other != nullptr && other == name; };
    auto left = std::ranges::count_if(names, is_named);
    if (left < 2) return MatioVariable(Mat_VarReadInfo(file.get(), name.c_str()));
    Mat_Rewind(file.get());
    for (std::size_t i = 0; i < names.size() + outline.objects.size(); ++i) {
      MatioVariable next(Mat_VarReadNextInfo(file.get()));
      if (next && is_named(next->name) && --left == 0) return next;
    }
    return nullptr;
  }

  MatioFile file;
  Outline outline;
};

}  // namespace

std::vector<std::string> MatioNames(const std::string& file) {
  const OpenFile open(file);
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const char* name : open.Directory()) {
    if (name != nullptr) add(name);
  }
  std::ranges::for_each(open.outline.objects, add);
  return names;
}

Variable MatioRead(const std::string& file, const std::string& name, Budget budget) {
  const OpenFile open(file);
  if (std::ranges::count(open.outline.objects, name) > 0) return {.kind = Variable::Kind::kObject};
  const MatioVariable variable = open.FindLast(name);
  if (!variable) Damaged(MatioSession::error());
  Charge(*variable, budget);
  if (variable->class_type == MAT_C_SPARSE && Mat_GetVersion(open.file.get()) == MAT_FT_MAT4) {
    variable->class_type = MAT_C_DOUBLE;
    return FromTable(Load(open.file.get(), variable.get()), budget);
  }
  return Load(open.file.get(), variable.get());
}

}  // namespace lqgame::mat
