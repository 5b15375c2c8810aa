#include "modules/mat/matio_writer.h"

#include <cerrno>
#include <new>

#include "modules/mat/matio_session.h"
#include "modules/mat/outline.h"

namespace lqgame::mat {
namespace {

constexpr std::size_t kLargestVariable = std::size_t{1} << 31;  // In version 5 files.

// matio does not check its writes, but they leave their cause in errno.
int WriteError(bool failed) {
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) return errno;
  return failed ? EIO : 0;
}

MatioVariable Own(matvar_t* variable) {
  if (variable == nullptr) throw std::bad_alloc();
  return MatioVariable(variable);
}

// It borrows `data`.
MatioVariable Create(const std::string& name, matio_classes kind, matio_types type,
                     std::vector<std::size_t> shape, const void* data) {
  return Own(Mat_VarCreate(name.c_str(), kind, type, static_cast<int>(shape.size()), shape.data(),
                           const_cast<void*>(data), data != nullptr ? MAT_F_DONT_COPY_DATA : 0));
}

// matio 1.5.30 deprecates Mat_VarCreateStruct for a successor that earlier releases lack.
MatioVariable CreateStruct(const std::string& name, const Variable& from) {
  std::vector<const char*> fields;
  fields.reserve(from.fields.size() + 1);
  for (const std::string& field : from.fields) fields.push_back(field.c_str());
  fields.push_back(nullptr);
  std::vector<std::size_t> shape = from.shape;
#if MATIO_MAJOR_VERSION > 1 || MATIO_MINOR_VERSION > 5 || MATIO_RELEASE_LEVEL >= 30
  return Own(Mat_VarCreateStruct2(name.c_str(), 2, shape.data(), fields.data()));
#else
  return Own(Mat_VarCreateStruct(name.c_str(), 2, shape.data(), fields.data(),
                                 static_cast<unsigned>(from.fields.size())));
#endif
}

MatioVariable ToMatio(const std::string& name, const Variable& from) {
  if (from.kind == Variable::Kind::kStruct) {
    MatioVariable to = CreateStruct(name, from);
    for (std::size_t i = 0; i < from.children.size(); ++i) {
      Mat_VarSetStructFieldByIndex(to.get(), i, 0,
                                   ToMatio(from.fields[i], from.children[i]).release());
    }
    return to;
  }
  if (from.kind == Variable::Kind::kCell) {
    MatioVariable to = Create(name, MAT_C_CELL, MAT_T_CELL, from.shape, nullptr);
    for (std::size_t i = 0; i < from.children.size(); ++i) {
      Mat_VarSetCell(to.get(), static_cast<int>(i), ToMatio("", from.children[i]).release());
    }
    return to;
  }
  if (from.kind == Variable::Kind::kText) {
    return Create(name, MAT_C_CHAR, from.utf16 ? MAT_T_UTF16 : MAT_T_UTF8, from.shape,
                  from.text.data());
  }
  return Create(name, MAT_C_DOUBLE, MAT_T_DOUBLE, from.shape, from.numbers.data());
}

}  // namespace

int MatioWrite(const std::string& file, const Variable& variables) {
  errno = 0;
  MatioFile mat(Mat_CreateVer(file.c_str(), "MATLAB 5.0 MAT-file, written by lqgame", MAT_FT_MAT5));
  if (const int error = WriteError(!mat)) return error;
  for (std::size_t i = 0; i < variables.fields.size(); ++i) {
    const MatioVariable variable = ToMatio(variables.fields[i], variables.children[i]);
    if (Mat_VarGetSize(variable.get()) >= kLargestVariable) return EFBIG;
    errno = 0;
    const bool failed = Mat_VarWrite(mat.get(), variable.get(), MAT_COMPRESSION_NONE) != 0;
    if (const int error = WriteError(failed)) return error;
  }
  errno = 0;
  mat.reset();
  if (const int error = WriteError(false)) return error;
  return ReadOutline(file).cut_short ? EIO : 0;
}

}  // namespace lqgame::mat
