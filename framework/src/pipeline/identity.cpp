#include "pipeline/identity.h"

#include "lqgame/io.h"
#include "lqgame/nonlinear.h"
#include "numerics/module.h"
#include "pipeline/plan.h"
#include "pipeline/record.h"

namespace lqgame::pipeline {
namespace {

// A sweep over an option may make a new choice in each of a million cells.
constexpr std::size_t kMaxKnownChoices = 1000;

}  // namespace

Identity Combine(const std::vector<Identity>& parts) {
  std::string bytes;
  for (const Identity& part : parts) {
    if (!part) return std::nullopt;
    AppendField(bytes, *part);
  }
  return Digest(bytes);
}

Identity Identities::Of(PluginKind kind, const PluginChoice& choice) {
  Choice key = {kind, choice.name, choice.options};
  {
    const std::scoped_lock lock(mutex_);
    if (const auto found = plugins_.find(key); found != plugins_.end()) return found->second;
  }
  Identity identity = Derive(kind, choice);
  const std::scoped_lock lock(mutex_);
  if (plugins_.size() < kMaxKnownChoices) plugins_.emplace(std::move(key), identity);
  return identity;
}

Identity Identities::Derive(PluginKind kind, const PluginChoice& choice) {
  std::vector<Identity> parts = {registry_.Resolve(kind, choice).ToString(),
                                 registry_.Fingerprint(kind, choice)};
  for (const auto& binary : registry_.Binaries(kind, choice)) {
    parts.emplace_back(DigestOf(binary, binaries_));
  }
  // The settings of Ceres' searches are framework code too, though outside its library.
  if (const auto searches = numerics::ModuleFile("ceres"); exists(searches)) {
    parts.emplace_back(DigestOf(searches, binaries_));
  }
  for (const auto& file : OptionFiles(kind, choice, registry_)) {
    parts.emplace_back(DigestOf(file, option_files_));
  }
  return Combine(parts);
}

Identity Identities::Of(const Game& game) {
  const NonlinearSpec* nonlinear = game.nonlinear();
  if (nonlinear == nullptr || nonlinear->model.name.empty()) return ToJson(game);
  return Combine({ToJson(game), Of(PluginKind::kModel, nonlinear->model)});
}

std::string Identities::DigestOf(const std::filesystem::path& file, Binaries& known) {
  constexpr std::uintmax_t kMaxBytes = 4096 * io::kMiB;
  const std::scoped_lock lock(mutex_);
  std::string& digest = known[file.string()];
  if (digest.empty()) digest = Digest(io::ReadBytes(file, kMaxBytes));
  return digest;
}

}  // namespace lqgame::pipeline
