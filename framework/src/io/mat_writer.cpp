#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <new>

#include "io/atomic_file.h"
#include "io/mat_file.h"
#include "io/matio_session.h"
#include "io/writer.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kLongestName = 60;
constexpr std::size_t kLargestVariable = std::size_t{1} << 31;  // In version 5 files.

// matio does not check its writes, but they leave their cause in errno.
void CheckWrite(const AtomicFile& output, bool failed) {
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) output.Fail(errno);
  if (failed) output.Fail(EIO);
}

MatVariable Own(matvar_t* variable) {
  if (variable == nullptr) throw std::bad_alloc();
  return MatVariable(variable);
}

MatVariable Create(const std::string& name, matio_classes kind, matio_types type,
                   std::vector<std::size_t> shape, const void* data) {
  return Own(Mat_VarCreate(name.c_str(), kind, type, static_cast<int>(shape.size()), shape.data(),
                           const_cast<void*>(data), 0));
}

// matio measures UTF-8 wrongly, so the text goes in as bytes and is labelled afterwards.
MatVariable CreateText(const std::string& name, std::string_view text) {
  const std::string copy(text);
  MatVariable variable =
      Create(name, MAT_C_CHAR, MAT_T_UINT8, {text.empty() ? 0U : 1U, text.size()}, copy.data());
  variable->data_type = MAT_T_UTF8;
  variable->dims[1] = static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
  return variable;
}

std::string MatlabName(std::string name, const std::vector<std::string>& taken) {
  std::ranges::replace_if(
      name, [](char c) { return !IsLetter(c) && !IsDigit(c); }, '_');
  if (name.empty() || !IsLetter(name[0])) name.insert(name.begin(), 'x');
  name.resize(std::min(name.size(), kLongestName));
  std::string unique = name;
  for (int i = 2; unique == kOriginalNames || std::ranges::count(taken, unique) > 0; ++i) {
    unique = name + std::to_string(i);
  }
  return unique;
}

class MatWriter final : public Writer {
 public:
  MatWriter(mat_t* file, const AtomicFile& output) : file_(file), output_(output) {}

  void BeginMap() override { open_.push_back({.is_map = true, .name = NextName()}); }
  void BeginList() override { open_.push_back({.is_map = false, .name = NextName()}); }

  void End() override {
    if (open_.back().names != open_.back().keys) {
      open_.back().names.emplace_back(kOriginalNames);
      Texts(std::vector<std::string>(open_.back().keys));
    }
    Frame frame = std::move(open_.back());
    open_.pop_back();
    if (!open_.empty()) Add(frame.is_map ? Struct(frame) : Cells(frame));
  }

  Writer& Key(std::string_view name) override {
    Frame& frame = open_.back();
    frame.keys.emplace_back(name);
    frame.names.push_back(MatlabName(frame.keys.back(), frame.names));
    return *this;
  }

  void Null() override { AddDoubles({0, 0}, nullptr); }
  void Flag(bool value) override { Number(value ? 1 : 0); }
  void Text(std::string_view text) override { Add(CreateText(NextName(), text)); }
  void Number(double value) override { AddDoubles({1, 1}, &value); }
  void Numbers(std::span<const double> values) override {
    AddDoubles({values.size(), 1}, values.data());
  }
  void Term(const Schedule<Matrix>& term) override { Steps(term); }
  void Term(const Schedule<Vector>& term) override { Steps(term); }

 private:
  struct Frame {
    bool is_map;
    std::string name;
    std::vector<std::string> keys, names;
    std::vector<MatVariable> children;
  };

  std::string NextName() const {
    return open_.empty() || !open_.back().is_map ? "" : open_.back().names.back();
  }

  static MatVariable Struct(Frame& frame) {
    std::vector<const char*> names;
    names.reserve(frame.names.size() + 1);
    for (const std::string& name : frame.names) names.push_back(name.c_str());
    names.push_back(nullptr);
    const std::size_t shape[] = {1, 1};
    MatVariable variable = Own(Mat_VarCreateStruct2(frame.name.c_str(), 2, shape, names.data()));
    for (std::size_t i = 0; i < frame.children.size(); ++i) {
      Mat_VarSetStructFieldByIndex(variable.get(), i, 0, frame.children[i].release());
    }
    return variable;
  }

  static MatVariable Cells(Frame& frame) {
    MatVariable variable =
        Create(frame.name, MAT_C_CELL, MAT_T_CELL, {1, frame.children.size()}, nullptr);
    for (std::size_t i = 0; i < frame.children.size(); ++i) {
      Mat_VarSetCell(variable.get(), static_cast<int>(i), frame.children[i].release());
    }
    return variable;
  }

  // Time is the third axis. Steps that differ in size go in a cell array.
  template <typename Dense>
  void Steps(const Schedule<Dense>& term) {
    const Dense& first = term[0];
    const auto fits = [&](const Dense& step) {
      return step.rows() == first.rows() && step.cols() == first.cols();
    };
    if (!std::ranges::all_of(term.values(), fits)) {
      BeginMap();
      Key("steps").BeginList();
      for (const Dense& step : term.values()) Term(Schedule<Dense>(step));
      End();
      return End();
    }
    std::vector<std::size_t> shape = {static_cast<std::size_t>(first.rows()),
                                      static_cast<std::size_t>(first.cols())};
    if (term.varies()) shape.push_back(term.values().size());
    std::vector<double> values;
    values.reserve(term.values().size() * static_cast<std::size_t>(first.size()));
    for (const Dense& step : term.values()) {
      values.insert(values.end(), step.data(), step.data() + step.size());
    }
    AddDoubles(std::move(shape), values.data());
  }

  void AddDoubles(std::vector<std::size_t> shape, const double* values) {
    Add(Create(NextName(), MAT_C_DOUBLE, MAT_T_DOUBLE, std::move(shape), values));
  }

  void Add(MatVariable variable) {
    if (open_.size() > 1) return open_.back().children.push_back(std::move(variable));
    if (Mat_VarGetSize(variable.get()) >= kLargestVariable) output_.Fail(EFBIG);
    errno = 0;
    const bool failed = Mat_VarWrite(file_, variable.get(), MAT_COMPRESSION_NONE) != 0;
    CheckWrite(output_, failed);
  }

  mat_t* file_;
  const AtomicFile& output_;
  std::vector<Frame> open_;
};

}  // namespace

void WriteMatFile(const std::filesystem::path& file, const std::function<void(Writer&)>& write) {
  AtomicFile output(file);
  const MatioSession session;
  errno = 0;
  MatFile mat(Mat_CreateVer(output.temporary().c_str(), "MATLAB 5.0 MAT-file, written by lqgame",
                            MAT_FT_MAT5));
  CheckWrite(output, !mat);
  MatWriter writer(mat.get(), output);
  write(writer);
  errno = 0;
  mat.reset();
  CheckWrite(output, IsCutShort(output.temporary()));
  output.Commit();
}

}  // namespace lqgame::io
