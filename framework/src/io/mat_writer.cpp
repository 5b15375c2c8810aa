#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "io/atomic_file.h"
#include "io/mat_file.h"
#include "io/writer.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kLongestName = 60;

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

// Text beyond ASCII is UTF-16, as MATLAB writes it. Octave cuts UTF-8 short.
mat::Variable TextVariable(std::string_view text) {
  mat::Variable variable{.kind = mat::Variable::Kind::kText, .text = std::string(text)};
  const auto beyond_ascii = [](unsigned char c) { return c >= 0x80; };
  if (std::ranges::any_of(text, beyond_ascii)) {
    const std::optional<std::string> units = ToUtf16(text);
    variable.utf16 = units.has_value();
    variable.text = units.value_or(variable.text);
    if (!units) std::ranges::replace_if(variable.text, beyond_ascii, '?');
  }
  variable.shape = {text.empty() ? 0U : 1U, variable.text.size() / (variable.utf16 ? 2 : 1)};
  return variable;
}

class MatWriter final : public Writer {
 public:
  /// The outermost map, once it is closed.
  const mat::Variable& variables() const { return variables_; }

  void BeginMap() override { open_.push_back({{.kind = mat::Variable::Kind::kStruct}}); }
  void BeginList() override { open_.push_back({{.kind = mat::Variable::Kind::kCell}}); }

  void End() override {
    if (open_.back().variable.fields != open_.back().keys) {
      open_.back().variable.fields.emplace_back(kOriginalNames);
      Texts(std::vector<std::string>(open_.back().keys));
    }
    mat::Variable closed = std::move(open_.back().variable);
    open_.pop_back();
    closed.shape = {1, closed.kind == mat::Variable::Kind::kCell ? closed.children.size() : 1};
    Add(std::move(closed));
  }

  Writer& Key(std::string_view name) override {
    Frame& frame = open_.back();
    frame.keys.emplace_back(name);
    frame.variable.fields.push_back(MatlabName(frame.keys.back(), frame.variable.fields));
    return *this;
  }

  void Null() override { Add({}); }
  void Flag(bool value) override { Number(value ? 1 : 0); }
  void Text(std::string_view text) override { Add(TextVariable(text)); }
  void Number(double value) override { Add({.shape = {1, 1}, .numbers = {value}}); }
  void Numbers(std::span<const double> values) override {
    Add({.shape = {values.size(), 1}, .numbers = {values.begin(), values.end()}});
  }
  void Term(const Schedule<Matrix>& term) override { Steps(term); }
  void Term(const Schedule<Vector>& term) override { Steps(term); }

 private:
  struct Frame {
    mat::Variable variable;
    std::vector<std::string> keys;  ///< As they were given.
  };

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
    mat::Variable array{
        .shape = {static_cast<std::size_t>(first.rows()), static_cast<std::size_t>(first.cols())}};
    if (term.varies()) array.shape.push_back(term.values().size());
    array.numbers.reserve(term.values().size() * static_cast<std::size_t>(first.size()));
    for (const Dense& step : term.values()) {
      array.numbers.insert(array.numbers.end(), step.data(), step.data() + step.size());
    }
    Add(std::move(array));
  }

  void Add(mat::Variable variable) {
    (open_.empty() ? variables_ : open_.back().variable.children.emplace_back()) =
        std::move(variable);
  }

  std::vector<Frame> open_;
  mat::Variable variables_;
};

// matio seeks in the file that it writes, which a pipe does not allow. So it writes to memory.
void WriteToStream(const mat::Variable& variables, AtomicFile& output) {
  struct MemoryFile {
    ~MemoryFile() { close(descriptor); }
    int descriptor = memfd_create("lqgame", MFD_CLOEXEC);
  } memory;
  if (memory.descriptor < 0) output.Fail(errno);
  const std::string name = fmt::format("/proc/self/fd/{}", memory.descriptor);
  if (const int error = MatModule().write(name, variables)) output.Fail(error);
  output.Write(ReadBytes(name, kMaxBytes));
}

}  // namespace

void WriteMatFile(const std::filesystem::path& file, const std::function<void(Writer&)>& write) {
  MatWriter writer;
  write(writer);
  AtomicFile output(file);
  if (output.temporary().empty()) return WriteToStream(writer.variables(), output);
  if (const int error = MatModule().write(output.temporary(), writer.variables())) {
    output.Fail(error);
  }
  output.Commit();
}

}  // namespace lqgame::io
