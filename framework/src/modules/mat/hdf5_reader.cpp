// In version 7.3 an array is a dataset with its axes reversed, and a struct or a sparse matrix is a
// group. A cell, and a field of a struct array, is a dataset of references.
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "modules/mat/reading.h"

namespace lqgame::mat {
namespace {

// References may form a cycle.
constexpr int kMaxDepth = 64;

constexpr std::array<std::string_view, 11> kNumericClasses = {
    "double", "single", "logical", "int8",  "uint8", "int16",
    "uint16", "int32",  "uint32",  "int64", "uint64"};

template <typename Status>
Status Checked(Status status) {
  if (status < 0) Damaged();
  return status;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(Checked(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

// HDF5 prints its errors, unless it is told not to. The program's own setting comes back after.
class Silence {
 public:
  Silence() {
    H5Eget_auto2(H5E_DEFAULT, &handler_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { H5Eset_auto2(H5E_DEFAULT, handler_, data_); }

 private:
  H5E_auto2_t handler_ = nullptr;
  void* data_ = nullptr;
};

Handle OpenToRead(const std::string& file) {
  // A lock would fail on some network file systems, and nothing here writes.
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
  H5Pset_file_locking(access, false, true);
#endif
  return Handle(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access));
}

Handle Member(hid_t group, const std::string& name) {
  return Handle(H5Oopen(group, name.c_str(), H5P_DEFAULT));
}

bool HasAttribute(hid_t object, const char* name) { return H5Aexists(object, name) > 0; }

bool HasOneValue(hid_t attribute) {
  return H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1;
}

// Writers other than MATLAB may leave the class out, or give it as a string of variable length.
std::string ClassOf(hid_t object, const char* fallback) {
  if (!HasAttribute(object, "MATLAB_class")) return fallback;
  const Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING || !HasOneValue(attribute)) Damaged();
  if (H5Tis_variable_str(type) > 0) {
    char* text = nullptr;
    Checked(H5Aread(attribute, type, static_cast<void*>(&text)));
    std::string name = text != nullptr ? text : "";
    H5free_memory(text);
    return name;
  }
  std::string name(H5Tget_size(type), '\0');
  Checked(H5Aread(attribute, type, name.data()));
  return name.substr(0, name.find('\0'));
}

// In alphabetical order, without MATLAB's own groups such as "#refs#".
std::vector<std::string> Members(hid_t group) {
  H5G_info_t info{};
  Checked(H5Gget_info(group, &info));
  std::vector<std::string> names;
  for (hsize_t i = 0; i < info.nlinks; ++i) {
    const auto get = [&](char* name, std::size_t size) {
      return static_cast<std::size_t>(Checked(
          H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name, size, H5P_DEFAULT)));
    };
    std::string name(get(nullptr, 0), '\0');
    get(name.data(), name.size() + 1);
    if (!name.starts_with('#')) names.push_back(std::move(name));
  }
  return names;
}

// A struct's attribute, where it has one, keeps the order in which the fields were made.
std::vector<std::string> Fields(hid_t group) {
  if (!HasAttribute(group, "MATLAB_fields")) return Members(group);
  const Handle attribute(H5Aopen(group, "MATLAB_fields", H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  const Handle space(H5Aget_space(attribute));
  if (H5Tget_class(type) != H5T_VLEN) return Members(group);
  std::vector<hvl_t> texts(static_cast<std::size_t>(Checked(H5Sget_simple_extent_npoints(space))));
  Checked(H5Aread(attribute, type, texts.data()));
  std::vector<std::string> names;
  for (const hvl_t& text : texts) {
    names.emplace_back(static_cast<const char*>(text.p), text.len);
    H5free_memory(text.p);
  }
  return names;
}

std::vector<std::size_t> Shape(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> extents(
      static_cast<std::size_t>(Checked(H5Sget_simple_extent_ndims(space))));
  H5Sget_simple_extent_dims(space, extents.data(), nullptr);
  std::vector<std::size_t> shape(extents.rbegin(), extents.rend());
  if (H5Sget_simple_extent_type(space) == H5S_NULL) shape = {0, 0};
  if (shape.size() < 2) shape.resize(2, 1);
  return shape;
}

H5T_class_t TypeClass(hid_t dataset) { return H5Tget_class(Handle(H5Dget_type(dataset))); }

class Hdf5Reader {
 public:
  explicit Hdf5Reader(Budget budget) : budget_(budget) {}

  Variable Read(hid_t object, int depth) {
    if (depth > kMaxDepth) Damaged("its values are nested too deeply");
    budget_.Take({});
    const bool group = H5Iget_type(object) == H5I_GROUP;
    const std::string name = ClassOf(object, group ? "struct" : "double");
    const bool numeric = std::ranges::count(kNumericClasses, name) > 0;
    if (name == "canonical empty") return {};
    if (!numeric && name != "char" && name != "cell" && name != "struct") {
      return {.kind = Variable::Kind::kObject};
    }
    if (group) return numeric ? ReadSparse(object) : ReadStruct(object, depth);

    Variable variable;
    if (name == "char") variable.kind = Variable::Kind::kText;
    if (name == "cell") variable.kind = Variable::Kind::kCell;
    if (name == "struct") variable.kind = Variable::Kind::kStruct;
    if (HasAttribute(object, "MATLAB_empty")) {  // Its data is its shape.
      const std::vector<std::uint64_t> shape = Entries<std::uint64_t>(object, H5T_NATIVE_UINT64);
      if (shape.size() >= 2 && std::ranges::count(shape, 0) > 0) {
        variable.shape.assign(shape.begin(), shape.end());
      }
      return variable;
    }
    variable.shape = Shape(object);
    if (numeric) variable.numbers = RealParts(object, variable);
    if (name == "cell") variable.children = Follow(object, depth);
    if (name == "char") {
      const std::vector<std::uint16_t> units = Entries<std::uint16_t>(object, H5T_STD_U16LE);
      variable.text.assign(reinterpret_cast<const char*>(units.data()), 2 * units.size());
      variable.utf16 = true;
    }
    return variable;
  }

 private:
  template <typename T>
  std::vector<T> Entries(hid_t dataset, hid_t type) {
    std::vector<T> entries(budget_.Take(Shape(dataset)));
    if (entries.empty()) return entries;
    Checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, entries.data()));
    return entries;
  }

  std::vector<double> Part(hid_t dataset, const char* name) {
    if (H5Tget_member_index(Handle(H5Dget_type(dataset)), name) < 0) Damaged();
    const Handle part(H5Tcreate(H5T_COMPOUND, sizeof(double)));
    H5Tinsert(part, name, 0, H5T_NATIVE_DOUBLE);
    return Entries<double>(dataset, part);
  }

  std::vector<double> RealParts(hid_t dataset, Variable& variable) {
    if (TypeClass(dataset) != H5T_COMPOUND) return Entries<double>(dataset, H5T_NATIVE_DOUBLE);
    CheckReal(Part(dataset, "imag"), variable);
    return Part(dataset, "real");
  }

  std::vector<Variable> Follow(hid_t references, int depth) {
    std::vector<Variable> targets;
    for (const hobj_ref_t& reference : Entries<hobj_ref_t>(references, H5T_STD_REF_OBJ)) {
      const Handle target(H5Rdereference2(references, H5P_DEFAULT, H5R_OBJECT, &reference));
      targets.push_back(Read(target, depth + 1));
    }
    return targets;
  }

  Variable ReadSparse(hid_t group) {
    const Handle attribute(H5Aopen(group, "MATLAB_sparse", H5P_DEFAULT));
    std::uint64_t rows = 0;
    Sparse sparse{.column_starts = Entries<std::uint64_t>(Member(group, "jc"), H5T_NATIVE_UINT64)};
    if (!HasOneValue(attribute) || sparse.column_starts.empty()) Damaged();
    Checked(H5Aread(attribute, H5T_NATIVE_UINT64, &rows));
    Variable matrix{.shape = {rows, sparse.column_starts.size() - 1}};
    budget_.Take(matrix.shape);
    if (H5Lexists(group, "data", H5P_DEFAULT) > 0) {  // A zero matrix has none.
      sparse.rows = Entries<std::uint64_t>(Member(group, "ir"), H5T_NATIVE_UINT64);
      sparse.values = RealParts(Member(group, "data"), matrix);
    }
    Fill(sparse, matrix);
    return matrix;
  }

  Variable ReadStruct(hid_t group, int depth) {
    Variable whole{.kind = Variable::Kind::kStruct, .shape = {1, 1}, .fields = Fields(group)};
    const std::size_t count = whole.fields.size();
    for (std::size_t i = 0; i < count; ++i) {
      const Handle field = Member(group, whole.fields[i]);
      std::vector<Variable> values;
      if (H5Iget_type(field) == H5I_DATASET && TypeClass(field) == H5T_REFERENCE &&
          !HasAttribute(field, "MATLAB_class")) {
        whole.shape = Shape(field);
        values = Follow(field, depth);
      } else {
        values.push_back(Read(field, depth + 1));
      }
      if (i == 0) whole.children.resize(values.size() * count);
      if (whole.children.size() != values.size() * count) Damaged();
      for (std::size_t k = 0; k < values.size(); ++k) {
        whole.children[k * count + i] = std::move(values[k]);
      }
    }
    return whole;
  }

  Budget budget_;
};

}  // namespace

std::vector<std::string> Hdf5Names(const std::string& file) {
  const Silence silence;
  return Members(OpenToRead(file));
}

Variable Hdf5Read(const std::string& file, const std::string& name, Budget budget) {
  const Silence silence;
  return Hdf5Reader(budget).Read(Member(OpenToRead(file), name), 0);
}

}  // namespace lqgame::mat
