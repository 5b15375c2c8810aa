// The links of the manual, as it is installed.
#include <cctype>
#include <set>

#include "support/workplace.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;

/// The lines outside blocks of code.
std::vector<std::string> Prose(const fs::path& page) {
  std::istringstream text(ReadFile(page));
  std::vector<std::string> lines;
  bool code = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) code = !code;
    if (!code) lines.push_back(line);
  }
  return lines;
}

/// By GitHub's rule.
std::set<std::string> Anchors(const fs::path& page) {
  std::set<std::string> anchors;
  for (const std::string& line : Prose(page)) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const unsigned char c : line.substr(line.find(' ') + 1)) {
      if (c == ' ') anchor += '-';
      if (std::isalnum(c) != 0 || c == '-' || c == '_' || c >= 0x80) {
        anchor += static_cast<char>(std::tolower(c));
      }
    }
    anchors.insert(anchor);
  }
  return anchors;
}

std::vector<std::string> BrokenLinks(const fs::path& page) {
  std::vector<std::string> broken;
  for (const std::string& line : Prose(page)) {
    for (std::size_t at = 0; (at = line.find("](", at)) != std::string::npos;) {
      at += 2;
      const std::string link = line.substr(at, line.find(')', at) - at);
      if (link.starts_with("https://")) continue;
      const std::size_t hash = std::min(link.find('#'), link.size());
      const fs::path file = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
      if (!fs::exists(file) ||
          (hash < link.size() && !Anchors(file).contains(link.substr(hash + 1)))) {
        broken.push_back(link);
      }
    }
  }
  return broken;
}

TEST_CASE("The installed manual has no broken link") {
  const Workplace workplace;
  workplace.Install();
  int pages = 0;
  for (const fs::path& page :
       fs::recursive_directory_iterator(workplace.path() / "prefix/share/doc/lqgame")) {
    if (page.extension() != ".md") continue;
    ++pages;
    CAPTURE(page.filename());
    CHECK(BrokenLinks(page) == std::vector<std::string>());
  }
  CHECK(pages > 10);
  CHECK(BrokenLinks(workplace.Write("bad.md", "# A `b`\n[x](#a-b) [y](#c) [z](none.md)")) ==
        std::vector<std::string>{"#c", "none.md"});
}

}  // namespace
}  // namespace lqgame::test
