#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "io/mat_file.h"
#include "io/parsers.h"
#include "lqgame/error.h"
#include "lqgame/names.h"
#include "model/limits.h"
#include "numerics/module.h"

namespace lqgame::io {
namespace {

using Kind = Value::Kind;
using MatKind = mat::Variable::Kind;

// MATLAB's first index runs fastest, and time is its last.
Array ToArray(const mat::Variable& variable) {
  if (variable.kind == MatKind::kComplex) throw InputError("complex numbers are not taken");
  Array array{variable.shape, {}};
  if (array.rank() == 3) array.shape = {array.shape[2], array.shape[0], array.shape[1]};
  array.values.resize(CheckedSize(array.shape));
  const std::size_t rows = variable.shape[0];
  const std::size_t columns = variable.shape[1];
  for (std::size_t at = 0; at < array.values.size(); ++at) {
    const std::size_t in_step = at % (rows * columns);
    array.values[at - in_step + in_step % rows * columns + in_step / rows] = variable.numbers[at];
  }
  return array;
}

std::string ToText(const mat::Variable& variable) {
  return variable.utf16 ? ToUtf8(variable.text, "UTF-16LE").value_or("") : variable.text;
}

class MatReader {
 public:
  explicit MatReader(const std::filesystem::path& file) : module_(MatModule()), file_(file) {
    OpenForReading(file, kMaxBytes);
  }

  std::vector<std::string> Names() const {
    return BlamingTheFile([&] { return module_.names(file_); });
  }

  mat::Variable Read(const std::string& name) const {
    return BlamingTheFile([&] { return module_.read(file_, name, kMaxBytes); });
  }

 private:
  template <typename Call>
  static std::invoke_result_t<Call> BlamingTheFile(Call call) {
    try {
      return call();
    } catch (const std::runtime_error& error) {
      throw InputError(error.what());
    }
  }

  const mat::Module& module_;
  std::string file_;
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

// `fields` leads on from the variable called `name`, as "inner.A" does.
Array FindNumbers(const mat::Variable& variable, const std::string& name,
                  const std::string& fields) {
  if (variable.kind == MatKind::kObject) {
    throw InputError(fmt::format(
        "'{}' is a MATLAB object or function handle, which only MATLAB can read; save its numbers "
        "as arrays, those of an ss model from [A, B, C, D] = ssdata({})",
        name, name));
  }
  if (variable.kind == MatKind::kStruct) {
    if (variable.children.size() != variable.fields.size()) {
      throw InputError("expected a single struct");
    }
    if (fields.empty()) {
      throw InputError("this is a struct; add one of its fields after a dot: " +
                       JoinNames(variable.fields));
    }
    const std::size_t dot = std::min(fields.find('.'), fields.size());
    const std::string field = fields.substr(0, dot);
    return FindNumbers(variable.children[PlaceOf(field, variable.fields)], JoinKeys(name, field),
                       fields.substr(std::min(dot + 1, fields.size())));
  }
  if (variable.kind == MatKind::kText) {
    throw InputError(fmt::format("expected a numeric array, but '{}' is text", name));
  }
  if (variable.kind == MatKind::kCell) {
    throw InputError("expected a numeric array; save a cell array as cat(3, M{:})");
  }
  if (!fields.empty()) throw InputError(fmt::format("'{}' is an array, and has no fields", name));
  return ToArray(variable);
}

void AddVariable(const mat::Variable& variable, TreeBuilder& tree);

void AddStruct(std::vector<std::string> names, std::span<const mat::Variable> fields,
               TreeBuilder& tree) {
  if (!names.empty() && names.back() == kOriginalNames) {
    const std::vector<mat::Variable>& originals = fields.back().children;
    names.pop_back();
    for (std::size_t i = 0; i < std::min(names.size(), originals.size()); ++i) {
      if (originals[i].kind == MatKind::kText) names[i] = ToText(originals[i]);
    }
  }
  tree.Open(Kind::kMap, 0);
  for (std::size_t i = 0; i < names.size(); ++i) {
    tree.Add(tree.Leaf(Kind::kScalar, names[i], 0), 0);
    AddVariable(fields[i], tree);
  }
  tree.Close();
}

void AddContainer(const mat::Variable& variable, TreeBuilder& tree) {
  const std::span<const mat::Variable> children = variable.children;
  const std::vector<std::string>& names = variable.fields;
  const bool cells = variable.kind == MatKind::kCell;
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

void AddVariable(const mat::Variable& variable, TreeBuilder& tree) {
  if (variable.kind == MatKind::kStruct || variable.kind == MatKind::kCell) {
    return AddContainer(variable, tree);
  }
  if (variable.kind == MatKind::kText || variable.kind == MatKind::kObject) {
    const bool text = variable.kind == MatKind::kText;
    return tree.Add(tree.Leaf(Kind::kScalar, text ? ToText(variable) : "a MATLAB object", 0), 0);
  }
  Array array = ToArray(variable);
  if (array.rank() == 2 && array.values.size() == 1) return tree.AddNumber(array.values[0], 0);
  if (array.shape == std::vector<std::size_t>{0, 0}) {
    return tree.Add(tree.Leaf(Kind::kNull, "", 0), 0);
  }
  tree.AddPacked(std::move(array));
}

}  // namespace

const mat::Module& MatModule() {
  static const auto* const module = static_cast<const mat::Module*>(numerics::OpenModule("mat"));
  return *module;
}

bool HasMatExtension(const std::filesystem::path& file) {
  return Lowercase(file.extension().string()) == ".mat";
}

Array ReadMatVariable(const std::filesystem::path& file, const std::string& name) {
  const MatReader reader(file);
  try {
    const std::vector<std::string> names = reader.Names();
    const std::size_t dot = std::min(name.find('.'), name.size());
    const std::string& variable =
        names[name.empty() && names.size() == 1 ? 0 : PlaceOf(name.substr(0, dot), names)];
    return FindNumbers(reader.Read(variable), variable,
                       name.substr(std::min(dot + 1, name.size())));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

Node ReadMatDocument(const std::filesystem::path& file) {
  const MatReader reader(file);
  TreeBuilder tree(std::make_shared<const Source>(Source{file.string(), file.parent_path()}));
  try {
    tree.Open(Kind::kMap, 0);
    for (const std::string& name : reader.Names()) {
      tree.Add(tree.Leaf(Kind::kScalar, name, 0), 0);
      AddVariable(reader.Read(name), tree);
    }
    return Node(tree.Close());
  } catch (const InputError& error) {
    tree.Fail(0, error.what());
  }
}

}  // namespace lqgame::io
