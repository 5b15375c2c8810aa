#include <algorithm>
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

  MatioFile file;
  Outline outline;
};

}  // namespace

std::vector<std::string> MatioNames(const std::string& file) {
  const OpenFile open(file);
  std::size_t count = 0;
  char* const* listed = Mat_GetDir(open.file.get(), &count);
  std::vector<std::string> names;
  for (std::size_t i = 0; listed != nullptr && i < count; ++i) {
    if (listed[i] != nullptr && listed[i][0] != '\0') names.emplace_back(listed[i]);
  }
  for (const std::string& object : open.outline.objects) {
    if (std::ranges::count(names, object) == 0) names.push_back(object);
  }
  return names;
}

Variable MatioRead(const std::string& file, const std::string& name, Budget budget) {
  const OpenFile open(file);
  if (std::ranges::count(open.outline.objects, name) > 0) return {.kind = Variable::Kind::kObject};
  const MatioVariable variable(Mat_VarReadInfo(open.file.get(), name.c_str()));
  if (!variable) Damaged(MatioSession::error());
  Charge(*variable, budget);
  return Load(open.file.get(), variable.get());
}

}  // namespace lqgame::mat
