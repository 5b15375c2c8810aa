#include <fmt/format.h>

#include <algorithm>

#include "io/mat_file.h"
#include "io/term.h"

namespace lqgame::io {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kMaxTableBytes = 256 * kMiB;
constexpr std::uintmax_t kMaxNpyBytes = 2048 * kMiB;

// A setting may also name a file from the current folder, as a shell completes it.
fs::path Locate(const Node& file) {
  std::string name = file.Text();
  std::error_code error;
  if (!fs::exists(file.source().folder / name, error)) std::ranges::replace(name, '\\', '/');
  fs::path beside = file.source().folder / name;
  if (!file.source().is_setting || !fs::exists(name, error)) return beside;
  if (fs::exists(beside, error) && !fs::equivalent(beside, name, error)) {
    file.Fail("there is such a file both here and beside the game; give its absolute path");
  }
  return name;
}

std::optional<bool> OptionalFlag(const Node& map, std::string_view name) {
  const std::optional<Node> node = map.Find(name);
  return node ? std::optional(node->Flag()) : std::nullopt;
}

TableReading ReadFile(const fs::path& file, const TableLabels& labels) {
  const bool npy = Lowercase(file.extension().string()) == ".npy";
  const std::string bytes = ReadBytes(file, npy ? kMaxNpyBytes : kMaxTableBytes);
  const bool binary = npy || bytes.starts_with(kNpyMagic);
  const std::string text = binary ? "" : DecodeText(bytes, file.string());
  try {
    return binary ? TableReading{ParseNpy(bytes), std::nullopt} : ParseTable(text, labels);
  } catch (const TextError& error) {
    throw InputError(fmt::format("{}:{}: {}", file.string(), error.line(), error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

void AddNamedFiles(const Node& node, std::set<fs::path>* paths) {
  for (const Member& member : node.value()->members) {
    const Node child(member.value);
    if (member.name == "file" && child.is_scalar()) paths->insert(Locate(child));
    AddNamedFiles(child, paths);
  }
}

}  // namespace

std::set<fs::path> MatrixFiles::Paths(const Node& tree) {
  const std::lock_guard lock(mutex_);
  std::set<fs::path> paths = paths_;
  AddNamedFiles(tree, &paths);
  return paths;
}

const TableReading& MatrixFiles::Read(const Node& reference) {
  const fs::path file = Locate(reference.At("file"));
  const bool mat = HasMatExtension(file);
  reference.CheckKeys(mat ? std::vector<std::string>{"file", "variable"}
                          : std::vector<std::string>{"file", "header", "index"});
  const std::optional<Node> variable = reference.Find("variable");
  const std::string name = variable ? variable->Text() : "";
  const TableLabels labels{OptionalFlag(reference, "header"), OptionalFlag(reference, "index")};

  const std::lock_guard lock(mutex_);
  const std::string key = file.string() + reference.ToYaml();
  if (const auto found = read_.find(key); found != read_.end()) return found->second;
  paths_.insert(file);
  try {
    TableReading reading =
        mat ? TableReading{ReadMatVariable(file, name), {}} : ReadFile(file, labels);
    if (reading.array.values.empty()) throw InputError(file.string() + ": the array is empty");
    // Programs disagree on whether a vector is a row or a column, and on what a number is.
    reading.column = reading.array.rank() == 2 && reading.array.shape[1] == 1;
    reading.array = Squeeze(std::move(reading.array));
    return read_.emplace(key, std::move(reading)).first->second;
  } catch (const InputError& error) {
    reference.Fail(error.what());
  }
}

}  // namespace lqgame::io
