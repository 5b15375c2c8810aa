#include "numerics/module.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace lqgame::numerics {
namespace {

std::filesystem::path FindModuleFolder() {
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&FindModuleFolder), &library) == 0) return {};
  std::error_code error;
  return std::filesystem::canonical(library.dli_fname, error).parent_path() / LQGAME_MODULE_FOLDER;
}

// Found at the start, since the library's path may be relative to a folder that the program leaves.
const std::filesystem::path kModuleFolder = FindModuleFolder();

}  // namespace

std::filesystem::path ModuleFile(const std::string& name) { return kModuleFolder / (name + ".so"); }

const void* OpenModule(const std::string& name) {
  void* const module = dlopen(ModuleFile(name).c_str(), RTLD_NOW | RTLD_LOCAL);
  const std::string symbol = fmt::format("lqgame_{}_module", name);
  if (const void* entry = module ? dlsym(module, symbol.c_str()) : nullptr) return entry;
  throw std::runtime_error(fmt::format("this installation of lqgame is incomplete: {}", dlerror()));
}

}  // namespace lqgame::numerics
