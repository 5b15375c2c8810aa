#include "numerics/abi_signature.h"

#include <fmt/format.h>

#include <stdexcept>

#include "lqgame/abi.h"

namespace lqgame::abi {
namespace {

constexpr std::string_view kOwnSignature = LQGAME_ABI_SIGNATURE;

struct Field {
  std::string_view name;
  std::string_view remedy;
};

constexpr std::string_view kVectorFlags =
    "Rebuild it with the same vector instructions as lqgame, which by default means without "
    "-march=native or -mavx; lqgame chooses its own at run time";

constexpr Field kFields[] = {
    {"interface version", "Rebuild it against this version of lqgame"},
    {"Eigen version", "Rebuild it with the same Eigen"},
    {"Eigen alignment", kVectorFlags},
    {"Eigen heap alignment", kVectorFlags},
    {"Eigen allocator", "With -fsanitize=address, add -DEIGEN_MALLOC_ALREADY_ALIGNED=1"},
    {"Eigen storage", "Rebuild it without changing Eigen's default order or index type"},
    {"standard library", "Rebuild it with the same standard library and its default settings"},
};

std::string_view ValueOf(std::string_view signature, std::string_view field) {
  const std::string key = fmt::format("|{}=", field);
  const std::size_t start = signature.find(key);
  if (start == std::string_view::npos) return "unknown";
  signature.remove_prefix(start + key.size());
  return signature.substr(0, signature.find('|'));
}

}  // namespace

std::vector<std::string_view> FindSignatures(std::string_view binary) {
  const std::string_view marker = kOwnSignature.substr(0, kOwnSignature.find('=') + 1);
  std::vector<std::string_view> signatures;
  for (std::size_t at = binary.find(marker); at != std::string_view::npos;
       at = binary.find(marker, at + 1)) {
    signatures.push_back(binary.substr(at, binary.find('\0', at) - at));
  }
  return signatures;
}

std::string Mismatch(std::string_view signature) {
  if (signature == kOwnSignature) return "";
  for (const Field& field : kFields) {
    const std::string_view theirs = ValueOf(signature, field.name);
    const std::string_view ours = ValueOf(kOwnSignature, field.name);
    if (theirs != ours) {
      return fmt::format("its {} is {}, and lqgame's is {}. {}", field.name, theirs, ours,
                         field.remedy);
    }
  }
  return fmt::format("its signature is not lqgame's. {}", kFields[0].remedy);
}

bool Require(const char* signature) {
  const std::string mismatch = Mismatch(signature);
  if (mismatch.empty()) return true;
  throw std::runtime_error("this program cannot use lqgame: " + mismatch);
}

}  // namespace lqgame::abi
