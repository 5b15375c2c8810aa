#include "registry/loader.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>

#include "numerics/abi_signature.h"

namespace lqgame {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kHowToRegister = "A plugin's source ends with LQGAME_REGISTER_PLUGIN";

// When each library had last been written, as this process first loaded it.
std::mutex load_times_mutex;
std::map<fs::path, fs::file_time_type> load_times;

std::string ReadSharedLibrary(const fs::path& library) {
  std::error_code error;
  const fs::file_status status = fs::status(library, error);
  if (error) throw InputError(error.message());
  if (!fs::is_regular_file(status))
    throw InputError("expected a shared library (.so), not a folder or device");
  std::ifstream file(library, std::ios::binary);
  if (!file) throw InputError("the file cannot be read");

  ElfW(Ehdr) header{};
  file.read(reinterpret_cast<char*>(&header), sizeof header);
  if (!file || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_type != ET_DYN) {
    throw InputError(library.extension() == ".py"
                         ? "a plugin in Python needs the lqgame command that pip installs"
                         : "it is not a shared library");
  }
  // The section table comes last. dlopen would map what is missing, and crash on touching it.
  const std::uintmax_t size = fs::file_size(library);
  if (header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize > size) {
    throw InputError("the file is cut short; build or copy it again");
  }
  std::string contents(size, '\0');
  file.seekg(0).read(contents.data(), static_cast<std::streamsize>(size));
  return contents;
}

void RequireSignature(std::string_view signature) {
  if (const std::string mismatch = abi::Mismatch(signature); !mismatch.empty()) {
    throw InputError(mismatch);
  }
}

/// Judges a library by its file, because dlopen already runs its static constructors.
void Inspect(const fs::path& library) {
  const std::string contents = ReadSharedLibrary(library);
  const std::vector<std::string_view> signatures = abi::FindSignatures(contents);
  if (signatures.empty()) {
    throw InputError(fmt::format("it is not an lqgame plugin. {}", kHowToRegister));
  }
  for (const std::string_view signature : signatures) RequireSignature(signature);
}

abi::Handshake ShakeHands(const fs::path& library) {
  void* const handle = dlopen(fs::absolute(library).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) throw InputError(dlerror());
  void* const entry_point = dlsym(handle, "lqgame_handshake");
  if (entry_point == nullptr) {
    throw InputError(fmt::format("it does not export lqgame_handshake. {}", kHowToRegister));
  }
  abi::Handshake handshake{};
  reinterpret_cast<decltype(&abi::lqgame_handshake)>(entry_point)(&handshake);
  RequireSignature(handshake.signature);
  return handshake;
}

std::vector<PluginInfo> DescribeAll(const abi::Registration* first) {
  std::vector<PluginInfo> plugins;
  try {
    for (const abi::Registration* link = first; link != nullptr; link = link->next) {
      plugins.push_back(link->describe());
    }
  } catch (const std::exception& error) {
    throw InputError(fmt::format("a plugin threw while describing itself: {}", error.what()));
  } catch (...) {
    throw InputError("a plugin threw while describing itself");
  }
  std::reverse(plugins.begin(), plugins.end());
  return plugins;
}

std::vector<fs::path> LibrariesIn(const fs::path& folder) {
  std::vector<fs::path> libraries;
  std::error_code error;
  for (const fs::directory_entry& file : fs::directory_iterator(folder, error)) {
    if (file.path().extension() == ".so") libraries.push_back(file.path());
  }
  if (error) throw InputError(folder.string(), error.message());
  std::sort(libraries.begin(), libraries.end());
  return libraries;
}

}  // namespace

std::vector<PluginInfo> LoadPlugins(const fs::path& library) {
  Inspect(library);
  std::vector<PluginInfo> plugins = DescribeAll(ShakeHands(library).plugins);
  if (plugins.empty()) throw InputError(fmt::format("it registers no plugin. {}", kHowToRegister));
  const std::scoped_lock lock(load_times_mutex);
  load_times.try_emplace(fs::canonical(library), fs::last_write_time(library));
  return plugins;
}

bool ChangedSinceLoaded(const fs::path& library) {
  const std::scoped_lock lock(load_times_mutex);
  const auto loaded = load_times.find(library);
  std::error_code removed;
  return loaded != load_times.end() && fs::last_write_time(library, removed) != loaded->second;
}

std::vector<PluginInfo> BuiltInPlugins() { return DescribeAll(abi::registrations); }

const fs::path& FrameworkLibrary() {
  static const fs::path library = [] {
    Dl_info info{};
    dladdr(&abi::registrations, &info);
    return fs::weakly_canonical(info.dli_fname);
  }();
  return library;
}

std::vector<fs::path> LibrariesFromEnvironment() {
  const char* const variable = std::getenv("LQGAME_PLUGIN_PATH");
  std::istringstream list(variable == nullptr ? "" : variable);
  std::vector<fs::path> libraries;
  for (std::string entry; std::getline(list, entry, ':');) {
    std::error_code reported_on_loading;
    if (fs::is_directory(entry, reported_on_loading)) {
      for (fs::path& library : LibrariesIn(entry)) libraries.push_back(std::move(library));
    } else if (!entry.empty()) {
      libraries.emplace_back(entry);
    }
  }
  return libraries;
}

}  // namespace lqgame
